"""Shapes that strain the optimiser: many blocks, loops, variables or functions, and their products."""

from collections.abc import Callable

from .shape import c_program, lines, shape


def with_locals(n: int, body: str) -> str:
    """A body among n locals, v0 and so on, which are read from the input and used after it."""
    reads = lines(n, lambda i: f"int v{i} = getchar();")
    return c_program(reads + body + lines(n, lambda i: f"s = s * 3 + v{i};"))


def switch(n: int, case: Callable[[int], str], on: str = "x") -> str:
    return f"switch ({on}) {{\n" + lines(n, lambda i: f"case {i}: {case(i)}") + "}\n"


def for_nest(n: int, each: Callable[[int], str], body: str) -> str:
    opening = lines(n, lambda i: f"for (int i{i} = 0; i{i} < x; i{i}++) {{ {each(i)}")
    return opening + body + "}" * n + "\n"


def chain(n: int, link: Callable[[int], str]) -> str:
    """Functions f1 to fn. The body of each calls the one before, whose number it is given."""
    links = lines(n, lambda i: f"int f{i + 1}(int a) {{ {link(i)} }}")
    return c_program(f"s = f{n}(x);\n", "int f0(int a) { return a + getchar(); }\n" + links)


# Branches


@shape(2000)
def ifs_in_a_row(n: int) -> str:
    return c_program(lines(n, lambda i: f"if (x > {i}) s += {i % 7 + 1};"))


@shape(2000)
def one_test_repeated(n: int) -> str:
    return c_program(lines(n, lambda i: f"if (x > y) s += getchar(); else s ^= {i};"))


@shape(900)
def else_if_chain(n: int) -> str:
    return c_program(lines(n, lambda i: f"if (x * y == {i}) s = y + {i}; else") + "s = 1;\n")


@shape(900)
def and_chain(n: int) -> str:
    return c_program("s = " + lines(n, lambda i: f"getchar() != {i} &&") + "y;\n")


@shape(400)
def nested_ifs(n: int) -> str:
    opening = lines(n, lambda i: f"if (getchar() > {i}) {{ int t{i} = s + y;")
    return c_program(opening + lines(n, lambda i: f"s ^= t{n - 1 - i}; }}"))


@shape(2000)
def large_switch(n: int) -> str:
    cases = switch(n, lambda i: f"s = s * {i} + y; break;")
    return c_program(f"while ((x = getchar()) > 0) {cases}")


@shape(2000)
def switch_on_switch(n: int) -> str:
    first = switch(n, lambda i: f"putchar(y); s = {n - 1 - i}; break;")
    return c_program(first + switch(n, lambda i: f"s = y * {i}; break;", on="s"))


@shape(2000)
def goto_ladder(n: int) -> str:
    jumps = lines(n, lambda i: f"if ((s += getchar()) == {i}) goto undo{i};")
    return c_program(jumps + lines(n, lambda i: f"undo{n - 1 - i}: s = s * 3 + y;"))


@shape(2000)
def gotos_both_ways(n: int) -> str:
    """A cycle with two ways in, along which facts travel one block for each sweep."""
    steps = lines(n, lambda i: f"at{i + 1}: s += y; if (getchar() == {i}) goto at{i};")
    return c_program(f"if (x) goto at{n};\nat0: s++;\n{steps}")


@shape(2000)
def scattered_gotos(n: int) -> str:
    return c_program(lines(n, lambda i: f"at{i}: if ((s += getchar()) & 1) goto at{i * 7919 % n};"))


@shape(2000)
def many_returns(n: int) -> str:
    tests = lines(n, lambda i: f"if (a == {i}) return b * {i} + f(a - 1, b);")
    return c_program("s = f(x, y);\n", f"int f(int a, int b) {{\n{tests}return b; }}\n")


# Loops


@shape(100)
def nested_loops(n: int) -> str:
    return c_program(for_nest(n, lambda i: "", "s += getchar();"))


@shape(200)
def nested_loops_with_work(n: int) -> str:
    nest = for_nest(n, lambda i: f"a[i{i}] += g + y * {i}; if (s == {i}) goto out;", "g += s++;")
    return c_program(nest + "out: s += a[y];\n", "int a[100], g;\n")


@shape(200)
def nested_do_loops(n: int) -> str:
    opening = lines(n, lambda i: f"int i{i} = 0; do {{ s ^= y;")
    return c_program(opening + lines(n, lambda i: f"s++; }} while (++i{n - 1 - i} < x);"))


@shape(500)
def loops_in_a_row(n: int) -> str:
    loops = lines(n, lambda i: f"for (int i = 0; i < x; i++) {{ a[i] += {i}; g += a[i]; }}")
    return c_program(loops + "s = g;\n", "int a[100], g;\n")


