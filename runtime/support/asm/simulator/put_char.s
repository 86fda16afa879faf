# __put_char(c). MARS garbles any byte but ASCII in system call 11, so the others go through 15.
__put_char:
        addiu   $t0, $a0, -1
        sltiu   $t0, $t0, 127
        beqz    $t0, __put_char.raw
        li      $v0, 11
        syscall
        jr      $ra
__put_char.raw:
        la      $a1, __put_char.byte
        sb      $a0, 0($a1)
        li      $a0, 1
        li      $a2, 1
        j       __write

        .data
__put_char.byte:
        .space  1
