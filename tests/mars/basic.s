        ori  $t0, $zero, 5
        beq  $t0, $t0, over
        addi $t0, $t0, 1
over:   SLL  $9, $t0, 2
