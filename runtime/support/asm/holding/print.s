# __put_int(n), __put_ascii(string) and __put_char(c): system calls 1, 4 and 11, after any bytes
# that __write still holds.
__put_int:
        li      $v0, 1
        j       __print
__put_ascii:
        li      $v0, 4
        j       __print
__put_char:
        andi    $t0, $a0, 128
        bnez    $t0, __put_byte
        li      $v0, 11
__print:
        lw      $t0, __held.count
        bnez    $t0, __print.held
        syscall
        jr      $ra
__print.held:
        addiu   $sp, $sp, -16
        sw      $ra, 0($sp)
        sw      $v0, 4($sp)
        sw      $a0, 8($sp)
        jal     __flush
        lw      $ra, 0($sp)
        lw      $v0, 4($sp)
        lw      $a0, 8($sp)
        addiu   $sp, $sp, 16
        j       __print
