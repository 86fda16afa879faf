# Stands in for SPIM's exception file, whose handler prints on standard output and carries on.

        .ktext  0x80000180
        li      $a0, 70
        li      $v0, 17
        syscall

# Nine instructions, like SPIM's own, so that as much of the text segment is left for the program.
# The first differs from SPIM's, which tells a compiled program that its standard error will be seen.
        .text
        .globl  __start
__start:
        addiu   $a1, $sp, 4             # argv
        lw      $a0, 0($sp)             # argc
        sll     $v0, $a0, 2
        addu    $a2, $a1, $v0
        addiu   $a2, $a2, 4             # envp
        jal     main
        nop
        li      $v0, 10
        syscall
