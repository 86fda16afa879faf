# __close(descriptor)
__close:
        li      $v0, 16
        syscall
        jr      $ra
