# __sbrk(size): fresh zeroed memory.
__sbrk:
        move    $a1, $a0
        li      $a0, 0
        li      $v0, 4045               # brk
        syscall
        addiu   $a2, $v0, 7
        srl     $a2, $a2, 3
        sll     $a2, $a2, 3
        addu    $a0, $a2, $a1
        li      $v0, 4045
        syscall
        bne     $v0, $a0, __sbrk.refused
        move    $v0, $a2
        jr      $ra
__sbrk.refused:
        li      $a0, 2
        la      $a1, __sbrk.text
        jal     __write_text
        li      $a0, 124
        j       __exit

        .data
__sbrk.text:
        .asciiz "out of memory\n"
