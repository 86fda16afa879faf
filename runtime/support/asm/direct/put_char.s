# __put_char(c)
__put_char:
        andi    $t0, $a0, 128
        bnez    $t0, __put_byte
        li      $v0, 11
        syscall
        jr      $ra
