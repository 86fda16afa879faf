//! `hirc run`: streams, statuses, limits and linking, on every engine.

use std::io::{Read, Write};
use std::process::Stdio;

use hirc::Engine::{self, Mars, Qemu, Sim, Spim, Vm};

use crate::common::installed;
use crate::{FACT_C, FACT_HIR, FACT_OF_5, Folder, Ran, assembly};

const PRINTER: &str = "int main() { for (;;) cout << \"ab\"; }";

fn engines(wanted: &[Engine]) -> impl Iterator<Item = Engine> {
    wanted.iter().copied().filter(|&engine| installed(engine))
}

#[test]
fn a_prompt_shows_before_the_program_waits() {
    let folder = Folder::with(&[("fact.c", FACT_C)]);
    for engine in engines(&[Sim, Vm, Spim, Mars, Qemu]) {
        let mut command = folder.command(&format!("run fact.c --on {engine}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let mut text = vec![0; "Input n: ".len()];
        output.read_exact(&mut text).unwrap();
        // The input stays open, as a terminal does.
        input.write_all(b"5\n").unwrap();
        output.read_to_end(&mut text).unwrap();
        assert_eq!(String::from_utf8(text).unwrap(), FACT_OF_5, "{engine}");
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("a.c", PRINTER)]);
    for engine in engines(&[Sim, Vm, Spim, Mars, Qemu]) {
        let mut command = folder.command(&format!("run a.c --on {engine}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
        let done = child.wait_with_output().unwrap();
        assert!(done.status.success() && done.stderr.is_empty(), "{engine}: {done:?}");
    }
}

#[test]
fn limits_give_status_124() {
    let hog = "#include <stdlib.h>\nint main() { for (;;) *(volatile char *)malloc(4000) = 1; }";
    let folder =
        Folder::with(&[("a.c", PRINTER), ("loop.c", "int main() { for (;;); }"), ("hog.c", hog)]);
    for engine in engines(&[Sim, Vm, Spim, Mars, Qemu]) {
        let run = |arguments: &str| folder.hirc(&format!("run --on {engine} {arguments}"));
        assert_eq!(run("a.c --max-output 5").ends(124, "5 bytes of output"), "ababa");
        run("loop.c --max-time 0.2").ends(124, "time limit");
        match engine {
            Spim | Qemu => run("a.c --max-steps 1K").ends(2, "--max-steps does not work on"),
            _ => run("a.c --max-steps 1K").ends(124, "1000 steps"),
        };
        if matches!(engine, Sim | Vm) {
            run("hog.c --max-memory 4M").ends(124, "hog.c:2: stopped: the limit of 4194304 bytes");
        }
    }
}

#[cfg(feature = "jit")]
#[test]
fn translation_changes_nothing_that_a_run_reports() {
    let text = "int f(int n) {\n  return n ? f(n - 1) + 1 : *(volatile int *)8;\n}\n\
        int main() { return f(5); }";
    let folder = Folder::with(&[("a.c", text)]);
    for (limit, status, cause) in [("1K", 70, "a.c:2"), ("30", 124, "30 steps")] {
        let [interpreted, translated] = ["off", "always"].map(|when| {
            let done = folder
                .hirc(&format!("run a.c -O0 --stats --profile --max-steps {limit} --jit {when}"));
            assert!(done.status == status && done.error.contains(cause), "{done:?}");
            done.error
        });
        assert_eq!(translated, interpreted);
    }
}

#[test]
fn bad_pointers_and_deep_recursion_name_the_users_line() {
    let folder = Folder::with(&[
        ("null.c", "#include <string.h>\nchar *volatile p;\nint main() {\n  return strlen(p);\n}"),
        ("wild.c", "int main() {\n  return *(volatile int *)0x0ff00000;\n}"),
        (
            "deep.c",
            "int g; int f(int n) { g = f(n + 1); return g / 3; }\nint main() { return f(0); }",
        ),
    ]);
    for flags in ["--on vm", "-O0", "-O1", "-O2"] {
        let run = |name: &str| folder.hirc(&format!("run {name} {flags}"));
        let null = run("null.c");
        assert!(null.error.contains("null pointer"), "{null:?}");
        null.ends(70, "null.c:4: runtime error: ");
        run("wild.c").ends(70, "wild.c:2: runtime error: ");
        run("deep.c").ends(70, "deep.c:1: runtime error: stack overflow");
    }
}

#[test]
fn silent_failures_of_spim_and_mars_become_errors() {
    let folder = Folder::with(&[
        (
            "null.s",
            &assembly("li $a0, 7;li $v0, 1;syscall;lw $t0, 0($zero);syscall;li $v0, 10;syscall"),
        ),
        ("deep.s", &assembly("addiu $sp, $sp, -4096;sw $ra, 0($sp);jal main")),
        ("r2.s", &assembly("seb $t0, $t0;li $v0, 10;syscall")),
    ]);
    for engine in engines(&[Spim, Mars]) {
        let run = |name: &str| folder.hirc(&format!("run {name} --on {engine}"));
        assert_eq!(run("null.s").ends(70, "null.s: runtime error: "), "7");
        run("deep.s").ends(70, "deep.s: runtime error: ");
        run("r2.s").ends(1, "refused the program");
    }
}

#[test]
fn spim_keeps_a_programs_own_handler_and_survives_foreign_comments() {
    let handled = "lw $t0, 0($zero) # lỗi;.ktext 0x80000180;li $a0, 3;li $v0, 17;syscall";
    let folder = Folder::with(&[
        ("a.s", &assembly(handled)),
        ("b.s", &assembly("nop;.data;.asciiz \"#ỗ\"")),
    ]);
    if installed(Spim) {
        folder.hirc("run a.s --on spim").ends(3, "");
        folder.hirc("run b.s --on spim").ends(1, "b.s:4: SPIM hangs on text that is not ASCII");
    }
}

#[test]
fn a_missing_tool_says_how_to_get_it() {
    let folder = Folder::with(&[("fact.hir", FACT_HIR)]);
    for (engine, help) in [(Spim, "apt install spim"), (Mars, "MARS_JAR"), (Qemu, "qemu-user")] {
        let mut command = folder.command(&format!("run fact.hir --on {engine}"));
        command.env("PATH", folder.path(".")).env_remove("MARS_JAR");
        Ran::of(command, "").ends(1, help);
    }
}

#[test]
fn stats_count_and_weigh() {
    let body = "lw $t0, 0($sp);mult $t0, $t0;div $t0, $sp;j end;end: li $v0, 10;syscall";
    let folder = Folder::with(&[("a.s", &assembly(body))]);
    folder.hirc("run a.s --stats").ends(0, "instructions: 6\ncost: 36\ndivide: 1\n");
    let json = folder.hirc("run --stats=json a.s --weights divide=5,other=0").error;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!((&json["cost"], &json["counts"]["load"]), (&14.into(), &1.into()));
}

#[test]
fn the_count_is_the_one_that_mars_gives() {
    let folder = Folder::with(&[("fact.c", FACT_C)]);
    for engine in engines(&[Mars]) {
        let theirs =
            folder.hirc_with_input(&format!("run fact.c --stats --on {engine}"), "5\n").error;
        assert!(theirs.starts_with("instructions: "));
        folder.hirc_with_input("run fact.c --stats", "5\n").ends(0, &theirs);
    }
}

#[test]
fn profile_trace_and_check_point_at_lines() {
    let folder =
        Folder::with(&[("fact.c", FACT_C), ("a.s", &assembly("move $a0, $t3;li $v0, 1;syscall"))]);
    folder.hirc_with_input("run fact.c --profile", "5").ends(0, "fact.c:6  int f = fact(n - 1);");
    folder.hirc_with_input("run fact.c --on vm --trace", "5").ends(0, "fact:6: sub &0, %0_n, 1");
    folder.hirc("run a.s --trace").ends(0, "a.s:3");
    folder.hirc("run a.s --check").ends(0, ": check: ");
}

#[test]
fn c_and_assembly_call_each_other() {
    let main = "int twice(int);\nint one(void) { return 1; }\nint main() { cout << twice(20); }";
    let twice = ".globl twice\ntwice: addiu $sp, $sp, -24\nsw $ra, 20($sp)\nsw $a0, 16($sp)\njal one\n\
        lw $a0, 16($sp)\naddu $v0, $v0, $a0\nsll $v0, $v0, 1\nlw $ra, 20($sp)\naddiu $sp, $sp, 24\njr $ra\n";
    let folder = Folder::with(&[("main.c", main), ("twice.s", twice)]);
    for engine in engines(&[Sim, Spim, Mars, Qemu]) {
        for level in 0..=2 {
            assert_eq!(
                folder.hirc(&format!("run main.c twice.s -O{level} --on {engine}")).ok(),
                "42"
            );
        }
    }
    folder.hirc("run main.c twice.s --on vm").ends(2, "the VM cannot run assembly");
    folder.hirc("run main.c").ends(1, "twice");
}

#[test]
fn assembly_calls_the_c_library() {
    let body = "addiu $sp, $sp, -16;la $a0, form;li $a1, 255;jal printf;li $a0, 3;jal exit;\
        .data;form: .asciiz \"%04x\"";
    let folder =
        Folder::with(&[("a.s", &assembly(body)), ("typo.s", &assembly("jal printf;jal prinft"))]);
    for engine in engines(&[Sim, Spim, Mars]) {
        assert_eq!(folder.hirc(&format!("run a.s --on {engine}")).ends(3, ""), "00ff");
    }
    folder.hirc("run typo.s").ends(1, "typo.s:3:5: error: ");
}

#[test]
fn files_stay_inside_the_folder() {
    let opener = "#include <stdio.h>\nint main() { return !fopen(\"in\", \"w\") + 2 * !fopen(\"../out\", \"w\"); }";
    let outer = Folder::with(&[("work/a.c", opener)]);
    for engine in [Sim, Vm] {
        let run = |flag: &str| {
            let mut command = outer.command(&format!("run a.c --on {engine} {flag}"));
            command.current_dir(outer.path("work"));
            Ran::of(command, "").status
        };
        assert_eq!((run("-O1"), run("--any-file")), (2, 0));
    }
}
