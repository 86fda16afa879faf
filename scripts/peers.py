"""Builds a benchmark program with GCC or Clang, as assembly that `hirc run` loads."""

import re
from pathlib import Path

from common import ROOT, output_of

BENCH = ROOT / "tests" / "bench"

FLAGS = ["-march=mips32", "-mno-abicalls", "-fno-pic", "-G8", "-fwrapv", "-mno-check-zero-division"]
GCC = ["mipsel-linux-gnu-gcc", "-fno-delayed-branch"]
CLANG = ["clang", "--target=mipsel-linux-gnu", "-mllvm", "-disable-mips-delay-filler"]
# Without the second flag Clang 14 crashes on a choice between two short strings.
CLANG += ["-mgpopt", "-membedded-data"]

PEERS = {
    "gcc -O2": [*GCC, "-O2"],
    "gcc -O3 whole": [*GCC, "-O3", "-fwhole-program"],
    "clang -O2": [*CLANG, "-O2"],
}

# The programs in Simple C are built as C++, and those in C with hirc's headers.
SIMPLE_C = ["-x", "c++", "-fno-exceptions", "-include", str(BENCH / "peer.h")]
FULL_C = ["-nostdinc", "-isystem", str(ROOT / "runtime" / "support" / "include")]


def command(peer: str, source: Path) -> list[str]:
    """The command that prints the peer's assembly for a program."""
    language = SIMPLE_C if source.parent == BENCH else FULL_C
    quiet = ["-w", "-fno-asynchronous-unwind-tables", "-fno-stack-protector"]
    return [*PEERS[peer], *FLAGS, *quiet, *language, "-S", "-o", "-", str(source)]


def assembly(peer: str, source: Path) -> str:
    """The peer's assembly. Every delay slot holds a `nop`."""
    return output_of(command(peer, source))


def without_delay_slots(text: str) -> str:
    """The same code for a machine that has no delay slots, as SPIM and MARS are by default."""
    return re.sub(r"(?m)^\s*(nop|\.set\s+noreorder)\s*$", "", text)


def input_for(source: Path) -> str:
    """The program's input with one number on each line, which system call 5 needs."""
    return "".join(f"{word}\n" for word in source.with_suffix(".in").read_text().split())
