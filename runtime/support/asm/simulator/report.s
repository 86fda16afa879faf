# Writes the string at $a1, which has $a2 bytes, to standard error. QtSpim shows only its console,
# so under SPIM's own start-up code the string goes there.
__report:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        beqz    $t0, __report.apart
        lui     $t0, 0x40
        lw      $t0, 0($t0)             # the first instruction in memory
        lui     $t1, 0x8fa4             # SPIM's "lw a0, 0(sp)"
        move    $a0, $a1
        li      $v0, 4
        beq     $t0, $t1, __report.call
__report.apart:
        li      $a0, 2
        li      $v0, 15
__report.call:
        syscall
        jr      $ra
