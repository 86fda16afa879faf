#!/usr/bin/env python3
"""Checks the C library, and the C programs that are meant to be valid, with GCC's warnings."""

import sys
from pathlib import Path

from common import ROOT, run

SUPPORT = ROOT / "runtime" / "support"
GCC = ["mipsel-linux-gnu-gcc", "-fsyntax-only", "-Wall", "-Wextra", "-Werror"]

LIBRARY = ["-std=c11", "-pedantic", "-Wshadow", "-Wmissing-prototypes", "-ffreestanding"]
LIBRARY += ["-nostdinc", f"-I{SUPPORT / 'include'}", "-include", f"{SUPPORT / 'libc/builtins.h'}"]
# The compiler gives the addresses of the simulator's requests.
REQUESTS = ["PORT", "ALLOCATE", "RESIZE", "RELEASE", "OVERLAP"]
CHECKED_LIBRARY = [*LIBRARY, *(f"-D__HIRC_CHECK_{name}=0xa0000000U" for name in REQUESTS)]
SMALL_LIBRARY = [*LIBRARY, "-D__HIRC_NO_FLOAT", "-D__HIRC_NO_LONG_LONG"]
# Renaming `main` lets it be `void`.
SIMPLE_C = ["-x", "c++", "-Dmain=start", "-include", str(ROOT / "tests/bench/peer.h")]
# One program gives the library's names meanings of its own.
PROGRAMS = ["-std=gnu11", "-Wno-builtin-declaration-mismatch"]


def files(*patterns: str) -> list[Path]:
    return sorted(path for pattern in patterns for path in ROOT.glob(pattern))


def main() -> int:
    programs = files("examples/*.c", "tests/bench/**/*.c", "tests/library/*.c")
    programs += files("tests/programs/c/*.c", "tests/programs/windows/*.c", "tests/cli/*.c")
    simple = [path for path in programs if "cout <<" in path.read_text()]
    groups = [
        (LIBRARY, files("runtime/support/libc/*.c")),
        (CHECKED_LIBRARY, files("runtime/support/libc/**/*.c")),
        (SMALL_LIBRARY, files("runtime/support/libc/*.c")),
        (LIBRARY, files("examples/games/*.c")),
        (SIMPLE_C, simple),
        (PROGRAMS, [path for path in programs if path not in simple]),
    ]
    results = [run([*GCC, *flags, *sources]) for flags, sources in groups if sources]
    for result in results:
        print(result.errors, end="", file=sys.stderr)
    return 1 if any(result.status for result in results) else 0


if __name__ == "__main__":
    sys.exit(main())
