#!/usr/bin/env python3
"""Compares the code of hirc, GCC and Clang on the programs in tests/bench.

Every build runs on hirc's simulator, and its output is checked. The peers' delay slots are left
empty and not counted, and they call the same C library. Each table gives gcc -O2's figure, and the
others as ratios to it. "Size" counts the instructions of the program's own functions.
"""

import hashlib
import json
import re
import sys
import tempfile
from dataclasses import astuple, dataclass
from pathlib import Path
from statistics import geometric_mean

import peers
from common import find_hirc, in_parallel, parser, print_table, run

BASELINE = "gcc -O2"
GROUPS = {"Simple C": peers.BENCH, "C": peers.BENCH / "c"}
MAX_STEPS = 500_000_000

END_OF_OWN_CODE = re.compile(r"(?m)^# (The C library|Run-time routines)")
INSTRUCTION = re.compile(r"(?m)^(?:[\w.$]+:)?[ \t]+([a-z][\w.]*)(?:[ \t]+([^#\n]*))?$")


@dataclass(frozen=True)
class Figures:
    instructions: int
    cost: int
    size: int


class WrongResultError(Exception):
    """A build did not compile, or did not print what it should."""


def expansion(mnemonic: str, operands: str) -> int:
    """How many machine instructions one line of a compiler's assembly stands for."""
    last = operands.split(",")[-1].strip()
    if mnemonic == "li":
        value = int(last, 0)
        return 1 if -0x8000 <= value <= 0xFFFF or value % 0x10000 == 0 else 2
    accesses_memory = re.fullmatch(r"[ls]([bhw]u?|[wd]c1|\.[sd])|la", mnemonic)
    if accesses_memory and not re.match(r"[-\d(%]", last):
        return 3 if "(" in last else 2
    return 2 if re.fullmatch(r"b(lt|le|gt|ge)u?", mnemonic) else 1


def own_size(assembly: str) -> int:
    """The number of instructions before the library and the run-time routines."""
    own = re.sub(r"[ \t]*#.*", "", END_OF_OWN_CODE.split(assembly)[0])
    return sum(expansion(*line) for line in INSTRUCTION.findall(own))


def measure(hirc: Path, source: Path, assembly: str) -> Figures:
    """Runs one build of a program."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"{source.stem}.s"
        path.write_text(assembly)
        command = [hirc, "run", path, "--stats", "--max-steps", str(MAX_STEPS)]
        done = run([str(word) for word in command], peers.input_for(source))
    if done.status != 0 or done.output != source.with_suffix(".out").read_text():
        raise WrongResultError(f"status {done.status}, output {done.output[:200]!r}\n{done.errors}")
    stats = dict(re.findall(r"(?m)^(instructions|cost): (\d+)", done.errors))
    return Figures(int(stats["instructions"]), int(stats["cost"]), own_size(assembly))


def measure_hirc(hirc: Path, build: str, source: Path) -> Figures:
    done = run([hirc, source, *build.split()[1:], "-w", "-S", "-o", "-"])
    if done.status != 0:
        raise WrongResultError(done.errors)
    return measure(hirc, source, done.output)


def measure_peer(hirc: Path, peer: str, source: Path, cache: Path | None) -> Figures:
    """Takes the figures from the cache if it has them, and keeps the assembly there to read."""
    facts = [peers.PEERS[peer], peers.FLAGS, source.read_text(), peers.input_for(source)]
    name = f"{source.stem}.{peer.replace(' ', '')}"
    key = hashlib.sha256(repr(facts).encode()).hexdigest()[:12]
    entry = cache / f"{name}.{key}.json" if cache else None
    if entry and entry.exists():
        return Figures(*json.loads(entry.read_text()))
    assembly = peers.without_delay_slots(peers.assembly(peer, source))
    figures = measure(hirc, source, assembly)
    if entry:
        entry.parent.mkdir(parents=True, exist_ok=True)
        entry.with_name(f"{name}.s").write_text(assembly)
        entry.write_text(json.dumps(astuple(figures)))
    return figures


def report(title: str, builds: list[str], table: dict[str, dict[str, int]], counts: bool) -> None:
    """Prints one measure of some programs. A build that failed is missing from its row."""
    rows = [[title, *builds]]
    for program, row in table.items():
        cells = {build: f"{value:,}" for build, value in row.items()}
        if not counts and BASELINE in row:
            cells |= {b: f"{row[b] / row[BASELINE]:.3f}" for b in row if b != BASELINE}
        rows.append([program, *(cells.get(build, "FAILED") for build in builds)])

    def mean(build: str) -> str:
        if not all(build in row and BASELINE in row for row in table.values()):
            return "-"
        return f"{geometric_mean(row[build] / row[BASELINE] for row in table.values()):.3f}"

    print_table([*rows, ["geometric mean", *map(mean, builds)]])


def main() -> int:
    options = parser(__doc__)
    options.add_argument("programs", nargs="*", help="only these, such as sieve or avl")
    options.add_argument("--all-levels", action="store_true", help="add hirc -O0 and -O1")
    options.add_argument("--counts", action="store_true", help="print counts, not ratios")
    options.add_argument(
        "--cache", type=Path, help="reuse the peers' figures from here; the library's share may age"
    )
    args = options.parse_args()
    sources = [
        source
        for folder in GROUPS.values()
        for source in sorted(folder.glob("*.c"))
        if not args.programs or source.stem in args.programs
    ]
    if unknown := set(args.programs) - {source.stem for source in sources}:
        options.error(f"no such program: {', '.join(sorted(unknown))}")
    hirc = find_hirc(args.hirc)
    levels = ["-O2 --no-checks", "-O2", *(["-O1", "-O0"] if args.all_levels else [])]
    builds = [*peers.PEERS, *(f"hirc {level}" for level in levels)]

    def work(job: tuple[Path, str]) -> Figures | None:
        source, build = job
        try:
            if build in peers.PEERS:
                return measure_peer(hirc, build, source, args.cache)
            return measure_hirc(hirc, build, source)
        except WrongResultError as error:
            print(f"{source.name}, {build}: {str(error)[:600]}", file=sys.stderr)
            return None

    jobs = [(source, build) for source in sources for build in builds]
    results = dict(zip(jobs, in_parallel(args.jobs, work, jobs), strict=True))
    for group, folder in GROUPS.items():
        for field in ("instructions", "cost", "size"):
            table = {
                source.stem: {b: getattr(f, field) for b in builds if (f := results[source, b])}
                for source in sources
                if source.parent == folder
            }
            if table:
                report(f"{group}: {field}", builds, table, args.counts)
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
