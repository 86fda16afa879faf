# Asks for a name, and says hello.
# Point at a word to see what it does.

        .data
ask:    .asciiz "What is your name? "
hello:  .asciiz "Hello, "
name:   .space  32

        .text
        .globl  main
main:   la      $a0, ask
        li      $v0, 4          # print a string
        syscall

        la      $a0, name
        li      $a1, 32
        li      $v0, 8          # read a line
        syscall

        la      $a0, hello
        li      $v0, 4
        syscall
        la      $a0, name
        syscall

        li      $v0, 10         # exit
        syscall
