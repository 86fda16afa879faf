//! What a window asks in order to draw the program.

use hirc_debug::{Command, Group, Location, PointKind};
use hirc_sim::Register;

use crate::{FIB, ask, send, start};

#[test]
fn a_breakpoint_in_the_margin_leads_to_frames_and_their_variables() {
    let debugger = &mut start("src/fib.c", FIB, "3\n");
    let location = Location::Line { file: Some("src/fib.c".into()), number: 3 };
    debugger.execute(Command::Break { location, condition: None, temporary: false }).unwrap();
    ask(debugger, "continue");
    let PointKind::Break { place, .. } = &debugger.points().next().unwrap().kind else { panic!() };
    assert_eq!(*place, debugger.place());
    let frames: Vec<_> = debugger.frames().collect();
    let lines: Vec<_> = frames.iter().map(|it| it.place.line.as_ref().unwrap().number).collect();
    assert_eq!(lines, [3, 4, 4, 11]);
    assert!(frames.is_sorted_by(|inner, outer| inner.sp < outer.sp));
    assert_eq!(debugger.variables(2, Group::Arguments)[0].to_string(), "n = 3");
    assert_eq!(debugger.variables(9, Group::Locals), []);
}

#[test]
fn memory_and_labels_are_as_assembled() {
    let text = ".data\nword: .word 0x01020304\n.text\nmain: li $t0, 0x12345678\njr $ra\nend:";
    let debugger = &mut start("a.s", text, "");
    let labels: Vec<_> = debugger.labels().map(|it| (&*it.name, it.address)).collect();
    assert_eq!(labels, [("word", 0x1001_0000)]);
    assert_eq!(debugger.memory(0x1001_0000, 2), [Some(4), Some(3)]);
    assert_eq!(debugger.memory(0, 1), [None]);
    ask(debugger, "step");
    assert_eq!(debugger.register(Register::Integer(8)).unwrap().bits, 0x1234_5678);
}

/// The values are those that GCC gives for MIPS.
#[test]
fn constants_are_read_as_in_c() {
    let debugger = &mut start("fib.c", FIB, "");
    for (expression, value) in [
        ("010", "8"),
        ("-2147483648", "-2147483648"),
        ("2147483648 > -1", "1"),
        ("0x80000000 > -1", "0"),
        ("5000000000u", "5000000000"),
        ("1ll << 33", "8589934592"),
        ("0xffffffffffffffff > 0", "1"),
        ("18446744073709551615ull > 1.0", "1"),
        ("1.5L", "1.5"),
        ("25e-2 + .5", "0.75"),
        ("0.1f == 0.1", "0"),
        (r"'\a'", "7"),
        (r"'\x41' + '\101' + '\0'", "130"),
        (r"'\'' + '\\'", "131"),
        (r"'\xff'", "-1"),
    ] {
        assert_eq!(
            ask(debugger, &format!("print {expression}")),
            format!("{expression} = {value}")
        );
    }
    for wrong in
        ["09", "0x", "1e", "99999999999999999999", "'", "''", "'ab'", "'é'", r"'\q'", r"'\"]
    {
        assert!(send(debugger, &format!("print {wrong}")).is_err(), "{wrong}");
    }
}
