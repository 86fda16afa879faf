#!/usr/bin/env python3
"""Grades a made-up class with `hirc test`, and times that against starting MARS for each student.

The class was asked for the sum of 1 to n. A fifth of it loops or prints for ever, and others get
it wrong in other ways. Every verdict is checked. MARS is only started: it runs a program that exits
at once, with as many processes at a time as `hirc test` has threads.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

from common import find_hirc, in_parallel, parser, print_table, run, timed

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


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("jar", type=Path, help="Mars.jar")
    arguments.add_argument("--students", type=int, default=200)
    options = arguments.parse_args()
    hirc = find_hirc(options.hirc)

    with tempfile.TemporaryDirectory() as name:
        work, cases, idle = Path(name, "work"), Path(name, "cases"), Path(name, "idle.s")
        work.mkdir()
        cases.mkdir()
        (cases / "sum.in").write_text("1000\n")
        (cases / "sum.out").write_text("500500")
        idle.write_text("li $v0, 10\nsyscall\n")
        earned = {}
        for number in range(options.students):
            old, new, verdict = STUDENTS[number % len(STUDENTS)]
            path = work / f"{number}.s"
            path.write_text(RIGHT.replace(old, new))
            earned[str(path)] = verdict

        jobs = str(options.jobs)
        ours, done = timed([hirc, "test", work, "--cases", cases, "--json", "-", "--jobs", jobs])
        given = {each["program"]: each["result"] for each in json.loads(done.output)["runs"]}
        if given != earned:
            sys.exit(f"error: wrong verdicts: {sorted(given.items() ^ earned.items())}")

        start = time.perf_counter()
        commands = [["java", "-jar", options.jar, "nc", idle]] * options.students
        if any(done.status for done in in_parallel(options.jobs, run, commands)):
            sys.exit("error: MARS did not start")
        theirs = time.perf_counter() - start

    print_table(
        [
            [f"{options.students} submissions", "Seconds", "Share"],
            ["starting MARS for each", f"{theirs:.1f}", "1.000"],
            ["hirc test", f"{ours:.1f}", f"{ours / theirs:.3f}"],
        ]
    )


if __name__ == "__main__":
    main()
