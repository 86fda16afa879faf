# Puts the integer in $a1, in decimal, in front of the text at $v0.
__prepend_int:
        negu    $t0, $a1
        bltz    $a1, __prepend_int.digit
        move    $t0, $a1
__prepend_int.digit:
        li      $t1, 10
        divu    $t0, $t1
        mflo    $t0
        mfhi    $t1
        addiu   $t1, $t1, 48            # '0'
        addiu   $v0, $v0, -1
        sb      $t1, 0($v0)
        bnez    $t0, __prepend_int.digit
        bgez    $a1, __prepend_int.done
        li      $t1, 45                 # '-'
        addiu   $v0, $v0, -1
        sb      $t1, 0($v0)
__prepend_int.done:
        jr      $ra
