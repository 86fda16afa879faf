//! Random programs, run with random limits, pauses, breakpoints and steps back.
//!
//! `JIT_SEEDS=FIRST..END` chooses the seeds.

use hirc_host::{Host, Limits, Pause};
use hirc_jit::{Policy, Totals};
use hirc_sim::accelerate::TEXT;
use hirc_sim::{Dialect, Options, Register, Rules, Setup, Source};

use crate::generate::{Dice, Generator, POINTERS};
use crate::twins::{EAGER, HASTY, Twins};

const QUICK: std::ops::Range<u64> = 0..60;

/// Far more than a program has steps.
const MOST_PAUSES: u32 = 100_000;

#[test]
fn random_programs_end_as_on_the_interpreter() {
    let seeds = std::env::var("JIT_SEEDS").map_or(QUICK, |text| {
        let (first, end) = text.split_once("..").expect("JIT_SEEDS is FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    });
    let (mut steps, mut translated, mut regions) = (0, 0, 0);
    for seed in seeds {
        // Every program starts translated. Some are translated again with what their runs have shown.
        let (ran, totals) =
            compare(seed, if seed % 4 == 0 { Policy { is_eager: true, ..HASTY } } else { EAGER });
        if seed % 8 == 1 {
            compare(seed, HASTY);
        }
        (steps, translated, regions) =
            (steps + ran, translated + totals.steps, regions + totals.regions);
    }
    println!("{translated} of {steps} steps ran in {regions} translated regions");
    assert!(translated > steps / 4, "too little was translated for this to be a test");
}

/// Returns the steps that the run took, and how much of it was translated.
fn compare(seed: u64, policy: Policy) -> (u64, Totals) {
    let dice = &mut Dice(seed);
    let (length, delay_slots) = (dice.pick(&[10, 20, 30, 50]), dice.one_in(2));
    let source = Source::new(format!("seed {seed}"), Generator::program(dice, length, delay_slots));
    let dialect = dice.pick(&[Dialect::Mars, Dialect::Spim]);
    let options = Options { delay_slots, dialect, ..Options::default() };
    let mut setup = Setup::default();
    (setup.profile, setup.keep_callers) = (dice.one_in(2), dice.one_in(20));
    let steps = Some(dice.pick(&[300, 2000, 8000]) + u64::from(dice.below(100)));
    let limits = Limits { steps, memory: dice.pick(&[3 << 20, 64 << 20]), ..Limits::DEFAULT };
    let mut twins =
        Twins::new(source, options, Rules::default(), &setup, || Host::new(limits), policy);
    let integers = (1..16).map(Register::Integer).chain((0..32).map(Register::Float));
    let values: Vec<_> = integers.map(|register| (register, dice.value())).collect();
    let pointers = POINTERS.map(|(number, address)| (Register::Integer(number), address));
    twins.both(|it| {
        values.iter().chain(&pointers).for_each(|&(register, bits)| it.set_register(register, bits))
    });
    drive(&mut twins, dice, length);
    (twins.simulators[0].steps(), twins.totals())
}

/// Runs to the end. Sometimes it behaves like a debugger on the way.
fn drive(twins: &mut Twins, dice: &mut Dice, length: u32) {
    let mut pranks = if dice.one_in(4) { 8 } else { 0 };
    let mut saved = None;
    for pauses in 0.. {
        let budget = if pranks > 0 || dice.one_in(2) { dice.below(300).into() } else { u64::MAX };
        let pause = twins.run(budget);
        // A program may make any system call by chance, and no input will ever come.
        if matches!(pause, Pause::Ended(_) | Pause::Input) {
            return;
        }
        assert!(pauses < MOST_PAUSES, "the run is stuck at {pause:?}");
        let address = TEXT + 4 * dice.below(length);
        match (pranks, dice.below(4)) {
            (0, _) => continue,
            (1, _) => twins.both(|it| {
                it.set_floor(0);
                (0..length).for_each(|index| it.set_breakpoint(TEXT + 4 * index, false));
            }),
            (_, 0) => twins.both(|it| it.set_breakpoint(address, true)),
            (_, 1) => twins.both(|it| it.set_floor(it.depth())),
            (_, 2) => saved = Some(twins.simulators.each_mut().map(|it| it.snapshot(None))),
            _ => twins
                .simulators
                .iter_mut()
                .zip(saved.iter().flatten())
                .for_each(|(it, saved)| it.restore(saved)),
        }
        pranks -= 1;
    }
}
