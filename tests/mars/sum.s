# Adds up a list, and leaves values of every kind behind.
        .eqv COUNT 4
        .macro show (%register)
        move $a0, %register
        li   $v0, 1
again:  syscall
        .end_macro
        .data
list:   .word 3, -1, 0x40, 'a'
name:   .asciiz "hi\t\"you\"\n"
bytes:  .byte 1:3
halves: .half -2, 7
ratio:  .float 0.1
big:    .double 1e10
places: .word list, main
        .text
        li   $s0, 7
        .globl main
main:   la   $t0, list
        li   $t1, COUNT
loop:   lw   $t2, 0($t0)
        add  $s0, $s0, $t2          # the sum
        addiu $t0, $t0, 4
        subi $t1, $t1, 1
        bgtz $t1, loop
        nop
        l.s  $f1, ratio
        l.d  $f2, big
        lw   $t3, name
        li   $t4, -100000
        div  $t5, $t4, $s0
        ble  $t5, 5, store
        nop
store:  sw   $s0, list+4
        sw   $zero, list+4096
        jal  print
        nop
        li   $a0, 3
        li   $v0, 17
        syscall
print:  show ($s0)
        jr   $ra
        nop
