# __copy(to, from, size): copies a block, eight words at a time where it can.
__copy:
        addu    $t1, $a0, $a2           # the end
        or      $t0, $a0, $a1
        andi    $t0, $t0, 3
        bnez    $t0, __copy.bytes
        andi    $t0, $a2, 31
        subu    $a2, $t1, $t0           # the end of the whole groups
        beq     $a0, $a2, __copy.rest
__copy.group:
        lw      $t0, 0($a1)
        sw      $t0, 0($a0)
        lw      $t0, 4($a1)
        sw      $t0, 4($a0)
        lw      $t0, 8($a1)
        sw      $t0, 8($a0)
        lw      $t0, 12($a1)
        sw      $t0, 12($a0)
        lw      $t0, 16($a1)
        sw      $t0, 16($a0)
        lw      $t0, 20($a1)
        sw      $t0, 20($a0)
        lw      $t0, 24($a1)
        sw      $t0, 24($a0)
        lw      $t0, 28($a1)
        sw      $t0, 28($a0)
        addiu   $a1, $a1, 32
        addiu   $a0, $a0, 32
        bne     $a0, $a2, __copy.group
__copy.rest:
        subu    $t0, $t1, $a0
        andi    $t0, $t0, 3
        subu    $a2, $t1, $t0           # the end of the whole words
        beq     $a0, $a2, __copy.bytes
__copy.word:
        lw      $t0, 0($a1)
        sw      $t0, 0($a0)
        addiu   $a1, $a1, 4
        addiu   $a0, $a0, 4
        bne     $a0, $a2, __copy.word
__copy.bytes:
        beq     $a0, $t1, __copy.done
__copy.byte:
        lbu     $t0, 0($a1)
        sb      $t0, 0($a0)
        addiu   $a1, $a1, 1
        addiu   $a0, $a0, 1
        bne     $a0, $t1, __copy.byte
__copy.done:
        jr      $ra
