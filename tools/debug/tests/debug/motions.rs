//! Budgets, interruptions and input.

use hirc_debug::{Error, Event, Reason};

use crate::{FIB, ask, send, settle, start};

#[test]
fn neither_the_budget_nor_the_fast_path_changes_an_answer() {
    let script = "next;next;rn;step;step;next;next;rn;rs 3;step 9;bt;finish;rni;ni;reverse-finish;\
        until 5;break 3 if n == 0;continue 30;bt;rc;up 3;finish;rc;delete 2;continue;rn 2;rs 4;bt";
    // A watchpoint makes the machine stop after every instruction.
    let answers = |first: &str, budget| {
        let debugger = &mut start("fib.c", FIB, "16\n");
        ask(debugger, first);
        let lines = script.split(';').flat_map(|line| [line, "info program"]);
        let events = lines.flat_map(|line| {
            send(debugger, line).unwrap();
            settle(debugger, budget)
        });
        events.flat_map(|event| event.lines()).collect::<Vec<_>>()
    };
    let slow = answers("watch $zero", u64::MAX);
    assert!(slow.contains(&"#1  fib (n=2) at fib.c:5".into()), "{slow:#?}");
    for budget in [1, 1000, u64::MAX] {
        assert_eq!(answers("watch $zero;disable 1", budget), slow);
    }
}

#[test]
fn a_motion_waits_for_input_and_goes_on() {
    let debugger = &mut start("fib.c", FIB, "");
    send(debugger, "until 12").unwrap();
    assert_eq!([debugger.poll(9999), debugger.poll(9999)], [const { Some(Event::NeedsInput) }; 2]);
    assert_eq!(send(debugger, "step"), Err(Error::Running));
    debugger.host().give_input(b"10\n");
    assert_eq!(settle(debugger, 9999)[0], Event::Stopped(Reason::Arrived));
    assert_eq!(ask(debugger, "print total"), "total = 55");
}

#[test]
fn motions_can_be_interrupted_in_both_directions() {
    let debugger = &mut start("fib.c", FIB, "23\n");
    ask(debugger, "break fib if n < 0");
    for (motion, polls) in [("continue", 200), ("reverse-continue", 20)] {
        send(debugger, motion).unwrap();
        (0..polls).for_each(|_| assert_eq!(debugger.poll(10_000), Some(Event::Running)));
        debugger.interrupt();
        assert_eq!(settle(debugger, 10_000)[0], Event::Stopped(Reason::Interrupted));
        assert!(ask(debugger, "backtrace").contains("fib (n=23)"));
    }
    assert_eq!(ask(debugger, "delete;continue;print total"), "total = 28657");
}

#[test]
fn the_registers_of_the_innermost_callers_are_kept() {
    let text = "main: addiu $s0, $s0, 1\nbeq $s0, 5000, end\njal main\nend: break";
    let debugger = &mut start("deep.s", text, "");
    assert_eq!(ask(debugger, "continue;rs 4;up 2048;print $s0"), "$s0 = 2951");
    ask(debugger, "up");
    assert_eq!(send(debugger, "print $s0"), Err(Error::NotKept));
}
