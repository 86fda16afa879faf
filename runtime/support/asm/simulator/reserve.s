# __reserve(end): moves the heap past the static data, which may be more than a simulator set aside.
__reserve:
        move    $t0, $a0
        li      $a0, 0
        li      $v0, 9
        syscall
        subu    $a0, $t0, $v0
        blez    $a0, __reserve.done
        li      $v0, 9
        syscall
__reserve.done:
        jr      $ra
