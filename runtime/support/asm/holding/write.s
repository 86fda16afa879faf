# __put_bytes(address, length)
__put_bytes:
        move    $a2, $a1
        move    $a1, $a0
        li      $a0, 1
# __write(descriptor, address, length): the number of bytes taken. Both windows decode each system
# call alone, so the first bytes of a UTF-8 character are held until the rest of it comes.
__write:
        blez    $a2, __send
        addiu   $t0, $a0, -1
        sltiu   $t0, $t0, 2
        beqz    $t0, __send             # a file
        addiu   $sp, $sp, -24
        sw      $ra, 0($sp)
        sw      $a2, 4($sp)
        addu    $a2, $a1, $a2           # the end
        la      $t3, __held.count
        lw      $t0, 0($t3)
        beqz    $t0, __write.rest
        lw      $t1, 8($t3)
        bne     $t1, $a0, __write.flush
__write.join:
        beq     $a1, $a2, __write.done
        lb      $t1, 0($a1)
        slti    $t2, $t1, -64           # 10xxxxxx continues a character
        beqz    $t2, __write.flush
        addu    $t2, $t3, $t0
        sb      $t1, 12($t2)
        addiu   $a1, $a1, 1
        addiu   $t0, $t0, 1
        sw      $t0, 0($t3)
        lw      $t1, 4($t3)
        bne     $t0, $t1, __write.join
__write.flush:
        sw      $a0, 8($sp)
        sw      $a1, 12($sp)
        sw      $a2, 16($sp)
        jal     __flush
        lw      $a0, 8($sp)
        lw      $a1, 12($sp)
        lw      $a2, 16($sp)
        la      $t3, __held.count
__write.rest:
        move    $t0, $a2
__write.back:
        beq     $t0, $a1, __write.send
        addiu   $t0, $t0, -1
        lb      $t1, 0($t0)
        slti    $t2, $t1, -64
        bnez    $t2, __write.back
        sll     $t1, $t1, 24
        clo     $t1, $t1                # the last character's length, or 0 for ASCII
        subu    $t2, $a2, $t0           # and how much of it is here
        slt     $v0, $t2, $t1
        beqz    $v0, __write.send
        sw      $t2, 0($t3)
        sw      $t1, 4($t3)
        sw      $a0, 8($t3)
        addu    $t3, $t3, $t2
__write.hold:
        addiu   $a2, $a2, -1
        addiu   $t3, $t3, -1
        lb      $t1, 0($a2)
        sb      $t1, 12($t3)
        bne     $a2, $t0, __write.hold
__write.send:
        subu    $a2, $a2, $a1
        jal     __send
__write.done:
        lw      $ra, 0($sp)
        lw      $v0, 4($sp)
        addiu   $sp, $sp, 24
        jr      $ra

# __flush(): writes the bytes that are held.
__flush:
        la      $t0, __held.count
        lw      $a0, 8($t0)
        addiu   $a1, $t0, 12
        lw      $a2, 0($t0)
        sw      $zero, 0($t0)
        j       __send

        .data
        .align  2
__held.count:
        .word   0
        .word   0                       # the character's whole length
        .word   0                       # its descriptor
        .space  8                       # its bytes
