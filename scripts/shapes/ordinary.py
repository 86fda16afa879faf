"""Ordinary code, with a little of everything."""

import random

from .shape import shape


def statements(rng: random.Random, index: int, calls: bool) -> str:
    """Seventeen lines on the variables a, b and s: loops, branches, arrays and maybe a call."""

    def expression(*more: str) -> str:
        x, y, z = (rng.choice(["a", "b", "s", *more]) for _ in range(3))
        first, second = rng.choice("+-*^"), rng.choice("+-|&")
        return f"({x} {first} {rng.randint(2, 99)}) {second} ({y} + {z} / {rng.randint(2, 9)})"

    callee = f"f{rng.randrange(index)}(s, b)" if calls and index else "table[b & 63]"
    return f"""\
    for (int i = 0; i < (a & {rng.choice([7, 15, 31, 63])}); i++) {{
        s += {expression("i", "table[i]")};
        if (s % {rng.randint(3, 19)} == {rng.randint(0, 2)})
            table[i] = {expression("i")};
        else
            b = b - i * {rng.randint(2, 50)};
    }}
    if (a > b && s != {rng.randint(0, 99)}) {{
        a = {expression("total")};
    }} else if (b < {rng.randint(0, 999)}) {{
        b = {callee};
    }}
    while (b > {rng.randint(100, 9999)}) {{
        b = b / {rng.randint(2, 9)};
        s = {expression()};
    }}
    total += s;
"""


def program(parts: int, one_function: bool) -> str:
    """About twenty lines for each part. Everything is reached, and depends on the input."""
    rng = random.Random(1)
    functions, body = [], []
    for index in range(parts):
        part = statements(rng, index, calls=not one_function)
        if one_function:
            body.append(f"    a += total;\n    b ^= s;\n    s = {index};\n{part}")
        else:
            functions.append(f"int f{index}(int a, int b) {{ int s = {index};\n{part}")
            functions.append("    return s + b; }\n")
            body.append(f"    s += f{index}(a, s);\n")
    return (
        "int getchar(void), putchar(int);\nint table[64], total;\n"
        + "".join(functions)
        + "int main(void) {\n    int a = getchar(), b = getchar(), s = b;\n"
        + "".join(body)
        + "    putchar(s + total);\n    return 0;\n}\n"
    )


@shape(500)
def small_functions(n: int) -> str:
    return program(n, one_function=False)


@shape(500)
def one_function(n: int) -> str:
    return program(n, one_function=True)
