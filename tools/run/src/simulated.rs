//! A run on the simulator, which knows only addresses. Here they become the user's lines.

use std::sync::Arc;

use hirc_build::Linked;
use hirc_host::{Ending, Host, Machine, Pause};
use hirc_sim::{Class, Fault, Register, Setup, Simulator};
use hirc_support::asm::ERROR_LABEL;

use crate::{Finding, Options, Place, Profile, Report, Stats};

pub struct Simulated {
    linked: Arc<Linked>,
    pub simulator: Simulator,
    failure: Option<Failure>,
}

/// A compiled check has failed. The program goes on to report that by itself, and to exit.
struct Failure {
    place: u32,
    /// The addresses of the two parts of its cause.
    cause: [u32; 2],
    /// The addresses of the innermost calls in progress, innermost first.
    calls: Vec<u32>,
}

impl Machine for Simulated {
    fn run(&mut self, budget: u64) -> Pause {
        match self.simulator.run(budget) {
            Pause::Breakpoint => {
                let read = |name| Register::named(name).map_or(0, |it| self.simulator.register(it));
                let calls =
                    self.simulator.calls().take(Fault::MAX_CALLS).map(|call| call.site).collect();
                self.failure =
                    Some(Failure { place: read("s0"), cause: [read("a1"), read("v0")], calls });
                Pause::Budget
            }
            pause => pause,
        }
    }

    fn host(&mut self) -> &mut Host {
        self.simulator.host()
    }

    fn slice(&mut self) -> u64 {
        self.simulator.slice()
    }
}

impl Options {
    /// The simulator's share of these options.
    pub fn setup(&self, linked: &Linked) -> Setup {
        let mut setup = Setup::default();
        setup.accelerator = self.accelerator;
        (setup.arguments, setup.keep_callers) = (self.arguments.clone(), self.keep_callers);
        setup.watched_calls = self.watched_calls.clone();
        (setup.profile, setup.trace) = (self.stats || self.profile, self.trace);
        self.set_up_checks(linked, &mut setup);
        setup
    }
}

impl Simulated {
    pub fn new(linked: Arc<Linked>, options: &Options, host: Host) -> Simulated {
        let mut simulator = Simulator::new(linked.program.clone(), &options.setup(&linked), host);
        if let Some(address) = linked.program.address_of(ERROR_LABEL) {
            simulator.set_breakpoint(address, true);
        }
        Simulated { linked, simulator, failure: None }
    }

    /// The cause and place of the check that failed, if one did. If the program has named a line of
    /// the library, this adds the user's calls, and the place is the first of those.
    fn told_fault(&self) -> Option<(Ending, Place, Vec<Place>)> {
        let Failure { place, cause, calls } = self.failure.as_ref()?;
        let loc = self.linked.listing.as_ref()?.place(*place)?;
        let string = |&start: &u32| {
            (start..u32::MAX).map_while(|at| self.simulator.byte(at).filter(|&byte| byte != 0))
        };
        let cause: Vec<u8> = cause.iter().flat_map(string).collect();
        let fault = Ending::Fault(String::from_utf8_lossy(&cause).trim_end().into());
        let place = Place::new(self.linked.build.sources.file(loc.file).name(), loc.line);
        let calls = calls.iter().copied().filter(|_| self.linked.is_library(loc));
        let callers: Vec<_> = places(&self.linked, calls).collect();
        Some((fault, callers.first().cloned().unwrap_or(place), callers))
    }

    pub fn report(&self, ending: Ending, options: &Options) -> Report {
        let told = self.told_fault().filter(|_| ending == Ending::Exit(Ending::FAULT_STATUS));
        let report = Report::of_simulator(&self.linked, &self.simulator, ending, options);
        match told {
            Some((ending, place, callers)) => {
                Report { ending, place, callers, is_told: true, ..report }
            }
            None => report,
        }
    }
}

impl Report {
    /// What happened on a simulator that someone else drives, such as the debugger.
    pub fn of_simulator(
        linked: &Linked,
        simulator: &Simulator,
        ending: Ending,
        options: &Options,
    ) -> Report {
        let sites = simulator.calls().map(|call| call.site);
        let mut report =
            Report::new(ending, place(linked, [simulator.pc()].into_iter().chain(sites)));
        if let Some(fault) = simulator.fault() {
            let pcs = || [fault.pc].into_iter().chain(fault.calls.iter().copied());
            report.place = place(linked, pcs());
            report.callers = places(linked, pcs()).skip(1).collect();
            report.further_calls = fault.depth - fault.calls.len();
        }
        report.findings = Finding::since(linked, simulator, [0, 0]);
        if let Some(counted) = simulator.profile() {
            report.profile = options.profile.then(|| Profile::new(linked, &counted));
            report.stats = options.stats.then(|| Stats {
                instructions: simulator.steps(),
                cost: Some(counted.cost(&options.weights)),
                counts: Class::ALL.map(|class| (class.name().into(), counted.count(class))).into(),
            });
        }
        report
    }
}

/// The lines of those of these instructions that the user wrote.
pub fn places(linked: &Linked, pcs: impl IntoIterator<Item = u32>) -> impl Iterator<Item = Place> {
    let lines = pcs.into_iter().filter_map(|pc| linked.user_line(pc));
    lines.map(|(file, line)| Place::new(file, line))
}

pub fn place(linked: &Linked, pcs: impl IntoIterator<Item = u32>) -> Place {
    places(linked, pcs).next().unwrap_or_else(|| Place::whole(linked.build.name()))
}
