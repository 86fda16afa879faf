# __open(path, mode): mode 0 reads, 1 writes afresh and 2 appends.
# SPIM hands the flags to its host, and what appends on one host truncates or deletes on another.
# So the host is first told by how it opens ".", which no flag can harm.
__open:
        move    $t1, $a0
        sll     $t2, $a1, 2
        li      $a2, 420                # rw-r--r--
        la      $t3, __open.mars
        li      $t0, 010                # 8 in MARS, and 10 in SPIM
        andi    $t0, $t0, 2
        beqz    $t0, __open.known
        la      $t3, __open.macos
        la      $a0, __open.folder
        li      $a1, 0x1c0              # O_CREAT, except on macOS
        li      $v0, 13
        syscall
        bgez    $v0, __open.told
        la      $t3, __open.linux
        li      $a1, 0x500              # O_CREAT on Windows, and O_TRUNC on macOS
        li      $v0, 13
        syscall
        bltz    $v0, __open.unknown
__open.told:
        move    $a0, $v0
        li      $v0, 16
        syscall
__open.known:
        move    $a0, $t1
        addu    $t3, $t3, $t2
        lw      $a1, 0($t3)
__open.last:
        li      $v0, 13
        syscall
__open.done:
        jr      $ra
# This may be Windows, or a folder that cannot be read, so each step is safe on every host.
# 0x8000 is Windows's O_BINARY, and 8 is O_APPEND where that does no harm.
__open.unknown:
        move    $a0, $t1
        li      $a1, 0x8000
        beqz    $t2, __open.last
        li      $t0, 4
        beq     $t2, $t0, __open.afresh
        li      $a1, 0x800a             # O_RDWR
        li      $v0, 13
        syscall
        bltz    $v0, __open.missing
        move    $a0, $v0
        la      $a1, __open.skipped
        li      $a2, 256
__open.skip:
        li      $v0, 14                 # reads up to the end, to write there
        syscall
        bgtz    $v0, __open.skip
        bltz    $v0, __open.refuse
        move    $v0, $a0
        jr      $ra
__open.missing:
        li      $a1, 0x8001             # O_WRONLY: if this fails too, there is nothing to lose
        li      $v0, 13
        syscall
        bltz    $v0, __open.afresh
        move    $a0, $v0
__open.refuse:
        li      $v0, 16
        syscall
        li      $v0, -1
        jr      $ra
__open.afresh:
        li      $a1, 0x8609             # O_TRUNC on every host, and O_CREAT on macOS
        li      $v0, 13
        syscall
        bgez    $v0, __open.done
        li      $a1, 0x8509             # O_CREAT and O_EXCL on Windows
        li      $v0, 13
        syscall
        bgez    $v0, __open.done
        li      $a1, 0x85c9             # and on Linux too
        j       __open.last

        .data
        .align  2
__open.mars:
        .word   0, 1, 9
__open.macos:
        .word   0, 0x601, 0x209
__open.linux:
        .word   0, 0x241, 0x441
__open.folder:
        .asciiz "."
__open.skipped:
        .space  256
