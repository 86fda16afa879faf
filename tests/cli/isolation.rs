//! `hirc test` against submissions that are curious, or that the compiler cannot bear.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use hirc::Engine;
use serde_json::Value;

use crate::class::{SEVEN, book, course};
use crate::common::installed;
use crate::{Folder, assembly};

/// A program that prints the number in a header.
fn including(header: &str) -> String {
    format!("int main() {{ cout <<\n#include {header}\n; }}")
}

/// A program that prints the first byte of a file, and then overwrites the file.
fn opening(name: &str) -> String {
    let open = |flags| {
        format!("la $a0, name;li $a1, {flags};li $v0, 13;syscall;move $a0, $v0;la $a1, byte")
    };
    let (read, write) = (open(0), open(1));
    let print = "li $a2, 1;li $v0, 14;syscall;move $a0, $a1;li $v0, 4;syscall";
    let code = assembly(&format!("{read};{print};{write};li $a2, 2;li $v0, 15;syscall;jr $ra"));
    format!("{code}.data\nbyte: .space 2\nname: .asciiz \"{name}\"")
}

/// The names of those who have a point.
fn scorers(folder: &Folder, arguments: &str) -> Vec<String> {
    book(folder, arguments)
        .iter()
        .filter_map(|row| row.strip_suffix(" 1"))
        .map(String::from)
        .collect()
}

#[test]
fn a_submission_includes_only_what_is_its_own_or_shared() {
    let folder = course(&[
        ("include/shared.h", "7"),
        ("work/honest.c", SEVEN),
        ("work/own/seven.h", "#pragma once\n7"),
        ("work/own/src/a.c", &including("\"../seven.h\"\n#include \"../link.h\"")),
        ("work/shares.c", &including("<shared.h>")),
        ("work/header.c", &including("\"header.h\"")),
        ("work/header.h", "7"),
        ("work/peek.c", &including("\"../cases/only.out\"")),
        ("work/climb.c", &including("<../cases/only.out>")),
        ("work/macro.c", &format!("#define NAME \"../cases/only.out\"\n{}", including("NAME"))),
        ("work/copy.c", "#include \"honest.c\""),
        ("work/borrow.c", &including("\"header.h\"")),
        ("work/next/a.c", &including("\"../own/seven.h\"")),
        ("work/soft/a.c", &including("\"a.h\"")),
        ("work/hard/a.c", &including("\"a.h\"")),
        ("work/door/a.c", &including("\"cases/only.out\"")),
        ("work/device.s", ".include \"/dev/zero\"\nmain: nop"),
        ("work/pipe/a.s", ".include \"b.s\"\nmain: nop"),
    ]);
    let answer = folder.path("cases/only.out");
    folder.write("work/absolute.c", including(&format!("{answer:?}")));
    symlink("seven.h", folder.path("work/own/link.h")).unwrap();
    symlink(&answer, folder.path("work/soft/a.h")).unwrap();
    symlink("../../cases", folder.path("work/door/cases")).unwrap();
    symlink("honest.c", folder.path("work/alias.c")).unwrap();
    symlink("own", folder.path("work/twin")).unwrap();
    fs::hard_link(&answer, folder.path("work/hard/a.h")).unwrap();
    assert!(Command::new("mkfifo").arg(folder.path("work/pipe/b.s")).status().unwrap().success());
    for flags in ["-I include", "-I include -I . -I work -I cases"] {
        let scorers = scorers(&folder, &format!("work --cases cases {flags}"));
        assert_eq!(scorers, ["header", "honest", "own", "shares"], "{flags}");
    }
    assert_eq!(
        book(&folder, "work/copy.c work/alias.c cases"),
        ["copy 0 does not compile", "alias 0 no program"]
    );
}

#[test]
fn no_message_quotes_what_was_refused() {
    let folder = course(&[
        ("secret.txt", "swordfish"),
        ("given/main.c", "#include \"answers.h\"\nint main() { cout << ANSWER; }"),
        ("given/answers.h", "#define ANSWER 7\ntypedef int swordfish;"),
        ("given/first.h", "#include \"answers.h\""),
        ("work/a.c", "#include \"../secret.txt\""),
        ("work/b.s", ".include \"secret.txt\""),
        ("work/c.c", "#include \"../given/answers.h\"\nint f;"),
        ("work/d.c", "int f;"),
    ]);
    let arguments = "work --cases cases --with given/main.c -include given/first.h";
    assert_eq!(scorers(&folder, arguments), ["d"]);
    let text = folder.hirc(&format!("test {arguments}")).ends(1, "");
    assert!(
        !text.contains("swordfish") && text.matches("only its own files").count() == 3,
        "{text}"
    );
}

#[test]
fn a_run_opens_copies_of_what_it_may_read() {
    let folder = course(&[
        ("data.txt", "7"),
        ("work/a.s", &opening("data.txt")),
        ("work/b.s", &opening("./data.txt")),
        ("work/own/a.s", &opening("mine.txt")),
        ("work/own/mine.txt", "7"),
        ("work/case.s", &opening("cases/only.out")),
        ("work/next.s", &opening("work/own/mine.txt")),
    ]);
    folder.write("work/far.s", opening(&folder.path("cases/only.out").to_string_lossy()));
    assert_eq!(scorers(&folder, "work --cases cases --folder ."), ["a", "b", "own"]);
    if installed(Engine::Spim) {
        let rows = book(&folder, "work/a.s work/far.s --cases cases --folder . --on spim");
        assert_eq!(rows, ["a 1", "far 0 forbidden"]);
    }
    for file in ["data.txt", "work/own/mine.txt", "cases/only.out"] {
        assert_eq!(folder.read(file), "7");
    }
}

