"""Shapes that strain the C front end and the reader of HIR."""

from .shape import c_program, lines, shape


def listed(n: int, item: str, between: str = ", ") -> str:
    """The item for each number below n, which it names as `{i}`."""
    return between.join(item.format(i=i) for i in range(n))


@shape(5000)
def macros(n: int) -> str:
    chain = lines(n, lambda i: f"#define M{i + 1}(a) M{i}(a)")
    return c_program(f"s = M{n}(x);\n", f"#define M0(a) a + y\n{chain}")


@shape(5000)
def macro_parameters(n: int) -> str:
    define = f"#define ALL({listed(n, 'p{i}')}) {{ {listed(n, 'p{i}')} }}\n"
    return c_program("s = all[x + y];\n", f"{define}int all[] = ALL({listed(n, '{i}')});\n")


@shape(5000)
def conditionals(n: int) -> str:
    defines = lines(n, lambda i: f"#define A{i} {i}")
    tests = lines(n, lambda i: f"#if A{i} == {n - 1}\ns = x + y;\n#endif")
    return c_program(tests, defines)


@shape(5000)
def pushed_macros(n: int) -> str:
    pushes = lines(n, lambda i: f'#define A{i} {i}\n#pragma push_macro("A{i}")')
    pops = lines(n, lambda i: f'#pragma pop_macro("A{i}")')
    return c_program("s = x + y + A1;\n", pushes + pops)


@shape(10000)
def string_pieces(n: int) -> str:
    pieces = lines(n, lambda i: f'"piece {i} "')
    return c_program("s = text[x + y];\n", f"char text[] =\n{pieces};\n")


@shape(10000)
def enumerators(n: int) -> str:
    return c_program(f"s = x + y + E{n - 1};\n", f"enum {{ {listed(n, 'E{i}')} }};\n")


@shape(5000)
def type_names(n: int) -> str:
    types = lines(n, lambda i: f"typedef struct s{i} {{ struct s{i + 1} *next; }} t{i};")
    return c_program("s = x + y + (first.next != 0);\n", f"{types}t0 first;\n")


@shape(5000)
def members(n: int) -> str:
    record = f"struct {{ int {listed(n, 'm{i}')}; }} all = {{ {listed(n, '.m{i} = {i}')} }};\n"
    return c_program("s = (&all.m0)[x + y];\n", record)


@shape(5000)
def designators(n: int) -> str:
    values = lines(n, lambda i: f"[{n - 1 - i}].a = {i}, [{i // 2}].b[1] = 1,")
    table = f"union {{ int a; short b[2]; }} all[] = {{\n{values}}};\n"
    return c_program("s = all[x + y].a;\n", table)


@shape(2000)
def old_style_parameters(n: int) -> str:
    function = f"int last({listed(n, 'p{i}')}) int {listed(n, 'p{i}')}; {{ return p{n - 1}; }}\n"
    return c_program("s = x + y;\n", function)


@shape(2000)
def block_locals(n: int) -> str:
    return c_program(lines(n, lambda i: f"{{ int v{i} = x ^ {i}; s += v{i} * y; }}"))


@shape(1000)
def labels(n: int) -> str:
    return c_program(lines(n, lambda i: f"l{i}: if (getchar() == x + y) goto l{(i + 2) % n};"))


@shape(1000)
def jumps_out_of_scopes(n: int) -> str:
    scopes = lines(n, lambda i: f"typedef int row{i}[x];")
    jumps = lines(n, lambda _: "if (getchar() == y) goto out;")
    return c_program(f"{{\n{scopes}{jumps}s = sizeof(row0);\n}}\nout:\n")


@shape(2000)
def sparse_cases(n: int) -> str:
    cases = lines(n, lambda i: f"case {i * 37}: s = y ^ {i}; break;")
    return c_program(f"switch (x) {{\n{cases}}}\n")


@shape(1000)
def results_passed_on(n: int) -> str:
    chain = lines(n, lambda i: f"int f{i + 1}(int x) {{ putchar(x); return f{i}(x); }}")
    return c_program(f"s = f{n}(x + y);\n", f"int f0(int x) {{ if (x) return x; }}\n{chain}")


@shape(5000, status=1)
def undeclared_names(n: int) -> str:
    return c_program(lines(n, lambda i: f"int known{i} = unknown{i}; goto nowhere{i};"))


@shape(1000, ".hir")
def hir_functions(n: int) -> str:
    def function(i: int) -> str:
        body = f"read @0\njt @0, ~{i}\nwrite ?{i}\n~{i}:\nmove ${i}, @0"
        return f"func f{i}\nfunci 1, 0\n{body}\nefunc f{i}"

    strings, calls = lines(n, lambda i: f'str "{i}"'), lines(n, lambda i: f"call f{i}, 0")
    main = f"func main\nfunci 0, 0\n{calls}efunc main\n"
    return f"{strings}entry main, {n}\n{lines(n, function)}{main}"
