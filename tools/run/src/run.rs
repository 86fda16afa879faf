//! One interface to the simulator, the VM and the courses' machines.

use std::collections::BTreeMap;
use std::sync::Arc;

use hirc_build::{Build, Error, Linked, Result};
use hirc_host::{Ending, Host, Machine, Pause};
use hirc_sim::accelerate::NewAccelerator;
use hirc_sim::{Simulator, Weights};
use hirc_source::Loc;
use hirc_vm::Vm;

use crate::simulated::Simulated;
use crate::{Check, Place, Report, Stats};

/// How to run. A machine ignores what it cannot do.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The program's arguments.
    pub arguments: Vec<String>,
    /// Counts instructions, even where that takes time.
    pub stats: bool,
    pub weights: Weights,
    pub profile: bool,
    /// The kinds of mistake to look for. Most need C to be built for them: see [`Check::need_checked_build`].
    pub checks: Vec<Check>,
    /// The system calls that the simulator notes.
    pub watched_calls: Vec<u32>,
    pub trace: bool,
    /// Keeps the registers of the calls in progress, so that their variables can be read.
    pub keep_callers: bool,
    /// What runs the simulator's hot code faster than its interpreter.
    pub accelerator: Option<NewAccelerator>,
}

/// A program that is ready for one machine. It can be run any number of times, also at once.
#[derive(Clone)]
pub enum Runnable {
    /// For the HIR virtual machine, or a course's own machine.
    Vm(Arc<Build>),
    Simulator(Arc<Linked>),
}

impl Runnable {
    pub fn on_vm(build: Arc<Build>) -> Result<Runnable> {
        build.need_main()?;
        if !build.assembly.is_empty() {
            return Err(Error::usage("the VM cannot run assembly"));
        }
        Ok(Runnable::Vm(build))
    }

    pub fn on_simulator(build: Arc<Build>) -> Result<Runnable> {
        build.need_main()?;
        Ok(Runnable::Simulator(Linked::new(build)?.into()))
    }

    /// A run that is about to take its first step.
    pub fn start(&self, options: &Options, host: Host) -> Run {
        let Options { stats: count, trace, .. } = *options;
        let machine = match self {
            Runnable::Simulator(linked) => {
                Running::Simulator(Box::new(Simulated::new(linked.clone(), options, host)))
            }
            Runnable::Vm(build) => match &build.course {
                Some((_, program)) => Running::Course(
                    program.start(host, hirc_courses::Setup { count, trace }),
                    build.clone(),
                ),
                None => {
                    let hir = build.hir.clone().expect("a build without assembly has HIR");
                    let vm = Vm::new(hir, hirc_vm::Setup { count, trace }, host);
                    let vm = vm.with_arguments(options.arguments.clone());
                    Running::Vm(Box::new(vm), build.clone())
                }
            },
        };
        Run { machine, options: options.clone() }
    }
}

/// One run of a program.
pub struct Run {
    machine: Running,
    options: Options,
}

enum Running {
    Simulator(Box<Simulated>),
    Vm(Box<Vm>, Arc<Build>),
    Course(Box<dyn hirc_courses::Machine>, Arc<Build>),
}

impl Run {
    fn machine(&mut self) -> &mut dyn Machine {
        match &mut self.machine {
            Running::Simulator(simulated) => &mut **simulated,
            Running::Vm(vm, _) => &mut **vm,
            Running::Course(machine, _) => &mut **machine,
        }
    }

    /// The simulator, if that is what it runs on.
    pub fn simulator(&mut self) -> Option<&mut Simulator> {
        if let Running::Simulator(it) = &mut self.machine { Some(&mut it.simulator) } else { None }
    }

    pub fn into_simulator(self) -> Option<Simulator> {
        if let Running::Simulator(it) = self.machine { Some(it.simulator) } else { None }
    }

    /// What happened, given the ending that the machine or its driver came to.
    pub fn report(&self, ending: Ending) -> Report {
        let interpreted = |build: &Build, loc: Loc, counts: BTreeMap<String, u64>| {
            let place = match loc.line {
                0 => Place::whole(build.name()),
                line => Place::new(build.sources.file(loc.file).name(), line),
            };
            let instructions = counts.values().sum();
            let stats = Stats { instructions, cost: None, counts: counts.into_iter().collect() };
            Report {
                stats: self.options.stats.then_some(stats),
                ..Report::new(ending.clone(), place)
            }
        };
        match &self.machine {
            Running::Simulator(simulated) => simulated.report(ending, &self.options),
            Running::Vm(vm, build) => interpreted(build, vm.place(), vm.counts()),
            Running::Course(machine, build) => {
                interpreted(build, machine.place(), machine.counts())
            }
        }
    }
}

impl Machine for Run {
    fn run(&mut self, budget: u64) -> Pause {
        self.machine().run(budget)
    }

    fn host(&mut self) -> &mut Host {
        self.machine().host()
    }

    fn slice(&mut self) -> u64 {
        self.machine().slice()
    }
}
