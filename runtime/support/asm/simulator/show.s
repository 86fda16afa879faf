# __show(descriptor, address, length): writes text so that a simulator's window shows it.
# ASCII takes system call 11. MARS garbles other bytes in it, and draws a box after each call 15,
# so there one call 15 takes all the rest. QtSpim needs each character whole in a call 4.
__show:
        move    $t2, $a0
        addu    $t1, $a1, $a2           # the end
__show.next:
        li      $v0, 11
        beq     $a1, $t1, __show.done
__show.ascii:
        lb      $a0, 0($a1)
        bltz    $a0, __show.other
        syscall
        addiu   $a1, $a1, 1
        bne     $a1, $t1, __show.ascii
__show.done:
        move    $v0, $a2
        jr      $ra
__show.other:
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        bnez    $t0, __show.character
        move    $t0, $a2
        move    $a0, $t2
        subu    $a2, $t1, $a1
        li      $v0, 15
        syscall
        move    $v0, $t0
        jr      $ra
__show.character:
        li      $t0, 0
__show.byte:
        sb      $a0, __show.text($t0)
        addiu   $t0, $t0, 1
        addiu   $a1, $a1, 1
        beq     $a1, $t1, __show.whole
        lb      $a0, 0($a1)
        slti    $v0, $a0, -64           # 10xxxxxx continues a character
        beqz    $v0, __show.whole
        slti    $v0, $t0, 4
        bnez    $v0, __show.byte
__show.whole:
        sb      $zero, __show.text($t0)
        la      $a0, __show.text
        li      $v0, 4
        syscall
        j       __show.next

        .data
__show.text:
        .space  5
