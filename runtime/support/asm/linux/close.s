# __close(descriptor)
__close:
        li      $v0, 4006               # close
        syscall
        jr      $ra
