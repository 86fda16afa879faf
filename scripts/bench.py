#!/usr/bin/env python3
"""Compares the code of hirc, GCC and Clang, on the programs in tests/bench or on any others.

Every build runs on hirc's simulator, and its output is checked. The peers' delay slots are left
empty and not counted, and they call the same C library. Each table gives gcc -O2's figure, and the
others as ratios to it. "Size" counts the instructions of the program's own functions.

    bench.py sieve avl --functions
    bench.py --files main.c list.c --flags=-DN=100 --input words.txt
    bench.py --list programs.txt
"""

import argparse
import re
import sys
from itertools import zip_longest
from pathlib import Path
from statistics import geometric_mean

import peers
import programs
from common import find_hirc, in_parallel, parser, print_table
from figures import Bench, Figures, WrongResultError
from programs import Program

BASELINE = "gcc -O2"
BUILDS = [*peers.PEERS, "hirc -O2 --no-checks", "hirc -O2"]
MEASURES = ["instructions", "cost", "size"]

# A build that failed is missing from its program's row.
Row = dict[str, Figures]


def report(title: str, builds: list[str], table: dict[str, dict[str, int]], counts: bool) -> None:
    """Prints one measure of some programs. A build that failed is missing from its row."""
    rows = [[title, *builds]]
    for program, row in table.items():
        cells = {build: f"{value:,}" for build, value in row.items()}
        if not counts and BASELINE in row:
            cells |= {b: f"{row[b] / row[BASELINE]:.3f}" for b in row if b != BASELINE}
        rows.append([program, *(cells.get(build, "FAILED") for build in builds)])

    def mean(build: str) -> str:
        if not all(build in row and BASELINE in row for row in table.values()):
            return "-"
        return f"{geometric_mean(row[build] / row[BASELINE] for row in table.values()):.3f}"

    print_table([*rows, ["geometric mean", *map(mean, builds)]])


def report_functions(program: Program, row: Row) -> None:
    """Prints the busiest functions of each build, side by side."""
    columns = [[[name, f"{count:,}"] for name, count in f.functions.items()] for f in row.values()]
    heading = [cell for build in row for cell in (f"{program.name}: {build}", "instructions")]
    lines = zip_longest(*columns, fillvalue=["", ""])
    print_table([heading, *([cell for pair in line for cell in pair] for line in lines)])


def right_builds(program: Program, row: Row) -> Row:
    """The builds that printed what they should."""

    def compared(output: str) -> list[str]:
        return [
            x for x in output.split("\n") if not (program.ignore and re.search(program.ignore, x))
        ]

    expected = program.expected
    if expected is None:
        if BASELINE not in row:
            return {}
        expected = row[BASELINE].output
    right = {b: f for b, f in row.items() if compared(f.output) == compared(expected)}
    for build in row.keys() - right.keys():
        print(f"{program.name}, {build}: WRONG OUTPUT {row[build].output[:400]!r}", file=sys.stderr)
    return right


def command_line() -> argparse.ArgumentParser:
    options = parser(__doc__)
    options.add_argument("programs", nargs="*", help="only these, such as sieve or avl")
    options.add_argument(
        "--build",
        action="append",
        help=f"measure this beside {BASELINE}: a peer, or hirc and its flags (default: {BUILDS})",
    )
    options.add_argument("--all-levels", action="store_true", help="add hirc -O0 and -O1")
    options.add_argument("--counts", action="store_true", help="print counts, not ratios")
    options.add_argument("--functions", action="store_true", help="print the busiest functions")
    options.add_argument("--simulator", type=Path, help="another hirc, to run the builds")
    options.add_argument(
        "--cache", type=Path, help="reuse the peers' figures from here; the library's share may age"
    )
    options.add_argument(
        "--list", type=Path, action="append", help="a file with the options below on each line"
    )
    programs.add_options(options)
    return options


def main() -> int:
    options = command_line()
    args = options.parse_args()
    given = [program for path in args.list or [] for program in programs.listed(path)]
    given += [programs.described(args)] if args.files else []
    known = given or programs.all_own()
    chosen = [p for p in known if not args.programs or p.name in args.programs]
    if unknown := set(args.programs) - {program.name for program in chosen}:
        options.error(f"no such program: {', '.join(sorted(unknown))}")
    names = [program.name for program in chosen]
    if repeated := {name for name in names if names.count(name) > 1}:
        options.error(f"more than one program is called {', '.join(sorted(repeated))}")
    levels = ["hirc -O1", "hirc -O0"] if args.all_levels else []
    builds = list(dict.fromkeys([BASELINE, *(args.build or BUILDS), *levels]))
    if unknown := {b for b in builds if b not in peers.PEERS and b.split()[:1] != ["hirc"]}:
        options.error(f"no such build: {', '.join(sorted(unknown))}")
    hirc = find_hirc(args.hirc)
    bench = Bench(hirc, find_hirc(args.simulator or hirc), args.cache)

    def work(job: tuple[Program, str]) -> Figures | None:
        program, build = job
        try:
            return bench.figures(program, build)
        except WrongResultError as error:
            print(f"{program.name}, {build}: {str(error)[:600]}", file=sys.stderr)
            return None

    jobs = [(program, build) for program in chosen for build in builds]
    results = dict(zip(jobs, in_parallel(args.jobs, work, jobs), strict=True))
    rows = {p: right_builds(p, {b: f for b in builds if (f := results[p, b])}) for p in chosen}
    for program in chosen if args.functions else []:
        report_functions(program, rows[program])
    for group in dict.fromkeys(program.group for program in chosen):
        for field in MEASURES:
            table = {
                program.name: {build: getattr(figures, field) for build, figures in row.items()}
                for program, row in rows.items()
                if program.group == group
            }
            report(f"{group}: {field}", builds, table, args.counts)
    return 0 if all(len(row) == len(builds) for row in rows.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
