# __milliseconds(): the low 31 bits of the milliseconds since 1970, or -1 in SPIM.
__milliseconds:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        li      $v0, -1
        bnez    $t0, __milliseconds.done
        li      $v0, 30
        syscall
        sll     $a1, $a0, 1
        srl     $v0, $a1, 1
__milliseconds.done:
        jr      $ra
