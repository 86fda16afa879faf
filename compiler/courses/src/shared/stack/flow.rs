//! Forward data-flow analysis of stack code, by a work list.

use std::collections::{BTreeMap, BTreeSet};

use hirc_hir::Label;

use crate::shared::builder::Builder;

/// Where control goes after an instruction. Targets are positions in the code.
#[derive(Clone, Copy)]
pub enum Flow {
    Next,
    Jump(usize),
    /// To the target or to the next instruction.
    Branch(usize),
    Stop,
}

impl Flow {
    fn target(self) -> Option<usize> {
        match self {
            Flow::Jump(target) | Flow::Branch(target) => Some(target),
            Flow::Next | Flow::Stop => None,
        }
    }

    pub fn goes_on(self) -> bool {
        matches!(self, Flow::Next | Flow::Branch(_))
    }
}

/// What is known before an instruction.
pub trait State: Clone {
    /// Adds what is known on another path. Gives whether that changed anything, or `None` if the
    /// two cannot be reconciled.
    fn merge(&mut self, other: &Self) -> Option<bool>;

    /// How many facts a copy or a merge goes through.
    fn size(&self) -> usize {
        0
    }
}

/// Variables times labels can be vast, so an analysis gives up after going through this many facts
/// for each instruction. The caller then makes slower code, but in time that is in line with its input.
const FACTS_PER_INSTRUCTION: usize = 128;

/// Knowing nothing finds the code that can be reached.
impl State for () {
    fn merge(&mut self, (): &()) -> Option<bool> {
        Some(false)
    }
}

/// A depth, which must be the same on every path.
impl State for usize {
    fn merge(&mut self, other: &usize) -> Option<bool> {
        (self == other).then_some(false)
    }
}

/// The state at the start and at each target that can be reached. `step` applies an instruction
/// to a state. The last instruction must not go on.
pub fn analyse<S: State>(
    flows: &[Flow],
    start: S,
    mut step: impl FnMut(usize, &mut S) -> Option<()>,
) -> Option<BTreeMap<usize, S>> {
    let targets: BTreeSet<_> = flows.iter().filter_map(|flow| flow.target()).collect();
    let mut states = BTreeMap::from([(0, start)]);
    let mut work = BTreeSet::from([0]);
    let mut budget = FACTS_PER_INSTRUCTION * flows.len();
    while let Some(mut at) = work.pop_first() {
        let mut state = states[&at].clone();
        loop {
            step(at, &mut state)?;
            let joins = flows[at].goes_on() && targets.contains(&(at + 1));
            for next in flows[at].target().into_iter().chain(joins.then_some(at + 1)) {
                budget = budget.checked_sub(state.size())?;
                let changed = match states.get_mut(&next) {
                    Some(known) => known.merge(&state)?,
                    None => states.insert(next, state.clone()).is_none(),
                };
                work.extend(changed.then_some(next));
            }
            if joins || !flows[at].goes_on() {
                break;
            }
            at += 1;
        }
    }
    Some(states)
}

/// Pairs each position that can be reached with its label, if it is a target.
pub fn labels(b: &mut Builder, flows: &[Flow]) -> BTreeMap<usize, Option<Label>> {
    let mut reached = BTreeMap::new();
    let targets: BTreeSet<_> = flows.iter().filter_map(|flow| flow.target()).collect();
    analyse(flows, (), |at, ()| {
        reached.insert(at, targets.contains(&at).then(|| b.label()));
        Some(())
    });
    reached
}
