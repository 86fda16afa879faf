"""Shapes that strain the assembler."""

from .shape import lines, shape


@shape(10000, ".s", status=1)
def undefined_labels(n: int) -> str:
    return "main:\n" + lines(n, lambda i: f"here{i}: j missing{i}")
