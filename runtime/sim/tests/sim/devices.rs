//! The devices and the dialogs. Expected values come from the source of MARS 4.5 and SPIM 9.

use hirc_host::{
    Answer, Ending, Host, Keys, Limits, Machine, Note, Pause, Press, Segments, Signal, Tone,
};
use hirc_sim::{Options, Register, Setup, Simulator};

use crate::support::{SHOW, SPIM, build_with, run_with};

const MARS: Options = Options { dialect: hirc_sim::Dialect::Mars, ..SPIM };
const EXIT: &str = "li $v0, 10; syscall";

/// Copies the keyboard to the display by polling, up to a full stop.
const ECHO: &str = "
    next: lw $t0, 0($s0); andi $t0, $t0, 1; beqz $t0, next; lw $t1, 4($s0)
    wait: lw $t0, 8($s0); andi $t0, $t0, 1; beqz $t0, wait; sw $t1, 12($s0)
    bne $t1, '.', next";

/// `$s0` holds the devices' address. The program exits after `text`.
fn start(text: &str, handler: &str, options: &Options, host: Host) -> Simulator {
    let kernel = if handler.is_empty() { "" } else { ".ktext 0x80000180" };
    let text = format!("{SHOW}main: lui $s0, 0xffff\n{text}\n{EXIT}\n{kernel}\n{handler}");
    Simulator::new(build_with(&text, options).into(), &Setup::default(), host)
}

fn piped(input: &str) -> Host {
    let mut host = Host::new(Limits::DEFAULT).with_devices(Keys::Piped).with_pretended_time();
    host.give_input(input.as_bytes());
    host.end_input();
    host
}

fn finish(simulator: &mut Simulator, budget: u64) -> (Ending, String) {
    let mut output = Vec::new();
    loop {
        let pause = simulator.run(budget);
        output.extend(simulator.host().take_written().output);
        assert!(simulator.steps() < 5_000_000 && pause != Pause::Input);
        if let Pause::Ended(ending) = pause {
            return (ending, String::from_utf8(output).unwrap());
        }
    }
}

/// The output, which must not depend on where the run pauses.
#[track_caller]
fn output(text: &str, handler: &str, options: &Options, input: &str) -> String {
    let [fast, slow] = [1_000_000, 1].map(|budget| {
        let mut simulator = start(text, handler, options, piped(input));
        (finish(&mut simulator, budget), simulator.steps())
    });
    assert_eq!(fast, slow);
    assert_eq!(fast.0.0, Ending::Exit(0));
    fast.0.1
}

#[test]
fn polling_copies_the_keys_to_the_display() {
    assert_eq!(output(ECHO, "", &MARS, "a b\n.unread"), "a b\n.");
    assert_eq!(output(ECHO, "", &SPIM, "a b\n.unread"), "a b\n.");
}

#[test]
fn the_display_loses_a_character_until_the_fifth_instruction() {
    let after = |nops| {
        let text = format!("li $t0, 'x'; sw $t0, 12($s0); {} sw $t0, 12($s0)", "nop;".repeat(nops));
        output(&text, "", &MARS, "")
    };
    assert_eq!([after(3), after(4)], ["x", "xx"]);
}

#[test]
fn keys_leave_the_rest_of_the_input_to_system_calls() {
    let read = "li $v0, 5; syscall; move $t2, $v0; show($t2)";
    assert_eq!(output(&format!("{read}\n{ECHO}\n{read}"), "", &MARS, "12\nok.34\n"), "12 ok.34 ");
}

#[test]
fn each_dialect_has_its_own_cause_for_a_key() {
    let text = "li $t0, 0xff01; mtc0 $t0, $12; li $t0, 2; sw $t0, 0($s0); idle: bne $k1, '.', idle";
    let handler = "mfc0 $k0, $13; show($k0); lw $k1, 4($s0); show($k1); eret";
    assert_eq!(output(text, handler, &MARS, "A."), "256 65 256 46 ");
    assert_eq!(output(text, handler, &SPIM, "A."), "2048 65 2048 46 ");
}

#[test]
fn spim_holds_an_interrupt_until_it_is_allowed() {
    let text = "li $t0, 2; sw $t0, 8($s0); show($k0); li $t0, 0x401; mtc0 $t0, $12; show($k0)";
    let handler = "mfc0 $k0, $13; sw $zero, 8($s0); eret";
    assert_eq!(output(text, handler, &SPIM, ""), "0 1024 ");
}

#[test]
fn an_interrupt_never_splits_a_jump_from_its_delay_slot() {
    let text = "li $t0, 1; sb $t0, 19($s0); li $t1, 100
        again: addiu $t1, $t1, -1; bnez $t1, again; addiu $t2, $t2, 1; show($t2)";
    let options = Options { delay_slots: true, ..MARS };
    assert_eq!(output(text, "eret", &options, ""), "100 ");
}

#[test]
fn the_timer_interrupts_when_count_reaches_compare() {
    let text = "li $t0, 3; mtc0 $t0, $11; li $t0, 0x8001; mtc0 $t0, $12; idle: beqz $k1, idle";
    let handler = "mfc0 $k0, $13; mfc0 $k1, $9; show($k0); show($k1); mtc0 $zero, $11; eret";
    assert_eq!(output(text, handler, &SPIM, ""), "32768 3 ");
}

#[test]
fn the_counter_counts_only_the_users_instructions() {
    let text = format!("li $t0, 1; sb $t0, 19($s0); {}", "addiu $t1, $t1, 1;".repeat(95));
    let handler = "mfc0 $k0, $13; show($k0); show($t1); eret";
    assert_eq!(output(&text, handler, &MARS, ""), "1024 29 1024 59 1024 89 ");
}

