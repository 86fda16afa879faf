# setjmp(buffer), for assembly: notes its own call as __guard would, in the jmp_buf of <setjmp.h>.
        li      $t0, -1                 # the site that says so
        sw      $t0, 4($a0)
        sw      $sp, 8($a0)
        sw      $ra, 12($a0)
        sw      $fp, 16($a0)
        sw      $s0, 20($a0)
        sw      $s1, 24($a0)
        sw      $s2, 28($a0)
        sw      $s3, 32($a0)
        sw      $s4, 36($a0)
        sw      $s5, 40($a0)
        sw      $s6, 44($a0)
        sw      $s7, 48($a0)
        sdc1    $f20, 56($a0)
        sdc1    $f22, 64($a0)
        sdc1    $f24, 72($a0)
        sdc1    $f26, 80($a0)
        sdc1    $f28, 88($a0)
        sdc1    $f30, 96($a0)
        li      $v0, 0
        jr      $ra
        nop                             # other compilers' code may run with delay slots
