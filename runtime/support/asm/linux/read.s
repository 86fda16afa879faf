# __read(descriptor, address, length): the number of bytes read, or -1. A prompt is shown first.
__read:
        addiu   $sp, $sp, -8
        sw      $ra, 0($sp)
        jal     __flush
        lw      $ra, 0($sp)
        addiu   $sp, $sp, 8
        li      $v0, 4003               # read
        syscall
        li      $t0, -1
        movn    $v0, $t0, $a3
        jr      $ra
