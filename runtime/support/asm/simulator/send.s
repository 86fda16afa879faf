# __send(descriptor, address, length): writes to any stream, and gives the number of bytes taken.
# Standard error goes to the console too under SPIM's own start-up code, and in MARS's window.
__send:
        beqz    $a2, __send.done
        bltz    $a2, __send.raw
        li      $t0, 1
        beq     $a0, $t0, __show
        li      $t0, 2
        bne     $a0, $t0, __send.raw
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        beqz    $t0, __send.mars
        lui     $t0, 0x40
        lw      $t0, 0($t0)             # the first instruction in memory
        lui     $t1, 0x8fa4             # SPIM's "lw a0, 0(sp)"
        beq     $t0, $t1, __show
__send.raw:
        li      $v0, 15
        syscall
        jr      $ra
__send.mars:
        lw      $t0, __send.in_window
        bnez    $t0, __show
        li      $v0, 15
        syscall
        slt     $t0, $a2, $v0           # the window counts its box too
        sw      $t0, __send.in_window
__send.done:
        move    $v0, $a2
        jr      $ra

        .data
        .align  2
__send.in_window:
        .word   0
