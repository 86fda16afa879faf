# Prints with each of MARS's console calls.
        .data
singles: .float 0.1, 1, 1e10, 1e7, 9999999, 0.001, 0.0001, -0.0, 3.4e38, 123.456
doubles: .double 0.1, 1, -0.0, 1e-5, 12345678.9, 1e100, 100, 2.5e-300, 0.001, 1234567

        .macro call(%number)
        li      $v0, %number
        syscall
        .end_macro

        .macro line(%number)
        call(%number)
        li      $a0, '\n'
        call(11)
        .end_macro

        .text
        li      $t0, 0
reals:  l.s     $f12, singles($t0)
        line(2)
        sll     $t1, $t0, 1
        l.d     $f12, doubles($t1)
        line(3)
        addi    $t0, $t0, 4
        blt     $t0, 40, reals

        mtc1    $zero, $f2
        l.s     $f4, singles
        div.s   $f12, $f2, $f2
        line(2)
        div.s   $f12, $f4, $f2
        neg.s   $f12, $f12
        line(2)

        li      $a0, -2
        line(1)
        li      $a0, 255
        line(34)
        li      $a0, 5
        line(35)
        li      $a0, -2
        line(36)

        li      $a0, 7                  # stream 7, with seed -42
        li      $a1, -42
        call(40)
        call(41)
        line(1)
        li      $t0, 0
draws:  li      $a0, 7
        li      $a1, 100
        call(42)
        line(1)
        li      $a0, 7
        li      $a1, 64
        call(42)
        line(1)
        li      $a0, 7
        li      $a1, 1100000000
        call(42)
        line(1)
        addi    $t0, $t0, 1
        blt     $t0, 3, draws
        li      $a0, 7
        call(43)
        mov.s   $f12, $f0
        line(2)
        li      $a0, 7
        call(44)
        mov.d   $f12, $f0
        line(3)
        call(10)
