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

# The quotient replaces the dividend, and the remainder is left in $v1:$v0.
__divide_wide.start:
        bnez    $a3, __divide_wide.long
        mtlo    $zero                   # SPIM skips 0x80000000 / 0xffffffff
        mthi    $a1
        divu    $a1, $a2                # a short divisor does the high word at once
        mfhi    $v0
        mflo    $a1
        bnez    $v0, __divide_wide.short
        mtlo    $zero
        mthi    $a0
        divu    $a0, $a2                # and the low word too, if that left nothing over
        mfhi    $v0
        mflo    $a0
        li      $v1, 0
        j       __divide_wide.result
__divide_wide.long:
        clz     $t3, $a3                # half the dividend, by the divisor's top 32 bits
        sllv    $t6, $a3, $t3
        srl     $t0, $a2, 1
        xori    $t3, $t3, 31
        srlv    $t0, $t0, $t3
        or      $t6, $t6, $t0
        srl     $v0, $a1, 1
        sll     $t0, $a1, 31
        srl     $t7, $a0, 1
        or      $t7, $t7, $t0
        j       __divide_wide.digits
__divide_wide.short:
        clz     $t3, $a2                # shift both until the divisor's top bit is set
        sllv    $t6, $a2, $t3
        sllv    $v0, $v0, $t3
        srl     $t0, $a0, 1
        xori    $t1, $t3, 31
        srlv    $t0, $t0, $t1
        or      $v0, $v0, $t0
        sllv    $t7, $a0, $t3

# Long division of $v0:$t7 by $t6, in two digits of 16 bits. The quotient replaces $t7.
__divide_wide.digits:
        li      $v1, 2
__divide_wide.digit:
        srl     $t0, $t6, 16            # guess the digit from the divisor's upper half
        divu    $v0, $t0
        mflo    $t0
        mfhi    $v0
        andi    $t1, $t6, 0xffff
        mul     $t1, $t0, $t1           # what its lower half must still take away
        sll     $v0, $v0, 16
        srl     $t2, $t7, 16
        or      $v0, $v0, $t2
        sll     $t7, $t7, 16
        addu    $t7, $t7, $t0
__divide_wide.check:
        sltu    $t0, $v0, $t1
        beqz    $t0, __divide_wide.fits
        addiu   $t7, $t7, -1            # the guess is too large, by two at most
        addu    $v0, $v0, $t6
        sltu    $t0, $v0, $t6
        beqz    $t0, __divide_wide.check
__divide_wide.fits:
        subu    $v0, $v0, $t1
        addiu   $v1, $v1, -1
        bnez    $v1, __divide_wide.digit
        bnez    $a3, __divide_wide.estimate
        move    $a0, $t7
        srlv    $v0, $v0, $t3
        j       __divide_wide.result
__divide_wide.estimate:
        srlv    $t7, $t7, $t3           # the quotient, or one more
        sltu    $t0, $zero, $t7
        subu    $t7, $t7, $t0           # the quotient, or one less
        multu   $t7, $a2
        mflo    $t0
        mfhi    $t1
        mul     $t2, $t7, $a3
        addu    $t1, $t1, $t2
        sltu    $t2, $a0, $t0
        subu    $v0, $a0, $t0
        subu    $v1, $a1, $t1
        subu    $v1, $v1, $t2
        move    $a0, $t7
        li      $a1, 0
        sltu    $t0, $v0, $a2           # is the remainder less than the divisor?
        sltu    $t1, $v1, $a3
        xor     $t2, $v1, $a3
        movz    $t1, $t0, $t2
        bnez    $t1, __divide_wide.result
        subu    $v0, $v0, $a2
        subu    $v1, $v1, $a3
        subu    $v1, $v1, $t0
        addiu   $a0, $a0, 1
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
