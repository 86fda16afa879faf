        .data
count:  .word   0
table:  .word   10, -20, 30
text:   .asciiz "hi\n"

        .text
main:   li      $s0, 100000
        li.d    $f2, 2.5
        la      $a0, table
        jal     visit
        jr      $ra

visit:  addi    $sp, $sp, -4
        sw      $ra, ($sp)
        li      $s0, 3
again:  jal     bump
        addi    $s0, $s0, -1
        bgtz    $s0, again
        lw      $t0, 1($a0)
        lw      $ra, ($sp)
        addi    $sp, $sp, 4
        jr      $ra

bump:   lw      $t0, count
        addi    $t0, $t0, 1
        sw      $t0, count
        jr      $ra
