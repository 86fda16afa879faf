# __division_by_zero(place)
__division_by_zero:
        la      $a1, __division_by_zero.text
        j       __fail

        .data
__division_by_zero.text:
        .asciiz "division by zero"
