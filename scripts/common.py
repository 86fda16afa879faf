"""What the scripts share: finding hirc, running commands and printing tables."""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parent.parent

# The status of a command that was stopped, as `timeout` and hirc give it.
TIMED_OUT = 124

Item = TypeVar("Item")
Result = TypeVar("Result")
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    """How a command ended. Bytes that are not UTF-8 appear as escapes."""

    status: int
    output: str
    errors: str


def run(command: Command, text: str = "", seconds: float = 120, cwd: Path | None = None) -> Run:
    """Runs a command with this text as its input."""
    if not shutil.which(command[0]):
        sys.exit(f"error: {command[0]} is not installed")
    try:
        done = subprocess.run(
            command, input=text.encode(), capture_output=True, timeout=seconds, cwd=cwd, check=False
        )
    except subprocess.TimeoutExpired:
        return Run(TIMED_OUT, "", f"stopped after {seconds} seconds")
    output, errors = (raw.decode(errors="backslashreplace") for raw in (done.stdout, done.stderr))
    return Run(done.returncode, output, errors)


def timed(command: Command) -> tuple[float, Run]:
    """Runs a command, and also gives the seconds that it took."""
    start = time.perf_counter()
    done = run(command, seconds=600)
    return time.perf_counter() - start, done


def processor_timed(command: Command, text: str) -> tuple[float, Run]:
    """Runs a command, and also gives the processor time that it took."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    done = run(command, text, seconds=600)
    return used() - before, done


def processor_seconds(command: Command, text: str, status: int = 0) -> float:
    """The processor time of a command that must end with this status."""
    seconds, done = processor_timed(command, text)
    if done.status != status:
        sys.exit(f"error: {command} ended with status {done.status}: {done.errors}")
    return seconds


def output_of(command: Command, seconds: float = 120) -> str:
    """The output of a command that must succeed."""
    done = run(command, seconds=seconds)
    if done.status != 0:
        sys.exit(f"error: {' '.join(map(str, command))} failed:\n{done.errors}")
    return done.output


def parser(description: str | None) -> argparse.ArgumentParser:
    """A command line with the options `--hirc` and `--jobs`."""
    result = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    result.add_argument("--hirc", type=Path, help="the compiler (default: a release build)")
    result.add_argument("--jobs", type=int, default=os.cpu_count(), help="commands run at once")
    return result


def find_hirc(given: Path | None) -> Path:
    """The compiler that `--hirc` named, or else a fresh release build."""
    if given:
        return Path(shutil.which(given) or given).resolve()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "hirc"


def in_parallel(
    jobs: int, work: Callable[[Item], Result], items: Iterable[Item]
) -> Iterator[Result]:
    """The results of the work, in the order of the items."""
    pool = ThreadPoolExecutor(jobs)
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Prints a Markdown table. The first row is its heading."""
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    for first, *rest in [rows[0], rule, *rows[1:]]:
        cells = (cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))
        print("| " + " | ".join([first.ljust(widths[0]), *cells]) + " |")
    print()
