//! The commands that run the program. Each only sets out, and goes on a little at every poll.

use hirc_host::{Ending, Pause, Written};
use hirc_run::Finding;

use super::Debugger;
use crate::advance::Advance;
use crate::command::{Direction, Motion};
use crate::debuggee::{Debuggee, Position};
use crate::error::{Error, Result};
use crate::evaluate::Context;
use crate::event::{Event, Reason};
use crate::points::Entry;
use crate::retreat::Retreat;

/// The status of `abort`, and so of a failed `assert`.
const ABORT_STATUS: u8 = 134;
/// How many frames of the library are passed over, at most, to find one that the user wrote.
const MAX_LIBRARY_FRAMES: usize = 100;

/// A motion, with its repetitions.
pub struct Journey {
    motion: Motion,
    direction: Direction,
    leg: Leg,
    /// How many more legs follow this one.
    repeats: usize,
    /// Where it started, unless that was the start of the run.
    from: Option<Position>,
    /// Where the selected frame was, if it is being run to its return.
    returning: Option<u32>,
}

enum Leg {
    Forward(Advance),
    Backward(Retreat),
    Over(Reason),
}

impl Leg {
    fn new(debuggee: &mut Debuggee, motion: Motion, direction: Direction, frame: usize) -> Leg {
        let selected = debuggee.position().depth - frame;
        match direction {
            Direction::Forward => Leg::Forward(Advance::new(debuggee, motion, selected)),
            Direction::Backward => Leg::Backward(Retreat::new(debuggee, motion, selected)),
        }
    }
}

impl Debugger {
    /// The next event, or `None` when the debugger is ready for a command. If a motion is under way,
    /// it goes on for about as long as `budget` instructions take at full speed.
    pub fn poll(&mut self, budget: u64) -> Option<Event> {
        if self.events.is_empty()
            && let Some(journey) = self.journey.take()
        {
            self.journey = self.travel(journey, budget);
            self.pass_on_output();
        }
        self.events.pop_front().or(self.journey.is_some().then_some(Event::Running))
    }

    /// Cuts the motion short. It still takes a poll or more to stop.
    pub fn interrupt(&mut self) {
        match self.journey.as_mut().map(|journey| &mut journey.leg) {
            Some(Leg::Backward(retreat)) => retreat.interrupt(&mut self.debuggee.timeline),
            Some(leg @ Leg::Forward(_)) => *leg = Leg::Over(Reason::Interrupted),
            Some(Leg::Over(_)) | None => {}
        }
    }

    /// Sets out for the first line of a new run, or on from there.
    pub(super) fn begin(&mut self, run: bool) {
        let motion = if run { Motion::Continue } else { Motion::Step };
        let mut advance = Advance::new(&mut self.debuggee, motion, 0);
        // Any line will do, also that of the prologue which the program starts in.
        advance.line = None;
        let hits = if run { self.debuggee.stopping_hits() } else { Vec::new() };
        let leg = match self.debuggee.position().line {
            _ if !hits.is_empty() => Leg::Over(Reason::Points(hits)),
            Some(_) if !run => Leg::Over(Reason::Arrived),
            _ => Leg::Forward(advance),
        };
        let direction = Direction::Forward;
        self.journey =
            Some(Journey { motion, direction, leg, repeats: 0, from: None, returning: None });
    }

    pub(super) fn go(&mut self, motion: Motion, direction: Direction, count: usize) -> Result<()> {
        let (from, is_forward) = (Some(self.debuggee.position()), direction == Direction::Forward);
        if self.journey.is_some() {
            return Err(Error::Running);
        } else if is_forward && self.debuggee.timeline.has_ended() {
            return Err(Error::Ended);
        } else if motion == Motion::Finish && self.context().depth() == 0 {
            return Err(Error::Outermost);
        }
        self.stopped_for.take_if(|_| !is_forward);
        let returning = (is_forward && motion == Motion::Finish).then(|| self.pc());
        let leg = match count {
            0 => Leg::Over(Reason::Arrived),
            _ => Leg::new(&mut self.debuggee, motion, direction, std::mem::take(&mut self.frame)),
        };
        let repeats = count.saturating_sub(1);
        self.journey = Some(Journey { motion, direction, leg, repeats, from, returning });
        Ok(())
    }

