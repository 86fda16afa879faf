#!/usr/bin/env python3
"""Measures how far hirc agrees with the real MARS and SPIM on folders of assembly.

Each .s and .asm file is run alone, with the same input, from a copy in a scratch folder. The real
tools' verdicts are kept in the cache, if one is named, so that only hirc has to run again.
"""

import hashlib
import json
import re
import resource
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

import common

INPUT = b"5\n3\n8\n1\n2\n4\n7\n6\n9\n0\n" * 10
STEPS = 200_000
# SPIM cannot count steps, so it gets the processor time that it needs for about that many.
SPIM_SECONDS = 0.3
MAX_OUTPUT = 1 << 18
NOT_ASSEMBLED, FAULTED = 101, 102
MARS_OPTIONS = ["nc", "me", "ic", f"ae{NOT_ASSEMBLED}", f"se{FAULTED}", str(STEPS)]
SPIM_REFUSALS = ("spim: (parser)", "Invalid address (", "undefined symbol at 0x00400014")
CACHE_VERSION = 1


@dataclass(frozen=True)
class Raw:
    """What a process did. Each byte is a character, and the scratch folder's name is taken out."""

    status: int
    output: str
    errors: str


@dataclass(frozen=True)
class Verdict:
    """How a run ended (refused, exit, fault, limit or unknown), and what it printed."""

    ending: str
    output: str


def execute(command: common.Command, scratch: Path, processor_seconds: float) -> Raw:
    """Runs a command in an empty folder, with bounds on its time and its output."""

    def confine() -> None:
        signal.setitimer(signal.ITIMER_PROF, processor_seconds)
        resource.setrlimit(resource.RLIMIT_FSIZE, (MAX_OUTPUT, MAX_OUTPUT))

    with tempfile.TemporaryDirectory(dir=scratch) as name:
        paths = Path(name, "output"), Path(name, "errors")
        with paths[0].open("wb") as output, paths[1].open("wb") as errors:
            try:
                status = subprocess.run(
                    command,
                    input=INPUT,
                    stdout=output,
                    stderr=errors,
                    cwd=name,
                    preexec_fn=confine,
                    timeout=10 + 3 * processor_seconds,
                    check=False,
                ).returncode
            except subprocess.TimeoutExpired:
                status = -signal.SIGKILL
        texts = (path.read_bytes().decode("latin-1").replace(str(scratch), "") for path in paths)
        return Raw(status, *texts)


def run_mars(jar: Path, file: Path, scratch: Path) -> Raw:
    """In this encoding Java passes every byte on unchanged."""
    java = ["java", "-Dfile.encoding=ISO-8859-1", "-XX:-UsePerfData", "-jar"]
    return execute([*java, jar, *MARS_OPTIONS, file], scratch, 10)


def run_spim(spim: Path, file: Path, scratch: Path) -> Raw:
    return execute([spim, "-file", file], scratch, SPIM_SECONDS)


def mars_verdict(raw: Raw) -> Verdict:
    if raw.status == NOT_ASSEMBLED or 'Exception in thread "main"' in raw.errors:
        return Verdict("refused", "")
    if "HeadlessException" in raw.errors:
        return Verdict("unknown", raw.output)
    if raw.status == FAULTED or "Exception in thread" in raw.errors:
        return Verdict("fault", raw.output)
    is_stopped = raw.status < 0 or "maximum step limit" in raw.errors
    return Verdict("limit" if is_stopped else "exit", raw.output)


def spim_verdict(raw: Raw, text: bytes) -> Verdict:
    """SPIM goes on after most mistakes, so only its words tell of them."""
    output = raw.output.partition("Loaded:")[2].partition("\n")[2]
    hangs_reading = raw.status < 0 and not text.isascii() and not output and not raw.errors
    if hangs_reading or any(words in raw.errors for words in SPIM_REFUSALS):
        return Verdict("refused", "")
    if raw.errors:
        return Verdict("fault", output)
    return Verdict("limit" if raw.status < 0 else "exit", output)


