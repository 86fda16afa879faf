# __read_int(place): reads an integer. White space may come before it, and must come after.
__read_int:
        addiu   $sp, $sp, -16
        sw      $ra, 0($sp)
        sw      $s0, 4($sp)             # the magnitude so far
        sw      $s1, 8($sp)             # 1 if it is negative
        sw      $a0, 12($sp)
__read_int.skip:
        jal     __get_char
        addiu   $t0, $v0, -9            # tab to carriage return
        sltiu   $t0, $t0, 5
        bnez    $t0, __read_int.skip
        li      $t0, 32                 # ' '
        beq     $v0, $t0, __read_int.skip
        la      $a1, __read_int.ended
        bltz    $v0, __read_int.error
        xori    $t0, $v0, 45            # '-'
        sltiu   $s1, $t0, 1
        beqz    $t0, __read_int.sign
        li      $t0, 43                 # '+'
        bne     $v0, $t0, __read_int.first
__read_int.sign:
        jal     __get_char
__read_int.first:
        addiu   $s0, $v0, -48           # '0'
        sltiu   $t0, $s0, 10
        beqz    $t0, __read_int.invalid
__read_int.digit:
        jal     __get_char
        addiu   $t1, $v0, -48
        sltiu   $t0, $t1, 10
        beqz    $t0, __read_int.after
        li      $t0, 214748364          # one more digit would not fit
        sltu    $t0, $t0, $s0
        bnez    $t0, __read_int.invalid
        li      $t0, 10
        mul     $s0, $s0, $t0
        addu    $s0, $s0, $t1
        j       __read_int.digit
__read_int.after:
        li      $t0, 2147483647
        addu    $t0, $t0, $s1
        sltu    $t0, $t0, $s0
        bnez    $t0, __read_int.invalid
        bltz    $v0, __read_int.done
        addiu   $t0, $v0, -9
        sltiu   $t0, $t0, 5
        bnez    $t0, __read_int.space
        li      $t0, 32
        bne     $v0, $t0, __read_int.invalid
__read_int.space:
        lw      $t0, __input            # leave the space unread
        addiu   $t0, $t0, -1
        sw      $t0, __input
__read_int.done:
        negu    $v0, $s0
        movz    $v0, $s0, $s1
        lw      $ra, 0($sp)
        lw      $s0, 4($sp)
        lw      $s1, 8($sp)
        addiu   $sp, $sp, 16
        jr      $ra
__read_int.invalid:
        la      $a1, __read_int.text
__read_int.error:
        lw      $a0, 12($sp)
        j       __fail

        .data
__read_int.text:
        .asciiz "invalid input"
__read_int.ended:
        .asciiz "end of input"
