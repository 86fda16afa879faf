# Compiled from sum.c by hirc -O1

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
        li      $t0, 20
        sw      $t0, 20($sp)
        # line 13: values[1] = 22;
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

# Function sum: no frame
#   values  $a0
#   count   $a1
#   total   $v0
#   i       $t1
sum:
        # line 4: for (int i = 0; i < count; i = i + 1)
        li      $v0, 0
        blez    $a1, sum.line6
        # line 5: total = total + values[i];
        lw      $t0, -4($a0)
        # line 4: for (int i = 0; i < count; i = i + 1)
        li      $t1, 0
sum.loop5:
        # line 5: total = total + values[i];
        sltu    $t2, $t1, $t0
        beqz    $t2, sum.bounds5
        sll     $t2, $t1, 2
        addu    $t2, $a0, $t2
        lw      $t2, 0($t2)
        addu    $v0, $v0, $t2
        # line 4: for (int i = 0; i < count; i = i + 1)
        addiu   $t1, $t1, 1
        slt     $t2, $t1, $a1
        bnez    $t2, sum.loop5
sum.line6:
        # line 6: return total;
        jr      $ra
sum.bounds5:
        move    $a1, $t1
        move    $a2, $t0
        li      $a0, 5
        j       __out_of_bounds

# Run-time routines

# __out_of_bounds(place, index, length)
__out_of_bounds:
        move    $s0, $a0
        move    $s1, $a1
        addiu   $v0, $sp, -2
        addiu   $sp, $sp, -32768
        move    $a1, $a2
        jal     __prepend_int
        la      $a1, __out_of_bounds.length
        jal     __error_text
        move    $a1, $s1
        jal     __prepend_int
        la      $a1, __out_of_bounds.index
        j       __error_end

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

# Puts the integer in $a1, in decimal, in front of the text at $v0.
__prepend_int:
        negu    $t0, $a1
        bltz    $a1, __prepend_int.digit
        move    $t0, $a1
__prepend_int.digit:
        li      $t1, 10
        divu    $t0, $t1
        mflo    $t0
        mfhi    $t1
        addiu   $t1, $t1, 48            # '0'
        addiu   $v0, $v0, -1
        sb      $t1, 0($v0)
        bnez    $t0, __prepend_int.digit
        bgez    $a1, __prepend_int.done
        li      $t1, 45                 # '-'
        addiu   $v0, $v0, -1
        sb      $t1, 0($v0)
__prepend_int.done:
        jr      $ra

# Writes the string at $a1, which has $a2 bytes, to standard error. QtSpim shows only its console,
# so under SPIM's own start-up code the string goes there.
__report:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        beqz    $t0, __report.apart
        lui     $t0, 0x40
        lw      $t0, 0($t0)             # the first instruction in memory
        lui     $t1, 0x8fa4             # SPIM's "lw a0, 0(sp)"
        move    $a0, $a1
        li      $v0, 4
        beq     $t0, $t1, __report.call
__report.apart:
        li      $a0, 2
        li      $v0, 15
__report.call:
        syscall
        jr      $ra

# __exit(status)
__exit:
        li      $v0, 17
        syscall

        .data
__out_of_bounds.index:
        .asciiz "array index out of bounds: index "
__out_of_bounds.length:
        .asciiz ", length "
__error.heading:
        .asciiz ": runtime error: "
__files.name0:
        .asciiz "sum.c:"
        .align  2
__files:
        .word   __files.name0
