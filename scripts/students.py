#!/usr/bin/env python3
"""Measures how much of students' code hirc compiles, and whether it prints what GCC's build prints.

Give folders of C and C++ files; each file is taken as one program. mipsel GCC under qemu-user is
the judge, and a file that it cannot build does not count. Both builds get the same input: small
numbers, and for a program that reads text, words too. Both get a clock that stands still.

Where the outputs differ, the program is excused if it relies on undefined behaviour: GCC's build
crashes, or prints something else when its unset memory and its addresses differ, or the host's
sanitizers object, or GCC warns of a missing argument to `printf` or of the missing result that hirc
stopped at. A program that could reach beyond its scratch folder is built but not run.
The status is 1 if any output differs without excuse.
"""

import hashlib
import json
import re
import signal
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any

from common import ROOT, TIMED_OUT, Command, Run, find_hirc, in_parallel, parser, print_table, run

COMPILERS = {".c": "gcc", ".cpp": "g++", ".cc": "g++", ".cxx": "g++"}
QEMU = ["qemu-mipsel", "-L", "/usr/mipsel-linux-gnu"]

# A menu that never meets its last choice prints for ever, so only the start is compared.
OUTPUT_BYTES = 16384
PEER_SECONDS = 2
HIRC_SECONDS = 20

NUMBERS = "3 2 1 4 5 2 7 1 3 6 9 4 8 10 2 12 0 5 11 ".replace(" ", "\n") * 12
WORDS = "\n".join(["ada", "2", "Alan Turing", "1", "level", "3", "y", "4", "n", "0"] * 12) + "\n"
READS_TEXT = re.compile(r"%\d*[sc\[].*&|scanf.*%\d*[s\[]|gets|getc|getline|\bstring\b[^.]")

REACHES_OUT = re.compile(
    r"\b(socket|v?fork|popen|exec[lv]p?e?|kill|syscall|daemon)\s*\("
    r'|\bsystem\s*\((?!\s*"\s*(?i:cls|clear|pause|color)[\w ]*"\s*\))'
    r'|\b(f?open|freopen|remove|rename|unlink)\s*\(\s*"(/|\.\.)'
)

# Each is linked in place of the library's function, if the program calls that.
STILL_CLOCK = {
    r"\btime\s*\(\s*(NULL|0|&|nullptr)": "long time(long *t) { return t ? (*t = 86400) : 86400; }",
    r"\bclock\s*\(\s*\)[^{]*?;": "long clock(void) { return 0; }",
    r"[;{)]\s*sleep\s*\(": "unsigned sleep(unsigned seconds) { return 0; }",
    r"[;{)]\s*usleep\s*\(": "int usleep(unsigned microseconds) { return 0; }",
}


class Result(Enum):
    SAME = "same output"
    NOT_RUN = "not compared"
    UNDEFINED = "undefined"
    DIFFERS = "differs"
    REFUSED = "refused"


@dataclass(frozen=True)
class Program:
    path: Path
    text: str
    cache: Path

    @property
    def inputs(self) -> list[str]:
        if REACHES_OUT.search(self.text):
            return []
        return [NUMBERS, WORDS] if READS_TEXT.search(self.text) else [NUMBERS]

    @property
    def clock(self) -> str:
        return "\n".join(code for call, code in STILL_CLOCK.items() if re.search(call, self.text))

    def clock_file(self, folder: Path) -> list[Path]:
        if not self.clock:
            return []
        (folder / "clock.c").write_text(self.clock)
        return [folder / "clock.c"]

    def cached(self, question: str, answer: Callable[[], Any]) -> Any:
        """What a peer says, remembered by the program's text and input."""
        asked = repr([question, self.path.suffix, self.text, self.clock, self.inputs])
        entry = self.cache / f"{hashlib.sha256(asked.encode()).hexdigest()[:24]}.json"
        if not entry.exists():
            self.cache.mkdir(parents=True, exist_ok=True)
            entry.write_text(json.dumps(answer()))
        return json.loads(entry.read_text())

    def by_peer(self, prefix: str, flags: list[str], launcher: list[str]) -> list[Run] | None:
        """How a GCC's build ends on each input, or None if there is no build."""

        def build_and_run() -> list[tuple[int, str, str]] | None:
            with tempfile.TemporaryDirectory() as name:
                program = Path(name) / "program"
                compiler = [prefix + COMPILERS[self.path.suffix], "-w", *flags, str(self.path)]
                clock = [word for file in self.clock_file(Path(name)) for word in ("-xc", file)]
                if run([*compiler, *map(str, clock), "-o", program, "-lm"]).status != 0:
                    return None
                runs = (confined([*launcher, program], text, PEER_SECONDS) for text in self.inputs)
                return [(done.status, done.output, done.errors[:2000]) for done in runs]

        saved = self.cached(repr([prefix, flags, launcher]), build_and_run)
        return None if saved is None else [Run(*each) for each in saved]


def confined(command: Command, text: str, seconds: int) -> Run:
    """Runs a program in an empty folder, with limits on its time and on all that it writes."""
    with tempfile.TemporaryDirectory() as name:
        output, folder = Path(name) / "output", Path(name) / "work"
        folder.mkdir()
        limits = ["prlimit", f"--fsize={OUTPUT_BYTES}", f"--cpu={seconds}", "--core=0"]
        shell: Command = ["sh", "-c", 'exec "$@" >"$0" 2>"$0.errors"', output]
        done = run([*limits, *shell, "env", "-u", "TERM", *command], text, 10 * seconds, folder)
        printed, errors = (Path(f"{output}{end}").read_bytes() for end in ("", ".errors"))
        status = TIMED_OUT if -done.status in (signal.SIGKILL, signal.SIGXCPU) else done.status
        return Run(status, printed.decode("latin-1"), errors.decode(errors="replace"))


