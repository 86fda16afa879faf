//! What `--check` says of each mistake in the programs of this folder, and that it says nothing of right ones.

use std::fmt::Write as _;
use std::io::Write as _;
use std::sync::Arc;

use goldenfile::Mint;
use hirc_build::{Build, Settings};
use hirc_host::native::Disk;
use hirc_host::{Host, Limits, Machine, Pause, UNLIMITED};
use hirc_opt::Level;
use hirc_run::{Check, Options, Report, Runnable};
use hirc_source::Memory;

/// More than any of the programs' buffers holds.
const LONG_INPUT: &str = "123456789 and more";

fn checked(files: &[(&str, &str)], level: Level) -> Runnable {
    let mut settings = Settings::default();
    (settings.c.checks_memory, settings.back_end.opt.level) = (true, level);
    settings.back_end.opt.verify = true;
    let provider = Arc::new(Memory::from_iter(files.iter().copied()));
    let build = Build::load(&[files[0].0.into()], provider, settings).unwrap();
    Runnable::on_simulator(build.into()).unwrap()
}

fn run(program: &Runnable, checks: &[Check], input: &str) -> Report {
    let folder = tempfile::tempdir().unwrap();
    let mut host = Host::new(Limits::COURSEWORK).with_files(Disk::within(folder.path()));
    host.give_input(input.as_bytes());
    host.end_input();
    let mut run = program.start(&Options { checks: checks.into(), ..Options::default() }, host);
    loop {
        match run.run(UNLIMITED) {
            Pause::Ended(ending) => return run.report(ending),
            _ => drop(run.host().take_written()),
        }
    }
}

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The reports on each `case` of a program's `switch`, which its input chooses.
fn transcript(name: &str, level: Level, checks: &[Check]) -> String {
    let source = read(&format!("check/{name}"));
    let (program, mut text) = (checked(&[(name, &source)], level), String::new());
    for (number, _) in source.lines().filter_map(|it| it.strip_prefix("    case ")?.split_once(':'))
    {
        let report = run(&program, checks, &format!("{number} {LONG_INPUT}\n"));
        writeln!(text, "case {number}, status {}\n{report}", report.ending.status()).unwrap();
    }
    text
}

fn must_match(name: &str, checks: &[Check]) {
    let mut mint = Mint::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/check"));
    let mut file = mint.new_goldenfile(std::path::Path::new(name).with_extension("txt")).unwrap();
    file.write_all(transcript(name, Level::O1, checks).as_bytes()).unwrap();
}

#[test]
fn accesses_outside_an_object() {
    must_match("bounds.c", &Check::usual());
}

#[test]
fn objects_that_are_gone() {
    must_match("lifetimes.c", &Check::usual());
}

#[test]
fn bad_pointers_and_overlaps() {
    must_match("pointers.c", &Check::usual());
}

#[test]
fn unset_values() {
    must_match("unset.c", &Check::usual());
}

#[test]
fn new_delete_and_references() {
    must_match("references.cpp", &Check::all());
}

#[test]
fn leaks() {
    must_match("leaks.c", &Check::all());
    assert!(!transcript("leaks.c", Level::O1, &Check::usual()).contains("check:"));
}

#[test]
fn every_level_gives_the_same_findings() {
    for level in [Level::O0, Level::O2] {
        assert_eq!(transcript("unset.c", level, &Check::usual()), read("check/unset.txt"));
    }
}

#[test]
fn a_kind_that_is_not_chosen_is_let_pass() {
    let text = transcript("lifetimes.c", Level::O1, &[Check::BadFree]);
    assert!(
        text.contains("case 1, status 0\n\n") && text.contains("case 7, status 70\n"),
        "{text}"
    );
}

#[test]
fn nothing_is_found_in_right_uses_of_pointers() {
    let report =
        run(&checked(&[("right.c", &read("check/right.c"))], Level::O1), &Check::all(), "");
    assert_eq!((report.to_string(), report.ending.status()), (String::new(), 0));
}

#[test]
fn nothing_is_found_in_the_tests_of_the_library() {
    let random = read("library/random.h");
    for name in ["files.c", "math.c", "memory.c", "printf.c", "strtod.c"] {
        let source = read(&format!("library/{name}"));
        let program = checked(&[(name, &source), ("random.h", &random)], Level::O1);
        let report = run(&program, &Check::usual(), "3\n");
        assert_eq!((report.to_string(), report.ending.status()), (String::new(), 0), "{name}");
    }
}

fn first_line(body: &str) -> String {
    let text = format!("#include <stdio.h>\nint main(int count, char **words) {{\n{body}\n}}");
    let report = run(&checked(&[("a.c", &text)], Level::O1), &Check::usual(), "1\n");
    report.to_string().lines().next().unwrap_or_default().into()
}

#[test]
fn an_unset_exit_status_is_blamed_on_its_return() {
    for (returns, line) in [
        ("return status;", 4),
        ("if (count > 1) return count;\nreturn status;", 5),
        ("if (count > 1) return status;\nreturn status;", 6),
    ] {
        assert_eq!(
            first_line(&format!("int status; if (count > 2) status = 1;\n{returns}")),
            format!(
                "a.c:{line}: check: `main` returns a value that comes from `status`, which was not given one"
            )
        );
    }
}

#[test]
fn scanf_is_named_where_the_compiler_has_replaced_it() {
    assert_eq!(
        first_line("int *p = 0; scanf(\"%d\", p);"),
        "a.c:3: check: `scanf` writes through the null pointer `p`"
    );
}