#[test]
fn the_keypad_is_scanned_by_rows_and_the_digits_are_printed() {
    let text = "li $t0, 0x80; sb $t0, 18($s0); idle: bne $k1, 0x88, idle
        li $t0, 0xdb; sb $t0, 16($s0); li $t0, 0x49; sb $t0, 17($s0)";
    let handler = "li $k0, 1
        row: sb $k0, 18($s0); lbu $k1, 20($s0); sll $k0, $k0, 1; beqz $k1, row
        show($k1); li $k0, 0x80; sb $k0, 18($s0); eret";
    let shown = "65 65 20 136 digits: [ 2.]\ndigits: [<0x49>2.]\n";
    assert_eq!(output(text, handler, &MARS, "22 8\nf"), shown);
}

#[test]
fn hopeless_waits_are_faults() {
    let fault = |text| finish(&mut start(text, "", &MARS, piped("a")), 1000).0;
    assert_eq!(
        fault(ECHO),
        Ending::Fault("the program waits for a key, but the input has ended".into())
    );
    let cause = "an interrupt came, but there is no handler at 0x80000180";
    assert_eq!(fault("li $t0, 2; sw $t0, 0($s0); idle: b idle"), Ending::Fault(cause.into()));
}

#[test]
fn a_rewound_run_gets_its_keys_at_the_same_steps() {
    let host = Host::new(Limits::DEFAULT).with_devices(Keys::Pressed);
    let mut simulator = start(ECHO, "", &MARS, host);
    let beginning = simulator.snapshot(None);
    for key in *b"ab." {
        let later = simulator.steps() + 25_000;
        while simulator.steps() < later {
            simulator.run(777);
        }
        simulator.host().press(Press::Key(key));
    }
    assert_eq!(finish(&mut simulator, 1000), (Ending::Exit(0), "ab.".into()));
    let steps = simulator.steps();
    simulator.restore(&beginning);
    assert_eq!(finish(&mut simulator, 100_000), (Ending::Exit(0), String::new()));
    assert_eq!(simulator.steps(), steps);
}

#[test]
fn a_panel_gets_signals_and_questions_in_place_of_text() {
    let text = ".data; text: .asciiz \"Sure?\"; .text
        li $t0, 0x00300207; sw $t0, 12($s0); li $t0, 6; sb $t0, 17($s0)
        li $a0, 200; li $a1, 50; li $a2, 3; li $a3, 9; li $v0, 31; syscall
        la $a0, text; li $a1, 2; li $v0, 55; syscall; li $v0, 50; syscall";
    let mut simulator = start(text, "", &MARS, piped("").with_panel());
    while simulator.run(100) != Pause::Input {}
    let signals = [
        Signal::MoveCursor { column: 3, row: 2 },
        Signal::Digits([Segments(6), Segments(0)]),
        Signal::Note(Note { pitch: 60, milliseconds: 50, instrument: 3, volume: 9 }),
        Signal::Message(Tone::Warning, "Sure?".into()),
    ];
    assert_eq!(simulator.host().take_signals(), signals);
    assert_eq!(simulator.host().question().unwrap().text, "Sure?");
    simulator.host().answer(Answer::No);
    assert_eq!(finish(&mut simulator, 100), (Ending::Exit(0), String::new()));
    assert_eq!(simulator.register(Register::Integer(4)), 1);
}

#[test]
fn dialogs_give_the_status_codes_of_mars() {
    let ask = |call: u32, input: &str| {
        let text = format!(
            ".data; q: .asciiz \"Q\"; room: .asciiz \"------\"; .text
            main: la $a0, q; la $a1, room; li $a2, 4; li $v0, {call}; syscall
            move $t0, $a0; move $t1, $a1"
        );
        let shown = match call {
            50 => "show($t0)",
            51 => "show($t0); show($t1)",
            52 => "mov.s $f12, $f0; li $v0, 2; syscall; show($t1)",
            53 => "mov.d $f12, $f0; li $v0, 3; syscall; show($t1)",
            _ => "la $a0, room; li $v0, 4; syscall; show($t1)",
        };
        let output = run_with(&format!("{text}\n{shown}\n{EXIT}"), &MARS, input).success();
        output.split_once('\n').unwrap().1.to_owned()
    };
    let confirm = ["Yes\n", "n\n", "c\n", ""].map(|input| ask(50, input));
    assert_eq!(confirm, ["0 ", "1 ", "2 ", "2 "]);
    let integer = ["-7\n", "1.5\n", "", "\n"].map(|input| ask(51, input));
    assert_eq!(integer, ["-7 0 ", "0 -1 ", "0 -2 ", "0 -3 "]);
    assert_eq!(
        [ask(52, "1.5\n"), ask(53, " 2e3\n"), ask(53, "x\n")],
        ["1.50 ", "2000.00 ", "0.0-1 "]
    );
    let string = ["ab\n", "abc\n", "abcd\n", "\n"].map(|input| ask(54, input));
    assert_eq!(string, ["ab\n0 ", "abc0 ", "abc-4 ", "-------3 "]);
}

#[test]
fn message_dialogs_are_lines() {
    let text = ".data; m: .asciiz \"is \"; .text
        main: la $a0, m; li $a1, -5; li $v0, 55; syscall; li $v0, 56; syscall
        li.s $f12, 0.5; li $v0, 57; syscall; li.d $f12, 1.0e10; li $v0, 58; syscall
        move $a1, $a0; li $v0, 59; syscall; jr $ra";
    assert_eq!(run_with(text, &MARS, "").success(), "is \nis -5\nis 0.5\nis 1.0E10\nis is \n");
}
