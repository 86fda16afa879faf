# __open(path, mode): mode 0 reads, 1 writes afresh and 2 appends.
# SPIM takes the host's flags, which MARS refuses, so MARS's are tried second.
__open:
        sll     $t0, $a1, 2
        lw      $a1, __open.host($t0)
        li      $a2, 420                # rw-r--r--
        li      $v0, 13
        syscall
        bgez    $v0, __open.done
        lw      $a1, __open.mars($t0)
        li      $v0, 13
        syscall
__open.done:
        jr      $ra

        .data
        .align  2
__open.host:
        .word   0, 577, 1089
__open.mars:
        .word   0, 1, 9
