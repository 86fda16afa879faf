#!/usr/bin/env python3
"""Runs the public programs of the TinyC and NUIYAP courses on every engine.

TinyC is judged by GCC with the book's header, and must compile to the book's own Pcode where
the book keeps it. A Pcode file is judged by the TinyC beside it, or else by the book's simulator.
Compiled model assembly is judged by the transcript in its report, and the rest by arithmetic.
"""

import math
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import judge
from common import Run, find_hirc, in_parallel, output_of, parser, run

ENGINES = {**judge.ENGINES, "SPIM": ["--on", "spim", "--tool-args=-stext 1048576 -ldata 8388608"]}

# The last laboratory prints the state of its heap, so it needs the memory that its author gave it.
MEMORY = ("--memory", "1000000")

# Of the first laboratory's programs: an input, and the output that it calls for.
MODEL_CASES = {
    "fact": ("10\n", str(math.factorial(10))),
    "hello": ("", "Hello!"),
    "lab1": ("one, two;three?  four\n", "4"),
    "listSum": ("4 10 20 30 5\n", str(10 + 20 + 30 + 5)),
}


@dataclass(frozen=True)
class Case:
    """A program, its input, and what it must print. None asks only that the engines agree."""

    path: Path
    language: str
    text: str
    expected: str | None
    flags: tuple[str, ...] = ()


def by_gcc(source: Path, book: Path, text: str) -> str:
    """What a TinyC program prints as C."""
    header = book / "tinyc/samples/for_gcc_build.hh"
    verdict = judge.verdict([source], ["-std=gnu89", f"-I{header.parent}"], text)
    if verdict is None:
        sys.exit(f"error: GCC does not build {source}")
    return verdict.output


def tinyc_cases(book: Path) -> Iterator[Case]:
    """The samples, and every Pcode file but one that declares no variables."""
    factorials = book / "tinyc/test.c"
    for source in [*sorted(book.glob("tinyc/samples/*.c")), factorials]:
        yield Case(source, "tinyc", "42\n", by_gcc(source, book, "42\n"))
    for name in ["ch5/factor.asm", "ch14/p1.0/test.asm"]:
        yield Case(book / name, "pcode", "", by_gcc(factorials, book, ""))
    simulator = [sys.executable, str(book / "tinyc/sources/pysim.py")]
    listings = [
        *book.glob("ch4/*.asm"),
        *book.glob("ch14/p0.*/*.asm"),
        *book.glob("ch1*/*/*.pcode"),
    ]
    for path in sorted(listings):
        call_main = ["-a"] if "FUNC @main" in path.read_text() else []
        yield Case(path, "pcode", "", run([*simulator, path, *call_main]).output)


def reported(lab: Path) -> str:
    """What the report of a laboratory shows its program to print."""
    text = (lab / "readme.md").read_text(encoding="utf-8")
    found = re.search(r"succeeded \*\*\n(?:rm: .*\n)?((?:.*\n)*?)\n\nProgram terminated", text)
    if found is None:
        sys.exit(f"error: no transcript in {lab}/readme.md")
    return found.group(1)


def nuiyap_cases(course: Path) -> Iterator[Case]:
    """The source that needs no later lecture, and all the assembly."""
    yield Case(course / "lab3/source.txt", "nuiyap", "", reported(course / "lab3"))
    for path in sorted(course.glob("lab*/a.asm")):
        yield Case(path, "model", "", reported(path.parent), MEMORY)
    for path in sorted(course.glob("lab1/src/*.asm")):
        text, expected = MODEL_CASES.get(path.stem, ("1 2 3\n", None))
        yield Case(path, "model", text, expected)


def check(hirc: Path, case: Case) -> str:
    """What is wrong with a case, if anything."""
    results: dict[str, Run] = {
        engine: judge.with_hirc(
            hirc, [case.path], ["-x", case.language, *case.flags, *flags], case.text
        )
        for engine, flags in ENGINES.items()
    }
    reference = results["VM"]
    # The reports have lost the spaces at the ends of their lines.
    output = reference.output.replace(" \n", "\n")
    if case.expected is not None and (output, reference.status) != (case.expected, 0):
        return f"expected {case.expected!r}, but: {judge.complaint(reference)}"
    wrong = (engine for engine, result in results.items() if result != reference)
    return "; ".join(f"{engine}: {judge.complaint(results[engine])}" for engine in wrong)


def same_pcode(hirc: Path, book: Path) -> bool:
    """Whether hirc's Pcode is the book's, apart from white space."""
    source = book / "ch14/p1.0/test.c"
    ours = output_of([hirc, source, "-x", "tinyc", "--emit", "pcode"])
    return ours.split() == source.with_suffix(".asm").read_text().split()


def main() -> int:
    """Prints each failure, and a count."""
    options = parser(__doc__)
    options.add_argument("tinyc", type=Path, help="a checkout of pandolia/tinyc")
    options.add_argument("nuiyap", type=Path, help="a checkout of the NUIYAP laboratories")
    args = options.parse_args()
    hirc, book = find_hirc(args.hirc), args.tinyc.resolve()
    cases = [*tinyc_cases(book), *nuiyap_cases(args.nuiyap.resolve())]
    faults = list(in_parallel(args.jobs, lambda case: check(hirc, case), cases))
    for case, fault in zip(cases, faults, strict=True):
        if fault:
            print(f"{case.path}: {fault}")
    print(f"{faults.count('')} of {len(cases)} programs run right on {', '.join(ENGINES)}")
    identical = same_pcode(hirc, book)
    print(f"the Pcode is {'the same as' if identical else 'not'} the book's")
    return 0 if identical and not any(faults) else 1


if __name__ == "__main__":
    sys.exit(main())
