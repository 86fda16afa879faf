        .include "library.inc"
        .globl main
main:   jal  helper
        greet
        li   $v0, 10
        syscall
