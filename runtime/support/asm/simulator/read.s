# __read(0, address, length): reads standard input, and gives the number of bytes. MARS's system
# call 8 fails at the end of the input, and QtSpim's 14 does not read its console.
__read:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        bnez    $t0, __read.line
        li      $v0, 14
        syscall
        jr      $ra
# Call 8 gives no length, so a NUL can be told from the end of the input only one byte at a time.
__read.line:
        move    $t1, $a1
        addu    $a2, $a1, $a2
        addiu   $a2, $a2, -1            # the last byte is for the call's NUL
        move    $a0, $a1
        li      $a1, 2
        li      $v0, 8
__read.byte:
        sb      $a1, 1($a0)             # becomes a NUL if a byte is read
        syscall
        lbu     $t0, 1($a0)
        bnez    $t0, __read.done
        lbu     $t0, 0($a0)
        addiu   $a0, $a0, 1
        xori    $t0, $t0, 10            # '\n'
        beqz    $t0, __read.done
        bne     $a0, $a2, __read.byte
__read.done:
        subu    $v0, $a0, $t1
        jr      $ra
