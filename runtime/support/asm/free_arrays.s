# __free_arrays(list): frees an array and those linked from it.
# Free blocks are kept in order of address, so that neighbours can be joined.
__free_arrays:
        beqz    $a0, __free_arrays.done
        addiu   $t2, $a0, -8            # the block
        lw      $a0, 0($t2)
        lw      $t3, 4($t2)
        addiu   $t3, $t3, 3
        srl     $t3, $t3, 1
        sll     $t3, $t3, 3             # its size
        la      $t1, __free_blocks
__free_arrays.search:
        move    $t0, $t1                # the free block before it
        lw      $t1, 0($t1)             # and the one after
        beqz    $t1, __free_arrays.found
        sltu    $t4, $t1, $t2
        bnez    $t4, __free_arrays.search
__free_arrays.found:
        addu    $t4, $t2, $t3
        bne     $t4, $t1, __free_arrays.before
        lw      $t4, 4($t1)             # join the one after
        addu    $t3, $t3, $t4
        lw      $t1, 0($t1)
__free_arrays.before:
        sw      $t2, 0($t0)
        lw      $t5, 4($t0)
        addu    $t4, $t0, $t5
        bne     $t4, $t2, __free_arrays.link
        move    $t2, $t0                # join the one before
        addu    $t3, $t3, $t5
__free_arrays.link:
        sw      $t1, 0($t2)
        sw      $t3, 4($t2)
        j       __free_arrays
__free_arrays.done:
        jr      $ra
