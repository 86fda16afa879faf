        .macro open (%name, %flags, %result)
        la   $a0, %name
        li   $a1, %flags
        li   $v0, 13
        syscall
        move %result, $v0
        .end_macro
        .data
first:  .asciiz "first.tmp"
second: .asciiz "second.tmp"
        .text
        open (first, 577, $s0)
        open (first, 9, $s1)
        open (first, 0, $s2)
        open (second, 0, $s3)
        open (second, 1, $s4)
