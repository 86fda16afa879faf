# sum(array, length) adds up an array of words. sum.toml tests it by calling it, without `main`.

        .text
        .globl  sum
sum:    addu    $v0, $zero, $zero
next:   blez    $a1, done
        lw      $t0, 0($a0)
        addu    $v0, $v0, $t0
        addiu   $a0, $a0, 4
        addiu   $a1, $a1, -1
        j       next
done:   jr      $ra

        .globl  main
main:   addiu   $v0, $zero, 10          # SPIM loads no file that lacks a main
        syscall
