//! One program on two simulators, of which one translates.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use hirc_host::{Host, Machine, Pause};
use hirc_jit::{Jit, Policy, Totals};
use hirc_sim::{Call, Fault, Options, Register, Setup, Simulator, Source};
use hirc_sim::{Rules, assemble_by};

pub const EAGER: Policy = Policy { price: 8000, is_eager: true };
/// Takes the same decisions as a real run, but within a few thousand steps.
pub const HASTY: Policy = Policy { price: 2, is_eager: false };

/// All that can be seen of a simulator, but for its memory.
#[derive(Debug, PartialEq)]
struct Seen {
    pause: Pause,
    steps: u64,
    registers: Vec<(Register, u32)>,
    calls: Vec<Call>,
    fault: Option<Fault>,
    output: Vec<u8>,
    profile: Option<Vec<(u32, u64)>>,
}

pub struct Twins {
    /// The interpreter, and the one that translates.
    pub simulators: [Simulator; 2],
    totals: Rc<Cell<Totals>>,
    /// What to call the program when they differ.
    name: String,
}

impl Twins {
    pub fn new(
        source: Source,
        options: Options,
        rules: Rules,
        setup: &Setup,
        host: impl Fn() -> Host,
        policy: Policy,
    ) -> Twins {
        let name = format!("{}\n{}", source.name, String::from_utf8_lossy(&source.text));
        let program = assemble_by(&[source], &options, rules)
            .unwrap_or_else(|error| panic!("{name}\n{error}"));
        let (program, jit) = (Arc::new(program), Jit::new(policy));
        let mut simulators = [(); 2].map(|()| Simulator::new(program.clone(), setup, host()));
        let totals = jit.totals();
        simulators[1].accelerate(Box::new(jit));
        Twins { simulators, totals, name }
    }

    pub fn totals(&self) -> Totals {
        self.totals.get()
    }

    pub fn both(&mut self, change: impl FnMut(&mut Simulator)) {
        self.simulators.iter_mut().for_each(change);
    }

    /// Runs both to their next pause, where they must be alike.
    pub fn run(&mut self, budget: u64) -> Pause {
        let [expected, actual] = self.simulators.each_mut().map(|it| Seen {
            pause: it.run(budget),
            steps: it.steps(),
            registers: Register::all().map(|register| (register, it.register(register))).collect(),
            calls: it.calls().collect(),
            fault: it.fault().cloned(),
            output: it.host().take_written().output,
            profile: it.profile().map(|profile| profile.counts().collect()),
        });
        assert_eq!(actual, expected, "in {}", self.name);
        let [interpreted, translated] = &self.simulators;
        assert!(translated.pages().eq(interpreted.pages()), "memory differs in {}", self.name);
        expected.pause
    }
}