    /// Goes on until there is something to tell or the budget is used up. Gives what is left to do.
    fn travel(&mut self, mut journey: Journey, budget: u64) -> Option<Journey> {
        let Debuggee { timeline, points, .. } = &mut self.debuggee;
        let goal = if let Motion::Until(pc) = journey.motion { Some(pc) } else { None };
        timeline.set_breakpoints(points.enabled().filter_map(Entry::pc).chain(goal).collect());
        let limit = timeline.work.saturating_add(budget.max(1));
        while self.events.is_empty() && self.debuggee.timeline.work < limit {
            let left = limit - self.debuggee.timeline.work;
            let reason = match &mut journey.leg {
                Leg::Forward(advance) => {
                    let known = self.debuggee.timeline.machine.finding_counts();
                    let (pause, reason) = advance.turn(&mut self.debuggee, left);
                    self.frame = 0;
                    self.pass_on(pause);
                    if self.tell_findings(known) { Some(Reason::Finding) } else { reason }
                }
                Leg::Backward(retreat) => {
                    self.frame = 0;
                    retreat.turn(&mut self.debuggee, left)
                }
                Leg::Over(reason) => Some(reason.clone()),
            };
            match reason {
                None => {}
                Some(Reason::Arrived) if journey.repeats > 0 => {
                    journey.repeats -= 1;
                    journey.leg =
                        Leg::new(&mut self.debuggee, journey.motion, journey.direction, 0);
                }
                Some(Reason::Finding) if matches!(journey.leg, Leg::Forward(_)) => {
                    journey.leg = Leg::Backward(Retreat::to_finding(&mut self.debuggee.timeline));
                }
                Some(Reason::Ended) if self.tell_ending() => {
                    let mut retreat = Retreat::new(&mut self.debuggee, Motion::Step, 0);
                    retreat.reason = Reason::FailedLine;
                    journey.leg = Leg::Backward(retreat);
                }
                Some(reason) => {
                    self.stop(reason, &journey);
                    return None;
                }
            }
        }
        Some(journey)
    }

    /// Tells the client what the program wants of it. Above all, a prompt comes before the wait for its answer.
    fn pass_on(&mut self, pause: Pause) {
        if !matches!(pause, Pause::Budget | Pause::Breakpoint) {
            self.pass_on_output();
        }
        match pause {
            Pause::Input => self.tell(Event::NeedsInput),
            Pause::Sleep(time) => self.tell(Event::Sleep(time)),
            _ => {}
        }
    }

    fn pass_on_output(&mut self) {
        let written = self.host().take_written();
        self.events.extend((written != Written::default()).then_some(Event::Output(written)));
    }

    /// Tells of the findings beyond the `known` counts, and returns whether to stop for them.
    fn tell_findings(&mut self, known: [usize; 2]) -> bool {
        let Debuggee { map, timeline, .. } = &self.debuggee;
        if !self.setup.stop_at_findings || timeline.machine.finding_counts() == known {
            return false;
        }
        // Going on from a finding runs its instruction again, which must not stop a second time.
        let (now, has_ended) = (timeline.now(), timeline.has_ended());
        if !has_ended && self.stopped_for.take() == Some(now) {
            return false;
        }
        let findings = Finding::since(&map.linked, &timeline.machine, known);
        let stops = !has_ended && !findings.is_empty();
        self.stopped_for = stops.then_some(now);
        self.pass_on_output();
        self.events.extend(findings.into_iter().map(Event::Found));
        stops
    }

    /// Tells how the run ended, and returns whether to go back to a line that failed. Compiled checks
    /// report and exit by themselves, long after that line.
    fn tell_ending(&mut self) -> bool {
        self.pass_on_output();
        let ending = self.debuggee.timeline.machine.ending().cloned();
        let is_failure = matches!(ending, Some(Ending::Exit(Ending::FAULT_STATUS | ABORT_STATUS)));
        self.events.extend(ending.map(Event::Ended));
        let is_first_time = !std::mem::replace(&mut self.has_ended, true);
        is_first_time && is_failure && self.map().spot(self.pc()).line.is_none()
    }

    /// Tells why the program stopped, and where.
    fn stop(&mut self, reason: Reason, journey: &Journey) {
        self.pass_on_output();
        self.listed = None;
        if let Reason::Points(hits) = &reason {
            hits.iter().for_each(|hit| self.debuggee.points.conclude(hit));
        }
        let has_arrived = reason == Reason::Arrived;
        self.tell(Event::Stopped(reason));
        if let Some(Ending::Exit(_)) = self.debuggee.timeline.machine.ending() {
            return;
        }
        let by_instruction =
            matches!(journey.motion, Motion::StepInstruction | Motion::NextInstruction);
        if !by_instruction && self.map().spot(self.pc()).line.is_none() {
            // The user's own line says more than the inside of the library.
            let pc = |frame| Context { frame, ..self.context() }.pc();
            let is_written =
                |&frame: &usize| pc(frame).is_some_and(|pc| self.map().spot(pc).line.is_some());
            self.frame = (0..MAX_LIBRARY_FRAMES).find(is_written).unwrap_or(0);
        }
        let call = |at: Position| (at.depth, self.map().place(at.pc).function);
        let is_near = has_arrived && journey.from.map(call) == Some(call(self.debuggee.position()));
        self.show_position(!is_near || self.frame > 0, by_instruction);
        self.show_displays();
        if let Some(pc) = journey.returning.filter(|_| has_arrived) {
            self.show_result(pc);
        }
    }
}
