# __put_int(n)
__put_int:
        move    $a1, $a0
        li      $a0, 1
        j       __write_int
