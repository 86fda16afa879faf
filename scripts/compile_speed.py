#!/usr/bin/env python3
"""Measures how hirc's processor time and peak memory grow with its input.

Each shape in scripts/shapes is compiled at one size and at ten times that size. The status is 1 if
any takes over 13 times the time or memory. With --clang, hirc is compared with Clang instead, at
the smaller size and by the clock, which is what a user waits for. Each figure is the least of
several runs of a whole process. Needs a Unix.
"""

import argparse
import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from common import find_hirc, parser, print_table
from shapes import SHAPES

CLANG = ["clang", "--target=mipsel-linux-gnu", "-march=mips32", "-fwrapv"]
SCALE = 10
MOST_GROWTH = 13
# Runs that take longer than this vary little, and are not repeated.
STEADY_SECONDS = 5


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float


def measure_once(command: list[str], expected: int, args: argparse.Namespace) -> Usage | None:
    """None if the command used more processor time than the limit."""
    limited = ["sh", "-c", f'ulimit -t {args.limit}; exec "$@"', "sh", *command]
    null, start = subprocess.DEVNULL, time.perf_counter()
    with subprocess.Popen(limited, stdin=null, stdout=null, stderr=null) as process:
        _, status, usage = os.wait4(process.pid, 0)
    code = os.waitstatus_to_exitcode(status)
    if -code in (signal.SIGXCPU, signal.SIGKILL):
        return None
    if code != expected:
        sys.exit(f"error: {' '.join(command)} ended with status {code}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    seconds = time.perf_counter() - start if args.clang else usage.ru_utime + usage.ru_stime
    return Usage(seconds, megabytes)


def measure(command: list[str], expected: int, args: argparse.Namespace) -> Usage | None:
    best = measure_once(command, expected, args)
    for _ in range(args.runs - 1):
        if not best or best.seconds > STEADY_SECONDS:
            break
        if again := measure_once(command, expected, args):
            best = Usage(min(best.seconds, again.seconds), min(best.megabytes, again.megabytes))
    return best


def write_source(name: str, size: int, path: Path) -> None:
    path.write_text(SHAPES[name].generate(size))


def source_of(name: str, size: int, folder: Path) -> Path:
    """Generates in another process: a child's peak memory is never less than its parent's."""
    path = folder / f"{name}_{size}{SHAPES[name].suffix}"
    writer = multiprocessing.Process(target=write_source, args=(name, size, path))
    writer.start()
    writer.join()
    if writer.exitcode != 0:
        sys.exit(f"error: cannot generate {name}")
    return path


def arguments(source: Path, level: str, output: Path, ssa: bool) -> list[str]:
    if source.suffix == ".s":
        return ["run", str(source)]
    goal = "--emit=ssa" if ssa else "-S"
    return [f"-O{level}", "-w", goal, str(source), "-o", str(output)]


def cells(usage: Usage | None) -> list[str]:
    return [f"{usage.seconds:.3f}", f"{usage.megabytes:.0f}"] if usage else ["-", "-"]


def ratios(a: Usage | None, b: Usage | None) -> tuple[float, float]:
    if not a or not b:
        return float("inf"), float("inf")
    return b.seconds / a.seconds, b.megabytes / a.megabytes


def parse_arguments() -> argparse.Namespace:
    options = parser(__doc__)
    options.add_argument("shapes", nargs="*", help="names of shapes or of their modules")
    options.add_argument("-O", dest="levels", default="0,1,2", help="levels, such as 0,2")
    options.add_argument("--size", type=int, help="the smaller size, in place of each shape's own")
    options.add_argument("--runs", type=int, default=3)
    options.add_argument("--limit", type=int, default=60, help="seconds for one compilation")
    mode = options.add_mutually_exclusive_group()
    mode.add_argument("--clang", action="store_true", help="compare with Clang")
    mode.add_argument("--ssa", action="store_true", help="stop after the optimiser")
    options.add_argument("--keep", type=Path, help="write the programs to this folder")
    options.add_argument("--list", action="store_true", help="list the shapes")
    args = options.parse_args()
    chosen = []
    for word in args.shapes:
        found = [
            name
            for name, shape in SHAPES.items()
            if word == name or shape.generate.__module__ == f"shapes.{word}"
        ]
        if not found:
            options.error(f"there is no shape called {word}; see --list")
        chosen += found
    args.shapes = chosen or (["small_functions"] if args.clang else list(SHAPES))
    return args


def main() -> None:
    args = parse_arguments()
    if args.list:
        print("\n".join(args.shapes))
        return
    hirc = str(find_hirc(args.hirc))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    other = "Clang" if args.clang else f"{SCALE}N"
    table = [["shape", "N", "s", "MB", f"{other} s", f"{other} MB", "x time", "x memory"]]
    too_steep = []
    with tempfile.TemporaryDirectory() as scratch:
        folder, output = args.keep or Path(scratch), Path(scratch) / "out.s"
        folder.mkdir(parents=True, exist_ok=True)
        for name in args.shapes:
            shape = SHAPES[name]
            size = args.size or shape.size
            small = source_of(name, size, folder)
            large = small if args.clang else source_of(name, SCALE * size, folder)
            for level in [""] if shape.suffix == ".s" else args.levels.split(","):
                of_small, of_large = (arguments(s, level, output, args.ssa) for s in (small, large))
                first = measure([hirc, *of_small], shape.status, args)
                command = (CLANG if args.clang else [hirc]) + of_large
                second = measure(command, shape.status, args) if first else None
                growth = ratios(first, second)
                label = f"{name} -O{level}" if level else name
                times = [f"{ratio:.1f}" if second else "-" for ratio in growth]
                table.append([label, str(size), *cells(first), *cells(second), *times])
                print(*table[-1], file=sys.stderr)
                if not args.clang and max(growth) > MOST_GROWTH:
                    too_steep.append(label)
    print_table(table)
    print(f"A dash is a compilation that was skipped or took over {args.limit} seconds.")
    if too_steep:
        sys.exit(f"Over {MOST_GROWTH} times the time or memory: {', '.join(too_steep)}")


if __name__ == "__main__":
    main()
