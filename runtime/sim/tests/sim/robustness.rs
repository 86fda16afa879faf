//! No text makes the assembler panic, and no program the machine. `PROPTEST_CASES` sets how many are tried.

use std::time::Duration;

use hirc_sim::{Config, Dialect, Limits, MemoryLayout, Options, Rules, Source, assemble_by};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::with_machine;

const SAMPLES: [&str; 2] = [include_str!("../data/console.s"), include_str!("../data/mistakes.s")];

const MNEMONICS: &str = "add addiu subu li li.d la lw sw ld ush ulw l.d sc div rem mulo rol sll ext ins beq ble bgtu beql b j jal \
    jr jalr bgezal syscall break eret teq mtc0 ctc1 mfc1.d c.lt.d bc1t movf madd.d lwxc1 .word .byte .half .8byte .double \
    .asciiz .space .align .balign .text .data .ktext .kdata .sdata .section .previous .globl .weak .extern .comm .set .eqv .macro \
    .end_macro .include .gpword .cprestore x: y: main: 1: x= y= m";
const OPERANDS: &str = "$t0 $zero $sp $ra $v0 $a0 $a1 $31 $f0 $f31 $fcc7 x y m main . 1b 1f 0 1 -1 4 9 31 32 65535 0x00400000 \
    0x7fffffff 0x80000180 0xffffffff 0x8000000000000000 1.5 'a' \"s\\\" \"\\x\" ($gp) ($sp) ( ) , : + - * / % << >> ; %hi %lo %gp_rel %got \
    %p noreorder .debug";

fn soup() -> impl Strategy<Value = Vec<u8>> {
    let words = |text: &'static str| select(text.split_whitespace().collect::<Vec<_>>());
    let line = (words(MNEMONICS), prop::collection::vec(words(OPERANDS), 0..4));
    let line = line.prop_map(|(mnemonic, operands)| format!("{mnemonic} {}\n", operands.join(" ")));
    prop::collection::vec(line, 0..40).prop_map(|lines| lines.concat().into_bytes())
}

fn mutated() -> impl Strategy<Value = Vec<u8>> {
    (select(&SAMPLES[..]), prop::collection::vec(any::<(Index, u8)>(), 1..6)).prop_map(
        |(sample, edits)| {
            let mut text = sample.as_bytes().to_vec();
            edits.into_iter().for_each(|(place, byte)| *place.get_mut(&mut text) = byte);
            text
        },
    )
}

/// Random words as code, with system calls on random arguments among them, and a handler that skips faults.
fn machine_code() -> impl Strategy<Value = Vec<u8>> {
    let argument = || {
        prop_oneof![any::<i32>(), -2..5, Just(0x1000_8000), Just(0x7fff_fffe), Just(0x0040_0000)]
    };
    let call = (0..46, argument(), argument(), argument()).prop_map(|(call, a0, a1, a2)| {
        format!("li $v0, {call}; li $a0, {a0}; li $a1, {a1}; li $a2, {a2}; syscall\n")
    });
    let word = any::<(u32, u32)>()
        .prop_map(|(word, mask)| format!(".word {}\n", word & (mask | 0xfc00_003f)));
    const HANDLER: &str =
        ".ktext 0x80000180\nmfc0 $k0, $14\naddiu $k0, $k0, 4\nmtc0 $k0, $14\neret";
    prop::collection::vec(prop_oneof![4 => word, 1 => call], 1..60)
        .prop_map(|lines| (lines.concat() + HANDLER).into_bytes())
}

/// As often as not, the default rules.
fn rules() -> impl Strategy<Value = Rules> {
    let layouts = [MemoryLayout::Default, MemoryLayout::DataAtZero, MemoryLayout::TextAtZero];
    let other = (any::<[bool; 3]>(), select(layouts.to_vec())).prop_map(|(flags, layout)| {
        let mut rules = Rules::default();
        [rules.strict, rules.self_modifying, rules.for_running] = flags;
        rules.layout = layout;
        rules
    });
    prop_oneof![Just(Rules::default()), other]
}

/// Assembles `text`, dropping the lines that are refused until the rest is a program, and runs that.
fn assemble_and_run(
    mut text: Vec<u8>,
    [is_spim, delay_slots, check, profile]: [bool; 4],
    rules: Rules,
) {
    let dialect = if is_spim { Dialect::Spim } else { Dialect::Mars };
    let options = Options { dialect, delay_slots, ..Options::default() };
    let program = loop {
        let source = Source::new("random.s", text.clone());
        let error = match assemble_by(std::slice::from_ref(&source), &options, rules) {
            Ok(program) => break program,
            Err(error) => error,
        };
        assert!(
            error.diagnostics.iter().all(|diagnostic| text.get(diagnostic.range.clone()).is_some())
        );
        let is_refused =
            |line| error.diagnostics.iter().any(|diagnostic| diagnostic.location.line == line);
        let kept: Vec<_> = (1..)
            .zip(source.lines())
            .filter(|&(line, _)| !is_refused(line))
            .map(|(_, line)| line)
            .collect();
        // No dropping of lines gives SPIM a `main`.
        if rules.strict && text.is_empty() {
            return;
        }
        assert!(kept.len() < source.lines().count(), "{error}");
        text = kept.join(&b'\n');
    };
    let time = Some(Duration::from_millis(2));
    let limits = Limits {
        steps: Some(2000),
        memory: 1 << 22,
        output: Some(1 << 16),
        time,
        ..Limits::default()
    };
    with_machine(
        &program,
        Config { limits, check, profile, ..Config::default() },
        "1\n2.5\nx\n",
        |machine| {
            if check {
                machine.trace(&mut std::io::sink())
            } else {
                machine.run()
            };
            assert!(machine.steps() <= 2001);
            assert!(
                machine.profile().is_none_or(|profile| profile
                    .counts()
                    .map(|(_, count)| count)
                    .sum::<u64>()
                    <= machine.steps())
            );
        },
    );
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn token_soup(text in soup(), flags: [bool; 4], rules in rules()) {
        assemble_and_run(text, flags, rules);
    }

    #[test]
    fn mutated_programs(text in mutated(), flags: [bool; 4], rules in rules()) {
        assemble_and_run(text, flags, rules);
    }

    #[test]
    fn random_machine_code(text in machine_code(), flags: [bool; 4], rules in rules()) {
        assemble_and_run(text, flags, rules);
    }
}
