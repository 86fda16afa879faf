#!/usr/bin/env python3
"""Has functions built by hirc and by GCC call each other, with seeded random signatures.

Arguments and results are integers of every width, pointers, floats, doubles, and structs and
unions by value; some functions are variadic. Each side checks every value that it receives.
"""

import random
import shutil
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import judge
from common import ROOT, find_hirc, in_parallel, output_of, parser

FUNCTIONS = 20
GCC = ["mipsel-linux-gnu-gcc", "-O2", "-march=mips32", "-mfp32", "-mno-abicalls", "-fno-pic", "-G0"]
SCALARS = ["signed char", "unsigned char", "short", "unsigned short", "_Bool", "int", "unsigned"]
SCALARS += ["char *", "long long", "unsigned long long", "float", "float", "double", "double"]
PROMOTED = ["int", "unsigned", "char *", "long long", "double"]


@dataclass(frozen=True)
class Type:
    name: str
    # The path and the type of each scalar in it.
    leaves: list[tuple[str, str]]


@dataclass
class Program:
    rng: random.Random
    header: list[str] = field(default_factory=list)

    def type(self, scalars: list[str], depth: int = 0) -> Type:
        """A scalar, or a new struct or union."""
        if depth == 2 or self.rng.random() < 0.7:
            name = self.rng.choice(scalars)
            return Type(name, [("", name)])
        keyword = "union" if self.rng.random() < 0.15 else "struct"
        members = self.rng.choice([SCALARS, SCALARS[:2], SCALARS[:4], SCALARS[-4:]])
        text, leaves = "", []
        for index in range(self.rng.randint(1, 4)):
            member, length = self.type(members, depth + 1), self.rng.choice([0, 0, 0, 1, 3])
            text += f"{member.name} m{index}{f'[{length}]' if length else ''}; "
            if keyword == "struct" or index == 0:
                for element in [f"[{i}]" for i in range(length)] or [""]:
                    leaves += [(f".m{index}{element}{path}", of) for path, of in member.leaves]
        name = f"{keyword} s{len(self.header)}"
        self.header.append(f"{name} {{ {text}}};")
        return Type(name, leaves)

    def value(self, variable: str, of: Type) -> tuple[str, str]:
        """Statements that declare and set a variable, and statements that check it."""
        values = [(variable + path, self.constant(scalar)) for path, scalar in of.leaves]
        return (
            f"    {of.name} {variable};\n" + "".join(f"    {a} = {b};\n" for a, b in values),
            "".join(f"    CHECK({a} == {b});\n" for a, b in values),
        )

    def constant(self, scalar: str) -> str:
        if scalar in ("float", "double"):
            return f"({scalar}){self.rng.uniform(-1e6, 1e6)!r}"
        if scalar == "_Bool":
            return str(self.rng.getrandbits(1))
        return f"({scalar}){self.rng.getrandbits(64 if 'long' in scalar else 32)}U"

    def function(self, name: str) -> tuple[str, str]:
        """A definition, and a function `call_NAME` that calls it."""
        result = self.type(SCALARS)
        named = [self.type(SCALARS) for _ in range(self.rng.randint(0, 7))]
        more = [self.type(PROMOTED) for _ in range(self.rng.choice([0, 0, 0, 1, 5]))]
        if more:
            named = [*named[:2], self.type(PROMOTED)]
        parameters = [f"{of.name} a{i}" for i, of in enumerate(named)] + ["..."] * bool(more)
        heading = f"{result.name} {name}({', '.join(parameters) or 'void'})"
        self.header.append(f"{heading};\nvoid call_{name}(void);")

        values = [self.value(f"a{i}", of) for i, of in enumerate(named + more)]
        make_result, check_result = self.value("result", result)
        body = f"    va_list list;\n    va_start(list, a{len(named) - 1});\n" if more else ""
        for index, of in enumerate(more, len(named)):
            body += f"    {of.name} a{index} = va_arg(list, {of.name});\n"
        body += "".join(check for _, check in values) + make_result
        call = "".join(make for make, _ in values)
        arguments = ", ".join(f"a{i}" for i in range(len(values)))
        callee = name
        if self.rng.random() < 0.3:
            call += f"    {heading.replace(name, '(*volatile pointer)', 1)} = {name};\n"
            callee = "pointer"
        call += f"    {result.name} result = {callee}({arguments});\n{check_result}"
        return f"{heading} {{\n{body}    return result;\n}}\n", f"void call_{name}() {{\n{call}}}\n"

    def files(self) -> Iterator[str]:
        """The file for hirc, and the file for GCC."""
        names = [f"function{index}" for index in range(FUNCTIONS)]
        pairs = [self.function(name) for name in names]
        main = "int printf(const char *, ...);\n"
        main += 'void wrong(const char *file, int line) { printf("%s:%d\\n", file, line); }\n'
        main += "int main(void) {\n" + "".join(f"    call_{name}();\n" for name in names)
        main += '    printf("done\\n");\n    return 0;\n}\n'
        start = "#include <stdarg.h>\nvoid wrong(const char *, int);\n"
        start += "#define CHECK(holds) if (!(holds)) wrong(__FILE__, __LINE__)\n"
        start += "\n".join(self.header) + "\n"
        for side in (0, 1):
            functions = "".join(pair[(index + side) % 2] for index, pair in enumerate(pairs))
            yield start + functions + ("" if side else main)


def check(hirc: Path, seed: int, engine: str, keep: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        ours, theirs, assembly = folder / "ours.c", folder / "theirs.c", folder / "theirs.s"
        for path, text in zip((ours, theirs), Program(random.Random(seed)).files(), strict=True):
            path.write_text(text)
        output_of([*GCC, "-w", "-S", theirs, "-o", assembly])
        problems = []
        for level in ("-O0", "-O1", "-O2"):
            done = judge.with_hirc(hirc, [ours, assembly], [level, "--on", engine])
            if (done.status, done.output) != (0, "done\n"):
                kept = shutil.copytree(folder, keep / f"abi_{seed}", dirs_exist_ok=True)
                problems.append(f"{kept} [{level}] {judge.complaint(done)}")
        return problems


def main() -> int:
    options = parser(__doc__)
    options.add_argument("--first", type=int, default=1, help="the first seed")
    options.add_argument("--count", type=int, default=10, help="how many seeds")
    options.add_argument("--on", default="qemu", choices=["qemu", "sim"])
    options.add_argument("--keep", type=Path, default=ROOT / "target/findings")
    args = options.parse_args()
    hirc = find_hirc(args.hirc)
    seeds = range(args.first, args.first + args.count)
    failed = 0
    for problems in in_parallel(args.jobs, lambda s: check(hirc, s, args.on, args.keep), seeds):
        failed += bool(problems)
        for problem in problems:
            print(problem, flush=True)
    print(f"{FUNCTIONS * args.count} signatures in {args.count} programs; {failed} programs failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
