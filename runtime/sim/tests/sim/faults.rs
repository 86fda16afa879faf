//! Faults, exception handlers and limits.

use std::time::Duration;

use hirc_sim::{Config, FaultKind, Limit, Limits, Options, Outcome, Rules, Source, assemble_by};

use crate::support::{Run, SPIM, build, build_with, output};

fn run(text: &str, limits: Limits) -> Run {
    Run::of(&build(text), Config { limits, ..Config::default() }, "")
}

#[test]
fn each_fault_names_its_cause_and_line() {
    use FaultKind::*;
    let cases = [
        ("nop\nlw $t0, 8($zero)", NullPointer, 2, "load from address 0x00000008: a null pointer"),
        (
            "nop\nsw $t0, 0x20000000",
            BadAddress,
            2,
            "store to address 0x20000000, where there is no memory",
        ),
        ("x: nop\nlw $t0, x", BadAddress, 2, "in the text segment"),
        ("x: .word 0\nlw $t0, x\nsw $t0, x", BadAddress, 3, "in the text segment"),
        ("nop\nlh $t0, 1($gp)", Unaligned, 2, "not a multiple of 2"),
        (
            "li $t0, 0x7fffffff\naddi $t0, $t0, 1",
            Overflow,
            2,
            "2147483647 + 1 does not fit in 32 bits (`addiu` wraps)",
        ),
        ("li $t0, 65536\nmulo $t0, $t0, $t0", Overflow, 2, "multiplication"),
        ("nop\ndiv $t0, $t1, $t2", DivisionByZero, 2, "division by zero"),
        ("nop\nteq $t0, $zero, 7", DivisionByZero, 2, "division by zero"),
        ("tnei $t0, 0\ntlti $t0, 1", Trap, 2, "`tlti`"),
        ("nop\nbreak 3", Break, 2, "code 3"),
        ("nop\n.word -1", IllegalInstruction, 2, "0xffffffff"),
        ("li $v0, 99\nsyscall", BadSystemCall, 2, "no system call 99"),
        ("li $v0, 4\nsyscall", NullPointer, 2, "load from address 0x00000000"),
        ("nop\njr $ra", BadJump, 2, "nothing called this code"),
        ("li $t9, 0x00400002\njr $t9\nnop", BadJump, 2, "it came from `$t9`"),
        ("li $t9, 0x00400100\njr $t9\nnop", BadJump, 2, "no instruction"),
        ("nop\njalr $t0", NullPointer, 2, "jump to address 0x00000000"),
        (".set noreorder\nx: b x\nlw $t0, 0($zero)", NullPointer, 3, "null"),
        (
            "main: jal f\njr $ra\nf: nop\nloop: nop",
            RanOffEnd,
            4,
            "ran off the end of `f`, which has no `jr $ra`",
        ),
        ("f: addi $sp, $sp, -8\nsw $ra, ($sp)\njal f", StackOverflow, 2, "past 1024 KiB"),
    ];
    for (text, kind, line, words) in cases {
        let fault = run(text, Limits { stack: 1 << 20, ..Limits::default() }).fault();
        assert_eq!(
            (fault.kind, build(text).location(fault.pc).unwrap().line),
            (kind, line),
            "{text}"
        );
        assert!(fault.message.contains(words), "{text}: {}", fault.message);
    }
}

#[test]
fn a_fault_lists_the_calls_in_progress() {
    let text = "main: jal done\njal f\nf: la $t9, g\n.set noreorder\njalr $t9\nnop\n.set reorder\ng: break\ndone: jr $ra";
    let (program, fault) = (build(text), run(text, Limits::default()).fault());
    let place = |&pc: &u32| {
        (program.function_at(pc).unwrap().name.as_str(), program.location(pc).unwrap().line)
    };
    assert_eq!(fault.calls.iter().map(place).collect::<Vec<_>>(), [("f", 5), ("main", 2)]);
}

#[test]
fn calls_that_never_return_are_counted_but_not_all_kept() {
    let fault =
        run("li $t0, 3000000\nf: subi $t0, $t0, 1\nteqi $t0, 0\njal f", Limits::default()).fault();
    assert_eq!((fault.depth, fault.calls.len()), (2_999_999, 256));
}

