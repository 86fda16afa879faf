# __exit(status)
__exit:
        move    $s0, $a0
        jal     __flush
        move    $a0, $s0
        li      $v0, 17
        syscall
