#!/usr/bin/env python3
"""Measures the simulator's speed beside qemu-user's, or beside SPIM's and MARS's.

qemu-user and the simulator run the same code from GCC, with its delay slots, and hirc's C library.
Each program's `main` is repeated to about a billion instructions. The time is the processor time of
the whole process, the best of a few runs, and both engines must give the same output and status.

    simulator_speed.py                       the programs in tests/bench
    simulator_speed.py fib avl --with=--stats
    simulator_speed.py --list programs.txt   others, as bench.py takes them; each runs once
    simulator_speed.py --course-simulators   SPIM, and MARS if MARS_JAR is set, on hirc's code
"""

import os
import re
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import peers
import programs
from common import Command, Run, find_hirc, output_of, parser, print_table, processor_timed, run
from programs import BENCH, Program

GCC = ["mipsel-linux-gnu-gcc", "-O2", "-w", "-march=mips32", "-mno-abicalls", "-fno-pic", "-fwrapv"]
GCC += ["-fno-asynchronous-unwind-tables", "-fno-stack-protector"]
SIMPLE_C = ["-x", "c++", "-fno-tree-loop-distribute-patterns", "-include", str(BENCH / "silent.h")]
LINUX = "--target=mipsel-unknown-linux-gnu"
LINUX_START = ".globl __start\n__start: la $gp, _gp\naddiu $sp, $sp, -16\njal main\nmove $4, $2\n"
EMPTY = "int main() { return 0; }\n"
# A measurement is not repeated once it has taken this long.
ENOUGH_SECONDS = 3


@dataclass(frozen=True)
class Job:
    """A program in assembly, and its input."""

    files: list[Path]
    text: str = ""


def repeated(program: Program, rounds: int, status: str = "0") -> str:
    """One of tests/bench, run `rounds` times over with its scalar globals cleared each time."""
    source = program.files[0].read_text()
    scalars = re.findall(r"\w+", ",".join(re.findall(r"(?m)^int ([\w, ]+);", source)))
    clear = "".join(f"{name} = 0; " for name in scalars)
    loop = f"for (int round = 0; round < {rounds}; round++) {{ {clear}benchmark(); }}"
    return f"{source.replace('main(', 'benchmark(')}\nint main() {{ {loop} return {status}; }}\n"


@dataclass(frozen=True)
class Bench:
    """Builds programs in a folder, and times them."""

    hirc: Path
    folder: Path
    repeat: int
    # Further arguments for `hirc run`.
    flags: list[str]

    def with_gcc(self, program: Program, rounds: int) -> Job:
        """Also builds the executable for qemu-user, which has the program's name."""
        files, text, flags = list(program.files), program.input * rounds, peers.FULL_C
        status = "0"
        if program.group == programs.SIMPLE_C:
            flags = [*SIMPLE_C, f"-DSILENT_INPUT={','.join(program.input.split())}"]
            text, status = "", "silent_checksum % 61"
        if program.group != programs.OUTSIDE:
            files = [self.folder / "repeated.c"]
            files[0].write_text(repeated(program, rounds, status))
        parts = [self.folder / f"{program.name}.{index}.s" for index in range(len(files))]
        for file, part in zip(files, parts, strict=True):
            output_of([*GCC, *flags, *program.flags, "-S", "-o", part, file])
        executable = self.folder / program.name
        start = self.folder / "start.s"
        if program.group == programs.SIMPLE_C:
            start.write_text(LINUX_START + "li $2, 4001\nsyscall\n")
            output_of([*GCC, "-nostdlib", "-static", "-o", executable, *parts, start])
        else:
            start.write_text(LINUX_START + "jal exit\n")
            output_of([self.hirc, *parts, start, LINUX, "-o", executable])
        executable.with_suffix(".in").write_text(text)
        return Job(parts, text)

    def with_hirc(self, source: str, text: str) -> Job:
        code, assembly = self.folder / "own.c", self.folder / "own.s"
        code.write_text(source)
        output_of([self.hirc, code, "-O2", "-S", "-o", assembly])
        return Job([assembly], text)

    def count(self, job: Job) -> int:
        done = run([self.hirc, "run", "--stats", *job.files], job.text, seconds=600)
        count = re.search(r"instructions: (\d+)", done.errors)
        return int(count[1]) if count else sys.exit(f"error: {job.files[0]}: {done.errors}")

    def time(self, command: Command, job: Job) -> tuple[float, Run]:
        times: list[float] = []
        while len(times) < self.repeat and sum(times) < ENOUGH_SECONDS:
            seconds, done = processor_timed(command, job.text)
            times.append(seconds)
        return min(times), done

    def simulate(self, job: Job) -> tuple[float, Run]:
        return self.time([self.hirc, "run", *self.flags, *job.files], job)

    def against_qemu(self, program: Program, instructions: int) -> tuple[int, float, float]:
        """The instructions, and the seconds of qemu-user and of the simulator."""
        job = self.with_gcc(program, 1)
        if program.group != programs.OUTSIDE:
            job = self.with_gcc(program, max(1, round(instructions / self.count(job))))
        theirs, expected = self.time(["qemu-mipsel", self.folder / program.name], job)
        ours, done = self.simulate(job)
        told = [
            (it.status, re.sub(f"(?m)^.*({program.ignore or '(?!)'}).*$", "", it.output))
            for it in (expected, done)
        ]
        if told[0] != told[1]:
            sys.exit(f"error: qemu-user and the simulator disagree on {program.name}")
        return self.count(job), theirs, ours


