        .macro greet
        li   $a0, '!'
        li   $v0, 11
        syscall
        .end_macro
