# __unget_char(c): puts a byte back in the input, unless it is -1.
__unget_char:
        bltz    $a0, __unget_char.done
        lw      $t0, __input
        addiu   $t0, $t0, -1
        sb      $a0, 0($t0)
        sw      $t0, __input
__unget_char.done:
        jr      $ra
