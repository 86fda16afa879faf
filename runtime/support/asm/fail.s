# __fail(place, message): reports a run-time error and ends the program.
__fail:
        jal     __error_begin
        j       __error_end

# Writes "FILE:LINE: runtime error: " and the message in $a1 to standard error.
# A place, in $a0, is a line number plus 2^20 times an index into __files, whose names end in ":".
__error_begin:
        addiu   $sp, $sp, -16
        sw      $ra, 0($sp)
        sw      $a0, 4($sp)
        sw      $a1, 8($sp)
        srl     $t0, $a0, 20
        sll     $t0, $t0, 2
        lw      $a0, __files($t0)
        jal     __error_text
        lw      $a0, 4($sp)
        sll     $a0, $a0, 12
        srl     $a0, $a0, 12
        jal     __error_int
        la      $a0, __error.heading
        jal     __error_text
        lw      $a0, 8($sp)
        lw      $ra, 0($sp)
        addiu   $sp, $sp, 16
# Writes the string at $a0 to standard error.
__error_text:
        move    $a1, $a0
        li      $a0, 2
        j       __write_text

# Writes the integer in $a0 to standard error.
__error_int:
        move    $a1, $a0
        li      $a0, 2
        j       __write_int

__error_end:
        la      $a0, __error.newline
        jal     __error_text
        li      $a0, 70
        j       __exit

        .data
__error.heading:
        .asciiz ": runtime error: "
__error.newline:
        .asciiz "\n"
