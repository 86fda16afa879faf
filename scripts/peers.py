"""Builds a benchmark program with GCC or Clang, as assembly that `hirc run` loads."""

import re

import programs
from common import ROOT, output_of
from programs import BENCH, Program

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
FULL_C += ["-include", str(BENCH / "library.h")]


def command(peer: str, program: Program) -> list[str]:
    """The command that prints the peer's assembly for a file of the program, given last."""
    language = SIMPLE_C if program.group == programs.SIMPLE_C else FULL_C
    quiet = ["-w", "-fno-asynchronous-unwind-tables", "-fno-stack-protector"]
    # No one of several files is the whole program.
    own = [word for word in PEERS[peer] if word != "-fwhole-program" or len(program.files) == 1]
    return [*own, *FLAGS, *quiet, *language, *program.flags, "-S", "-o", "-"]


def assembly(peer: str, program: Program) -> list[str]:
    """The peer's assembly for each file. Every delay slot holds a `nop`."""
    return [output_of([*command(peer, program), file], seconds=600) for file in program.files]


def without_delay_slots(text: str) -> str:
    """The same code for a machine that has no delay slots, as SPIM and MARS are by default."""
    return re.sub(r"(?m)^\s*(nop|\.set\s+noreorder)\s*$", "", text)
