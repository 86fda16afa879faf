# __guard(landing, function): the address to call next, in place of the function.
__guard:
        sw      $a0, __guard.landing
        sw      $a1, __guard.function
        la      $v0, __guard.call
        jr      $ra
# Notes all that the caller expects back. The arguments and $ra pass through untouched.
__guard.call:
        lw      $t0, __guard.landing
        sw      $sp, 0($t0)
        sw      $ra, 4($t0)
        sw      $fp, 8($t0)
        sw      $s0, 12($t0)
        sw      $s1, 16($t0)
        sw      $s2, 20($t0)
        sw      $s3, 24($t0)
        sw      $s4, 28($t0)
        sw      $s5, 32($t0)
        sw      $s6, 36($t0)
        sw      $s7, 40($t0)
        sdc1    $f20, 48($t0)
        sdc1    $f22, 56($t0)
        sdc1    $f24, 64($t0)
        sdc1    $f26, 72($t0)
        sdc1    $f28, 80($t0)
        sdc1    $f30, 88($t0)
        lw      $t9, __guard.function
        jr      $t9

        .data
        .align  2
__guard.landing:
        .word   0
__guard.function:
        .word   0
