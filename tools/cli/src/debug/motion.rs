//! The commands that run the program, forwards and backwards.

use std::sync::atomic::Ordering;

use hirc_sim::Outcome;

use super::evaluate::Context;
use super::map::Line;
use super::points::Hit;
use super::{Answer, Session};
use crate::Ending;

/// The status of `abort`, and so of a failed `assert`.
const ABORT_STATUS: u8 = 134;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    /// One line, into calls.
    Step,
    /// One line, over calls.
    Next,
    StepInstruction,
    NextInstruction,
    /// To the return of the selected frame, or back to its call.
    Finish,
    Continue,
    /// To an instruction, or to the return of the selected frame.
    Until(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy)]
struct Position {
    pc: u32,
    depth: usize,
    /// The line, if stepping may stop here.
    line: Option<Line>,
}

/// Why a motion did not go all the way.
enum Halt {
    Points(Vec<Hit>),
    Interrupted,
    Ended,
    /// There is nothing earlier.
    Beginning,
}

type Moved = Result<(), Halt>;

impl Session<'_, '_> {
    /// Goes to the first line of a new run, or on from there.
    pub(super) fn begin(&mut self, run: bool) {
        self.points.forget_locals();
        let start = self.position();
        self.refresh_points();
        let hits = if run { self.stopping_hits() } else { Vec::new() };
        let moved = match (run, start.line) {
            _ if !hits.is_empty() => Err(Halt::Points(hits)),
            (true, _) => self.forward(|_| false),
            (false, None) => self.forward(|here| here.line.is_some()),
            (false, Some(_)) => Ok(()),
        };
        self.report(moved, None, false);
    }

    pub(super) fn go(&mut self, motion: Motion, direction: Direction, count: usize) -> Answer<()> {
        let start = self.position();
        if direction == Direction::Forward && self.timeline.machine().outcome().is_some() {
            return Err(
                "the program has ended; go back with `reverse-step`, or start again with `run`"
                    .into(),
            );
        }
        if motion == Motion::Finish && self.frame == start.depth {
            return Err("nothing called the outermost frame".into());
        }
        let returning = self.pc();
        let moved = (0..count).try_for_each(|_| match direction {
            Direction::Forward => self.advance(motion),
            Direction::Backward => self.retreat(motion),
        });
        let has_returned =
            moved.is_ok() && motion == Motion::Finish && direction == Direction::Forward;
        self.report(
            moved,
            Some(start),
            matches!(motion, Motion::StepInstruction | Motion::NextInstruction),
        );
        if has_returned {
            self.show_result(returning);
        }
        Ok(())
    }

    fn position(&self) -> Position {
        let machine = self.timeline.machine();
        Position {
            pc: machine.pc(),
            depth: machine.depth(),
            line: self.map.spot(machine.pc()).stop(),
        }
    }

    /// The depth of the selected frame, which a motion then leaves unselected.
    fn take_selected_depth(&mut self) -> usize {
        self.timeline.machine().depth() - std::mem::take(&mut self.frame)
    }

    fn advance(&mut self, motion: Motion) -> Moved {
        let (start, selected) = (self.position(), self.take_selected_depth());
        let line = self.map.spot(start.pc).line;
        // A loop that is all on one line stops each time that it jumps back.
        let mut last = start.pc;
        let mut is_new_line = move |here: Position| {
            let loops = here.depth == start.depth
                && here.line.is_some()
                && std::mem::replace(&mut last, here.pc) >= here.pc;
            here.line.is_some() && (here.line != line || here.depth != start.depth || loops)
        };
        self.forward(|here| match motion {
            Motion::Step => is_new_line(here),
            Motion::Next => here.depth <= selected && is_new_line(here),
            Motion::StepInstruction => true,
            Motion::NextInstruction => here.depth <= start.depth,
            Motion::Finish => here.depth < selected,
            Motion::Continue => false,
            Motion::Until(pc) => here.pc == pc || here.depth < selected,
        })
    }

    fn hits(&mut self) -> Vec<Hit> {
        self.points.check(Context { map: self.map, timeline: &self.timeline, frame: 0 })
    }

    fn stopping_hits(&mut self) -> Vec<Hit> {
        let mut hits = self.hits();
        hits.retain(|hit| self.points.count(hit));
        hits
    }

    fn refresh_points(&mut self) {
        self.points.refresh(Context { map: self.map, timeline: &self.timeline, frame: 0 });
    }

    fn is_interrupted(&self) -> bool {
        self.options.interrupt.load(Ordering::Relaxed)
    }

    fn forward(&mut self, mut has_arrived: impl FnMut(Position) -> bool) -> Moved {
        self.refresh_points();
        while self.timeline.step() {
            let hits = self.stopping_hits();
            if !hits.is_empty() {
                return Err(Halt::Points(hits));
            } else if has_arrived(self.position()) {
                return Ok(());
            } else if self.is_interrupted() {
                return Err(Halt::Interrupted);
            }
        }
        Err(Halt::Ended)
    }

