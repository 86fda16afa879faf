# __missing_return(place, name of the function)
__missing_return:
        move    $s0, $a0
        addiu   $v0, $sp, -2
        addiu   $sp, $sp, -32768
        jal     __error_text
        la      $a1, __missing_return.text
        j       __error_end

        .data
__missing_return.text:
        .asciiz "missing return value from "
