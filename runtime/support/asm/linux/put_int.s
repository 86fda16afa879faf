# __put_int(n)
__put_int:
        addiu   $sp, $sp, -16           # room for the digits
        sw      $ra, 12($sp)
        move    $a1, $a0
        addiu   $v0, $sp, 12
        jal     __prepend_int
        li      $a0, 1
        move    $a1, $v0
        addiu   $a2, $sp, 12
        subu    $a2, $a2, $a1
        jal     __write
        lw      $ra, 12($sp)
        addiu   $sp, $sp, 16
        jr      $ra
