# __key(): the key that has been pressed on the memory-mapped keyboard, or -1.
__key:
        lui     $t0, 0xffff
        lw      $t1, 0($t0)             # the control register, whose lowest bit says "ready"
        andi    $t1, $t1, 1
        li      $v0, -1
        beqz    $t1, __key.done
        lw      $v0, 4($t0)             # the data register
__key.done:
        jr      $ra
