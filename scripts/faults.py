#!/usr/bin/env python3
"""Plants faults in the optimiser, one at a time, and says which of them the random programs find.

Each fault is a slip that a person could make: one expression in place of another. All go into one
build of a copy of the tree, behind a switch. Then each is switched on by itself, and the generators
run until a program fails or they have written `--count` each.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

from common import ROOT, output_of, print_table

WORK = ROOT / "target/faults"
GENERATORS = ["random_c", "random_simple_c", "random_hir"]
SWITCH = (
    "{{ static ON: std::sync::LazyLock<bool> = std::sync::LazyLock::new(||"
    ' std::env::var("HIRC_FAULT").is_ok_and(|fault| fault == "{number}"));'
    " if *ON {{ {wrong} }} else {{ {right} }} }}"
)


@dataclass(frozen=True)
class Fault:
    """One entry of faults.toml."""

    slip: str
    file: str
    code: str
    wrong: str

    def plant(self, number: int, tree: Path) -> None:
        before, right, after = re.split("[«»]", self.code)
        path = tree / "compiler" / self.file
        text = path.read_text()
        if text.count(before + right + after) != 1:
            sys.exit(f"error: compiler/{self.file} should have this once: {self.code}")
        switch = SWITCH.format(number=number, wrong=self.wrong, right=right)
        path.write_text(text.replace(before + right + after, f"{before}({switch}){after}"))


def build(faults: list[Fault]) -> Path:
    """The random tests, built with every fault."""
    tree = WORK / "tree"
    shutil.rmtree(tree, ignore_errors=True)
    for name in output_of(["git", "-C", ROOT, "ls-files"]).splitlines():
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / name, tree / name)
    for number, fault in enumerate(faults):
        fault.plant(number, tree)
    command = ["cargo", "test", "--package", "hirc-random", "--profile", "hunt", "--no-run"]
    command += ["--target-dir", str(WORK), "--message-format", "json-render-diagnostics"]
    environment = {**os.environ, "CARGO_PROFILE_HUNT_LTO": "off", "RUSTFLAGS": "-Awarnings"}
    messages = subprocess.check_output(command, cwd=tree, env=environment).splitlines()
    return next(Path(path) for line in messages if (path := json.loads(line).get("executable")))


def hunt(program: Path, number: int | None, count: int) -> str | None:
    """Which program fails first with this fault, and how."""
    environment = {**os.environ, "HIRC_FAULT": str(number), "HIRC_SEEDS": f"0..{count}"}
    command = [str(program), "--exact", *GENERATORS, f"--test-threads={len(GENERATORS)}"]
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as tests:
        for line in tests.stderr or []:
            if " fails: " in line:
                tests.kill()
                return line.strip()
    return None if tests.returncode == 0 else f"the tests ended with status {tests.returncode}"


def main() -> int:
    options = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    options.add_argument("numbers", nargs="*", type=int, help="of the faults (default: all)")
    options.add_argument("--count", type=int, default=1000, help="programs from each generator")
    args = options.parse_args()
    table = tomllib.loads((ROOT / "scripts/faults.toml").read_text(encoding="utf-8"))
    faults = [Fault(**entry) for entry in table["fault"]]
    program = build(faults)
    if finding := hunt(program, None, 20):
        sys.exit(f"error: with no fault, {finding}")

    rows = []
    for number in args.numbers or range(len(faults)):
        finding = hunt(program, number, args.count)
        rows.append([f"{number}. {faults[number].slip}", finding or "missed"])
        print(*rows[-1], sep=": ", file=sys.stderr, flush=True)
    print_table([["Fault", "First found by"], *rows])
    print(f"{sum(row[1] != 'missed' for row in rows)} of {len(rows)} found")
    return 0


if __name__ == "__main__":
    sys.exit(main())
