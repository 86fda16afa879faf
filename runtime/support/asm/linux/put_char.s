# __put_char(c)
__put_char:
        la      $a1, __put_char.byte
        sb      $a0, 0($a1)
        li      $a0, 1
        li      $a2, 1
        j       __write

        .data
__put_char.byte:
        .space  1
