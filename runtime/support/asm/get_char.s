# __get_char(): the next byte of the input, or -1 at its end.
__get_char:
        la      $t0, __input
        lw      $t1, 0($t0)             # the next byte's address
        lw      $t2, 4($t0)             # the end of the block
        beq     $t1, $t2, __get_char.refill
        lbu     $v0, 0($t1)
        addiu   $t1, $t1, 1
        sw      $t1, 0($t0)
        jr      $ra
__get_char.refill:
        addiu   $sp, $sp, -8
        sw      $ra, 0($sp)
        li      $a0, 0
        la      $a1, __input.block
        li      $a2, 4096
        jal     __read
        lw      $ra, 0($sp)
        addiu   $sp, $sp, 8
        blez    $v0, __get_char.end
        la      $t1, __input.block
        addu    $t2, $t1, $v0
        sw      $t1, __input
        sw      $t2, __input+4
        j       __get_char
__get_char.end:
        li      $v0, -1
        jr      $ra

        .data
        .align  2
__input:
        .word   __input.block, __input.block
        .space  4                       # room to put bytes back
__input.block:
        .space  4096
