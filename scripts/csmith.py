#!/usr/bin/env python3
"""Compares hirc with mipsel GCC under qemu-user on Csmith's random programs.

Each runs on the VM, and on the simulator at -O0, -O1 and -O2. A program that GCC's build does not
finish in a second is skipped, and does not count. The programs and GCC's results are kept, so a
second run takes only hirc's time.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import judge
from common import ROOT, find_hirc, in_parallel, parser, run

ENGINES = {**judge.ENGINES, "-O1": ["-O1"]}

# Packed structs are an extension. The seed picks one of the shapes, since the default one is
# nearly all globals and pointers.
OPTIONS = ["--no-packed-struct", "--no-argc"]
SHAPES = [
    [],
    ["--no-volatiles", "--max-funcs", "4"],
    ["--no-volatiles", "--no-pointers", "--max-funcs", "5"],
    ["--no-volatiles", "--no-math64", "--no-longlong", "--max-array-dim", "2", "--max-funcs", "5"],
]


def generate(seed: int, folder: Path) -> Path:
    """The program of this seed, which is written only once."""
    source = folder / f"csmith_{seed}.c"
    if not source.exists():
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            shape = SHAPES[seed % len(SHAPES)]
            made = run(["csmith", "--seed", str(seed), *OPTIONS, *shape], cwd=Path(scratch))
            if made.status != 0:
                sys.exit(f"error: csmith failed on seed {seed}: {made.errors}")
            draft = Path(scratch) / source.name
            draft.write_text(made.output)
            draft.rename(source)
    return source


def compare(hirc: Path, source: Path, include: Path) -> list[str] | None:
    """What went wrong with one program, or None if it was skipped."""
    expected = judge.cached_verdict([source], source.parent, [f"-I{include}"], seconds=1)
    if not expected or expected.status != 0:
        return None
    problems = []
    for engine, flags in ENGINES.items():
        done = judge.with_hirc(hirc, [source], [f"-I{include}", *flags])
        if done != expected:
            problems.append(f"{source} [{engine}] {judge.complaint(done)}")
    return problems


def main() -> int:
    options = parser(__doc__)
    options.add_argument("--first", type=int, default=1, help="the first seed")
    options.add_argument("--count", type=int, default=100, help="how many seeds")
    options.add_argument("--include", type=Path, default=Path("/usr/include/csmith"))
    options.add_argument(
        "--keep",
        type=Path,
        default=ROOT / "target/csmith",
        help="the folder that keeps the programs and GCC's results for the next run",
    )
    args = options.parse_args()
    hirc = find_hirc(args.hirc)
    args.keep.mkdir(parents=True, exist_ok=True)

    def work(seed: int) -> list[str] | None:
        return compare(hirc, generate(seed, args.keep.resolve()), args.include.resolve())

    counts = Counter({"agree": 0, "disagree": 0, "skipped": 0})
    for problems in in_parallel(args.jobs, work, range(args.first, args.first + args.count)):
        counts["skipped" if problems is None else "disagree" if problems else "agree"] += 1
        for problem in problems or []:
            print(problem, flush=True)
    print(", ".join(f"{count} {name}" for name, count in counts.items()))
    return 1 if counts["disagree"] or not counts["agree"] else 0


if __name__ == "__main__":
    sys.exit(main())
