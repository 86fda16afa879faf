#!/usr/bin/env python3
"""Times an arithmetic loop on hirc's VM and on the course's original interpreter.

Both are timed as whole processes, in turn, and the fastest of several runs counts.
"""

import sys
import tempfile
from pathlib import Path

from common import find_hirc, parser, print_table, timed

LOOP = """\
entry main, 0
func main
funci 2, 1
~0:
    mult &0, @0_i, 7
    add &0, &0, @1_sum
    mod @1_sum, &0, 1000003
    add @0_i, @0_i, 1
    jlt @0_i, {turns}, ~0
    write @1_sum
efunc main
"""


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("jar", type=Path, help="HIRInterpreter.jar")
    arguments.add_argument("--turns", type=int, default=20_000_000)
    arguments.add_argument("--runs", type=int, default=3)
    options = arguments.parse_args()
    hirc = find_hirc(options.hirc)
    answer = str(7 * options.turns * (options.turns - 1) // 2 % 1000003)

    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "loop.hir"
        program.write_text(LOOP.format(turns=options.turns))
        commands = {
            "original": ["java", "-jar", options.jar, program],
            "hirc": [hirc, "run", "--on", "vm", program],
        }
        best = dict.fromkeys(commands, float("inf"))
        for _ in range(options.runs):
            for name, command in commands.items():
                seconds, done = timed(command)
                if not done.output.startswith(answer):
                    sys.exit(f"error: {name} did not print {answer}: {done.output}{done.errors}")
                best[name] = min(best[name], seconds)

    rows = [[name, f"{time:.2f}", f"{best['original'] / time:.1f}"] for name, time in best.items()]
    print_table([["Interpreter", "Seconds", "Speed"], *rows])


if __name__ == "__main__":
    main()
