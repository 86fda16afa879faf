# __put_string(string). System call 4 carries only ASCII in MARS, and 9,999 bytes in QtSpim.
__put_string:
        move    $a1, $a0
__put_string.ascii:
        lb      $t0, 0($a1)
        addiu   $a1, $a1, 1
        bgtz    $t0, __put_string.ascii
        bnez    $t0, __put_string.other
        subu    $t0, $a1, $a0
        sltiu   $t0, $t0, 10001
        bnez    $t0, __put_ascii
        addiu   $a1, $a1, -1
__put_string.other:
        lb      $t0, 0($a1)
        addiu   $a1, $a1, 1
        bnez    $t0, __put_string.other
        subu    $a1, $a1, $a0
        addiu   $a1, $a1, -1
        j       __put_bytes
