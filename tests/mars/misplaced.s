        .data
x:      .word 1
        .text
        j    x
        .text 0x00400000
        nop
        .text 0x3000
here:   nop
        li   $t0, 1
