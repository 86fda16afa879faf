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

        .data
__out_of_bounds.index:
        .asciiz "array index out of bounds: index "
__out_of_bounds.length:
        .asciiz ", length "
