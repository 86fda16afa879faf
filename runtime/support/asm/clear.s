# __clear(address, size): stores zeros, eight words at a time where it can.
__clear:
        addu    $t1, $a0, $a1           # the end
        andi    $t0, $a0, 3
        bnez    $t0, __clear.bytes
        andi    $t0, $a1, 31
        subu    $t0, $t1, $t0           # the end of the whole groups
        beq     $a0, $t0, __clear.rest
__clear.group:
        sw      $zero, 0($a0)
        sw      $zero, 4($a0)
        sw      $zero, 8($a0)
        sw      $zero, 12($a0)
        sw      $zero, 16($a0)
        sw      $zero, 20($a0)
        sw      $zero, 24($a0)
        sw      $zero, 28($a0)
        addiu   $a0, $a0, 32
        bne     $a0, $t0, __clear.group
__clear.rest:
        andi    $t0, $a1, 3
        subu    $t0, $t1, $t0           # the end of the whole words
        beq     $a0, $t0, __clear.bytes
__clear.word:
        sw      $zero, 0($a0)
        addiu   $a0, $a0, 4
        bne     $a0, $t0, __clear.word
__clear.bytes:
        beq     $a0, $t1, __clear.done
        sb      $zero, 0($a0)
        addiu   $a0, $a0, 1
        j       __clear.bytes
__clear.done:
        jr      $ra
