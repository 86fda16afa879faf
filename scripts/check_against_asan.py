#!/usr/bin/env python3
"""Measures how many of the memory errors that AddressSanitizer finds `hirc run --check` finds too.

Give folders of C and C++ files; each file is taken as one program. The host's GCC builds it with
AddressSanitizer, and both builds get the same inputs. An error counts once for each line that
AddressSanitizer blames, and is found if the check reports a mistake on every input that shows it.
A program that hirc refuses does not count, and one that could reach beyond its scratch folder is
built but not run. The status is 1 if fewer than 95% are found.
"""

import re
import sys
from collections import Counter
from enum import Enum
from pathlib import Path

from common import ROOT, Run, find_hirc, in_parallel, parser, print_table
from students import COMPILERS, NUMBERS, REACHES_OUT, Program, confined

TARGET = 0.95
FLAGS = ["-g1", "-fsanitize=address"]
OPTIONS = "detect_leaks=0:detect_stack_use_after_return=1:allocator_may_return_null=1"
HIRC_STEPS = "--max-steps=200M"
HIRC_SECONDS = 20

# Besides small numbers: counting, as a menu likes it; more items than arrays hold; and long words.
COUNTING = [*range(1, 10), *range(9, -1, -1)] * 8
MANY = [120, *(1 + number * 37 % 150 for number in range(400)), 0]
LONG = [2, "abcdefghijklmnopqrstuvwxyz" * 5, 3, "the quick brown fox jumps " * 5, *COUNTING]
INPUTS = [NUMBERS, *("".join(f"{item}\n" for item in each) for each in (COUNTING, MANY, LONG))]
READS = re.compile(r"scanf|getc|gets|getline|fread|\bcin\b")

# What AddressSanitizer also stops for, but is no mistake with an object.
NOT_MEMORY = re.compile(r"FPE|ILL|ABRT|stack-overflow|requested allocation|out of memory")


class Result(Enum):
    SAME_LINE = "found, same line"
    OTHER_LINE = "found, other line"
    MISSED = "missed"
    EXTRA = "only hirc finds"


class Sanitized(Program):
    @property
    def inputs(self) -> list[str]:
        if REACHES_OUT.search(self.text):
            return []
        return INPUTS if READS.search(self.text) else [""]


def asan_error(program: Program, done: Run) -> tuple[str, str] | None:
    """The kind of error, and the first line of the program that the report names."""
    kind = re.search(r"ERROR: AddressSanitizer: (attempting )?(\S+( allocation)?)", done.errors)
    if not kind or NOT_MEMORY.match(kind[2]):
        return None
    line = re.search(re.escape(program.path.name) + r":(\d+)", done.errors)
    return kind[2].rstrip(":"), line[1] if line else "?"


def compare(program: Sanitized, hirc: Path, extra: bool) -> list[tuple[Result, str]] | None:
    """A result for each error. None if one of the compilers does not build the program."""
    peer = program.by_peer("", FLAGS, [f"ASAN_OPTIONS={OPTIONS}"])
    if not peer:
        return None
    errors: dict[str, list[tuple[Result, str]]] = {}
    for number, (text, theirs) in enumerate(zip(program.inputs, peer, strict=True), 1):
        error = asan_error(program, theirs)
        if not error and not (extra and number == 1):
            continue
        command = [str(hirc), "run", str(program.path), "-w", "--check", HIRC_STEPS]
        ours = confined([*command, "--max-output=8K"], text, HIRC_SECONDS)
        if ours.status == 1 and ours.errors.startswith("error"):
            return None
        findings = re.findall(r":(\d+): check: (.*)", ours.errors)
        said = "; ".join(f"{line}: {message}" for line, message in findings[:2])
        if error:
            kind, line = error
            result = Result.OTHER_LINE if findings else Result.MISSED
            result = Result.SAME_LINE if line in dict(findings) else result
            why = f"input {number}: {kind} at {line}; {said or ours.errors.strip()[-100:]}"
            errors.setdefault(line, []).append((result, why))
        elif findings:
            errors["only hirc"] = [(Result.EXTRA, said)]
    order = list(Result)
    return [max(each, key=lambda found: order.index(found[0])) for each in errors.values()]


def main() -> int:
    options = parser(__doc__)
    options.add_argument("folders", type=Path, nargs="+", help="or single files")
    options.add_argument("--every", type=int, default=1, help="take only each Nth file")
    options.add_argument("--extra", action="store_true", help="list what only hirc finds too")
    options.add_argument("--cache", type=Path, default=ROOT / "target/students", help="GCC's")
    args = options.parse_args()
    hirc = find_hirc(args.hirc)

    def work(path: Path) -> list[tuple[Result, str]] | None:
        program = Sanitized(path.resolve(), path.read_text("latin-1"), args.cache)
        return compare(program, hirc, args.extra)

    rows = [["", "Programs", *(result.value for result in Result)]]
    total: Counter[Result] = Counter()
    for folder in args.folders:
        found = sorted(folder.rglob("*")) if folder.is_dir() else [folder]
        sources = [path for path in found if path.suffix in COMPILERS and path.is_file()]
        sources = sources[:: args.every]
        counts: Counter[Result] = Counter()
        programs = 0
        for path, results in zip(sources, in_parallel(args.jobs, work, sources), strict=True):
            programs += results is not None
            for result, why in results or []:
                counts[result] += 1
                if result != Result.SAME_LINE:
                    print(f"{path}: {result.value}: {why}", flush=True)
        rows.append([folder.name, str(programs), *(str(counts[result]) for result in Result)])
        total += counts
    print()
    print_table(rows)
    found_errors = total[Result.SAME_LINE] + total[Result.OTHER_LINE]
    errors = found_errors + total[Result.MISSED]
    print(f"found {found_errors} of {errors}")
    return 0 if found_errors >= TARGET * errors else 1


if __name__ == "__main__":
    sys.exit(main())
