# __open(path, mode): mode 0 reads, 1 writes afresh and 2 appends.
__open:
        sll     $t0, $a1, 2
        lw      $a1, __open.flags($t0)
        li      $a2, 438                # rw-rw-rw-
        li      $v0, 4005               # open
        syscall
        li      $t0, -1
        movn    $v0, $t0, $a3
        jr      $ra

        .data
        .align  2
__open.flags:
        .word   0, 769, 265             # O_RDONLY; O_WRONLY and O_CREAT, with O_TRUNC or O_APPEND
