        .data
code:   .word 0x24110009, 0x03e00008    # li $s1, 9, and jr $ra
        .text
        la   $t0, target
        lw   $t1, ($t0)
        addi $t1, $t1, 41
        sw   $t1, ($t0)
target: li   $s0, 1
        la   $t0, code
        jalr $t0
