"""Shapes that strain the back end."""

from .shape import c_program, lines, shape


@shape(16384)
def structure_by_value(n: int) -> str:
    """The size is in words."""
    before = (
        f"struct big {{ int a[{n}]; }} g;\n"
        "int pick(struct big b, int i) { b.a[0]++; return i ? b.a[i] + pick(b, i - 1) : b.a[0]; }\n"
    )
    return c_program("g.a[x] = y;\ns = pick(g, x);\n", before)


def reads(n: int) -> str:
    return lines(n, lambda i: f"int v{i} = getchar();")


def sums(n: int) -> str:
    return lines(n, lambda i: f"s = s * 3 + v{i};")


@shape(1000)
def live_across_branches(n: int) -> str:
    """Every value is live in every block."""
    return c_program(reads(n) + lines(n, lambda i: f"if (getchar()) putchar(v{i});") + sums(n))


@shape(1000)
def live_round_a_loop(n: int) -> str:
    updates = lines(n, lambda i: f"if (getchar()) v{i} += v{(i + 1) % n};")
    return c_program(f"{reads(n)}while (x--) {{\n{updates}}}\n{sums(n)}")


@shape(2000)
def constants_in_a_loop(n: int) -> str:
    """Each constant is loaded before the loop, and is live all through it."""
    tests = lines(n, lambda i: f"if (getchar() == {100000 + 7 * i}) putchar(s++);")
    return c_program(f"while (x--) {{\n{tests}}}\n")


@shape(2000)
def values_in_holes(n: int) -> str:
    """Each value is dead from its test until its own way out, at the end."""
    tests = lines(n, lambda i: f"int v{i} = getchar(); if (v{i} < 0) goto out{i};")
    exits = lines(n, lambda i: f"out{i}: putchar(v{i}); return {i};")
    return c_program(f"{tests}goto end;\n{exits}end:\n")


@shape(2000)
def early_returns(n: int) -> str:
    """Each return is a hole in the lifetimes of a dozen values."""
    exits = lines(n, lambda i: f"if (getchar() == v{i % 12}) {{ putchar({i}); return s; }}")
    return c_program(reads(12) + exits + sums(12))


@shape(2000)
def cases_in_a_loop(n: int) -> str:
    cases = lines(n, lambda i: f"case {i}: s = y + {i}; y = getchar() ^ s; break;")
    return c_program(f"while (x--) switch (getchar()) {{\n{cases}}}\n")


@shape(2000)
def calls_in_branches(n: int) -> str:
    """In a function that may make its frame late."""
    calls = lines(n, lambda i: f"if (a[{i}] > b) putchar(b);")
    before = f"int a[{n}];\nint f(int b) {{\nif (!b) return 0;\n{calls}return 1 + f(b - 1);\n}}\n"
    return c_program("a[x] = y;\ns = f(x);\n", before)


@shape(5000)
def one_argument_often(n: int) -> str:
    before = "void f(int a) { if (a) f(getchar()); putchar(a); }\n"
    return c_program(lines(n, lambda _: "f(x); if (getchar()) f(y);") + "s = x * y;\n", before)


@shape(5000)
def one_division_often(n: int) -> str:
    return c_program(lines(n, lambda _: "s += x / y;"))


@shape(5000)
def far_frame(n: int) -> str:
    """No offset fits in sixteen bits."""
    body = lines(n, lambda i: f"a[{9000 + i}] = b + {i};")
    before = f"int f(int b) {{\nint a[{9000 + n}];\n{body}return b ? f(b - 1) + a[b] : 0;\n}}\n"
    return c_program("s = f(x);\n", before)


@shape(5000)
def strings(n: int) -> str:
    before = "void say(const char *text) { while (*text) putchar(*text++); }\n"
    return c_program(lines(n, lambda i: f'say("text {i}");'), before)


@shape(10000)
def pointers_into_data(n: int) -> str:
    """Each needs a label in the middle of a string, or of a table."""
    text, table = lines(n, lambda _: '"abcdefg"'), lines(n, lambda i: f"{i + 1},")
    pointers = lines(n, lambda i: f"text + {7 * i + 1}, (char *)table + {4 * i + 1},")
    before = f"char text[] = {text};\nint table[] = {{{table}}};\nchar *p[] = {{{pointers}}};\n"
    return c_program("s = *p[x];\n", before)


@shape(2000)
def warnings_on_one_line(n: int) -> str:
    return c_program("".join(f"s += 'é{i % 10}'; /*{' ' * 200}*/" for i in range(n)) + "\n")
