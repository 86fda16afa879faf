//! Makes a whole machine of a course's processor, by adding the budget, counting and tracing.

use std::collections::BTreeMap;

use hirc_host::{Ending, Host, Pause, Stop};
use hirc_source::Loc;
use rustc_hash::FxHashMap;

/// What to watch as the program runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setup {
    /// Counts the instructions, for [`Machine::counts`].
    pub count: bool,
    /// Gives the host a line for each step, with the machine's state after it.
    pub trace: bool,
}

/// A course's machine.
pub trait Machine: hirc_host::Machine {
    /// The line of the instruction that it last tried to run.
    fn place(&self) -> Loc;

    /// How often each instruction ran, by mnemonic, if [`Setup::count`] asked for that.
    fn counts(&self) -> BTreeMap<String, u64>;
}

pub(crate) type Step<T = ()> = Result<T, Stop>;

/// The registers, memory and instructions of a machine. It always stands before an instruction.
pub(crate) trait Processor {
    /// After [`Stop::NeedsInput`] it must still stand before the same one.
    fn step(&mut self, host: &mut Host) -> Step;

    /// The next instruction's line and mnemonic.
    fn next(&self) -> (Loc, &'static str);

    /// The next instruction, for the trace.
    fn instruction(&self) -> String;

    /// The stack or the registers, for the trace.
    fn state(&self) -> String;
}

/// The cells of a stack for the trace, with the top on the right. A deep stack loses its bottom.
pub(crate) fn show_stack(depth: usize, cell: impl Fn(usize) -> String) -> String {
    const SHOWN: usize = 16;
    let cells: Vec<_> = (depth.saturating_sub(SHOWN)..depth).map(cell).collect();
    format!("[{}{}]", if depth > SHOWN { "... " } else { "" }, cells.join(" "))
}

pub(crate) fn start(
    processor: impl Processor + 'static,
    host: Host,
    setup: Setup,
) -> Box<dyn Machine> {
    let (place, counts) = (Loc::default(), Counts::default());
    Box::new(Run { processor, host, setup, place, steps: 0, counts, ending: None })
}

struct Run<P> {
    processor: P,
    host: Host,
    setup: Setup,
    place: Loc,
    steps: u64,
    counts: Counts,
    ending: Option<Ending>,
}

impl<P: Processor> Run<P> {
    fn step(&mut self) -> Step {
        let mnemonic;
        (self.place, mnemonic) = self.processor.next();
        self.host.limits().check_steps(self.steps)?;
        let traced = self.setup.trace.then(|| self.processor.instruction());
        let result = self.processor.step(&mut self.host);
        if matches!(result, Err(Stop::NeedsInput)) {
            return result;
        }
        self.steps += 1;
        if self.setup.count {
            self.counts.add(mnemonic);
        }
        if let Some(instruction) = traced {
            let (line, state) = (self.place.line, self.processor.state());
            self.host.trace(&format!("{line:>4}: {instruction:<24} {state}"));
        }
        result
    }
}

impl<P: Processor> hirc_host::Machine for Run<P> {
    fn run(&mut self, budget: u64) -> Pause {
        let goal = self.steps.saturating_add(budget);
        while self.ending.is_none() && self.steps < goal {
            if let Some(pause) = self.host.pause() {
                return pause;
            }
            match self.step() {
                Ok(()) => {}
                Err(Stop::NeedsInput) => return Pause::Input,
                Err(Stop::End(ending)) => self.ending = Some(ending),
            }
        }
        self.ending.clone().map_or(Pause::Budget, Pause::Ended)
    }

    fn host(&mut self) -> &mut Host {
        &mut self.host
    }
}

impl<P: Processor> Machine for Run<P> {
    fn place(&self) -> Loc {
        self.place
    }

    fn counts(&self) -> BTreeMap<String, u64> {
        let mut totals = BTreeMap::new();
        for &(mnemonic, count) in self.counts.0.values() {
            *totals.entry(mnemonic.to_string()).or_default() += count;
        }
        totals
    }
}

/// A count for each mnemonic. A step finds its row by the text's address, which is quicker than by the text.
#[derive(Default)]
struct Counts(FxHashMap<(usize, usize), (&'static str, u64)>);

impl Counts {
    #[inline]
    fn add(&mut self, mnemonic: &'static str) {
        self.0.entry((mnemonic.as_ptr().addr(), mnemonic.len())).or_insert((mnemonic, 0)).1 += 1;
    }
}
