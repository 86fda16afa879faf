# __unwind(landing, value): returns from the call that __guard noted.
__unwind:
        lw      $sp, 0($a0)
        lw      $ra, 4($a0)
        lw      $fp, 8($a0)
        lw      $s0, 12($a0)
        lw      $s1, 16($a0)
        lw      $s2, 20($a0)
        lw      $s3, 24($a0)
        lw      $s4, 28($a0)
        lw      $s5, 32($a0)
        lw      $s6, 36($a0)
        lw      $s7, 40($a0)
        ldc1    $f20, 48($a0)
        ldc1    $f22, 56($a0)
        ldc1    $f24, 64($a0)
        ldc1    $f26, 72($a0)
        ldc1    $f28, 80($a0)
        ldc1    $f30, 88($a0)
        move    $v0, $a1
        jr      $ra
