# __put_byte(c), for a byte that is not ASCII.
__put_byte:
        sb      $a0, __put_byte.byte
        la      $a0, __put_byte.byte
        li      $a1, 1
        j       __put_bytes

        .data
__put_byte.byte:
        .space  1
