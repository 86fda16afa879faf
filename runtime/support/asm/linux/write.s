# __write(descriptor, address, length): the number of bytes taken. Standard output is gathered in a
# buffer. Writing nothing empties the buffer, and gives -1 if any of the output was refused.
__write:
        beqz    $a2, __write.nothing
        li      $t0, 1
        bne     $a0, $t0, __write.direct
        lw      $t0, __output.used
        addu    $t1, $t0, $a2
        sltiu   $t2, $t1, 4097
        beqz    $t2, __write.direct
        sw      $t1, __output.used
        move    $v0, $a2
        addu    $a2, $a1, $a2
        la      $t1, __output.buffer
        addu    $t0, $t0, $t1
__write.byte:
        beq     $a1, $a2, __write.done
        lbu     $t1, 0($a1)
        sb      $t1, 0($t0)
        addiu   $a1, $a1, 1
        addiu   $t0, $t0, 1
        j       __write.byte
__write.nothing:
        addiu   $sp, $sp, -8
        sw      $ra, 0($sp)
        jal     __flush
        lw      $ra, 0($sp)
        addiu   $sp, $sp, 8
        lw      $v0, __output.status
        xori    $a0, $a0, 1
        movn    $v0, $zero, $a0
        jr      $ra
__write.direct:
        addiu   $sp, $sp, -8
        sw      $ra, 0($sp)
        jal     __flush
        lw      $ra, 0($sp)
        addiu   $sp, $sp, 8
# Writes the whole block, however little the kernel takes at a time.
__write.all:
        move    $v0, $a2
        blez    $a2, __write.done
        addiu   $sp, $sp, -8
        sw      $a2, 0($sp)
__write.more:
        li      $v0, 4004               # write
        syscall
        bnez    $a3, __write.failed
        addu    $a1, $a1, $v0
        subu    $a2, $a2, $v0
        bgtz    $a2, __write.more
__write.failed:
        lw      $v0, 0($sp)
        subu    $v0, $v0, $a2
        addiu   $sp, $sp, 8
__write.done:
        jr      $ra

# __flush(): empties the buffer, and keeps $a0 to $a2.
__flush:
        addiu   $sp, $sp, -16
        sw      $ra, 0($sp)
        sw      $a0, 4($sp)
        sw      $a1, 8($sp)
        sw      $a2, 12($sp)
        li      $a0, 1
        la      $a1, __output.buffer
        lw      $a2, __output.used
        sw      $zero, __output.used
        jal     __write.all
        blez    $a2, __flush.done
        li      $t0, -1
        sw      $t0, __output.status
__flush.done:
        lw      $ra, 0($sp)
        lw      $a0, 4($sp)
        lw      $a1, 8($sp)
        lw      $a2, 12($sp)
        addiu   $sp, $sp, 16
        jr      $ra

        .data
        .align  2
__output.used:
        .word   0
__output.status:
        .word   0
__output.buffer:
        .space  4096
