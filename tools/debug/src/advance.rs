//! One motion forwards. The machine runs at full speed wherever the motion cannot end.

use hirc_host::Pause;

use crate::command::Motion;
use crate::debuggee::{Debuggee, Position};
use crate::event::Reason;
use crate::map::Line;
use crate::timeline::{EVERY_STEP, NO_FLOOR};

pub struct Advance {
    motion: Motion,
    /// The motion can end only where fewer calls than this are in progress, or at a breakpoint.
    floor: usize,
    /// The line that is being left, and the depth of its frame.
    pub line: Option<Line>,
    depth: usize,
    /// The last instruction of that frame to run.
    last: u32,
}

impl Advance {
    /// `selected` is the depth of the selected frame.
    pub fn new(debuggee: &mut Debuggee, motion: Motion, selected: usize) -> Self {
        debuggee.refresh_points();
        let Position { pc, depth, .. } = debuggee.position();
        let floor = match motion {
            Motion::Step | Motion::StepInstruction => EVERY_STEP,
            Motion::Next => selected + 1,
            Motion::NextInstruction => depth + 1,
            Motion::Finish | Motion::Until(_) => selected,
            Motion::Continue => NO_FLOOR,
        };
        Self { motion, floor, line: debuggee.map.spot(pc).line, depth, last: pc }
    }

    /// Runs to the machine's next pause, and tells whether the motion ends there.
    pub fn turn(&mut self, debuggee: &mut Debuggee, budget: u64) -> (Pause, Option<Reason>) {
        let before = debuggee.timeline.now();
        let pause = debuggee.timeline.run(budget, self.floor.max(debuggee.points.floor()));
        if debuggee.timeline.has_ended() || debuggee.timeline.now() == before {
            return (pause, debuggee.timeline.has_ended().then_some(Reason::Ended));
        }
        let hits = debuggee.stopping_hits();
        let arrived = self.has_arrived(debuggee.position()).then_some(Reason::Arrived);
        (pause, if hits.is_empty() { arrived } else { Some(Reason::Points(hits)) })
    }

    fn has_arrived(&mut self, here: Position) -> bool {
        match self.motion {
            Motion::Step | Motion::Next => here.depth < self.floor && self.is_new_line(here),
            Motion::Until(pc) if here.pc == pc => true,
            _ => here.depth < self.floor,
        }
    }

    /// A loop that is all on one line counts as new each time that it jumps back.
    fn is_new_line(&mut self, here: Position) -> bool {
        let is_elsewhere = here.line != self.line || here.depth != self.depth;
        here.line.is_some()
            && (is_elsewhere || std::mem::replace(&mut self.last, here.pc) >= here.pc)
    }
}
