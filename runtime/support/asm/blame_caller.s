# __blame_caller(message): fails at the line from which the library was called.
__blame_caller:
        move    $a1, $a0
        lw      $a0, __caller
        j       __fail

        .data
        .align  2
__caller:
        .word   0
