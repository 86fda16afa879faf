        .macro twice (%a)
        addi %a, %a, %b
        inner
        .end_macro
        .macro inner
        li   $t0
        inner
        .end_macro
        .globl absent
        .data
x:      .word 1, $t0, absent
x:      .byte 200
        .float x, 1e99
        .asciiz 5
        .space -1
        .align
        .word x:3
        .word 1:0
        .extern e
        .rdata
        .data 4
        .half 1
        .text
        .word 1
        .set noat
        lii  $t0, 1
        add  $t0, $t1
        jr   $t0, $t1
        sll  $t0, $t0, 32
        slt  $t0, $t1, 5
        lw   $t0, x-4
        syscall 1
        twice ($t0)
        twice
a: c:   nop
        .end_macro
        .macro open
