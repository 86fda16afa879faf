#!/usr/bin/env python3
"""Compares the C library with glibc, on the seeded sweeps in tests/library.

It also checks that the expected results in tests/programs/c are those of mipsel GCC under
qemu-user, and writes them for a program that has none yet.
"""

import sys
import tempfile
from pathlib import Path

import judge
from common import ROOT, find_hirc, in_parallel, output_of, parser

# glibc's cbrt and hyperbolic functions are up to three units in the last place from the truth.
TOLERANCE = 3


def is_close(ours: str, theirs: str) -> bool:
    """Whether two lines differ only slightly, in the bits of a double that follow a `~`."""
    (call, mark, bits), (peer_call, _, peer_bits) = ours.partition(" ~ "), theirs.partition(" ~ ")
    return bool(mark) and call == peer_call and abs(int(bits, 16) - int(peer_bits, 16)) <= TOLERANCE


def sweep(hirc: Path, source: Path, rounds: int) -> tuple[bool, str]:
    theirs = judge.verdict([source], ["-O1", "-fno-builtin"], f"{rounds}\n", seconds=600)
    with tempfile.TemporaryDirectory() as folder:
        program = source
        if source.name == "foreign.c":
            program = Path(folder) / "foreign.s"
            output_of([*judge.GCC, "-O2", "-march=mips32", "-S", source, "-o", program])
        ours = judge.with_hirc(hirc, [program], ["-O2"], f"{rounds}\n", seconds=600)
    if not theirs or ours.status != 0 or ours.output.count("\n") != theirs.output.count("\n"):
        return False, f"{source.name}: {judge.complaint(ours) if theirs else 'GCC refuses it'}"
    pairs = list(zip(ours.output.splitlines(), theirs.output.splitlines(), strict=True))
    unequal = [pair for pair in pairs if pair[0] != pair[1]]
    wrong = [pair for pair in unequal if not is_close(*pair)]
    report = f"{source.name}: {len(pairs)} lines, {len(unequal) - len(wrong)} close"
    examples = "".join(f"\n  hirc:  {a[:150]}\n  glibc: {b[:150]}" for a, b in wrong[:3])
    return not wrong, f"{report}, {len(wrong)} wrong{examples}"


def confirm(source: Path) -> tuple[bool, str]:
    given, output, status = (source.with_suffix(suffix) for suffix in (".in", ".out", ".status"))
    theirs = judge.verdict([source], text=given.read_text() if given.exists() else "")
    if not theirs:
        return False, f"{source.name}: GCC refuses it"
    if not output.exists():
        output.write_text(theirs.output)
        if theirs.status:
            status.write_text(f"{theirs.status}\n")
        return True, f"{source.name}: wrote what GCC gives"
    expected = (int(status.read_text()) if status.exists() else 0, output.read_text())
    agrees = expected == (theirs.status, theirs.output)
    return agrees, "" if agrees else f"{source.name}: GCC gives another result"


def main() -> int:
    options = parser(__doc__)
    options.add_argument("--rounds", type=int, default=200, help="of each sweep; 0 skips them")
    args = options.parse_args()

    # GCC has no run-time errors to confirm.
    programs = sorted(ROOT.glob("tests/programs/c/*.c"))
    programs = [source for source in programs if not source.with_suffix(".err").exists()]
    results = list(in_parallel(args.jobs, confirm, programs))
    if args.rounds:
        hirc = find_hirc(args.hirc)
        sweeps = sorted(ROOT.glob("tests/library/*.c"))
        results += in_parallel(args.jobs, lambda s: sweep(hirc, s, args.rounds), sweeps)
    print("\n".join(report for _, report in results if report))
    return 0 if all(passed for passed, _ in results) else 1


if __name__ == "__main__":
    sys.exit(main())
