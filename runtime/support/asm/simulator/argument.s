# __argument(n): word n of the command line, or 0. Only SPIM puts the program's name first.
__argument:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        bnez    $t0, __argument.find
        addiu   $a0, $a0, -1
__argument.find:
        lw      $t0, __argument.count
        sltu    $v0, $a0, $t0
        beqz    $v0, __argument.done
        lw      $t0, __argument.table
        sll     $a0, $a0, 2
        addu    $t0, $t0, $a0
        lw      $v0, 0($t0)
__argument.done:
        jr      $ra

        .data
        .align  2
__argument.count:
        .word   0
__argument.table:
        .word   0
