        .data
q:      6, 200
        .byte 255
        li   $t0, 3
s:      .asciiz "open!
        .ent f
        .text
        la   $a0, s
        li   $v0, 4
        syscall
