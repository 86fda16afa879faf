# __fail(place, message): reports "FILE:LINE: runtime error: MESSAGE", and ends the program.
# A place is a line number plus 2^20 times an index into __files, whose names end in ":".
# The line is put together on the stack, from its end back, so that it takes only one write.
__fail:
        move    $s0, $a0
        addiu   $v0, $sp, -2
        addiu   $sp, $sp, -32768
# The same, with the place in $s0, and with what follows the message already at $v0.
__error_end:
        jal     __error_text
        la      $a1, __error.heading
        jal     __error_text
        sll     $a1, $s0, 12
        srl     $a1, $a1, 12
        jal     __prepend_int
        srl     $t0, $s0, 20
        sll     $t0, $t0, 2
        lw      $a1, __files($t0)
        jal     __error_text
        li      $t0, 10                 # '\n', and a NUL
        sh      $t0, 32766($sp)
        move    $a1, $v0
        addiu   $a2, $sp, 32767
        subu    $a2, $a2, $a1
        srl     $sp, $a1, 3             # below the line, however long it is
        sll     $sp, $sp, 3
        jal     __report
        li      $a0, 70
        j       __exit

# Puts the string at $a1 in front of the text at $v0.
__error_text:
        addiu   $t0, $a1, -1
__error_text.scan:
        addiu   $t0, $t0, 1
        lbu     $t1, 0($t0)
        bnez    $t1, __error_text.scan
        addiu   $v0, $v0, 1
__error_text.copy:
        addiu   $v0, $v0, -1
        beq     $t0, $a1, __error_text.done
        addiu   $t0, $t0, -1
        lbu     $t1, 0($t0)
        sb      $t1, -1($v0)
        j       __error_text.copy
__error_text.done:
        jr      $ra

        .data
__error.heading:
        .asciiz ": runtime error: "