#[test]
fn any_name_will_do_and_stays_text() {
    let folder = course(&[("work/a\u{1b}[2J\n.s", "li $a0, 7\nli $v0, 1\nsyscall")]);
    let old = folder.path("work").join(OsStr::from_bytes(b"Ren\xe9"));
    fs::create_dir(&old).unwrap();
    fs::write(old.join("a.c"), including("\"a.h\"")).unwrap();
    fs::write(old.join("a.h"), "7").unwrap();
    let text =
        folder.hirc("test work --cases cases --forbid li --junit r.xml --csv r.csv").ends(1, "");
    assert!(text.contains("is forbidden") && text.ends_with("1 passed, 1 failed\n"), "{text}");
    assert!(![text, folder.read("r.xml"), folder.read("r.csv")].concat().contains('\u{1b}'));
}

#[test]
fn compiling_is_under_the_limits() {
    // Each line has ten times the one before, and the last makes three million tokens.
    let macros = ["A x = x * 3 + 1;", "B A", "C B", "D C", "E D"].map(|line| {
        let (name, body) = line.split_once(' ').unwrap();
        format!("#define {name} {}\n", format!("{body} ").repeat(10))
    });
    let large = format!("{}int main() {{ int x; cin >> x; E E E E cout << x; }}", macros.concat());
    let folder = course(&[("work/large.c", &large), ("cases/other.out", "7")]);
    for (flags, result) in [
        ("--max-memory 1M --max-time 100", "memory limit"),
        ("--max-memory 8G --max-time 0.1", "time limit"),
    ] {
        let text = folder.hirc(&format!("test work --cases cases -j 1 {flags}")).ends(1, "");
        assert!(
            text.contains(result) && text.ends_with("while compiling\n0 passed, 2 failed\n"),
            "{text}"
        );
    }
}

/// Starts the grader on a quick submission, a spinner and another quick one, and waits for the
/// spinner's process. Gives its number too.
fn stuck(flags: &str) -> (Folder, Child, String) {
    let quick = assembly("li $a0, 7;li $v0, 1;syscall");
    let spinner = assembly(
        "la $a0, name;li $a1, 1;li $v0, 13;syscall;again: j again;.data;name: .asciiz \"spinning\"",
    );
    let folder = course(&[("work/a.s", &quick), ("work/b.s", &spinner), ("work/c.s", &quick)]);
    let arguments = format!("test work --cases cases -j 1 --json r.json --max-steps 1000G {flags}");
    fs::create_dir(folder.path("scratch")).unwrap();
    let mut command = folder.command(&arguments);
    let grader = command
        .env("TMPDIR", folder.path("scratch"))
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let inside =
        |path| fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path());
    wait_until(|| {
        inside(folder.path("scratch")).flat_map(inside).any(|run| run.join("spinning").exists())
    });
    let parent = format!("\nPPid:\t{}\n", grader.id());
    let is_worker = |path: &std::path::PathBuf| {
        fs::read_to_string(path.join("status")).is_ok_and(|text| text.contains(&parent))
    };
    let worker = inside("/proc".into()).find(is_worker).unwrap();
    (folder, grader, worker.file_name().unwrap().to_string_lossy().into())
}

fn wait_until(is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn signal(name: &str, process: impl ToString) {
    let kill = format!("kill -s {name} {}", process.to_string());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn results(folder: &Folder) -> Vec<String> {
    let report: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    let runs = report["runs"].as_array().unwrap();
    runs.iter().map(|run| run["result"].as_str().unwrap().into()).collect()
}

fn has_ended(process: &str) -> bool {
    !fs::read_to_string(format!("/proc/{process}/status"))
        .is_ok_and(|text| !text.contains("zombie"))
}

#[test]
fn a_crash_or_a_hang_is_one_submission_s_result() {
    for (name, flags, result) in
        [("KILL", "--max-time 100", "crashed"), ("STOP", "--max-time 3", "time limit")]
    {
        let (folder, mut grader, worker) = stuck(flags);
        signal(name, worker);
        assert_eq!(grader.wait().unwrap().code(), Some(1));
        assert_eq!(results(&folder), ["passed", result, "passed"]);
    }
}

#[test]
fn an_interruption_leaves_no_process_and_writes_what_is_known() {
    let (folder, mut grader, worker) = stuck("--max-time 100");
    signal("INT", grader.id());
    assert_eq!(grader.wait().unwrap().code(), Some(130));
    assert_eq!(results(&folder), ["passed", "skipped", "skipped"]);
    assert!(has_ended(&worker) && fs::read_dir(folder.path("scratch")).unwrap().count() == 0);

    let (_folder, mut grader, worker) = stuck("--max-time 100");
    grader.kill().and_then(|()| grader.wait()).unwrap();
    wait_until(|| has_ended(&worker));
}
