# __put_bytes(address, length)
__put_bytes:
        move    $a2, $a1
        move    $a1, $a0
        li      $a0, 1
        j       __show
