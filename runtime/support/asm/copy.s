# __copy(to, from, size): copies a block of more than one word.
__copy:
        addu    $t1, $a0, $a2           # the end
        or      $t0, $a0, $a1
        or      $t0, $t0, $a2
        andi    $t0, $t0, 3
        bnez    $t0, __copy.byte
__copy.word:
        lw      $t0, 0($a1)
        sw      $t0, 0($a0)
        addiu   $a1, $a1, 4
        addiu   $a0, $a0, 4
        bne     $a0, $t1, __copy.word
        jr      $ra
__copy.byte:
        lbu     $t0, 0($a1)
        sb      $t0, 0($a0)
        addiu   $a1, $a1, 1
        addiu   $a0, $a0, 1
        bne     $a0, $t1, __copy.byte
        jr      $ra
