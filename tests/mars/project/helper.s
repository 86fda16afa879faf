        .globl helper
helper: li   $s0, 42
        jr   $ra
