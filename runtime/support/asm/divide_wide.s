# 64-bit division: $a1:$a0 by $a3:$a2, with the result in $v1:$v0.
# In all four, $t4 says whether the remainder is wanted, and $t5 is -1 if the result is to be negated.
__remainder_wide:
        li      $t4, 1
        sra     $t5, $a1, 31
        j       __divide_wide.magnitudes
__divide_wide:
        li      $t4, 0
        xor     $t5, $a1, $a3
        sra     $t5, $t5, 31
__divide_wide.magnitudes:
        bgez    $a1, __divide_wide.divisor
        negu    $a0, $a0
        sltu    $t0, $zero, $a0
        addu    $a1, $a1, $t0
        negu    $a1, $a1
__divide_wide.divisor:
        bgez    $a3, __divide_wide.start
        negu    $a2, $a2
        sltu    $t0, $zero, $a2
        addu    $a3, $a3, $t0
        negu    $a3, $a3
        j       __divide_wide.start
__remainder_wide_unsigned:
        li      $t4, 1
        li      $t5, 0
        j       __divide_wide.start
__divide_wide_unsigned:
        li      $t4, 0
        li      $t5, 0

# The quotient replaces the dividend, and the remainder grows in $v1:$v0.
__divide_wide.start:
        li      $v1, 0
        li      $v0, 0
        li      $t3, 64                 # the bits left to do
        bnez    $a3, __divide_wide.bit
        divu    $a1, $a2                # a short divisor does the high word at once
        mfhi    $v0
        mflo    $t2
        bnez    $v0, __divide_wide.low
        divu    $a0, $a2                # and the low word too, if that left nothing over
        mfhi    $v0
        mflo    $a0
        move    $a1, $t2
        j       __divide_wide.result
__divide_wide.low:
        move    $a1, $a0
        move    $a0, $t2
        li      $t3, 32
__divide_wide.bit:
        srl     $t0, $v0, 31            # shift all four words left
        sll     $v1, $v1, 1
        or      $v1, $v1, $t0
        srl     $t0, $a1, 31
        sll     $v0, $v0, 1
        or      $v0, $v0, $t0
        srl     $t0, $a0, 31
        sll     $a1, $a1, 1
        or      $a1, $a1, $t0
        sll     $a0, $a0, 1
        addiu   $t3, $t3, -1
        sltu    $t0, $v0, $a2           # is the remainder less than the divisor?
        sltu    $t1, $v1, $a3
        xor     $t2, $v1, $a3
        movz    $t1, $t0, $t2
        bnez    $t1, __divide_wide.next
        subu    $v0, $v0, $a2
        subu    $v1, $v1, $a3
        subu    $v1, $v1, $t0
        ori     $a0, $a0, 1
__divide_wide.next:
        bnez    $t3, __divide_wide.bit
__divide_wide.result:
        movz    $v0, $a0, $t4
        movz    $v1, $a1, $t4
        xor     $v0, $v0, $t5
        xor     $v1, $v1, $t5
        sltu    $t0, $v0, $t5
        subu    $v0, $v0, $t5
        subu    $v1, $v1, $t5
        subu    $v1, $v1, $t0
        jr      $ra
