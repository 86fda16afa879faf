# __missing_return(place, name of the function)
__missing_return:
        move    $s0, $a1
        la      $a1, __missing_return.text
        jal     __error_begin
        move    $a0, $s0
        jal     __error_text
        j       __error_end

        .data
__missing_return.text:
        .asciiz "missing return value from "
