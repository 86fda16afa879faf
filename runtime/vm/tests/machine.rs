//! What only the VM does: faults of pointers, the collector, limits, counts and the trace.
//! The programs in the repository's `tests/programs` cover what every engine must agree on.

use std::time::Duration;

use hirc_host::native::{Driver, Streams};
use hirc_host::{Ending, Host, Limit, Limits, Machine, Pause};
use hirc_source::{Diagnostics, Sources};
use hirc_vm::{Setup, Vm};

/// Starts a `main` with this body, which starts on line 5 and has `;` for line ends.
fn start(body: &str, rest: &str, limits: Limits, setup: Setup) -> Vm {
    let text = format!("str \"ab\";entry main, 1;func main;funci 3, 1;{body};efunc main;{rest}");
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("test.hir", text.replace(';', "\n"));
    let program = hirc_hir::parse(&sources, file, &mut diagnostics);
    let program = program.unwrap_or_else(|| panic!("{diagnostics:?}"));
    Vm::new(program.into(), setup, Host::new(limits))
}

/// The ending, the output and the trace.
fn finish(vm: &mut Vm) -> (Ending, String, String) {
    let (mut output, mut error) = (Vec::new(), Vec::new());
    let streams = Streams { input: &mut std::io::empty(), output: &mut output, error: &mut error };
    let ending = Driver::new(streams).finish(vm).unwrap();
    (ending, String::from_utf8(output).unwrap(), String::from_utf8(error).unwrap())
}

fn run(body: &str, limits: Limits) -> (Ending, String) {
    let (ending, output, _) = finish(&mut start(body, "", limits, Setup::default()));
    (ending, output)
}

const SMALL: Limits = Limits { memory: 4 << 20, ..Limits::DEFAULT };

fn fault(body: &str, rest: &str) -> String {
    let mut vm = start(body, rest, SMALL, Setup::default());
    match finish(&mut vm).0 {
        Ending::Fault(cause) => format!("{}: {cause}", vm.place().line),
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
    assert_eq!(run(body, SMALL), (Ending::Exit(0), "199990000".into()));
}

#[test]
fn each_limit_stops_the_run() {
    let printer = "~0:;write ?0;jump ~0";
    let steps = Limits { steps: Some(3), ..SMALL };
    assert_eq!(run(printer, steps), (Ending::Limit(Limit::Steps(3)), "abab".into()));
    let output = Limits { output: Some(5), ..SMALL };
    assert_eq!(run(printer, output), (Ending::Limit(Limit::Output(5)), "ababa".into()));
    let time = Duration::from_millis(1);
    let timed = Limits { time: Some(time), ..SMALL };
    assert_eq!(run("~0:;jump ~0", timed).0, Ending::Limit(Limit::Time(time)));
    let memory = Ending::Limit(Limit::Memory(SMALL.memory));
    assert_eq!(run("~0:;arra &0, 99;arrs &0, 0, $0;move $0, &0;jump ~0", SMALL).0, memory);
    assert_eq!(run("arg 8388608, 0;call .sbrk, 1", SMALL).0, memory);
}

#[test]
fn a_run_pauses_for_its_budget_and_for_input() {
    let setup = Setup { count: true, trace: false };
    let mut vm = start("write ?0;write ?0;read $0;write $0", "", SMALL, setup);
    assert_eq!(vm.run(1), Pause::Budget);
    assert_eq!(vm.host().take_written().output, b"ab");
    for piece in [" ", "-", "1", "2", "\n"] {
        assert_eq!(vm.run(100), Pause::Input);
        vm.host().give_input(piece.as_bytes());
    }
    assert_eq!(vm.run(100), Pause::Ended(Ending::Exit(0)));
    assert_eq!(vm.host().take_written().output, b"ab-12");
    assert_eq!(vm.counts()["read"], 1);
}

#[test]
fn steps_are_instructions() {
    let setup = Setup { count: true, trace: true };
    let mut vm = start("~0:;add $0, $0, 1;jlt $0, 2, ~0", "", SMALL, setup);
    let (_, _, trace) = finish(&mut vm);
    assert_eq!(
        vm.counts(),
        [("add", 2), ("efunc", 1), ("jlt", 2)].map(|(k, n)| (k.into(), n)).into()
    );
    let trace: Vec<_> =
        trace.lines().map(|line| line.split_whitespace().collect::<Vec<_>>()).collect();
    assert_eq!(trace[2].join(" "), "main:6: add $0, $0, 1 # $0 = 1");
    assert_eq!(trace[4].join(" "), "main:8: efunc main");
}

#[test]
fn no_file_opens_without_permission() {
    assert_eq!(run("arg ?0, 0;arg 1, 1;callf &0, .open, 2;write &0", SMALL).1, "-1");
}
