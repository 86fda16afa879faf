# __sleep(milliseconds): 0, or -1 in SPIM, which cannot sleep.
__sleep:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        li      $v0, -1
        bnez    $t0, __sleep.done
        li      $v0, 32
        syscall
        li      $v0, 0
__sleep.done:
        jr      $ra
