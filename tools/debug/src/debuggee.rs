//! The program under the debugger: what a motion moves, and what it looks at on the way.

use crate::evaluate::Context;
use crate::event::Hit;
use crate::map::{Line, Map};
use crate::points::Points;
use crate::timeline::Timeline;

pub struct Debuggee {
    pub map: Map,
    pub timeline: Timeline,
    pub points: Points,
}

#[derive(Clone, Copy)]
pub struct Position {
    pub pc: u32,
    pub depth: usize,
    /// The line, if stepping may stop here.
    pub line: Option<Line>,
}

impl Debuggee {
    pub fn position(&self) -> Position {
        let (pc, depth) = (self.timeline.machine.pc(), self.timeline.machine.depth());
        Position { pc, depth, line: self.map.spot(pc).stop() }
    }

    pub fn hits(&mut self) -> Vec<Hit> {
        self.points.check(Context { map: &self.map, machine: &self.timeline.machine, frame: 0 })
    }

    /// Counts the hits here, and gives those that are not to be ignored.
    pub fn stopping_hits(&mut self) -> Vec<Hit> {
        self.hits().into_iter().filter(|hit| self.points.count(hit)).collect()
    }

    pub fn refresh_points(&mut self) {
        self.points.refresh(Context { map: &self.map, machine: &self.timeline.machine, frame: 0 });
    }
}
