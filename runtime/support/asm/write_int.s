# __write_int(descriptor, n): writes an integer in decimal, from its last digit back.
__write_int:
        la      $a2, __write_int.digits+11
        move    $t0, $a1
        bgez    $a1, __write_int.start
        negu    $t0, $a1
__write_int.start:
        move    $t1, $a2
        li      $t2, 10
__write_int.digit:
        divu    $t0, $t2
        mflo    $t0
        mfhi    $t3
        addiu   $t3, $t3, 48            # '0'
        addiu   $t1, $t1, -1
        sb      $t3, 0($t1)
        bnez    $t0, __write_int.digit
        bgez    $a1, __write_int.done
        li      $t3, 45                 # '-'
        addiu   $t1, $t1, -1
        sb      $t3, 0($t1)
__write_int.done:
        move    $a1, $t1
        subu    $a2, $a2, $t1
        j       __write

        .data
__write_int.digits:
        .space  12
