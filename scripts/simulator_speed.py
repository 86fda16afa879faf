#!/usr/bin/env python3
"""Measures the simulator's speed beside qemu-user, SPIM and MARS, on the twelve benchmarks.

Each pair of engines runs the same assembly: GCC's for qemu-user, and hirc's for SPIM and MARS.
A program is repeated inside one process, the time is processor time, the best of a few runs,
and the time of an empty program is taken off. MARS is measured if MARS_JAR is set.
"""

import os
import re
import resource
import statistics
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from common import Command, Run, find_hirc, output_of, parser, print_table, run
from programs import BENCH

GCC = ["mipsel-linux-gnu-gcc", "-march=mips32", "-mno-abicalls", "-fno-pic"]
COMPILE = ["-x", "c++", "-O2", "-w", "-fwrapv", "-fno-tree-loop-distribute-patterns", "-S"]
LINUX_START = ".globl __start\n__start: jal main\nmove $4, $2\nli $2, 4001\nsyscall\n"

# A measurement is not repeated once it has taken this long.
ENOUGH_SECONDS = 1.5
# Enough repetitions for the simulator's start-up not to matter.
FAST_ROUNDS = 40
EMPTY = "int main() { return 0; }\n"


@dataclass(frozen=True)
class Job:
    """A program in assembly, and its input."""

    assembly: Path
    text: str = ""


@dataclass(frozen=True)
class Peer:
    """An engine, how programs are built for it, and how often it repeats each."""

    name: str
    build: Callable[[str, str, int], Job]
    command: Callable[[Path], Command]
    rounds: int


def repeated(source: str, rounds: int, status: str) -> str:
    """The program, run `rounds` times over with its scalar globals cleared each time."""
    scalars = re.findall(r"\w+", ",".join(re.findall(r"(?m)^int ([\w, ]+);", source)))
    clear = "".join(f"{name} = 0; " for name in scalars)
    loop = f"for (int round = 0; round < {rounds}; round++) {{ {clear}benchmark(); }}"
    return f"{source.replace('main(', 'benchmark(')}\nint main() {{ {loop} return {status}; }}\n"


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Bench:
    """Builds programs in a scratch folder, and times them."""

    def __init__(self, hirc: Path, folder: Path, repeat: int) -> None:
        self.hirc, self.folder, self.repeat = hirc, folder, repeat

    def with_gcc(self, source: str, text: str, rounds: int) -> Job:
        code, start, assembly = (self.folder / name for name in ("p.cc", "start.s", "gcc.s"))
        code.write_text(repeated(source, rounds, "silent_checksum % 61"))
        start.write_text(LINUX_START)
        header = [f"-DSILENT_INPUT={','.join(text.split())}", "-include", str(BENCH / "silent.h")]
        output_of([*GCC, *COMPILE, *header, "-o", assembly, code])
        output_of([*GCC, "-nostdlib", "-static", "-o", assembly.with_suffix(""), assembly, start])
        return Job(assembly)

    def with_hirc(self, source: str, text: str, rounds: int) -> Job:
        code, assembly = self.folder / "p.c", self.folder / "hirc.s"
        code.write_text(repeated(source, rounds, "0"))
        output_of([self.hirc, code, "-O2", "-S", "-o", assembly])
        return Job(assembly, f"{text}\n" * rounds)

    def time(self, command: Command, job: Job) -> tuple[float, Run]:
        times: list[float] = []
        while len(times) < self.repeat and sum(times) < ENOUGH_SECONDS:
            before = processor_time()
            done = run(command, job.text, seconds=600)
            times.append(processor_time() - before)
        return min(times), done

    def rate(self, peer: Peer, source: Path, start_up: float) -> float:
        """Millions of instructions a second. The result must be the simulator's."""
        job = peer.build(source.read_text(), source.with_suffix(".in").read_text(), peer.rounds)
        counted = run([self.hirc, "run", "--stats", job.assembly], job.text)
        seconds, done = self.time(peer.command(job.assembly), job)
        count = re.search(r"instructions: (\d+)", counted.errors)
        if not count or done.status != counted.status or not done.output.endswith(counted.output):
            sys.exit(f"error: {peer.name} and the simulator disagree on {source.name}")
        return int(count[1]) / (seconds - start_up) / 1e6

    def start_up(self, peer: Peer) -> float:
        job = peer.build(EMPTY, "0", 1)
        return self.time(peer.command(job.assembly), job)[0]


def engines(bench: Bench) -> list[Peer]:
    def simulator(assembly: Path) -> Command:
        return [bench.hirc, "run", assembly]

    peers = [
        Peer("hirc (GCC's code)", bench.with_gcc, simulator, FAST_ROUNDS),
        Peer("qemu-user", bench.with_gcc, lambda s: ["qemu-mipsel", s.with_suffix("")], 200),
        Peer("hirc (its own code)", bench.with_hirc, simulator, FAST_ROUNDS),
        Peer("SPIM", bench.with_hirc, lambda s: ["spim", "-file", s], 1),
    ]
    if jar := os.environ.get("MARS_JAR"):
        peers.append(
            Peer("MARS", bench.with_hirc, lambda s: ["java", "-jar", jar, "nc", "me", s], 2)
        )
    return peers


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--repeat", type=int, default=3, help="runs to take the best of")
    arguments = options.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(find_hirc(arguments.hirc), Path(folder), arguments.repeat)
        peers = engines(bench)
        start_ups = [bench.start_up(peer) for peer in peers]
        rates = {
            source.stem: [bench.rate(p, source, s) for p, s in zip(peers, start_ups, strict=True)]
            for source in sorted(BENCH.glob("*.c"))
        }
    means = [statistics.geometric_mean(column) for column in zip(*rates.values(), strict=True)]
    rates |= {"geometric mean": means, "start-up, ms": [1e3 * time for time in start_ups]}
    rows = [[name, *(f"{rate:.1f}" for rate in row)] for name, row in rates.items()]
    print_table([["million instructions a second", *(peer.name for peer in peers)], *rows])
    print(f"hirc / qemu-user: {means[0] / means[1]:.2f}")
    for peer, mean in zip(peers[3:], means[3:], strict=True):
        print(f"hirc / {peer.name}: {means[2] / mean:.0f}")


if __name__ == "__main__":
    main()