def crashed(done: Run) -> bool:
    return done.status < 0 and -done.status != signal.SIGXFSZ


def is_undefined(program: Program, number: int, first: Run, complaint: str) -> bool:
    """Whether the program's behaviour on one input is shown to be undefined."""
    if crashed(first):
        return True
    warnings = ["-Wformat", "-Wreturn-type", "-S", "-o", "-"]
    compiler = "mipsel-linux-gnu-" + COMPILERS[program.path.suffix]
    warned = program.cached("warnings", lambda: run([compiler, *warnings, program.path]).errors)
    if "expects a matching" in warned:
        return True
    if "missing return value" in complaint:
        return "return-type" in warned
    flags = ["-O1", "-static", "-ftrivial-auto-var-init=pattern", "-ffp-contract=off"]
    other = program.by_peer("mipsel-linux-gnu-", flags, ["MALLOC_PERTURB_=85", *QEMU])
    if other and other[number].output != first.output:
        return True
    flags = ["-fsanitize=address,undefined,float-cast-overflow"]
    checked = program.by_peer("", flags, ["ASAN_OPTIONS=detect_leaks=0"])
    return bool(checked and re.search("runtime error|AddressSanitizer", checked[number].errors))


def cause(errors: str) -> str:
    """hirc's first error, and how many it gave if that is more than one."""
    messages: list[str] = re.findall(r"error: (.*)", errors) or [errors.strip()[:100]]
    return messages[0] + (f" (and {len(messages) - 1} more)" if len(messages) > 1 else "")


def judge(program: Program, hirc: Path, flags: list[str]) -> tuple[Result, str] | None:
    """None if GCC does not build the program."""
    peer = program.by_peer("mipsel-linux-gnu-", ["-ffp-contract=off"], QEMU)
    if peer is None:
        return None
    finished = [number for number, done in enumerate(peer) if done.status != TIMED_OUT]
    with tempfile.TemporaryDirectory() as name:
        files: Command = [program.path, *program.clock_file(Path(name)), "-w", *flags]
        if not finished:
            done = run([hirc, *files, "-S", "-o", "-"])
            return (Result.REFUSED, cause(done.errors)) if done.status else (Result.NOT_RUN, "")
        result = Result.SAME, ""
        for number in finished:
            done = confined([hirc, "run", *files], program.inputs[number], HIRC_SECONDS)
            if done.status == 1 and done.errors and run([hirc, *files, "-S", "-o", "-"]).status:
                return Result.REFUSED, cause(done.errors)
            # A build that was cut off by a file of its own has not yet flushed its output.
            is_cut = peer[number].status == -signal.SIGXFSZ
            if peer[number].output != done.output[: len(peer[number].output) if is_cut else None]:
                why = f"input {number + 1}: {done.errors.strip()[-100:] or 'other output'}"
                if not is_undefined(program, number, peer[number], done.errors):
                    return Result.DIFFERS, why
                result = Result.UNDEFINED, why
        return result


def main() -> int:
    options = parser(__doc__)
    options.add_argument("folders", type=Path, nargs="+", help="or single files")
    options.add_argument("--only", default="", help="the files whose paths match this pattern")
    options.add_argument("--flags", default="", help="for hirc, such as --flags=-O2")
    options.add_argument("--excused", action="store_true", help="list undefined programs too")
    options.add_argument("--cache", type=Path, default=ROOT / "target/students", help="GCC's")
    args = options.parse_args()
    hirc = find_hirc(args.hirc)

    def work(path: Path) -> tuple[Result, str] | None:
        program = Program(path.resolve(), path.read_text("latin-1"), args.cache)
        return judge(program, hirc, args.flags.split())

    counts: dict[str, Counter[Result]] = {}
    causes: Counter[str] = Counter()
    for folder in args.folders:
        found = sorted(folder.rglob("*")) if folder.is_dir() else [folder]
        sources = [path for path in found if path.suffix in COMPILERS and path.is_file()]
        sources = [path for path in sources if re.search(args.only, str(path))]
        for path, verdict in zip(sources, in_parallel(args.jobs, work, sources), strict=True):
            if not verdict:
                continue
            (result, why), language = verdict, "C" if path.suffix == ".c" else "C++"
            for row in (f"{language}: {folder.name}", f"{language}: all"):
                counts.setdefault(row, Counter())[result] += 1
            if result == Result.REFUSED:
                causes[why] += 1
            if why and (args.excused or result != Result.UNDEFINED):
                print(f"{path}: {result.value}: {why}", flush=True)

    rows = [["", "GCC builds", *(result.value for result in Result), "good"]]
    for row in sorted(counts, key=lambda row: (row.split(":")[0], row.endswith(": all"))):
        count = counts[row]
        good = 1 - (count[Result.DIFFERS] + count[Result.REFUSED]) / count.total()
        rows.append([row, str(count.total()), *(str(count[r]) for r in Result), f"{good:.1%}"])
    print()
    print_table(rows)
    print_table([["Cause of refusal", "Files"], *([c, str(n)] for c, n in causes.most_common())])
    return 1 if any(count[Result.DIFFERS] for count in counts.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
