# __read(descriptor, address, length): the number of bytes read.
__read:
        li      $v0, 14
        syscall
        jr      $ra
