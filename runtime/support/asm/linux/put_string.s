# __put_string(string)
__put_string:
        move    $a1, $a0
        li      $a0, 1
        j       __write_text
