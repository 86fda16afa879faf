"""Shapes that strain the back end."""

from .shape import c_program, shape


@shape(16384)
def structure_by_value(n: int) -> str:
    """The size is in words."""
    before = (
        f"struct big {{ int a[{n}]; }} g;\n"
        "int pick(struct big b, int i) { b.a[0]++; return i ? b.a[i] + pick(b, i - 1) : b.a[0]; }\n"
    )
    return c_program("g.a[x] = y;\ns = pick(g, x);\n", before)
