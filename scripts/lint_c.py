#!/usr/bin/env python3
"""Checks the C library, and the C programs that are meant to be valid, with GCC's warnings."""

import sys
from pathlib import Path

from common import ROOT, run

SUPPORT = ROOT / "runtime" / "support"
GCC = ["mipsel-linux-gnu-gcc", "-fsyntax-only", "-Wall", "-Wextra", "-Werror"]

LIBRARY = ["-std=c11", "-pedantic", "-Wshadow", "-Wmissing-prototypes", "-ffreestanding"]
LIBRARY += ["-nostdinc", f"-I{SUPPORT / 'include'}", "-include", f"{SUPPORT / 'libc/builtins.h'}"]
SMALL_LIBRARY = [*LIBRARY, "-D__HIRC_NO_FLOAT", "-D__HIRC_NO_LONG_LONG"]
SIMPLE_C = ["-x", "c++", "-include", str(ROOT / "tests/bench/peer.h")]


def files(*patterns: str) -> list[Path]:
    return sorted(path for pattern in patterns for path in ROOT.glob(pattern))


def main() -> int:
    groups = [
        (LIBRARY, files("runtime/support/libc/*.c")),
        (SMALL_LIBRARY, files("runtime/support/libc/*.c")),
        (SIMPLE_C, files("tests/bench/*.c")),
        (["-std=gnu11"], files("tests/bench/c/*.c", "tests/library/*.c", "tests/programs/c/*.c")),
    ]
    results = [run([*GCC, *flags, *sources]) for flags, sources in groups if sources]
    for result in results:
        print(result.errors, end="", file=sys.stderr)
    return 1 if any(result.status for result in results) else 0


if __name__ == "__main__":
    sys.exit(main())
