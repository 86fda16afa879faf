# Compiled from sum.c by hirc -O0

        .text
        .globl  main

# Function main: a frame of 32 bytes
#   values  20($sp)
main:
        # line 9: int main()
        addiu   $sp, $sp, -32
        li      $v0, 2
        sw      $v0, 16($sp)
        # line 11: int values[2];
        sw      $zero, 20($sp)
        sw      $zero, 24($sp)
        # line 12: values[0] = 20;
        sltiu   $t0, $zero, 2
        beqz    $t0, main.bounds12
        li      $t0, 20
        sw      $t0, 20($sp)
        # line 13: values[1] = 22;
        li      $t0, 1
        sltiu   $t0, $t0, 2
        beqz    $t0, main.bounds13
        li      $t0, 22
        sw      $t0, 24($sp)
        # line 14: cout << sum(values, 2) << "\n";
        addiu   $a0, $sp, 20
        li      $a1, 2
        jal     sum
        move    $a0, $v0
        li      $v0, 1                  # print integer
        syscall
        li      $a0, 10
        li      $v0, 11                 # print character
        syscall
        # line 15: return 0;
        li      $v0, 10                 # exit
        syscall
main.bounds12:
        move    $a1, $zero
        li      $a2, 2
        li      $a0, 12
        j       __out_of_bounds
main.bounds13:
        li      $a1, 1
        li      $a2, 2
        li      $a0, 13
        j       __out_of_bounds

# Function sum: no frame
#   values  $a0
#   count   $a1
#   total   $t1
#   i       $t0
sum:
        # line 3: int total = 0;
        li      $t1, 0
        # line 4: for (int i = 0; i < count; i = i + 1)
        li      $t0, 0
sum.loop4:
        slt     $t2, $t0, $a1
        beqz    $t2, sum.line6
        # line 5: total = total + values[i];
        lw      $t2, -4($a0)
        sltu    $t3, $t0, $t2
        beqz    $t3, sum.bounds5
        sll     $t2, $t0, 2
        addu    $t2, $a0, $t2
        lw      $t2, 0($t2)
        addu    $t1, $t1, $t2
        # line 4: for (int i = 0; i < count; i = i + 1)
        addiu   $t0, $t0, 1
        j       sum.loop4
sum.line6:
        # line 6: return total;
        move    $v0, $t1
        jr      $ra
sum.bounds5:
        move    $a1, $t0
        move    $a2, $t2
        li      $a0, 5
        j       __out_of_bounds

# Run-time routines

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

# __write_int(descriptor, n): writes an integer in decimal, from its last digit back.
__write_int:
        la      $a2, __write_int.digits+11
        move    $t0, $a1
        bgez    $a1, __write_int.start
        negu    $t0, $a1
__write_int.start:
        move    $t1, $a2
        li      $t2, 10
__write_int.digit:
        divu    $t0, $t2
        mflo    $t0
        mfhi    $t3
        addiu   $t3, $t3, 48            # '0'
        addiu   $t1, $t1, -1
        sb      $t3, 0($t1)
        bnez    $t0, __write_int.digit
        bgez    $a1, __write_int.done
        li      $t3, 45                 # '-'
        addiu   $t1, $t1, -1
        sb      $t3, 0($t1)
__write_int.done:
        move    $a1, $t1
        subu    $a2, $a2, $t1
        j       __write

# __out_of_bounds(place, index, length)
__out_of_bounds:
        move    $s0, $a1
        move    $s1, $a2
        la      $a1, __out_of_bounds.index
        jal     __error_begin
        move    $a0, $s0
        jal     __error_int
        la      $a0, __out_of_bounds.length
        jal     __error_text
        move    $a0, $s1
        jal     __error_int
        j       __error_end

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

# __write(descriptor, address, length)
__write:
        li      $v0, 15
        syscall
        jr      $ra

# __exit(status)
__exit:
        li      $v0, 17
        syscall

        .data
__write_int.digits:
        .space  12
__out_of_bounds.index:
        .asciiz "array index out of bounds: index "
__out_of_bounds.length:
        .asciiz ", length "
__error.heading:
        .asciiz ": runtime error: "
__error.newline:
        .asciiz "\n"
__files.name0:
        .asciiz "sum.c:"
        .align  2
__files:
        .word   __files.name0
