#!/usr/bin/env python3
"""Times the debugger's motions over whole programs, as ratios to `hirc run`.

Each command is a whole process, they take turns, and the least processor time of several runs
counts. The time of `back` is that of going back alone.
"""

import tempfile
from pathlib import Path

from common import Command, find_hirc, parser, print_table, processor_seconds

BENCH = Path(__file__).resolve().parent.parent / "tests" / "bench"

# Inputs that make each program run for some hundred million instructions.
INPUTS = {"fib": "29 6 99", "nqueens": "11 4242", "sieve": "80000 80 2024", "sweep": ""}

# It keeps changing 16 MiB, which makes checkpoints dear.
SWEEP = """
int cells[4194304];
int main() {
    for (int round = 0; round < 8; round++)
        for (int i = 0; i < 4194304; i++)
            cells[i] += i ^ round;
    return 0;
}
"""

# This gives `next` the whole program to step over, in a call that cannot be inlined.
MAIN = """
int (*volatile entry)() = program;
int main() {
    return entry();
}
"""

# `main` is entered once, so the breakpoint is armed all the way but never met going forwards.
MOTIONS = {
    "continue": ["break main", "continue"],
    "next": ["next 9"],
    "back": ["break main", "continue", "reverse-continue"],
}


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--runs", type=int, default=3)
    options = arguments.parse_args()
    hirc = find_hirc(options.hirc)
    rows = [["Program", "`run`, seconds", *MOTIONS]]
    with tempfile.TemporaryDirectory() as folder:
        for name, text in INPUTS.items():
            source = Path(folder) / f"{name}.c"
            body = SWEEP if name == "sweep" else (BENCH / source.name).read_text()
            source.write_text(body.replace("int main(", "int program(") + MAIN)
            for level in ("-O0", "-O2"):
                commands: dict[str, Command] = {"run": [hirc, "run", source, level]}
                for motion, lines in MOTIONS.items():
                    script = [word for line in lines for word in ("-e", line)]
                    commands[motion] = [hirc, "debug", source, level, "--batch", *script]
                best = dict.fromkeys(commands, float("inf"))
                for _ in range(options.runs):
                    for motion, command in commands.items():
                        best[motion] = min(best[motion], processor_seconds(command, text))
                best["back"] -= best["continue"]
                ratios = [f"{best[motion] / best['run']:.2f}" for motion in MOTIONS]
                rows.append([f"{name} {level}", f"{best['run']:.2f}", *ratios])
    print_table(rows)


if __name__ == "__main__":
    main()
