#!/usr/bin/env python3
"""Runs the solutions of the exercism/mips track with their runners, on the simulator and on MARS.

Each must pass, with the same output, status and instruction count on both.
"""

import os
import re
import sys
from pathlib import Path

from common import find_hirc, in_parallel, parser, run


def compare(hirc: Path, jar: str, exercise: Path) -> str | None:
    """What differs for one exercise, if anything."""
    files = [exercise / "runner.mips", exercise / ".meta" / "example.mips"]
    ours = run([hirc, "run", "--stats", *files])
    mars = run(["java", "-jar", jar, "nc", "me", "ic", "ae1", "se1", *files])
    if ours.status != 0 or "all tests passed" not in ours.output:
        return f"failed with status {ours.status}: {ours.output}{ours.errors}"
    if (ours.status, ours.output) != (mars.status, mars.output):
        return f"printed {ours.output!r}, but MARS printed {mars.output!r}"
    count = re.findall(r"(?m)^instructions: (\d+)$", ours.errors)
    mars_count = re.findall(r"(?m)^\d+$", mars.errors)
    return None if count == mars_count else f"counted {count}, but MARS counted {mars_count}"


def main() -> None:
    options = parser(__doc__)
    options.add_argument("track", type=Path, help="a checkout of the track")
    options.add_argument("--mars", default=os.environ.get("MARS_JAR"), help="default: MARS_JAR")
    arguments = options.parse_args()
    exercises = sorted(path.parent for path in arguments.track.glob("exercises/*/*/runner.mips"))
    if not exercises or not arguments.mars:
        options.error("it needs a track with exercises, and MARS's jar")
    hirc = find_hirc(arguments.hirc)
    faults = in_parallel(arguments.jobs, lambda e: compare(hirc, arguments.mars, e), exercises)
    failures = [f"{e.name}: {fault}" for e, fault in zip(exercises, faults, strict=True) if fault]
    print(*failures, f"{len(exercises) - len(failures)} of {len(exercises)} agree", sep="\n")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
