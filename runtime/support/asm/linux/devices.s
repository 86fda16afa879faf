# __key(): -2, as there is no memory-mapped keyboard.
__key:
        li      $v0, -2
# __note(pitch, milliseconds, instrument, volume): there is no sound either.
__note:
        jr      $ra
