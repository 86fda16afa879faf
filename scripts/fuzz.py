#!/usr/bin/env python3
"""Fuzzes each parser, and the simulator, with libFuzzer. It needs a C++ compiler.

The targets are in tests/fuzz. They start from this project's own files, and what they learn is kept
in target/fuzz for the next run. A finding is a panic, a failed check, a stack overflow, an input that
takes over ten seconds, or more than 2 GiB of memory. It ends its target's run.
"""

import hashlib
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from common import ROOT, find_hirc, in_parallel, output_of, parser, print_table

WORK = ROOT / "target/fuzz"
MAX_LENGTH = 4096
# Each input becomes a file, which is much quicker here than on a disk.
MEMORY = Path("/dev/shm")

# Each target, with the page whose quoted words the fuzzer may insert.
PAGES = {
    "c": "c",
    "cpp": "cpp",
    "check": "c",
    "hir": "hir",
    "asm": "dialects",
    "mars": "dialects",
    "spim": "dialects",
    "toml": "cases",
    "export": "grading",
    "tinyc": "courses/tinyc",
    "pcode": "courses/tinyc",
    "simple": "courses/simple",
    "object": "courses/simple",
    "infix": "courses/infix",
    "stack": "courses/infix",
    "nuiyap": "courses/nuiyap",
    "model": "courses/nuiyap",
    "debugger": "debugger",
    "machine": None,
    "text": None,
}
# The languages whose programs give more samples of these listings.
LISTED_FROM = {"pcode": "tinyc", "object": "simple", "stack": "infix", "model": "nuiyap"}
# The files that a target starts from, where their extension is not its name.
SAMPLES = {"check": "*.c", "asm": "*.s", "mars": "*.s", "spim": "*.s", "toml": "examples/*.toml"}

INSTRUMENT = (
    "--cfg fuzzing -Cdebug-assertions -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3"
    " -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table"
)


def build() -> Path:
    """The instrumented program. Naming the host as a target keeps the flags from build scripts."""
    host = output_of(["rustc", "--print", "host-tuple"]).strip()
    command = ["cargo", "build", "--example", "fuzz", "--profile", "hunt", "--target", host]
    # No run is long enough to be translated.
    command.append("--no-default-features")
    # Link-time optimisation would lose the counters.
    environment = {**os.environ, "RUSTFLAGS": INSTRUMENT, "CARGO_PROFILE_HUNT_LTO": "off"}
    subprocess.run([*command, "--target-dir", str(WORK)], cwd=ROOT, env=environment, check=True)
    return WORK / host / "hunt/examples/fuzz"


def tracked(pattern: str) -> list[Path]:
    return [
        ROOT / name for name in output_of(["git", "-C", ROOT, "ls-files", pattern]).splitlines()
    ]


def samples(target: str, hirc: Path) -> Iterator[bytes]:
    if target == "debugger":
        for session in tracked("*.session"):
            commands = re.findall(rb"^\(hirc\) (.*\n)", session.read_bytes(), re.MULTILINE)
            yield from (b"".join(commands[at : at + 6]) for at in range(len(commands)))
    elif target == "machine":
        for source in tracked("examples/*.s") + tracked("tests/debug/*.s"):
            yield subprocess.check_output([hirc, source, "--emit", "bin", "-o", "-"])
    elif target == "export":
        yield b"leekim_LATE_4021_880123_sum-1.s\nKim Lee_4021_assignsubmission_file_sum.s\n"
        yield b"submission_88:\n  :submitters:\n  - :name: \"Kim Lee\"\n    :sid: '4021'\n"
    elif target == "text":
        codes = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "shift_jis"]
        yield from ("1 表\r\n2\r3\n".encode(code) for code in codes)
    else:
        yield from (path.read_bytes() for path in tracked(SAMPLES.get(target, f"*.{target}")))
        if target == "toml":
            yield from re.findall(rb"(?s)```toml\n(.*?)```", (ROOT / "docs/cases.md").read_bytes())
        for source in tracked(f"*.{LISTED_FROM[target]}") if target in LISTED_FROM else []:
            yield subprocess.check_output([hirc, source, "--emit", target])


def dictionary(target: str) -> str:
    page = PAGES[target]
    quoted = re.findall(r"`([ -_a-~]+)`", (ROOT / f"docs/{page}.md").read_text()) if page else []
    words = {word for text in quoted for word in text.split()}
    words |= {"2147483647", "-2147483648", "4294967296", "65536", "\u00a0", "\ufeff", "\u201c"}
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()[:60]) for word in sorted(words))
    return "".join(f'"{word}"\n' for word in escaped)


def fuzz(program: Path, hirc: Path, target: str, seconds: int) -> list[str]:
    """Runs one target, and gives its row of the table."""
    folder = WORK / target
    corpus, log = folder / "corpus", folder / "log"
    corpus.mkdir(parents=True, exist_ok=True)
    for sample in samples(target, hirc):
        (corpus / hashlib.sha1(sample).hexdigest()).write_bytes(sample[:MAX_LENGTH])
    (folder / "words").write_text(dictionary(target))
    flags = [f"-max_total_time={seconds}", f"-max_len={MAX_LENGTH}", "-timeout=10", "-dict=words"]
    environment = {**os.environ, "HIRC_FUZZ": target, "RAYON_NUM_THREADS": "1"}
    if MEMORY.is_dir():
        environment["TMPDIR"] = str(MEMORY)
    with log.open("wb") as errors:
        status = subprocess.call(
            [program, "corpus", "-print_final_stats=1", *flags],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stderr=errors,
        )
    inputs = re.findall(rb"executed_units: (\d+)", log.read_bytes()) or [b"0"]
    result = "none" if status == 0 else f"see {log.relative_to(ROOT)}"
    print(f"{target}: {result}", file=sys.stderr, flush=True)
    return [target, f"{int(inputs[-1]):,}", result]


def main() -> int:
    options = parser(__doc__)
    options.add_argument("targets", nargs="*", help=f"of {', '.join(PAGES)} (default: all)")
    options.add_argument("--seconds", type=int, default=300, help="for each target")
    args = options.parse_args()
    if unknown := set(args.targets) - set(PAGES):
        options.error(f"there is no target {', '.join(sorted(unknown))}")
    hirc, program = find_hirc(args.hirc), build()

    def work(target: str) -> list[str]:
        return fuzz(program, hirc, target, args.seconds)

    rows = list(in_parallel(args.jobs, work, args.targets or PAGES))
    print_table([["Target", "Inputs", "Finding"], *rows])
    return 0 if all(row[-1] == "none" for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
