# __argument(n): word n of the command line, or 0. At the start, the stack holds argc and then argv.
__argument:
        lw      $t0, __argument.stack
        lw      $t1, 0($t0)
        sltu    $v0, $a0, $t1
        beqz    $v0, __argument.done
        sll     $a0, $a0, 2
        addu    $t0, $t0, $a0
        lw      $v0, 4($t0)
__argument.done:
        jr      $ra

        .data
        .align  2
__argument.stack:
        .word   0
