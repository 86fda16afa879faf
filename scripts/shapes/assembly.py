"""Shapes that strain the assembler."""

from .shape import lines, shape


@shape(10000, ".s", status=1)
def undefined_labels(n: int) -> str:
    return "main:\n" + lines(n, lambda i: f"here{i}: j missing{i}")


@shape(10000, ".s", status=1)
def undefined_labels_and_globals(n: int) -> str:
    return "main:\n" + lines(n, lambda i: f".globl label{i}\nlabel{i}: j labels{i}")


def program(body: str) -> str:
    return f".globl main\nmain: li $v0, 10\nsyscall\n{body}"


@shape(20000, ".s")
def assembly_labels(n: int) -> str:
    return program(lines(n, lambda i: f".globl f{i}\nf{i}: jal f{(i + 1) % n}\n1: b 1b"))


@shape(10000, ".s")
def labels_before_alignment(n: int) -> str:
    return program(".data\n" + lines(n, lambda i: f"here{i}: .comm object{i}, 9, 1\n.align 2"))


@shape(10000, ".s")
def assembly_macros(n: int) -> str:
    def macro(i: int) -> str:
        return f".eqv N{i} {i}\n.macro m{i}(%r)\nagain: bne %r, N{i}, again\n.end_macro\nm{i}($t0)"

    return program(lines(n, macro))


@shape(20000, ".s")
def data_and_constants(n: int) -> str:
    return program(
        ".data\n" + lines(n, lambda i: f'c{i} = d{i} + 4\nd{i}: .word c{i}\n.asciiz "a"')
    )


@shape(20000, ".s")
def repeated_warnings(n: int) -> str:
    return program(".data\n" + lines(n, lambda i: f".byte {1000 + i}"))
