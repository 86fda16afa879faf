# __not_array(place)
__not_array:
        la      $a1, __not_array.text
        j       __fail

        .data
__not_array.text:
        .asciiz "not an array"
