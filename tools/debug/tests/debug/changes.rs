//! Values that are changed while the program is paused.

use std::io::Cursor;

use hirc_debug::{Debugger, Error, Event};
use hirc_host::{File, FileSystem, Host, Limits, OpenMode};

use crate::{FIB, ask, send, settle, start};

/// What the program prints from here to its end.
fn output(debugger: &mut Debugger) -> String {
    send(debugger, "continue").unwrap();
    let events = settle(debugger, u64::MAX).into_iter();
    let written =
        events.flat_map(|event| if let Event::Output(it) = event { it.output } else { vec![] });
    String::from_utf8(written.collect()).unwrap()
}

#[test]
fn a_change_is_made_again_when_its_step_is_replayed() {
    let debugger = &mut start("fib.c", FIB, "5\n");
    assert_eq!(ask(debugger, "next;set var n = 20"), "n = 20");
    assert_eq!(output(debugger), "6765");
    assert_eq!(ask(debugger, "rc;next;rsi;print n == 20"), "n == 20 = 0");
    assert_eq!(ask(debugger, "si;print n"), "n = 20");
    assert_eq!(ask(debugger, "rc;continue;print total"), "total = 6765");
}

#[test]
fn an_earlier_change_drops_the_future_but_not_its_input() {
    let debugger = &mut start("fib.c", FIB, "6\n");
    ask(debugger, "until 12;set total = 1");
    assert_eq!(output(debugger), "1");
    assert_eq!(send(debugger, "set total = 2"), Err(Error::Ended));
    ask(debugger, "rc;set $t9 = 3");
    assert_eq!(output(debugger), "8");
    assert_eq!(ask(debugger, "rc;print $t9"), "$t9 = 3");
}

#[test]
fn a_callers_variable_is_changed_when_the_call_returns() {
    let debugger = &mut start("fib.c", FIB, "4\n");
    // In fib(4), `a` is fib(3), and fib(2) is being computed.
    ask(debugger, "tbreak 5 if n == 4;continue;tbreak 3;continue;up 2");
    assert_eq!(ask(debugger, "print a"), "a = 2");
    assert_eq!(ask(debugger, "set a = 100;next 0;frame 2;print a"), "a = 100");
    assert_eq!(output(debugger), "101");
    assert_eq!(ask(debugger, "rc;continue;print total"), "total = 101");
}

#[test]
fn the_program_counter_can_skip_a_fault() {
    let debugger =
        &mut start("a.s", "main: li $a0, 7\nbreak\nskip: li $v0, 1\nsyscall\njr $ra", "");
    ask(debugger, "continue;rsi;set $pc = skip");
    assert_eq!(output(debugger), "7");
    assert!(ask(debugger, "rc;continue").contains("status 0"));
}

#[test]
fn a_future_that_used_a_file_is_not_dropped() {
    struct Empty;
    impl FileSystem for Empty {
        fn open(&mut self, _: &str, _: OpenMode) -> std::io::Result<Box<dyn File>> {
            Ok(Box::new(Cursor::new(Vec::new())))
        }
    }
    let linked = crate::link("a.s", "main: move $a0, $gp\nli $v0, 13\nsyscall\nnop\njr $ra");
    let debugger =
        &mut Debugger::new(linked, vec![], || Host::new(Limits::DEFAULT).with_files(Empty));
    settle(debugger, u64::MAX);
    ask(debugger, "until 4;set $t0 = 1;rs");
    assert_eq!(send(debugger, "set $t1 = 1"), Err(Error::FilesUsed));
    assert_eq!(ask(debugger, "step;print $t0 + $t1"), "$t0 + $t1 = 1");
}
