#!/usr/bin/env python3
"""Runs a public C test suite on the VM, and on the simulator at -O0 and -O2.

Give the path of a checkout of c-testsuite/c-testsuite or nlsandler/writing-a-c-compiler-tests.
mipsel GCC under qemu-user is the judge. The programs where neither gives the suite's result,
which assume a 64-bit host, have rows of their own. Those that it cannot build or finish do not
count, nor do invalid programs that both compilers accept.
The status is 1 if any program gives a wrong result, as opposed to being refused.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

import judge
from common import ROOT, Run, find_hirc, in_parallel, parser, print_table, run


class Result(Enum):
    PASS = "pass"
    REFUSED = "refused"
    WRONG = "wrong"
    ACCEPTED = "accepted"
    NOT_COUNTED = "not counted"


@dataclass(frozen=True)
class Case:
    name: str
    sources: list[Path]
    # None for an invalid program.
    expected: Run | None


Findings = dict[str, tuple[Result, str]]


def c_testsuite(root: Path) -> Iterator[Case]:
    for source in sorted(root.glob("tests/single-exec/*.c")):
        output = Path(f"{source}.expected").read_bytes().decode(errors="backslashreplace")
        yield Case(source.name, [source], Run(0, output, ""))


def writing_a_c_compiler(root: Path) -> Iterator[Case]:
    tests = root / "tests"
    helpers = json.loads((root / "test_properties.json").read_text())["libs"]
    for name, result in sorted(json.loads((root / "expected_results.json").read_text()).items()):
        source = tests / name
        sources = [source, *(tests / helper for helper in helpers.get(name, []))]
        client = source.with_name(f"{source.stem}_client.c")
        if client.exists():
            sources.append(client)
        # These test x86's alignment of arrays to 16, so elsewhere their result is a matter of luck.
        if source.name != "test_alignment.c":
            yield Case(name, sources, Run(result["return_code"], result.get("stdout", ""), ""))
    for source in sorted(tests.glob("*/invalid_*/**/*.c")):
        yield Case(source.relative_to(tests).as_posix(), [source], None)


def refuses(done: Run) -> bool:
    is_clean = "fault in hirc" not in done.errors and not done.output
    return done.status == 1 and "error: " in done.errors and is_clean


def try_valid(hirc: Path, case: Case, engines: list[str], cache: Path) -> Findings:
    peer = judge.cached_verdict(case.sources, cache)
    if not peer or peer.status < 0 or peer.errors:
        return {engine: (Result.NOT_COUNTED, "") for engine in engines}
    findings = {}
    for engine in engines:
        done = judge.with_hirc(hirc, case.sources, judge.ENGINES[engine])
        row = engine if case.expected in (peer, done) else f"{engine} (64-bit)"
        if done in (peer, case.expected):
            findings[row] = Result.PASS, ""
        else:
            findings[row] = Result.REFUSED if refuses(done) else Result.WRONG, judge.complaint(done)
    return findings


def try_invalid(hirc: Path, case: Case) -> Findings:
    done = run([hirc, *case.sources, "-S", "-o", "-"])
    if refuses(done):
        return {"invalid": (Result.REFUSED, "")}
    if done.status != 0:
        return {"invalid": (Result.WRONG, judge.complaint(done))}
    if run([*judge.GCC, "-fsyntax-only", *case.sources]).status != 0:
        return {"invalid": (Result.ACCEPTED, "GCC refuses it")}
    return {"invalid": (Result.NOT_COUNTED, "")}


def main() -> int:
    options = parser(__doc__)
    options.add_argument("suite", type=Path)
    options.add_argument("--only", default="", help="the programs whose names contain this")
    options.add_argument("--vm", action="store_true", help="run on the VM only")
    options.add_argument("--cache", type=Path, default=ROOT / "target/verdicts", help="GCC's")
    args = options.parse_args()
    root = args.suite.resolve()
    suite = writing_a_c_compiler if (root / "expected_results.json").exists() else c_testsuite
    cases = [case for case in suite(root) if args.only in case.name]
    if not cases:
        options.error(f"no programs in {args.suite}")
    hirc = find_hirc(args.hirc)

    def work(case: Case) -> Findings:
        if not case.expected:
            return try_invalid(hirc, case)
        return try_valid(hirc, case, ["VM"] if args.vm else list(judge.ENGINES), args.cache)

    counts: dict[str, Counter[Result]] = {}
    for case, findings in zip(cases, in_parallel(args.jobs, work, cases), strict=True):
        reasons: dict[str, list[str]] = {}
        for engine, (result, reason) in findings.items():
            counts.setdefault(engine, Counter())[result] += 1
            if reason:
                reasons.setdefault(f"{result.value}: {reason}", []).append(engine)
        for reason, engines in reasons.items():
            print(f"{case.name} [{' '.join(engines)}] {reason}", flush=True)
    rows = [[engine, *(str(count[r]) for r in Result)] for engine, count in sorted(counts.items())]
    print_table([["", *(result.value for result in Result)], *rows])
    return 1 if any(count[Result.WRONG] for count in counts.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
