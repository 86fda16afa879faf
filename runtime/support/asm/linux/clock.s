# __seconds(): the seconds since 1970. The nanoseconds beyond them are left in $v1.
__seconds:
        addiu   $sp, $sp, -8
        li      $a0, 0                  # CLOCK_REALTIME
        move    $a1, $sp
        li      $v0, 4263               # clock_gettime
        syscall
        lw      $v0, 0($sp)
        lw      $v1, 4($sp)
        addiu   $sp, $sp, 8
        jr      $ra

# __milliseconds(): the low 31 bits of the milliseconds since 1970.
__milliseconds:
        addiu   $sp, $sp, -8
        sw      $ra, 0($sp)
        jal     __seconds
        lw      $ra, 0($sp)
        addiu   $sp, $sp, 8
        li      $t0, 1000
        mul     $v0, $v0, $t0
        mul     $t0, $t0, $t0
        divu    $v1, $t0
        mflo    $v1
        addu    $v0, $v0, $v1
        sll     $v0, $v0, 1
        srl     $v0, $v0, 1
        jr      $ra