@shape(1000)
def loop_with_many_exits(n: int) -> str:
    body = lines(n, lambda i: f"g += a[i + {i}]; if (g == y + {i}) break;")
    return c_program(f"for (int i = 0; i < x; i++) {{\n{body}}}\ns = g;\n", f"int a[{n}], g;\n")


# Variables


@shape(1000)
def live_locals(n: int) -> str:
    return with_locals(n, "")


@shape(1000)
def locals_changed_in_a_loop(n: int) -> str:
    return with_locals(n, "while (getchar()) {\n" + lines(n, lambda i: f"v{i} += {i + 1};") + "}\n")


@shape(1000)
def locals_changed_in_branches(n: int) -> str:
    return with_locals(n, lines(n, lambda i: f"if (x > {i}) v{i} += y;"))


@shape(500)
def locals_changed_in_loops(n: int) -> str:
    return with_locals(n, lines(n, lambda i: f"while (getchar()) v{i} += y;"))


@shape(1000)
def locals_changed_in_cases(n: int) -> str:
    cases = switch(n, lambda i: f"v{i} += y; break;")
    return with_locals(n, f"while ((x = getchar()) > 0) {cases}")


@shape(1000)
def locals_changed_between_exits(n: int) -> str:
    body = lines(n, lambda i: f"v{i} ^= y; if (getchar() == {i}) break;")
    return with_locals(n, f"while (getchar()) {{\n{body}}}\n")


@shape(200)
def locals_changed_in_a_nest(n: int) -> str:
    return with_locals(n, for_nest(n, lambda i: "", lines(n, lambda i: f"v{i} += y;")))


@shape(1000)
def arrays_and_returns(n: int) -> str:
    """Each array on the heap must be freed at each return."""
    body = lines(n, lambda i: f"int a{i}[n]; a{i}[0] = getchar(); if (a{i}[k]) return {i};")
    return c_program("s = f(x, y);\n", f"int f(int n, int k) {{\n{body}return -1; }}\n")


# Memory


@shape(2000)
def stores_and_loads(n: int) -> str:
    body = lines(n, lambda i: f"a[{i}] = s; s += a[x + {i}] / (y + {i});")
    return c_program(body, f"int a[{n}];\n")


@shape(2000)
def globals_in_a_loop(n: int) -> str:
    body = lines(n, lambda i: f"g{i} += s; s ^= g{i * 7 % n};")
    return c_program(f"while (getchar()) {{\n{body}}}\n", lines(n, lambda i: f"int g{i} = {i};"))


@shape(5000)
def constant_table(n: int) -> str:
    table = "const int table[] = {\n" + lines(n, lambda i: f"{i * i % 1009 + 1},") + "};\n"
    return c_program(lines(n, lambda i: f"s = s * x + table[{i}];"), table)


@shape(1000)
def local_structures(n: int) -> str:
    body = lines(n, lambda i: f"struct p p{i + 1} = p{i}; if (x > {i}) p{i + 1}.a += p{i}.b;")
    return c_program(f"struct p {{ int a, b; }} p0 = {{x, y}};\n{body}s = p{n}.a;\n")


# Calls


@shape(1000)
def call_chain(n: int) -> str:
    return chain(n, lambda i: f"return f{i}(a + {i}) ^ a;")


@shape(1000)
def chain_of_wrappers(n: int) -> str:
    return chain(n, lambda i: f"int b[2] = {{a, {i}}}; return f{i}(b[0] + b[1]);")


@shape(500)
def call_chain_in_loops(n: int) -> str:
    return chain(n, lambda i: f"int s = 0; while (a--) s += f{i}(a); return s;")


@shape(1000)
def calls_both_ways(n: int) -> str:
    """One cycle of calls, with a side effect at each end."""
    heads = lines(n + 2, lambda i: f"int f{i}(int a);")
    links = lines(n, lambda i: f"int f{i + 1}(int a) {{ return a ? f{i}(a) - f{i + 2}(a) : 1; }}")
    ends = (
        f"int g, h; int f0(int a) {{ return g += a; }} int f{n + 1}(int a) {{ return h += a; }}\n"
    )
    return c_program("s = f1(x);\n", heads + links + ends)


@shape(2000)
def calls_in_one_function(n: int) -> str:
    callees = lines(n, lambda i: f"int f{i}(int a) {{ return a > {i} ? a - {i} : twice(a); }}")
    body = lines(n, lambda i: f"s += f{i}(s) + twice(x + {i});")
    return c_program(body, "int twice(int a) { return a + a; }\n" + callees)
