//! What only the VM does: faults of pointers, the collector, limits, counts and the trace.
//! The programs in the repository's `tests/programs` cover what every engine must agree on.

use std::time::Duration;

use hirc_source::{Diagnostics, Sources};
use hirc_vm::{End, Limit, Options, Outcome, Streams};

/// Runs a `main` with this body, which starts on line 5 and has `;` for line ends.
fn run(body: &str, rest: &str, options: Options) -> (Outcome, String, String) {
    let text = format!("str \"ab\";entry main, 1;func main;funci 3, 1;{body};efunc main;{rest}");
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("test.hir", text.replace(';', "\n"));
    let program = hirc_hir::parse(&sources, file, &mut diagnostics);
    let program = program.unwrap_or_else(|| panic!("{diagnostics:?}"));
    let (mut output, mut error) = (Vec::new(), Vec::new());
    let streams = Streams { input: &mut std::io::empty(), output: &mut output, error: &mut error };
    let outcome = hirc_vm::run(&program, &options, streams);
    (outcome, String::from_utf8(output).unwrap(), String::from_utf8(error).unwrap())
}

fn small() -> Options<'static> {
    Options { max_memory: 4 << 20, ..Options::default() }
}

fn fault(body: &str, rest: &str) -> String {
    match run(body, rest, small()).0.end {
        End::Error(message, loc) => format!("{}: {message}", loc.line),
        other => panic!("{body}: {other:?}"),
    }
}

#[test]
fn bad_pointers_name_their_line() {
    for (body, expected) in [
        ("load &0, 0, 8", "5: null pointer: read from 0x00000008"),
        ("store 305419896, 0, 1", "5: wild pointer: write to 0x12345678, where there is no memory"),
        (
            "slot !0, 8, 4;load &0, !0, 2",
            "6: misaligned pointer: read from 0x60000002, which is not a multiple of 4",
        ),
        ("storeb ?0, 0, 1", "5: write to a string or constant"),
        ("call &0, 0", "5: null pointer: call of a function"),
        ("move &0, 7;arrg &0, &0, 0", "6: not an array"),
        ("arra &0, 9;add &0, &0, 8;arrs &0, 0, 1", "7: not an array"),
        ("call main, 0", "5: stack overflow"),
    ] {
        assert_eq!(fault(body, ""), expected);
    }
}

#[test]
fn a_fault_in_the_library_is_its_callers() {
    let library = "func f;funci 0, 1;library;load &0, 0, 0;efunc f";
    assert_eq!(fault("write 1;call f, 0", library), "6: null pointer: read from 0x00000000");
}

#[test]
fn dead_arrays_are_freed_and_live_ones_kept() {
    // Builds a list of 20,000 records among 80 MB of garbage, and then sums it.
    let body = "~0:;arra @1, 1000;arrg &0, @1, 999;jt &0, ~2;arrs @1, 999, 1;\
        reca @2, 2;recs @2, 0, @0;recs @2, 1, $0;move $0, @2;add @0, @0, 1;jlt @0, 20000, ~0;\
        move @0, 0;~1:;recg &0, $0, 0;add @0, @0, &0;recg $0, $0, 1;jt $0, ~1;write @0;~2:";
    let (outcome, output, _) = run(body, "", small());
    assert_eq!((outcome.end, &*output), (End::Exit(0), "199990000"));
}

#[test]
fn each_limit_stops_the_run() {
    let limit = |body, options| match run(body, "", options) {
        (Outcome { end: End::Limit(limit, _), .. }, output, _) => (limit, output),
        other => panic!("{other:?}"),
    };
    let printer = "~0:;write ?0;jump ~0";
    let steps = Options { max_steps: Some(3), ..small() };
    assert_eq!(limit(printer, steps), (Limit::Steps, "abab".into()));
    let output = Options { max_output: Some(5), ..small() };
    assert_eq!(limit(printer, output), (Limit::Output, "ababa".into()));
    let time = Options { max_time: Some(Duration::from_millis(1)), ..small() };
    assert_eq!(limit("~0:;jump ~0", time).0, Limit::Time);
    assert_eq!(
        limit("~0:;arra &0, 99;arrs &0, 0, $0;move $0, &0;jump ~0", small()).0,
        Limit::Memory
    );
    assert_eq!(limit("arg 8388608, 0;call .sbrk, 1", small()).0, Limit::Memory);
}

#[test]
fn steps_are_instructions() {
    let options = Options { stats: true, trace: true, ..small() };
    let (outcome, _, trace) = run("~0:;add $0, $0, 1;jlt $0, 2, ~0", "", options);
    let stats = outcome.stats.unwrap();
    assert_eq!(stats.instructions, 5);
    assert_eq!(
        stats.counts,
        [("add", 2), ("efunc", 1), ("jlt", 2)].map(|(k, n)| (k.into(), n)).into()
    );
    let trace: Vec<_> =
        trace.lines().map(|line| line.split_whitespace().collect::<Vec<_>>()).collect();
    assert_eq!(trace[2].join(" "), "main:6: add $0, $0, 1 # $0 = 1");
    assert_eq!(trace[4].join(" "), "main:8: efunc main");
}

#[test]
fn no_file_opens_without_permission() {
    assert_eq!(run("arg ?0, 0;arg 1, 1;callf &0, .open, 2;write &0", "", small()).1, "-1");
}
