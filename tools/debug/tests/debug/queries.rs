//! What a window asks in order to draw the program.

use hirc_debug::{Command, Group, Location, PointKind};
use hirc_sim::Register;

use crate::{FIB, ask, start};

#[test]
fn a_breakpoint_in_the_margin_leads_to_frames_and_their_variables() {
    let debugger = &mut start("src/fib.c", FIB, "3\n");
    assert!(debugger.lines_with_code("src/fib.c").is_superset(&[2, 3, 4, 5, 10, 11].into()));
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
fn code_memory_and_labels_are_as_assembled() {
    let text = ".data\nword: .word 0x01020304\n.text\nmain: li $t0, 0x12345678\njr $ra\nend:";
    let debugger = &mut start("a.s", text, "");
    let code: Vec<_> = debugger.code().iter().map(|it| (it.word, it.assembly.number)).collect();
    assert_eq!(code, [(0x3c01_1234, 4), (0x3428_5678, 4), (0x03e0_0008, 5)]);
    let labels: Vec<_> = debugger.labels().map(|it| (&*it.name, it.address)).collect();
    assert_eq!(labels, [("word", 0x1001_0000)]);
    assert_eq!(debugger.memory(0x1001_0000, 2), [Some(4), Some(3)]);
    assert_eq!(debugger.memory(0, 1), [None]);
    ask(debugger, "step");
    assert_eq!(debugger.register(Register::Integer(8)).unwrap().bits, 0x1234_5678);
}
