# Catch. Move the bat with a and d, and leave with q. A missed ball ends the game.
#
#     hirc run catch.s --devices --bitmap 16x16@gp
#
# In MARS, connect the Keyboard and Display MMIO Simulator, and a Bitmap Display of 256 by 256 with
# units of 16 and $gp as its base address.

        .eqv    KEYBOARD 0xffff0000
        .eqv    SIDE 16
        .eqv    LAST_ROW 15
        .eqv    BAT_WIDTH 3
        .eqv    LAST_BAT_COLUMN 13
        .eqv    BLACK 0
        .eqv    WHITE 0xffffff
        .eqv    ORANGE 0xff9020

        .data
score:  .asciiz "Caught: "

# $s0: the bat's left column    $s1, $s2: the ball's column and row    $s3: the balls caught
        .text
        .globl  main
main:   li      $s0, 6
        li      $s1, 10
        li      $s2, 0
        li      $s3, 0

frame:  li      $a0, WHITE
        li      $a1, ORANGE
        jal     draw
        li      $a0, 120
        li      $v0, 32                 # sleep
        syscall

        li      $t0, KEYBOARD
        lw      $t1, 0($t0)
        andi    $t1, $t1, 1             # is a key ready?
        li      $s4, 0
        beqz    $t1, erase
        lw      $s4, 4($t0)
        beq     $s4, 'q', over

erase:  li      $a0, BLACK
        li      $a1, BLACK
        jal     draw
        beq     $s4, 'd', right
        bne     $s4, 'a', fall
        beqz    $s0, fall
        addi    $s0, $s0, -1
        j       fall
right:  beq     $s0, LAST_BAT_COLUMN, fall
        addi    $s0, $s0, 1

fall:   addi    $s2, $s2, 1
        blt     $s2, LAST_ROW, frame
        sub     $t0, $s1, $s0
        bgeu    $t0, BAT_WIDTH, over    # unsigned, so left of the bat misses too
        addi    $s3, $s3, 1
        li      $a0, 0
        li      $a1, SIDE
        li      $v0, 42                 # a random column
        syscall
        move    $s1, $a0
        li      $s2, 0
        j       frame

over:   li      $a0, WHITE
        li      $a1, ORANGE
        jal     draw
        la      $a0, score
        li      $v0, 4
        syscall
        move    $a0, $s3
        li      $v0, 1
        syscall
        li      $a0, '\n'
        li      $v0, 11
        syscall
        li      $v0, 10
        syscall

# draw(bat's colour, ball's colour). A row is 64 bytes.
draw:   sll     $t0, $s0, 2
        addu    $t0, $t0, $gp
        sw      $a0, 960($t0)
        sw      $a0, 964($t0)
        sw      $a0, 968($t0)
        sll     $t0, $s2, 4
        addu    $t0, $t0, $s1
        sll     $t0, $t0, 2
        addu    $t0, $t0, $gp
        sw      $a1, 0($t0)
        jr      $ra
