# Writes the $a2 bytes at $a1 to standard error.
__report:
        li      $a0, 2
        j       __write