def compare_with_qemu(bench: Bench, chosen: list[Program], instructions: int) -> None:
    for group in dict.fromkeys(program.group for program in chosen):
        rows, ratios = [[group, "Million instructions", "qemu-user, s", "hirc, s", "Speed"]], []
        for program in (program for program in chosen if program.group == group):
            count, theirs, ours = bench.against_qemu(program, instructions)
            ratios.append(theirs / ours)
            figures = (f"{figure:.2f}" for figure in (theirs, ours, ratios[-1]))
            rows.append([program.name, f"{count / 1e6:.0f}", *figures])
        print_table([*rows, ["Geometric mean", "", "", "", f"{geometric_mean(ratios):.2f}"]])
    empty = bench.with_hirc(EMPTY, "")
    print(f"An empty program takes hirc {1e3 * bench.simulate(empty)[0]:.1f} ms.")


def compare_with_course_simulators(bench: Bench, chosen: list[Program], instructions: int) -> None:
    """They are too slow for more than one round, so an empty program's time is taken off theirs."""
    commands: dict[str, Command] = {"SPIM": ["spim", "-file"]}
    if jar := os.environ.get("MARS_JAR"):
        commands["MARS"] = ["java", "-jar", jar, "nc", "me"]
    empty = bench.with_hirc(EMPTY, "")
    start_ups = [bench.time([*command, *empty.files], empty)[0] for command in commands.values()]
    rates: dict[str, list[float]] = {}
    for program in (program for program in chosen if program.group == programs.SIMPLE_C):
        job = bench.with_hirc(repeated(program, 1), program.input)
        count, rates[program.name] = bench.count(job), []
        for (name, command), start_up in zip(commands.items(), start_ups, strict=True):
            seconds, done = bench.time([*command, *job.files], job)
            if not done.output.rstrip().endswith((program.expected or "").rstrip()):
                sys.exit(f"error: {name} is wrong on {program.name}")
            rates[program.name].append(count / (seconds - start_up) / 1e6)
        rounds = max(1, round(instructions / count))
        job = bench.with_hirc(repeated(program, rounds), program.input * rounds)
        rates[program.name].append(bench.count(job) / bench.simulate(job)[0] / 1e6)
    columns = zip(*rates.values(), strict=True)
    rates["Geometric mean"] = [geometric_mean(column) for column in columns]
    rows = [[name, *(f"{rate:.1f}" for rate in row)] for name, row in rates.items()]
    print_table([["Million instructions a second", *commands, "hirc"], *rows])


def main() -> None:
    options = parser(__doc__)
    options.add_argument("names", nargs="*", help="only these programs")
    options.add_argument("--list", type=Path, help="a file that describes other programs")
    options.add_argument("--instructions", type=int, default=10**9, help="for each program")
    options.add_argument("--repeat", type=int, default=3, help="runs to take the best of")
    options.add_argument("--with", dest="flags", default="", help="more flags for `hirc run`")
    options.add_argument("--keep", type=Path, help="a folder to leave the built programs in")
    options.add_argument("--course-simulators", action="store_true", help="instead of qemu-user")
    args = options.parse_args()
    known = programs.listed(args.list) if args.list else programs.all_own()
    if unknown := set(args.names) - {program.name for program in known}:
        options.error(f"there is no program called {', '.join(sorted(unknown))}")
    chosen = [program for program in known if program.name in args.names or not args.names]
    compare = compare_with_course_simulators if args.course_simulators else compare_with_qemu
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        bench = Bench(find_hirc(args.hirc), folder, args.repeat, args.flags.split())
        compare(bench, chosen, args.instructions)


if __name__ == "__main__":
    main()
