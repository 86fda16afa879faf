# __write_text(descriptor, string): writes the bytes before the first NUL.
__write_text:
        move    $a2, $a1
__write_text.scan:
        lbu     $t0, 0($a2)
        addiu   $a2, $a2, 1
        bnez    $t0, __write_text.scan
        subu    $a2, $a2, $a1
        addiu   $a2, $a2, -1
        j       __write
