# __note(pitch, milliseconds, instrument, volume). SPIM is silent.
__note:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        bnez    $t0, __note.done
        li      $v0, 31
        syscall
__note.done:
        jr      $ra
