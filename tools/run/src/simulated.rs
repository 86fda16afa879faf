//! A run on the simulator, which knows only addresses. Here they become the user's lines.

use std::sync::Arc;

use hirc_build::Linked;
use hirc_host::{Ending, Host, Machine, Pause};
use hirc_sim::{Class, Setup, Simulator};

use crate::{Finding, Options, Place, Profile, Report, Stats};

pub struct Simulated {
    linked: Arc<Linked>,
    simulator: Simulator,
}

impl Machine for Simulated {
    fn run(&mut self, budget: u64) -> Pause {
        self.simulator.run(budget)
    }

    fn host(&mut self) -> &mut Host {
        self.simulator.host()
    }
}

impl Options {
    /// The simulator's share of these options.
    pub fn setup(&self) -> Setup {
        let mut setup = Setup::default();
        setup.arguments = self.arguments.clone();
        (setup.profile, setup.check, setup.trace) =
            (self.stats || self.profile, self.check, self.trace);
        setup
    }
}

impl Simulated {
    pub fn new(linked: Arc<Linked>, options: &Options, host: Host) -> Simulated {
        let simulator = Simulator::new(linked.program.clone(), &options.setup(), host);
        Simulated { linked, simulator }
    }

    /// The lines of those of these instructions that the user wrote.
    fn places(&self, pcs: impl IntoIterator<Item = u32>) -> impl Iterator<Item = Place> {
        let lines = pcs.into_iter().filter_map(|pc| self.linked.user_line(pc));
        lines.map(|(file, line)| Place::new(file, line))
    }

    fn place(&self, pcs: impl IntoIterator<Item = u32>) -> Place {
        self.places(pcs).next().unwrap_or_else(|| Place::whole(self.linked.build.name()))
    }

    pub fn report(&self, ending: Ending, options: &Options) -> Report {
        let simulator = &self.simulator;
        let sites = simulator.calls().map(|call| call.site);
        let mut report = Report::new(ending, self.place([simulator.pc()].into_iter().chain(sites)));
        if let Some(fault) = simulator.fault() {
            let pcs = || [fault.pc].into_iter().chain(fault.calls.iter().copied());
            report.place = self.place(pcs());
            report.callers = self.places(pcs()).skip(1).collect();
            report.further_calls = fault.depth - fault.calls.len();
        }
        report.findings.extend(simulator.findings().iter().map(|finding| Finding {
            kind: finding.kind,
            message: finding.message.clone(),
            place: self.place([finding.pc]),
        }));
        if let Some(counted) = simulator.profile() {
            report.profile = options.profile.then(|| Profile::new(&self.linked, &counted));
            report.stats = options.stats.then(|| Stats {
                instructions: simulator.steps(),
                cost: Some(counted.cost(&options.weights)),
                counts: Class::ALL.map(|class| (class.name().into(), counted.count(class))).into(),
            });
        }
        report
    }
}
