        move $s0, $a0
next:   lw   $a0, ($a1)
        beqz $a0, done
        li   $v0, 4
        syscall
        addi $a1, $a1, 4
        b    next
done:
