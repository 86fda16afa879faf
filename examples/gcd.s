# Assembly as it is written for MARS or SPIM: the greatest common divisor of two numbers.

        .data
label:  .asciiz "gcd = "

        .text
        .globl  main
main:   li      $v0, 5                  # read two integers
        syscall
        move    $s0, $v0
        li      $v0, 5
        syscall
        move    $s1, $v0

again:  beqz    $s1, done               # (a, b) = (b, a mod b) until b is 0
        rem     $t0, $s0, $s1
        move    $s0, $s1
        move    $s1, $t0
        j       again

done:   la      $a0, label
        li      $v0, 4
        syscall
        move    $a0, $s0
        li      $v0, 1
        syscall
        li      $v0, 10
        syscall
