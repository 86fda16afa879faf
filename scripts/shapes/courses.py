"""Shapes that strain the front ends of the course languages: many variables, and many branches."""

from .shape import lines, shape


@shape(500, ".infix")
def infix_variables(n: int) -> str:
    return lines(n, lambda i: f"v{i + 1} := v{i} + 1; if v{i} = 7 then v{i + 1};") + "v0\n"


@shape(500, ".stack")
def stack_labels(n: int) -> str:
    return lines(n, lambda i: f"rvalue v{i}\ngofalse l{i}\nlvalue v{i}\npush 1\n:=\nlabel l{i}")


@shape(500, ".simple")
def simple_variables(n: int) -> str:
    names = lines(n, lambda i: f"int v{i};")
    steps = lines(n, lambda i: f"read(v{i}); if v{i} < 7 then write(v{i // 2});")
    return f"main ()\n{{\n{names}{steps}}}\n"


@shape(500, ".tinyc")
def tinyc_variables(n: int) -> str:
    names = lines(n, lambda i: f"int v{i};")
    steps = lines(n, lambda i: f'v{i} = readint(""); if (v{i}) {{ print("%d", v{i // 2}); }}')
    return f"int main() {{\n{names}{steps}return 0;\n}}\n"


@shape(500, ".tinyc")
def tinyc_functions(n: int) -> str:
    functions = lines(n, lambda i: f"int f{i}(int x) {{ return x + {i}; }}")
    calls = lines(n, lambda i: f'print("%d", f{i}(readint("")));')
    return f"int main() {{\n{calls}return 0;\n}}\n{functions}"


@shape(200, ".nuiyap")
def nuiyap_functions(n: int) -> str:
    functions = lines(n, lambda i: f'(var v{i} int) (function f{i} (x) (v{i} "=" (L x)))')
    calls = lines(n, lambda i: f'(if ((call in) "=" 7) (call f{i} {i}))')
    return f"{functions}(function main ()\n{calls})\n"


@shape(500, ".model")
def model_labels(n: int) -> str:
    return lines(n, lambda i: f"IN l{i} JEQ 65 OUT\n:l{i}") + "0 HALT\n"
