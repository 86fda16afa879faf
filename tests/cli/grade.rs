//! `hirc test`: finding cases, judging runs, and the reports.

use serde_json::Value;

use crate::{FACT_C, FACT_HIR, FACT_OF_5, Folder, assembly};

/// A class that was asked to print twice its input.
fn class() -> Folder {
    let double = "li $v0, 5;syscall;addu $a0, $v0, $v0;li $v0, 1;syscall";
    Folder::with(&[
        ("cases/small.in", "2\r\n"),
        ("cases/small.out", "\u{FEFF}4"),
        ("cases/large.in", "300\n"),
        ("cases/large.out", "600"),
        ("work/right.s", &assembly(double)),
        ("work/square.s", &assembly(&double.replace("addu", "mul"))),
        ("work/status.s", &assembly(&format!("{double};li $v0, 17;syscall"))),
        ("work/loop.s", &assembly("nop;j main")),
        ("work/printer.s", &assembly("li $v0, 1;li $a0, 1000000;syscall;j main")),
        ("work/null.s", &assembly("lw $t0, 0($zero)")),
        ("work/typo&.s", &assembly("addd $t0, $t0, <1>")),
        ("work/.hidden.s", "not a submission"),
    ])
}

#[test]
fn each_submission_gets_its_verdict() {
    let folder = class();
    let ran = folder.hirc("test work --cases cases --max-steps 2M --json r.json --junit r.xml");
    let text = ran.ends(1, "");
    assert!(
        text.contains("line 1, column 1\n     expected: \"600\"\n          got: \"90000\""),
        "{text}"
    );
    assert_eq!(text.matches("does not compile").count(), 1, "{text}");
    assert!(text.contains("   2 of 2    work") && text.contains("   1 of 2    work"), "{text}");
    assert!(text.ends_with("3 passed, 11 failed\n"), "{text}");

    let report: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    let runs = report["runs"].as_array().unwrap();
    let large: Vec<_> =
        runs.iter().filter(|run| run["case"] == "large").map(|run| &run["result"]).collect();
    let expected = [
        "step limit",
        "runtime error",
        "output limit",
        "passed",
        "wrong output",
        "wrong status",
        "does not compile",
    ];
    assert_eq!(large, expected);
    assert_eq!(runs[0]["instructions"], 2_000_000);

    let xml = folder.read("r.xml");
    assert!(
        xml.contains(r#"<testsuites tests="14" skipped="0" failures="11" errors="0">"#),
        "{xml}"
    );
    assert!(
        xml.contains("typo&amp;.s") && xml.contains("&lt;1&gt;") && !xml.contains("<1>"),
        "{xml}"
    );
}

#[test]
fn one_program_runs_against_a_folder_of_cases() {
    let folder = class();
    assert_eq!(folder.hirc("test work/right.s cases").ok(), "2 passed, 0 failed\n");
    folder.hirc("test work/right.s cases --json cases/small.out").ends(1, "is an input");
}

#[test]
fn files_beside_a_program_are_its_case() {
    let failing = "int main() { cout << \"a \\n\"; int zero = 0; return 1 / zero; }";
    let folder = Folder::with(&[
        ("a.c", failing),
        ("a.out", "a \n"),
        ("a.err", "a.c:1: runtime error: division by zero\n"),
    ]);
    assert_eq!(folder.hirc("test . --on vm,sim -O 0,2").ok(), "3 passed, 0 failed\n");
    folder.write("a.err", "runtime error: end of input");
    assert!(folder.hirc("test a.c").ends(1, "").contains("wrong error"));
    folder.write("a.err", "");
    folder.write("a.status", "70\n");
    folder.write("a.out", "a");
    assert!(folder.hirc("test a.c").ends(1, "").contains("only trailing white space differs"));
    folder.hirc("test a.c --ignore-trailing-space").ok();
}

#[test]
fn without_expected_output_the_vm_is_the_reference() {
    let folder = Folder::with(&[("fact.c", FACT_C), ("fact.in", "5")]);
    assert_eq!(folder.hirc("test fact.c -O0 -O2").ok(), "2 passed, 0 failed\n");
    folder.hirc("test fact.c --on vm").ends(1, "every case was skipped");
    folder.write("a.c", "int main() { int a[1], i = 1; cout << 1; a[i]; a[i] = 0; }");
    assert!(folder.hirc("test a.c --no-checks").ends(1, "").contains("expected 70, got 0"));
}

#[test]
fn a_harness_is_linked_with_each_submission_and_checks_it() {
    let folder = Folder::with(&[
        ("work/main.c", "int seven(void);\nint main() { cout << seven(); }"),
        ("work/good.s", ".globl seven\nseven: li $v0, 7\njr $ra"),
        ("work/rude.s", ".globl seven\nseven: li $s7, 7\nmove $v0, $s7\njr $ra"),
        ("cases/only.out", "7"),
    ]);
    assert!(
        folder.hirc("test work cases --with work/main.c").ok().ends_with("2 passed, 0 failed\n")
    );
    let checked = folder.hirc("test work cases --with work/main.c --check").ends(1, "");
    assert!(
        checked.contains("rude.s (only, sim -O1): fails the check") && checked.contains("1 passed")
    );
}

#[test]
fn what_a_program_says_on_standard_error_is_not_taken_for_a_finding() {
    let talker = "#include <stdio.h>\n\
        int main() { fputs(\"debug: check: ok\\n\", stderr); printf(\"7\"); }";
    let folder = Folder::with(&[("a.c", talker), ("a.out", "7")]);
    assert_eq!(folder.hirc("test a.c --check").ok(), "1 passed, 0 failed\n");
}

#[test]
fn finding_nothing_is_a_failure() {
    let folder =
        Folder::with(&[("notes/a.txt", ""), ("fact.hir", FACT_HIR), ("fact.out", FACT_OF_5)]);
    folder.hirc("test notes").ends(1, "found no program");
    folder.hirc("test fact.hir --cases notes").ends(1, "found no case");
}
