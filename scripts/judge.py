"""Runs C programs with mipsel GCC under qemu-user: the independent judge of what they should do."""

import hashlib
import json
import tempfile
from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path

from common import Run, run

GCC = ["mipsel-linux-gnu-gcc", "-w", "-fwrapv", "-ffp-contract=off", "-static"]

# What `hirc run` is compared on.
ENGINES = {"VM": ["--on", "vm"], "-O0": ["-O0"], "-O2": ["-O2"]}


def verdict(
    sources: Sequence[Path], flags: Sequence[str] = (), text: str = "", seconds: float = 60
) -> Run | None:
    """How the program ends, or None if GCC does not build it."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "program"
        if run([*GCC, *flags, *sources, "-o", program, "-lm"]).status != 0:
            return None
        return run(["qemu-mipsel", program], text, seconds, cwd=Path(folder))


def cached_verdict(
    sources: Sequence[Path], cache: Path, flags: Sequence[str] = (), seconds: float = 20
) -> Run | None:
    """The same, remembered by the flags and the text of the sources."""
    key = hashlib.sha256(repr([[*GCC, *flags], *(path.read_bytes() for path in sources)]).encode())
    entry = cache / f"{key.hexdigest()[:24]}.json"
    if entry.exists():
        saved = json.loads(entry.read_text())
        return Run(*saved) if saved else None
    result = verdict(sources, flags, seconds=seconds)
    cache.mkdir(parents=True, exist_ok=True)
    entry.write_text(json.dumps(astuple(result) if result else None))
    return result


def with_hirc(
    hirc: Path, sources: Sequence[Path], flags: Sequence[str], text: str = "", seconds: float = 60
) -> Run:
    """Runs the program with hirc, in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        return run([hirc, "run", *sources, "-w", *flags], text, seconds, cwd=Path(folder))


def complaint(result: Run) -> str:
    """The line that best says why a run went wrong."""
    lines = result.errors.strip().splitlines()
    return lines[0] if lines else f"status {result.status}, output {result.output[-60:]!r}"
