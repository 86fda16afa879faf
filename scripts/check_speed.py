#!/usr/bin/env python3
"""Times `hirc run --check` on the benchmarks, as a ratio to the interpreter without it.

The figures are processor time, less that of a run which is stopped at its first step, and so leave
out compiling. The commands take turns, and the least time of several runs counts.
"""

import statistics
from pathlib import Path

from common import ROOT, Command, find_hirc, parser, print_table, processor_seconds

INTERPRETER = ["--jit=off"]
LEVELS = ["-O1", "-O2"]


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("programs", type=Path, nargs="*", help="default: tests/bench")
    arguments.add_argument("--runs", type=int, default=3)
    options = arguments.parse_args()
    hirc = find_hirc(options.hirc)
    ways = {"--check": ["--check"], **{level: [level, *INTERPRETER] for level in LEVELS}}

    rows = [["Program", "`--check`, seconds", *(f"to `{level}`" for level in LEVELS)]]
    ratios: list[list[float]] = []
    for source in options.programs or sorted(ROOT.glob("tests/bench/**/*.c")):
        given = source.with_suffix(".in")
        text = given.read_text() if given.exists() else ""
        times: dict[str, list[tuple[float, float]]] = {way: [] for way in ways}
        for _ in range(options.runs):
            for way, flags in ways.items():
                command: Command = [hirc, "run", source, *flags]
                start = processor_seconds([*command, "--max-steps=1"], text, status=124)
                times[way].append((processor_seconds(command, text), start))
        net = {way: min(t for t, _ in all) - min(t for _, t in all) for way, all in times.items()}
        ratios.append([net["--check"] / max(net[level], 1e-3) for level in LEVELS])
        rows.append([source.stem, f"{net['--check']:.2f}", *(f"{it:.1f}" for it in ratios[-1])])
    columns = list(zip(*ratios, strict=True))
    rows.append(["geometric mean", "", *(f"{statistics.geometric_mean(it):.1f}" for it in columns)])
    rows.append(["worst", "", *(f"{max(it):.1f}" for it in columns)])
    print_table(rows)


if __name__ == "__main__":
    main()
