#!/usr/bin/env python3
"""Grades a made-up class with `hirc test`, and times that against starting MARS for each student.

The class was asked for the sum of 1 to n. A fifth of it loops or prints for ever, and others get
it wrong in other ways. Every verdict is checked. MARS is only started: it runs a program that exits
at once, with as many processes at a time as `hirc test` has. A class ten times as large shows how
time and memory grow. GNU `time` measures both; the memory is that of the largest process.
"""

import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from common import Command, find_hirc, parser, print_table, run

# How many times larger the second class is.
SCALE = 10

RIGHT = """\
main:   li    $v0, 5
        syscall
        li    $a0, 0
again:  addu  $a0, $a0, $v0
        addiu $v0, $v0, -1
        bgtz  $v0, again
print:  li    $v0, 1
        syscall
        li    $v0, 10
        syscall
"""

# What ten students change, and the verdict that each has earned.
STUDENTS = [
    *[("", "", "passed")] * 5,
    ("$a0, 0", "$a0, 1", "wrong output"),
    ("$v0, -1", "$v0, 0", "step limit"),
    ("li    $v0, 10", "j     print", "output limit"),
    ("addiu", "addui", "does not compile"),
    ("li    $a0, 0", "lw    $a0, 0($zero)", "runtime error"),
]


@dataclass(frozen=True)
class Cost:
    """What a command and its children took."""

    seconds: float
    processor: float
    mebibytes: float


def measure(command: Command, folder: Path, text: str = "") -> tuple[Cost, int]:
    """Runs a command, and gives its cost and its status."""
    figures = folder / "figures"
    done = run(["time", "-qf", "%e %U %S %M", "-o", figures, *command], text, seconds=3600)
    seconds, user, system, kibibytes = map(float, figures.read_text().split())
    return Cost(seconds, user + system, kibibytes / 1024), done.status


def grade(hirc: Path, students: int, jobs: int) -> Cost:
    """Grades a class of this size, and checks every verdict."""
    with tempfile.TemporaryDirectory() as name:
        work, cases, report = Path(name, "work"), Path(name, "cases"), Path(name, "report.json")
        work.mkdir()
        cases.mkdir()
        (cases / "sum.in").write_text("1000\n")
        (cases / "sum.out").write_text("500500")
        earned = {}
        for number in range(students):
            old, new, verdict = STUDENTS[number % len(STUDENTS)]
            path = work / f"{number}.s"
            path.write_text(RIGHT.replace(old, new))
            earned[str(path)] = verdict

        command: Command = [hirc, "test", work, "--cases", cases, "--json", report, f"-j{jobs}"]
        # On a busy computer too, an endless loop must reach the limit on steps first.
        cost, _ = measure([*command, "--max-time", "100"], Path(name))
        given = {each["program"]: each["result"] for each in json.loads(report.read_text())["runs"]}
        if given != earned:
            sys.exit(f"error: wrong verdicts: {sorted(given.items() ^ earned.items())}")
        return cost


def start_mars(jar: Path, times: int, jobs: int) -> Cost:
    """Starts MARS so many times."""
    with tempfile.TemporaryDirectory() as name:
        idle = Path(name, "idle.s")
        idle.write_text("li $v0, 10\nsyscall\n")
        command: Command = ["xargs", "-n1", f"-P{jobs}", "java", "-jar", jar, "nc"]
        cost, status = measure(command, Path(name), f"{idle}\n" * times)
        if status:
            sys.exit("error: MARS did not start")
        return cost


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("jar", type=Path, help="Mars.jar")
    arguments.add_argument("--students", type=int, default=200)
    arguments.add_argument("--sample", type=int, help="start MARS only so often, and scale up")
    options = arguments.parse_args()
    hirc, students = find_hirc(options.hirc), options.students

    starts = options.sample or students
    sample, factor = start_mars(options.jar, starts, options.jobs), students / starts
    mars = Cost(sample.seconds * factor, sample.processor * factor, sample.mebibytes)
    costs = {
        f"starting MARS {students} times (timed on {starts})": mars,
        f"hirc test, {students} submissions": grade(hirc, students, options.jobs),
        f"hirc test, {SCALE * students} submissions": grade(hirc, SCALE * students, options.jobs),
    }
    rows = [["What", "Seconds", "Share", "Processor seconds", "Share", "MiB"]]
    for what, cost in costs.items():
        wall = [f"{cost.seconds:.1f}", f"{cost.seconds / mars.seconds:.3f}"]
        processor = [f"{cost.processor:.1f}", f"{cost.processor / mars.processor:.3f}"]
        rows.append([what, *wall, *processor, f"{cost.mebibytes:.1f}"])
    print_table(rows)


if __name__ == "__main__":
    main()
