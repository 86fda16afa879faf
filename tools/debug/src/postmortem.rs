//! The values of expressions at the end of a run that no debugger was steering.
//!
//! Registers, labels and globals are read as the run left them. A function's variables may be gone by
//! then, so for those the run is replayed to the last moment in the user's own code.

use std::sync::Arc;

use hirc_build::Linked;
use hirc_host::{Ending, Host, Limits, Machine, UNLIMITED};
use hirc_sim::{Setup, Simulator, Snapshot};

use crate::command::Style;
use crate::error::{Error, Result};
use crate::evaluate::Context;
use crate::event::Reading;
use crate::map::Map;
use crate::parse::split_style;
use crate::search::Search;
use crate::syntax;
use crate::timeline::{EVERY_STEP, Timeline};
use crate::variables::Scope;

/// No function is at this address, so only the names of the whole program are visible there.
const NOWHERE: u32 = 0;
/// Variables are looked for in this many of the innermost calls.
const MAX_FRAMES: usize = 2048;

pub struct Postmortem {
    map: Map,
    wanted: Vec<Wanted>,
    /// The start of the run, if it may have to be replayed.
    start: Option<Snapshot>,
}

struct Wanted {
    style: Style,
    text: String,
    is_local: bool,
}

impl Postmortem {
    pub fn new(linked: Arc<Linked>) -> Self {
        Self { map: Map::new(linked), wanted: Vec::new(), start: None }
    }

    /// Asks for `[/FORMAT] EXPRESSION`. It is refused if no run could give it a value.
    pub fn add(&mut self, text: &str) -> Result<()> {
        let (style, text) = split_style(text.trim())?;
        let (map, host) = (&self.map, Host::new(Limits::DEFAULT));
        let machine = &Simulator::new(map.linked.program.clone(), &Setup::default(), host);
        let mut scopes: Vec<_> = map
            .instructions()
            .filter(|(_, spot)| spot.function.is_some() && spot.stop().is_some())
            .collect();
        scopes.dedup_by_key(|(_, spot)| (spot.function, spot.line));
        let mut refusals = Vec::new();
        for pc in [NOWHERE].into_iter().chain(scopes.iter().map(|&(pc, _)| pc)) {
            match (Context { map, machine, frame: 0 }).reading(style, text, Scope { map, pc }) {
                // These depend on the values, which are not yet those of the end.
                Ok(_)
                | Err(
                    Error::NoMemory(_)
                    | Error::NoInstruction(_)
                    | Error::Arithmetic(_)
                    | Error::Unsettled,
                ) => {
                    self.wanted.push(Wanted { style, text: text.into(), is_local: pc != NOWHERE });
                    return Ok(());
                }
                Err(error) => refusals.push(error),
            }
        }
        // The best refusal comes from a scope that knows the names, or nearly.
        let vagueness = |error: &Error| match error {
            Error::Unknown { what, nearest, .. } if *what != "field" => {
                1 + u8::from(nearest.is_none())
            }
            _ => 0,
        };
        refusals.into_iter().min_by_key(vagueness).map_or(Ok(()), Err)
    }

    /// Whether the run must [keep its callers](Setup::keep_callers).
    pub fn has_locals(&self) -> bool {
        self.wanted.iter().any(|wanted| wanted.is_local)
    }

    /// Takes note of a run that is about to start.
    pub fn begin(&mut self, machine: &mut Simulator) {
        self.start = self.has_locals().then(|| machine.snapshot(None));
    }

    /// The values, once the run is over.
    pub fn read(&self, machine: Simulator) -> Vec<Reading> {
        let context = Context { map: &self.map, machine: &machine, frame: 0 };
        let read = |wanted: &Wanted| wanted.read(context, NOWHERE);
        let mut readings: Vec<_> = self.wanted.iter().map(read).collect();
        let Some(start) = &self.start else { return readings };
        let machine = &self.last_user_moment(machine, start);
        for (wanted, reading) in self.wanted.iter().zip(&mut readings).filter(|(it, _)| it.is_local)
        {
            let frames = (0..MAX_FRAMES).map(|frame| Context { map: &self.map, machine, frame });
            let knows = |it: &Context| syntax::parse(&wanted.text, it.scope()).is_ok();
            match frames.take_while(|it| it.pc().is_some()).find(knows) {
                Some(context) => *reading = wanted.read(context, context.scope().pc),
                None => reading.value = Err(Error::OutOfScope),
            }
        }
        readings
    }

    fn last_user_moment(&self, mut machine: Simulator, start: &Snapshot) -> Simulator {
        let is_users = |machine: &Simulator| self.map.spot(machine.pc()).stop().is_some();
        if is_users(&machine) {
            return machine;
        }
        let is_failure = machine.ending() == Some(&Ending::Exit(Ending::FAULT_STATUS));
        let end = machine.steps();
        machine.restore(start);
        let mut timeline = Timeline::new(machine);
        // The first replay makes the checkpoints that the search needs.
        go_to(&mut timeline, end.saturating_sub(1));
        let last = timeline.now();
        let mut search = Search::new(&mut timeline, 0, last);
        let mut step = loop {
            catch_up(&mut timeline);
            let found = is_users(&timeline.machine).then(|| timeline.now());
            if let Some(step) = search.turn(&mut timeline, found, EVERY_STEP, UNLIMITED) {
                break step.unwrap_or(0);
            }
        };
        let next = go_to(&mut timeline, step + 1);
        let depth = timeline.machine.depth();
        let mut pc = go_to(&mut timeline, step);
        // A failed check branches to a few instructions that overwrite registers for its message, and
        // then jump to a run-time routine. The variables are in place at the branch.
        let failed_check =
            is_failure && self.map.spot(next).line.is_none() && depth == timeline.machine.depth();
        while failed_check && step > 0 {
            step -= 1;
            let later = std::mem::replace(&mut pc, go_to(&mut timeline, step));
            if later != pc + 4 {
                break;
            }
        }
        timeline.machine
    }
}

fn catch_up(timeline: &mut Timeline) {
    // A run that is traced would write its trace again.
    timeline.machine.host().take_written();
    while timeline.catch_up(UNLIMITED) {
        timeline.machine.host().take_written();
    }
}

/// Goes to a step, and gives the address of the instruction that is next there.
fn go_to(timeline: &mut Timeline, step: u64) -> u32 {
    timeline.seek(step);
    catch_up(timeline);
    timeline.machine.pc()
}

impl Wanted {
    fn read(&self, context: Context, pc: u32) -> Reading {
        let reading = context.reading(self.style, &self.text, Scope { map: context.map, pc });
        Reading { name: self.text.clone(), value: reading.and_then(|reading| reading.value) }
    }
}
