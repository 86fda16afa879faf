#!/usr/bin/env python3
"""Checks that the simulator runs what GCC and Clang emit, on the twelve benchmarks.

The assembly is loaded as it is. Its output must be right, and its instruction count, less the
`nop`s in delay slots, within 1% of tests/bench/peers.tsv. The table gives the ratios.
"""

import csv
import re
import sys
import tempfile
from pathlib import Path

import peers
import programs
from common import find_hirc, in_parallel, parser, print_table, run

TOLERANCE = 0.01

# The published counts are with a plain word-at-a-time `memset`, not with hirc's unrolled one.
# The benchmarks use it only to fill arrays of int.
MEMSET = """
        .globl  memset
memset: move    $v0, $a0
        andi    $a1, $a1, 255
        mul     $a1, $a1, 0x01010101
        addu    $a2, $a0, $a2
        beq     $a0, $a2, done
word:   sw      $a1, ($a0)
        addiu   $a0, $a0, 4
        bne     $a0, $a2, word
done:   jr      $ra
"""


def count(hirc: Path, source: Path, texts: list[str]) -> int:
    """The instructions in a run, which must print what is expected."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{index}.s" for index in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text)
        done = run([hirc, "run", "--stats", *paths], programs.input_for(source))
    found = re.search(r"(?m)^instructions: (\d+)$", done.errors)
    if not found or done.status != 0 or done.output != source.with_suffix(".out").read_text():
        sys.exit(f"error: {source.name} went wrong:\n{done.errors}")
    return int(found[1])


def ratios(hirc: Path, row: dict[str, str]) -> list[float]:
    """The count for each peer, divided by the published one."""
    source = programs.BENCH / f"{row['program']}.c"
    result = []
    for peer in peers.PEERS:
        [assembly] = peers.assembly(peer, programs.own(source))
        count(hirc, source, [assembly])
        without_nops = count(hirc, source, [peers.without_delay_slots(assembly), MEMSET])
        result.append(without_nops / int(row[f"{peer} instructions"]))
    return result


def main() -> None:
    arguments = parser(__doc__).parse_args()
    hirc = find_hirc(arguments.hirc)
    with (programs.BENCH / "peers.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    table = list(in_parallel(arguments.jobs, lambda row: ratios(hirc, row), rows))
    cells = [[r["program"], *(f"{x:.4f}" for x in xs)] for r, xs in zip(rows, table, strict=True)]
    print_table([["program", *peers.PEERS], *cells])
    sys.exit(any(abs(ratio - 1) > TOLERANCE for row in table for ratio in row))


if __name__ == "__main__":
    main()