#[test]
fn running_off_the_end_is_an_exit_in_mars_only() {
    let run = run("nop\nnop", Limits::default());
    assert_eq!((run.outcome, run.steps), (Outcome::Exit(0), 3));
    assert_eq!(output("jal finish\nbreak\nfinish:"), "");
    assert_eq!(
        Run::of(&build_with("main: nop", &SPIM), Config::default(), "").fault().kind,
        FaultKind::RanOffEnd
    );
}

#[test]
fn a_handler_sees_the_cause_and_can_go_on() {
    let text = "li $t0, 0x7fffffff\nadd $t0, $t0, $t0\nlw $t1, 1\nsw $t1, 2\nteq $t0, $t0\nbreak\nli $v0, 99\nsyscall\nshow $t0\n\
        .kdata\nsaved: .word 0\n.ktext 0x80000180\nmfc0 $k0, $13\nsrl $k0, $k0, 2\nsw $k0, saved\nlw $k0, saved\nshow $k0\n\
        mfc0 $k0, $8\nshow $k0\nmfc0 $k0, $14\naddiu $k0, $k0, 4\nmtc0 $k0, $14\neret";
    assert_eq!(output(text), "12 0 4 1 5 2 13 2 9 2 8 2 2147483647 ");
}

#[test]
fn a_fault_in_the_handler_ends_the_run() {
    assert_eq!(
        run("break\n.ktext 0x80000180\nlw $t0, 0", Limits::default()).fault().kind,
        FaultKind::NullPointer
    );
}

#[test]
fn the_step_limit_is_exact() {
    let text = "li $t0, 5000\nloop: addiu $t0, $t0, -1\nbnez $t0, loop\nnop\nli $v0, 10\nsyscall";
    for (delay_slots, total) in [(false, 10_004), (true, 15_003)] {
        let program = build_with(text, &Options { delay_slots, ..Options::default() });
        for limit in [0, 1, 2, 3, 4, 4001, total - 1, total] {
            let limits = Limits { steps: Some(limit), ..Limits::default() };
            let run = Run::of(&program, Config { limits, ..Config::default() }, "");
            let expected =
                if limit == total { Outcome::Exit(0) } else { Outcome::Limit(Limit::Steps(limit)) };
            assert_eq!((run.outcome, run.steps), (expected, limit));
        }
    }
}

#[test]
fn output_is_cut_at_its_limit() {
    let run = run(
        "li $a0, 123\nli $v0, 1\nloop: syscall\nj loop",
        Limits { output: Some(7), ..Limits::default() },
    );
    assert_eq!((run.outcome, run.output.as_str()), (Outcome::Limit(Limit::Output(7)), "1231231"));
}

#[test]
fn the_heap_and_the_stack_both_count_as_memory() {
    for text in [
        "li $a0, 4096\nloop: li $v0, 9\nsyscall\nj loop",
        "loop: sw $zero, ($sp)\naddi $sp, $sp, -4\nj loop",
    ] {
        assert_eq!(
            run(text, Limits { memory: 1 << 20, ..Limits::default() }).outcome,
            Outcome::Limit(Limit::Memory(1 << 20))
        );
    }
}

#[test]
fn loops_and_sleeps_stop_at_the_time_limit() {
    let time = Duration::from_millis(20);
    for text in ["loop: j loop", "li $a0, 100000000\nli $v0, 32\nsyscall"] {
        let limits = Limits { time: Some(time), steps: Some(u64::MAX), ..Limits::default() };
        assert_eq!(run(text, limits).outcome, Outcome::Limit(Limit::Time(time)));
    }
}

#[test]
fn a_run_may_pass_the_last_word_of_memory() {
    let mut rules = Rules::default();
    rules.self_modifying = true;
    // A `nop`, a `break` and a `jalr $zero`.
    for word in [0, 0xd, 0xf809] {
        let text = format!("li $t0, -4\nli $t1, {word}\nsw $t1, ($t0)\njr $t0");
        let program =
            assemble_by(&[Source::new("test.s", text)], &Options::default(), rules).unwrap();
        Run::of(&program, Config::default(), "").fault();
    }
}
