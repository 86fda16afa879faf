//! One motion backwards: a few searches of the past, one after another. They are written as
//! [`Stage`]s, so that the work can be left off after any turn and taken up again.

use crate::command::Motion;
use crate::debuggee::{Debuggee, Position};
use crate::event::{Cause, Hit, Reason};
use crate::search::Search;
use crate::timeline::{EVERY_STEP, Timeline};

pub struct Retreat {
    motion: Motion,
    /// The step that the motion started from.
    origin: u64,
    /// Only moments with fewer calls than this in progress count, so the rest run at full speed.
    floor: usize,
    /// Why it ends, if nothing comes in the way.
    pub reason: Reason,
    stage: Stage,
    search: Search,
}

#[derive(Clone, Copy)]
enum Stage {
    /// Looks for the last moment under the floor; for a motion by lines, the last on a line.
    Goal,
    /// Stands at the end of the line to go back to.
    LineEnd,
    /// Looks for the last moment before that line began.
    BeforeLine(Position),
    /// Runs from there to the line's first instruction.
    LineStart(Position),
    /// Looks for a breakpoint or a watched change between the goal and the origin.
    Points,
    /// Runs from the start of the program to its first line.
    FirstLine,
    Over,
}

impl Retreat {
    /// `selected` is the depth of the selected frame.
    pub fn new(debuggee: &mut Debuggee, motion: Motion, selected: usize) -> Self {
        let floor = match motion {
            Motion::Next => selected + 1,
            Motion::NextInstruction => debuggee.position().depth + 1,
            Motion::Finish => selected,
            _ => EVERY_STEP,
        };
        let (origin, search) = (debuggee.timeline.now(), Search::default());
        let mut retreat =
            Self { motion, origin, floor, reason: Reason::Arrived, stage: Stage::Goal, search };
        match (motion, origin.checked_sub(1)) {
            (Motion::Continue | Motion::Until(_), _) | (_, None) => retreat.go_to(debuggee, None),
            (Motion::StepInstruction, goal) => retreat.go_to(debuggee, goal),
            (_, Some(last)) => retreat.search = Search::new(&mut debuggee.timeline, 0, last),
        }
        retreat
    }

    /// Goes back to just before the instruction that has made a finding, whatever points are there.
    pub fn to_finding(timeline: &mut Timeline) -> Self {
        let (origin, search) = (timeline.now(), Search::default());
        timeline.seek(origin - 1);
        let (motion, reason) = (Motion::StepInstruction, Reason::Finding);
        Self { motion, origin, floor: EVERY_STEP, reason, stage: Stage::Over, search }
    }

    /// Ends the motion at a moment that it has not gone past unseen.
    pub fn interrupt(&mut self, timeline: &mut Timeline) {
        timeline.seek(if let Stage::Points = self.stage { self.search.last } else { self.origin });
        (self.stage, self.reason) = (Stage::Over, Reason::Interrupted);
    }

    /// Does a little of the work, and tells whether the motion is over.
    pub fn turn(&mut self, debuggee: &mut Debuggee, budget: u64) -> Option<Reason> {
        if debuggee.timeline.catch_up(budget) {
            return None;
        }
        let (here, now) = (debuggee.position(), debuggee.timeline.now());
        let by_line = matches!(self.motion, Motion::Step | Motion::Next);
        let is_on = |line: Position| (here.line, here.depth) == (line.line, line.depth);
        let timeline = &mut debuggee.timeline;
        match self.stage {
            Stage::Goal => {
                let is_goal = here.depth < self.floor && (here.line.is_some() || !by_line);
                match self.search.turn(timeline, is_goal.then_some(now), self.floor, budget)? {
                    Some(_) if by_line => self.stage = Stage::LineEnd,
                    goal => self.go_to(debuggee, goal),
                }
            }
            Stage::LineEnd => {
                self.search = Search::new(timeline, 0, now);
                self.stage = Stage::BeforeLine(here);
                if self.motion == Motion::Next {
                    // The calls that the line makes count as part of it.
                    self.floor = here.depth + 1;
                }
            }
            Stage::BeforeLine(line) => {
                let is_other_line = here.line.is_some() && !is_on(line) && here.depth < self.floor;
                let found = (is_other_line || here.depth < line.depth).then_some(now);
                self.search.turn(timeline, found, self.floor, budget)?;
                self.stage = Stage::LineStart(line);
            }
            Stage::LineStart(line) if is_on(line) => self.go_to(debuggee, Some(now)),
            Stage::LineStart(line) => _ = timeline.run(budget, line.depth + 1),
            Stage::Points => {
                let (found, floor) = (self.look_at_points(debuggee), debuggee.points.floor());
                self.search.turn(&mut debuggee.timeline, found, floor, budget)?;
                self.stage = Stage::FirstLine;
            }
            // What comes before the first line is only of interest instruction by instruction.
            Stage::FirstLine
                if self.reason == Reason::Beginning
                    && self.motion != Motion::StepInstruction
                    && here.line.is_none()
                    && now < self.origin =>
            {
                timeline.run(1, EVERY_STEP);
            }
            Stage::FirstLine | Stage::Over => return Some(self.reason.clone()),
        }
        None
    }

    /// Heads for `goal`, or for the start of the program, but stops at a point on the way.
    fn go_to(&mut self, debuggee: &mut Debuggee, goal: Option<u64>) {
        let first = goal.unwrap_or(0);
        if self.reason == Reason::FailedLine || debuggee.points.enabled().next().is_none() {
            debuggee.timeline.seek(first);
            self.stage = Stage::FirstLine;
        } else {
            self.search = Search::new(&mut debuggee.timeline, first, self.origin);
            self.stage = Stage::Points;
        }
        if goal.is_none() {
            self.reason = Reason::Beginning;
        }
    }

    /// The step at which a point here would stop the motion: a breakpoint on its instruction, and a
    /// watchpoint just before the change.
    fn look_at_points(&mut self, debuggee: &mut Debuggee) -> Option<u64> {
        let now = Some(debuggee.timeline.now()).filter(|_| !debuggee.timeline.has_ended())?;
        if now == self.search.start {
            debuggee.refresh_points();
        }
        let hits = debuggee.hits().into_iter().filter_map(|hit| match hit.cause {
            Cause::Changed { old: new, new: old } => {
                Some((now - 1, Hit { cause: Cause::Changed { old, new }, ..hit }))
            }
            Cause::Expired => None,
            _ => (now < self.origin).then_some((now, hit)),
        });
        let (step, hit) = hits.max_by_key(|&(step, _)| step)?;
        self.reason = Reason::Points(vec![hit]);
        Some(step)
    }
}
