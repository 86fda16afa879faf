# __sbrk(size): fresh zeroed memory.
__sbrk:
        li      $v0, 9
        syscall
        jr      $ra
