# __exit(status)
__exit:
        jal     __flush
        li      $v0, 4246               # exit_group
        syscall