    fn retreat(&mut self, motion: Motion) -> Moved {
        let (now, depth, selected) =
            (self.timeline.now(), self.position().depth, self.take_selected_depth());
        let goal = match motion {
            Motion::Step => self.line_start(now, None)?,
            Motion::Next => self.line_start(now, Some(selected))?,
            Motion::StepInstruction => now.checked_sub(1),
            Motion::NextInstruction => self.last_position(now, |here| here.depth <= depth)?,
            Motion::Finish => self.last_position(now, |here| here.depth < selected)?,
            Motion::Continue | Motion::Until(_) => None,
        };
        // A breakpoint stops the program on its instruction, and a watchpoint just before the change.
        let stop = self.search_back(goal.unwrap_or(0), now, |session| {
            let step = session.timeline.now();
            let hits = session.hits().into_iter().filter_map(|hit| match hit {
                Hit::Changed { number, old, new } => {
                    Some((step - 1, Hit::Changed { number, old: new, new: old }))
                }
                Hit::Expired(_) => None,
                _ => (step < now).then_some((step, hit)),
            });
            hits.max_by_key(|&(step, _)| step)
        })?;
        self.timeline.seek(stop.as_ref().map(|&(step, _)| step).or(goal).unwrap_or(0));
        match (stop, goal) {
            (Some((_, hit)), _) => Err(Halt::Points(vec![hit])),
            (None, Some(_)) => Ok(()),
            (None, None) => {
                // What comes before the first line is only of interest instruction by instruction.
                let by_line = motion != Motion::StepInstruction;
                while by_line
                    && self.position().line.is_none()
                    && self.timeline.now() < now
                    && self.timeline.step()
                {}
                Err(Halt::Beginning)
            }
        }
    }

    /// The step that began the last line to run before step `before`. With `deepest`, calls from a frame
    /// of that depth count as part of its line.
    fn line_start(&mut self, before: u64, deepest: Option<usize>) -> Result<Option<u64>, Halt> {
        let is_line =
            |here: Position| here.line.is_some() && deepest.is_none_or(|depth| here.depth <= depth);
        let Some(end) = self.last_position(before, is_line)? else { return Ok(None) };
        self.timeline.seek(end);
        let last = self.position();
        let is_same = |here: Position| (here.line, here.depth) == (last.line, last.depth);
        let is_other = |here: Position| {
            here.depth < last.depth
                || here.line.is_some()
                    && !is_same(here)
                    && (deepest.is_none() || here.depth == last.depth)
        };
        let other = self.last_position(end, is_other)?;
        self.timeline.seek(other.unwrap_or(0));
        while !is_same(self.position()) && self.timeline.step() {}
        Ok(Some(self.timeline.now()))
    }

    /// The last step before `before` at which the position was `wanted`.
    fn last_position(
        &mut self,
        before: u64,
        wanted: impl Fn(Position) -> bool,
    ) -> Result<Option<u64>, Halt> {
        let Some(last) = before.checked_sub(1) else { return Ok(None) };
        self.search_back(0, last, |session| {
            wanted(session.position()).then(|| session.timeline.now())
        })
    }

    /// The last thing that `look` finds from step `first` to step `last`. The stretches between checkpoints
    /// are tried from the latest back, and each is run forwards.
    fn search_back<T>(
        &mut self,
        first: u64,
        mut last: u64,
        mut look: impl FnMut(&mut Self) -> Option<T>,
    ) -> Result<Option<T>, Halt> {
        loop {
            let start = self.timeline.checkpoint_before(last).max(first);
            self.timeline.seek(start);
            self.refresh_points();
            let mut found = look(self);
            while self.timeline.now() < last && self.timeline.step() {
                found = look(self).or(found);
            }
            if found.is_some() || start == first {
                return Ok(found);
            } else if self.is_interrupted() {
                return Err(Halt::Interrupted);
            }
            last = start;
        }
    }

    /// Says why the program stopped, and where.
    fn report(&mut self, moved: Moved, from: Option<Position>, by_instruction: bool) {
        self.timeline.flush();
        self.listed = None;
        let (here, name) = (self.position(), |pc| self.map.function_name(pc));
        let is_near = moved.is_ok()
            && from.is_some_and(|from| from.depth == here.depth && name(from.pc) == name(here.pc));
        match moved {
            Ok(()) => {}
            Err(Halt::Points(hits)) => {
                let lines: Vec<_> =
                    hits.into_iter().flat_map(|hit| self.points.conclude(hit)).collect();
                lines.iter().for_each(|line| self.say(line));
            }
            Err(Halt::Interrupted) => self.say("Interrupted."),
            Err(Halt::Beginning) => self.say("This is the start of the program."),
            Err(Halt::Ended) if !self.report_end() => return,
            Err(Halt::Ended) => {}
        }
        if !by_instruction && self.map.spot(self.pc()).line.is_none() {
            // The user's own line says more than the inside of the library.
            let is_written = |frame: &usize| {
                self.timeline.pc(*frame).is_some_and(|pc| self.map.spot(pc).line.is_some())
            };
            self.frame = (0..100).find(is_written).unwrap_or(0);
        }
        self.show_position(!is_near || self.frame > 0, by_instruction);
        self.show_displays();
    }

    /// Says how the run ended, and returns whether there is a place to show.
    fn report_end(&mut self) -> bool {
        let is_first_time = !std::mem::replace(&mut self.has_ended, true);
        let outcome = self.timeline.machine().outcome().cloned();
        match outcome {
            Some(Outcome::Fault(fault)) => self.say(format!("Run-time error: {}", fault.message)),
            Some(Outcome::Limit(limit)) => self.say(format!("Stopped: {limit}")),
            Some(Outcome::Exit(status)) => {
                self.say(format!("The program exited with status {status}."));
                // Compiled checks report and exit by themselves, long after the line that failed them.
                let is_failure = [Ending::FAULT_STATUS, ABORT_STATUS].contains(&status)
                    && self.map.spot(self.pc()).line.is_none();
                if !(is_first_time && is_failure) {
                    return false;
                }
                let Ok(Some(_)) = self.line_start(self.timeline.now(), None) else { return false };
                self.say("Going back to the line that failed.");
            }
            Some(Outcome::OutputFailed(_)) | None => return false,
        }
        true
    }
}
