        .data
first:  .word 5, 6
        .extern shared 4
        .text
        la   $t0, first
        lw   $t1, first
        lw   $t2, first+4
        sw   $t1, first($t0)
        la   $t3, shared($t1)
        li   $a0, 8
        li   $v0, 9
        syscall
        sw   $t2, ($sp)
        lw   $t4, 0x4000
        lw   $t4, 0x6000
        sw   $t4, 0x8000
        .ktext 0x4180
        addi $s0, $s0, 1
        mfc0 $s1, $13
        mfc0 $k0, $14
        addi $k0, $k0, 4
        mtc0 $k0, $14
        eret
