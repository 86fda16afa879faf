# The first line of the input chooses a fault.
        .macro overflow (%register)
        add  %register, %register, %register
        .end_macro
        .data
list:   .word f0, f1, f2, f3, f4, f5, f6, f7, f8, f9, f10, f11, f12, f13, f14, f15, f16, f17
        .text
main:   li   $v0, 5
        syscall
        sll  $v0, $v0, 2
        lw   $t0, list($v0)
        lui  $t1, 0x7fff
        jr   $t0
f0:     jr   $ra
f1:     overflow ($t1)
f2:     lw   $t0, list+2
f3:     sh   $t0, 1($zero)
f4:     lb   $t0, main
f5:     sw   $t0, 0x80000180
f6:     div  $t0, $t0, $zero
f7:     break 0
f8:     teq  $t0, $t0
f9:     li   $v0, 99
        syscall
f10:    li   $v0, 5
        syscall
f11:    li   $a0, 4000000
        li   $v0, 9
        syscall
f12:    addi $sp, $sp, -4096
        sw   $zero, ($sp)
        b    f12
f13:    add.d $f0, $f1, $f2
f14:    ldc1 $f0, list+4
f15:    li   $v0, 4
        syscall
f16:    cvt.s.d $f0, $f3
f17:    li   $v0, 12
        syscall
