N = 4
        li   $t0, 'ab'
        li   $t0, 2*3 ; nop
        .eqv A A
        .eqv B 1
        .eqv B 2
        .eqv add 3
        lw   $t0, table+4
