# __new_array(length, place): a zeroed array on the heap.
# Two words come before element 0: a link, for the caller to use, and the length.
# A free block starts with the next one's address and its own size in bytes.
__new_array:
        bltz    $a0, __new_array.negative
        lui     $t0, 4096               # 2^28 words
        slt     $t0, $t0, $a0
        bnez    $t0, __new_array.huge
        addiu   $sp, $sp, -16
        sw      $ra, 0($sp)
        sw      $a0, 4($sp)
        addiu   $a1, $a0, 3
        srl     $a1, $a1, 1
        sll     $a1, $a1, 3             # the size, rounded up to 8 bytes
        la      $t0, __free_blocks
__new_array.search:
        move    $t1, $t0                # the word that points to the block
        lw      $t0, 0($t0)
        beqz    $t0, __new_array.grow
        lw      $t2, 4($t0)
        subu    $t2, $t2, $a1
        bltz    $t2, __new_array.search
        sw      $t2, 4($t0)             # take the end of the first that fits
        addu    $a0, $t0, $t2
        bnez    $t2, __new_array.reuse
        lw      $t0, 0($t0)             # nothing is left of it
        sw      $t0, 0($t1)
__new_array.reuse:
        sw      $a0, 8($sp)
        jal     __clear
        lw      $v0, 8($sp)
        j       __new_array.done
__new_array.grow:
        move    $a0, $a1
        jal     __sbrk
__new_array.done:
        lw      $t0, 4($sp)
        sw      $zero, 0($v0)
        sw      $t0, 4($v0)
        addiu   $v0, $v0, 8
        lw      $ra, 0($sp)
        addiu   $sp, $sp, 16
        jr      $ra
__new_array.negative:
        move    $a0, $a1
        la      $a1, __new_array.negative_text
        j       __fail
__new_array.huge:
        move    $a0, $a1
        la      $a1, __new_array.huge_text
        j       __fail

        .data
        .align  2
__free_blocks:
        .word   0, 0
__new_array.negative_text:
        .asciiz "negative array length"
__new_array.huge_text:
        .asciiz "out of memory"
