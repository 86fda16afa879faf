        .data
count:  .word 1, 0x123456789
small:  .byte 300
text:   .asciiz "unfinished
prompt  .asciiz "no colon"
        .asciz  “pasted”
        .wrod 5
escape: .asciiz "\101"
        li      $t0, 1
main:   adid    $t0, $t0, 1
        add     $t0, $t1, $t10
        move    $ao, $t1
        move    t0, $t1
        lw      $t0, 4($sq)
        addi    $t0, $t0, –1
        add     $t0
        sll     $t0, $t0, 32
        add.d   $f1, $f2, $f4
        add     $t0, $t0, count
        lw      $t0, cuont
        jal     mian
        j       count
loop    addi    $t0, $t0, 1
main:   beq     $t0, $t1, 8
        li      $t0, 1 / 0
        lw      $t0, %tlsgd(count)($gp)
        la      $a0, text
        add     $t0, $t1
        .asciiz "among the code"
        .macro  twice(%r)
        add     %r, %r, %r
        .end_macro
        twice(5)
        twice($t0, $t1)
        .include "missing.s"
        .text   0x10
        .rept   3
        b       2f
A = B
B = A
        .macro  open
