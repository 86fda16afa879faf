# __write(descriptor, address, length)
__write:
        li      $v0, 15
        syscall
        jr      $ra
