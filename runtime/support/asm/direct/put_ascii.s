# __put_ascii(string)
__put_ascii:
        li      $v0, 4
        syscall
        jr      $ra
