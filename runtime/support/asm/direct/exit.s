# __exit(status)
__exit:
        li      $v0, 17
        syscall
