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

        .data
__out_of_bounds.index:
        .asciiz "array index out of bounds: index "
__out_of_bounds.length:
        .asciiz ", length "
