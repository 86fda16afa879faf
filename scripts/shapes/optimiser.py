"""Shapes that strain the optimiser."""

from .shape import c_program, lines, shape


@shape(2000)
def ifs_in_a_row(n: int) -> str:
    return c_program(lines(n, lambda i: f"if (x > {i}) s += {i % 7 + 1};"))


@shape(1000)
def call_chain(n: int) -> str:
    chain = lines(n, lambda i: f"int f{i + 1}(int a) {{ return f{i}(a + {i}) ^ a; }}")
    return c_program(f"s = f{n}(x);\n", "int f0(int a) { return a + getchar(); }\n" + chain)


@shape(1000)
def live_locals(n: int) -> str:
    reads = lines(n, lambda i: f"int v{i} = getchar();")
    return c_program(reads + lines(n, lambda i: f"s = s * 3 + v{i};"))


@shape(100)
def nested_loops(n: int) -> str:
    loops = lines(n, lambda i: f"for (int i{i} = 0; i{i} < x; i{i}++)")
    return c_program(loops + "s += getchar();\n")
