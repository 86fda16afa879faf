# __sleep(milliseconds): gives 0. What has been printed is shown first.
__sleep:
        addiu   $sp, $sp, -16
        sw      $ra, 8($sp)
        jal     __flush
        li      $t0, 1000
        divu    $a0, $t0
        mflo    $t1
        mfhi    $t2
        mul     $t2, $t2, $t0
        mul     $t2, $t2, $t0
        sw      $t1, 0($sp)             # seconds
        sw      $t2, 4($sp)             # nanoseconds
        move    $a0, $sp
        li      $a1, 0
        li      $v0, 4166               # nanosleep
        syscall
        li      $v0, 0
        lw      $ra, 8($sp)
        addiu   $sp, $sp, 16
        jr      $ra
