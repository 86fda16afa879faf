"""Builds a program with hirc or a peer, runs it on hirc's simulator, and counts."""

import hashlib
import json
import re
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

import peers
from common import run
from programs import Program

MAX_STEPS = "20G"
MAX_SECONDS = 1200
# A peer's assembly calls hirc's library, which must be as well optimised as in hirc's own build.
LIBRARY_LEVEL = "-O2"

END_OF_OWN_CODE = re.compile(r"(?m)^# (The C library|Run-time routines)")
INSTRUCTION = re.compile(r"(?m)^(?:[\w.$]+:)?[ \t]+([a-z][\w.]*)(?:[ \t]+([^#\n]*))?$")
PROFILE_ROW = re.compile(r"(?m)^ *(\d+) +[\d.]+%  (\S+)$")


@dataclass(frozen=True)
class Figures:
    instructions: int
    cost: int
    size: int
    # The instructions that ran in each of the busiest functions.
    functions: dict[str, int]
    output: str


class WrongResultError(Exception):
    """A build did not compile, or did not end well."""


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


def measure(hirc: Path, program: Program, assembly: list[str]) -> Figures:
    """Runs one build of a program."""
    with tempfile.TemporaryDirectory() as folder:
        names = [f"part{index}.s" for index in range(len(assembly))]
        for name, text in zip(names, assembly, strict=True):
            (Path(folder) / name).write_text(text)
        options = [LIBRARY_LEVEL, "--stats", "--profile", "--max-steps", MAX_STEPS]
        done = run([hirc, "run", *names, *options], program.input, MAX_SECONDS, Path(folder))
    if done.status != 0:
        raise WrongResultError(f"status {done.status}, output {done.output[:200]!r}\n{done.errors}")
    stats = dict(re.findall(r"(?m)^(instructions|cost): (\d+)", done.errors))
    by_function = done.errors.partition("share  line")[0]
    return Figures(
        instructions=int(stats["instructions"]),
        cost=int(stats["cost"]),
        size=sum(map(own_size, assembly)),
        functions={name: int(count) for count, name in PROFILE_ROW.findall(by_function)},
        output=done.output,
    )


@dataclass(frozen=True)
class Bench:
    compiler: Path
    simulator: Path
    # Holds the peers' figures, and every build's assembly to read.
    cache: Path | None

    def figures(self, program: Program, build: str) -> Figures:
        """A build is a peer's name, or `hirc` and its flags."""
        if build not in peers.PEERS:
            return self.run(program, build, [self.compile(program, build.split()[1:])])
        sources = [file.read_bytes() for file in program.files]
        facts = repr([peers.command(build, program), program, sources, LIBRARY_LEVEL])
        entry = self.kept(program, build, f"{hashlib.sha256(facts.encode()).hexdigest()[:12]}.json")
        if entry and entry.exists():
            return Figures(**json.loads(entry.read_text()))
        assembly = [peers.without_delay_slots(text) for text in peers.assembly(build, program)]
        figures = self.run(program, build, assembly)
        if entry:
            entry.write_text(json.dumps(asdict(figures)))
        return figures

    def compile(self, program: Program, flags: list[str]) -> str:
        words = [*program.files, *program.flags, *flags, "-w", "-S", "-o", "-"]
        done = run([self.compiler, *map(str, words)], seconds=MAX_SECONDS)
        if done.status != 0:
            raise WrongResultError(done.errors)
        return done.output

    def run(self, program: Program, build: str, assembly: list[str]) -> Figures:
        if listing := self.kept(program, build, "s"):
            listing.write_text("\n".join(assembly))
        return measure(self.simulator, program, assembly)

    def kept(self, program: Program, build: str, suffix: str) -> Path | None:
        if not self.cache:
            return None
        self.cache.mkdir(parents=True, exist_ok=True)
        return self.cache / f"{program.name}.{build.replace(' ', '')}.{suffix}"
