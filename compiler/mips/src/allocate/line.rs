//! How costly it is to move a value at each position of the line: the allocator's spill weights.
//!
//! Inside a block, a move costs the block's frequency, which grows eightfold with each level of loop. At
//! the boundary between two blocks it costs the frequency of every edge that crosses there, as each of
//! those edges gets the move.

use super::lifetimes::Lifetimes;
use crate::code::{Function, Op, Position, Range};

/// No search goes out through more loops, or back through more blocks, than this.
const MAX_STEPS: usize = 32;

/// Frequencies are sums of guesses, so a place counts as colder only below this share of another. At 1,
/// rounding errors would pull moves far away from the code that needs them.
const CLEARLY_COLDER: f32 = 0.99;

pub(super) struct Line {
    stretches: Vec<Stretch>,
    /// The block of each instruction, as an index into `stretches`.
    stretch_of: Vec<u32>,
    /// For each instruction, the total frequency of the calls before it.
    calls_before: Vec<f64>,
}

/// A place for a move, and how often it would run there.
pub(super) struct Site {
    pub at: Position,
    pub cost: f32,
}

/// One block.
#[derive(Default)]
struct Stretch {
    span: Range,
    frequency: f32,
    /// The frequency of all edges that cross the block's start.
    crossing: f32,
    /// That of the forward edges that jump right over the block.
    bypass: f32,
    /// The nearest earlier block whose start is crossed less often.
    colder: Option<u32>,
    /// The frequency of the forward edges into it.
    entered: f32,
    /// If it heads a loop, where the loop ends.
    loop_end: Option<Position>,
    /// The header of the innermost loop that holds it, other than its own.
    outer: Option<u32>,
    nest_entered: Option<f32>,
}

impl Line {
    pub fn of(f: &Function, lifetimes: &Lifetimes) -> Line {
        let mut line = Line { stretches: vec![], stretch_of: vec![], calls_before: vec![0.0] };
        let mut calls = 0.0;
        for (index, &block) in f.order.iter().enumerate() {
            let (span, frequency) = (lifetimes.spans[block], f[block].frequency);
            line.stretches.push(Stretch { span, frequency, ..Stretch::default() });
            for inst in &f[block].insts {
                calls += if inst.op == Op::Call { f64::from(frequency) } else { 0.0 };
                line.stretch_of.push(index as u32);
                line.calls_before.push(calls);
            }
        }
        // Each edge adds to a run of blocks; note where it starts and stops, and sum.
        let mut crossings = vec![0.0f64; f.order.len() + 1];
        let mut bypasses = crossings.clone();
        for (from, &block) in f.order.iter().enumerate() {
            for &(to, frequency) in &f[block].successors {
                let (to, frequency) = (line.index(lifetimes.spans[to].start), f64::from(frequency));
                crossings[from.min(to) + 1] += frequency;
                crossings[from.max(to) + 1] -= frequency;
                if to > from {
                    bypasses[from + 1] += frequency;
                    bypasses[to] -= frequency;
                    line.stretches[to].entered += frequency as f32;
                } else {
                    line.stretches[to].loop_end = Some(line.stretches[from].span.end);
                }
            }
        }
        let (mut crossing, mut bypass) = (0.0, 0.0);
        for index in 0..f.order.len() {
            (crossing, bypass) = (crossing + crossings[index], bypass + bypasses[index]);
            let mut earlier = index.checked_sub(1).map(|earlier| earlier as u32);
            while let Some(other) = earlier.map(|i| &line.stretches[i as usize])
                && other.crossing >= CLEARLY_COLDER * crossing as f32
            {
                earlier = other.colder;
            }
            let stretch = &mut line.stretches[index];
            (stretch.crossing, stretch.bypass, stretch.colder) =
                (crossing as f32, bypass as f32, earlier);
        }
        line.nest_loops();
        line
    }

    fn nest_loops(&mut self) {
        let mut open: Vec<(u32, Position, f32)> = vec![];
        for (index, stretch) in (0..).zip(&mut self.stretches) {
            while open.pop_if(|&mut (_, end, _)| end <= stretch.span.start).is_some() {}
            stretch.outer = open.last().map(|&(header, ..)| header);
            open.extend(stretch.loop_end.map(|end| (index, end, stretch.entered)));
            stretch.nest_entered = open.first().map(|&(.., entered)| entered);
        }
    }

    /// The least often entered loop that holds `at` and starts no sooner than `earliest`, and how often.
    pub fn coldest_loop(&self, earliest: Position, at: Position) -> Option<(Range, f32)> {
        let outwards = std::iter::successors(Some(&self.stretches[self.index(at)]), |stretch| {
            stretch.outer.map(|header| &self.stretches[header as usize])
        });
        let late = outwards.take(MAX_STEPS).take_while(|stretch| stretch.span.start >= earliest);
        let loops = late.filter_map(|s| Some((Range { end: s.loop_end?, ..s.span }, s.entered)));
        loops.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// How often the outermost loop round a position is entered, if there is one.
    pub fn nest_entered(&self, at: Position) -> Option<f32> {
        self.stretches[self.index(at)].nest_entered
    }

    /// The place in the line of the block that holds a position.
    pub fn index(&self, at: Position) -> usize {
        self.stretch_of[at.instruction().min(self.stretch_of.len() - 1)] as usize
    }

    /// The span of the block that holds a position.
    pub fn block(&self, at: Position) -> Range {
        self.stretches[self.index(at)].span
    }

    pub fn frequency(&self, at: Position) -> f32 {
        self.stretches[self.index(at)].frequency
    }

    pub fn bypass(&self, at: Position) -> f32 {
        self.stretches[self.index(at)].bypass
    }

    pub fn calls_within(&self, span: Range) -> f32 {
        let before = |at: Position| self.calls_before[at.instruction()];
        (before(span.end) - before(span.start)) as f32
    }

    /// The cheapest place for a move from `earliest` up to just before the instruction at `latest`. Of
    /// equals, the latest.
    pub fn coldest(&self, earliest: Position, latest: Position) -> Site {
        let mut best = Site { at: latest.before(), cost: self.frequency(latest) };
        let backwards =
            std::iter::successors(Some(&self.stretches[self.index(latest)]), |stretch| {
                stretch.colder.map(|colder| &self.stretches[colder as usize])
            });
        for stretch in backwards.take(MAX_STEPS).take_while(|s| s.span.start >= earliest) {
            if stretch.crossing < CLEARLY_COLDER * best.cost {
                best = Site { at: stretch.span.start, cost: stretch.crossing };
            }
        }
        best
    }
}
