#!/usr/bin/env python3
"""Times hirc and Clang, as whole processes, on generated C programs.

The programs have 500 small functions in 10,000 lines, ten times that, and the same statements as
one huge function. Each figure is the least of several runs. Needs a Unix, to read peak memory.
"""

import os
import random
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from common import find_hirc, parser, print_table

PARTS = 500
CLANG = ["clang", "--target=mipsel-linux-gnu", "-march=mips32", "-fwrapv"]


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float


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


def measure_once(command: list[str], limit: float) -> Usage | None:
    """None if the command ran past the limit."""
    start = time.perf_counter()
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
    if seconds >= limit:
        return None
    if status != 0:
        sys.exit(f"error: {' '.join(command)} failed")
    return Usage(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def measure(command: list[str], runs: int, limit: float) -> Usage | None:
    """Runs that take over five seconds vary little, and are not repeated."""
    best = measure_once(command, limit)
    for _ in range(runs - 1):
        if best and best.seconds < 5 and (again := measure_once(command, limit)):
            best = Usage(min(best.seconds, again.seconds), min(best.megabytes, again.megabytes))
    return best


def cells(usage: Usage | None) -> list[str]:
    return [f"{usage.seconds:.3f}", f"{usage.megabytes:.0f}"] if usage else ["-", "-"]


def ratios(a: Usage | None, b: Usage | None) -> list[str]:
    if not a or not b:
        return ["-", "-"]
    return [f"{a.seconds / b.seconds:.1f}", f"{a.megabytes / b.megabytes:.1f}"]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--runs", type=int, default=5)
    options.add_argument("--limit", type=float, default=120, help="seconds for one compilation")
    options.add_argument(
        "--clang-on-all", action="store_true", help="not only on the first program"
    )
    options.add_argument("--keep", type=Path, help="write the programs to this folder")
    args = options.parse_args()
    hirc = str(find_hirc(args.hirc))

    speed = [["program", "hirc s", "hirc MB", "clang s", "clang MB", "clang/hirc s", "MB"]]
    growth = [["hirc on ten times the input", "times the time", "times the memory"]]
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for shape in ("small functions", "one function"):
            for level in ("-O0", "-O2"):
                sizes = []
                for parts in (PARTS, 10 * PARTS):
                    source = folder / f"{shape.replace(' ', '_')}_{parts}.c"
                    source.write_text(program(parts, shape == "one function"))
                    flags = [level, "-w", "-S", str(source), "-o", str(Path(scratch) / "out.s")]
                    ours = measure([hirc, *flags], args.runs, args.limit)
                    compared = args.clang_on_all or (shape, parts) == ("small functions", PARTS)
                    peer = measure(CLANG + flags, args.runs, args.limit) if compared else None
                    name = f"{20 * parts:,} lines, {shape}, {level}"
                    speed.append([name, *cells(ours), *cells(peer), *ratios(peer, ours)])
                    sizes.append(ours)
                growth.append([f"{shape}, {level}", *ratios(sizes[1], sizes[0])])
    print_table(speed)
    print_table(growth)
    print(f"A dash is a compilation that was skipped or took over {args.limit:.0f} seconds.")


if __name__ == "__main__":
    main()