def hirc_verdict(hirc: Path, file: Path, scratch: Path, flags: list[str]) -> Verdict:
    limits = ["--max-steps", str(STEPS), "--max-time", "2", "--max-output", str(MAX_OUTPUT // 2)]
    raw = execute([hirc, "run", "-xasm", "--raw-input", *limits, *flags, file], scratch, 10)
    if "runtime error: " in raw.errors:
        return Verdict("fault", raw.output)
    if raw.status == 1 and "error" in raw.errors:
        return Verdict("refused", "")
    if ": stopped: the time limit" in raw.errors:
        return Verdict("unknown", raw.output)
    return Verdict("limit" if ": stopped: " in raw.errors else "exit", raw.output)


class Cache:
    """The real tools' runs, by the tool and by the name and text of the file."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        stored = json.loads(path.read_text()) if path and path.exists() else {}
        runs = stored["runs"] if stored.get("version") == CACHE_VERSION else {}
        self.runs = {key: Raw(**run) for key, run in runs.items()}

    def get(self, tool: str, name: Path, text: bytes, run: Callable[[], Raw]) -> Raw:
        key = f"{tool} {name} {hashlib.sha256(text).hexdigest()}"
        if key not in self.runs:
            self.runs[key] = run()
        return self.runs[key]

    def save(self) -> None:
        if self.path:
            runs = {key: asdict(run) for key, run in self.runs.items()}
            self.path.write_text(json.dumps({"version": CACHE_VERSION, "runs": runs}))


# For each question that applies to a file: None if hirc agrees, or else how it differs.
Answers = dict[str, str | None]


def compare_strict(tool: str, real: Verdict, ours: Verdict) -> Answers:
    endings = f"{tool}: {real.ending}, hirc: {ours.ending}"
    loads_alike = (real.ending == "refused") == (ours.ending == "refused")
    answers: Answers = {f"--strict {tool}: loads or not": None if loads_alike else endings}
    # The end is unknown after a sleep that the script does not wait for, and after a dialog, for
    # which MARS's command line has no window.
    if "unknown" not in (real.ending, ours.ending):
        answers[f"--strict {tool}: how it ends"] = None if real.ending == ours.ending else endings
    if real.ending == ours.ending == "exit":
        answers[f"--strict {tool}: output"] = None if real.output == ours.output else "differs"
    return answers


def compare_default(real: list[Verdict], ours: Verdict) -> str | None:
    if ours.ending != "exit":
        return f"hirc: {ours.ending}"
    return None if ours in real else "the output differs"


def without_names(raw: Raw) -> Raw:
    """In Latin-1, Java has only `?` for the letters of other alphabets in a file's name."""
    blur = partial(re.sub, r"[?\x80-\xff]+", "?")
    errors = re.sub(r" in /.*? line ", lambda place: blur(place[0]), raw.errors)
    return Raw(raw.status, raw.output, errors)


def measure(hirc: Path, real: dict[str, Raw], file: Path, scratch: Path) -> Answers:
    answers: Answers = {}
    finished = {}
    for tool, raw in real.items():
        verdict = mars_verdict(raw) if tool == "mars" else spim_verdict(raw, file.read_bytes())
        ours = hirc_verdict(hirc, file, scratch, ["--strict", tool])
        answers |= compare_strict(tool, verdict, ours)
        if verdict.ending == "exit":
            finished[tool] = verdict
    if finished:
        ours = hirc_verdict(hirc, file, scratch, [])
        if ours.ending != "unknown":
            answers["default: the output of either"] = compare_default([*finished.values()], ours)
    if "spim" in finished:
        ours = hirc_verdict(hirc, file, scratch, ["--dialect", "spim"])
        answers["--dialect spim: output"] = compare_default([finished["spim"]], ours)
    # A trace of Java's stack is not copied, and a program that sleeps too long shows nothing.
    if "mars" in real and "\tat " not in real["mars"].errors and real["mars"].status >= 0:
        copy = execute([hirc, "mars", *MARS_OPTIONS, file], scratch, 1)
        if copy.status != -signal.SIGKILL:
            is_same = without_names(copy) == without_names(real["mars"])
            answers["hirc mars: every byte"] = None if is_same else "differs"
    return answers


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--mars", type=Path, metavar="JAR")
    parser.add_argument("--spim", type=Path, metavar="PROGRAM")
    parser.add_argument("--cache", type=Path, metavar="FILE")
    args = parser.parse_args()
    given = [("mars", args.mars, run_mars), ("spim", args.spim, run_spim)]
    tools = [(tool, path.resolve(), run) for tool, path, run in given if path]
    if not tools:
        parser.error("name --mars, --spim or both")
    hirc, cache = common.find_hirc(args.hirc), Cache(args.cache)
    results: dict[str, list[str | None]] = {}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        for folder in args.folders:
            ignored = shutil.ignore_patterns(".git")
            shutil.copytree(folder, scratch / folder.resolve().name, ignore=ignored)
        files = [path for path in scratch.rglob("*") if path.suffix.lower() in (".s", ".asm")]

        def examine(file: Path) -> tuple[Path, Answers]:
            shown, text = file.relative_to(scratch), file.read_bytes()
            real = {
                tool: cache.get(tool, shown, text, partial(run, path, file, scratch))
                for tool, path, run in tools
            }
            return shown, measure(hirc, real, file, scratch)

        try:
            ordered = sorted(filter(Path.is_file, files))
            for shown, answers in common.in_parallel(args.jobs, examine, ordered):
                for question, answer in answers.items():
                    results.setdefault(question, []).append(answer)
                    if answer:
                        print(f"{question}: {shown}: {answer}", flush=True)
        finally:
            cache.save()
    rows = [["Question", "Files", "Agree", "Share"]]
    for question, given_answers in sorted(results.items()):
        count, total = given_answers.count(None), len(given_answers)
        rows.append([question, str(total), str(count), f"{count / total:.1%}"])
    common.print_table(rows)


if __name__ == "__main__":
    main()
