# __seconds(): the seconds since 1970, or -1 in SPIM, which has no clock.
__seconds:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        li      $v0, -1
        bnez    $t0, __seconds.done
        li      $v0, 30                 # milliseconds, in $a1 and $a0
        syscall
        li      $t0, 1000               # a long division, 16 bits at a time
        sll     $a1, $a1, 16
        srl     $v0, $a0, 16
        or      $a1, $a1, $v0
        divu    $a1, $t0
        mflo    $v0
        mfhi    $a1
        sll     $a1, $a1, 16
        andi    $a0, $a0, 0xffff
        or      $a1, $a1, $a0
        divu    $a1, $t0
        mflo    $a0
        sll     $v0, $v0, 16
        or      $v0, $v0, $a0
__seconds.done:
        jr      $ra
