"""A program to measure: one of tests/bench, or any files with their flags and input."""

import argparse
import shlex
from dataclasses import dataclass
from pathlib import Path

from common import ROOT

BENCH = ROOT / "tests" / "bench"
SIMPLE_C, FULL_C, OUTSIDE = "Simple C", "C", "Other programs"


@dataclass(frozen=True)
class Program:
    name: str
    group: str
    files: tuple[Path, ...]
    input: str = ""
    flags: tuple[str, ...] = ()
    # With no expected output, every build must print what GCC's does.
    expected: str | None = None
    # A pattern for the lines of output that may differ, such as times.
    ignore: str | None = None


def input_for(source: Path) -> str:
    """The program's input with one number on each line, which system call 5 needs."""
    return "".join(f"{word}\n" for word in source.with_suffix(".in").read_text().split())


def own(source: Path) -> Program:
    """One of the programs in tests/bench."""
    group = SIMPLE_C if source.parent == BENCH else FULL_C
    expected = source.with_suffix(".out").read_text()
    return Program(source.stem, group, (source,), input_for(source), expected=expected)


def all_own() -> list[Program]:
    return [own(source) for folder in (BENCH, BENCH / "c") for source in sorted(folder.glob("*.c"))]


def add_options(options: argparse.ArgumentParser) -> None:
    """The options that describe one program."""
    group = options.add_argument_group("any other program")
    group.add_argument("--files", type=Path, nargs="+", help="its C files")
    group.add_argument("--name", help="its name in the tables (default: the first file's)")
    group.add_argument("--flags", default="", help="for each compiler, as in --flags='-DN=5 -I.'")
    group.add_argument("--input", type=Path, help="a file to give it as standard input")
    group.add_argument("--ignore", help="a pattern for the lines of its output that may differ")


def described(args: argparse.Namespace) -> Program:
    """The program that those options describe."""
    return Program(
        name=args.name or args.files[0].stem,
        group=OUTSIDE,
        files=tuple(args.files),
        input=args.input.read_text() if args.input else "",
        flags=tuple(shlex.split(args.flags)),
        ignore=args.ignore,
    )


def listed(path: Path) -> list[Program]:
    """The programs in a file that has those options on each line. `#` starts a comment."""
    options = argparse.ArgumentParser(prog=str(path), add_help=False)
    add_options(options)
    lines = (shlex.split(line, comments=True) for line in path.read_text().splitlines())
    programs = [options.parse_args(words) for words in lines if words]
    if not all(args.files for args in programs):
        options.error("each line needs --files")
    return [described(args) for args in programs]
