//! Unrolls a short loop whose tests must all stay, as in a walk of a string or a list.
//!
//! ```text
//! while (*p++) ...    =>    while (p[0]) { ...; if (!p[1]) break; ...; p += 2; }
//! ```
//!
//! The steps of pointers become offsets, and values that hand on to each other need no moves.

use hirc_ssa::analysis::Loop;
use hirc_ssa::analysis::cost::blocks_size;
use hirc_ssa::edit::{Copier, Nest};
use hirc_ssa::{Function, Op, Value};

/// The most instructions in a body that is copied, for each that is saved.
const SIZE_PER_SAVING: u32 = 9;
const MAX_BODY: u32 = 24;
/// A body of this size is copied more often.
const TINY: u32 = 8;

/// How many copies are worth having, if any are, with the size of one.
pub(super) fn plan(f: &Function, nest: &Nest, id: Loop) -> Option<(u32, u32)> {
    let size = Some(blocks_size(f, &nest.loops[id].blocks)).filter(|&size| size <= MAX_BODY)?;
    let params = &f[nest.loops[id].header].params;
    let passed = params.iter().zip(&nest.back_edge(id).edge(f).args);
    let handed_on =
        passed.filter(|&(param, arg)| param != arg && params.contains(arg)).count() as u32;
    let counters = nest.inductions(f, id).into_iter().filter(|c| f.as_int(c.step).is_some());
    let steps =
        counters.filter(|counter| only_addresses(f, nest, id, counter.param)).count() as u32;
    // Each value in a row that hand on needs a register of its own, and so does the new one.
    let count = match (handed_on, size) {
        (1.., _) => (handed_on + 2).min(4),
        (0, ..=TINY) => 4,
        _ => 2,
    };
    (size <= SIZE_PER_SAVING * (2 * handed_on + steps)).then_some((count, size))
}

/// Whether the loop does nothing with a counter but step it, and load and store near it.
fn only_addresses(f: &Function, nest: &Nest, id: Loop, counter: Value) -> bool {
    let follows = |&value: &Value| f.split_offset(value).0 == counter;
    let computes = nest.insts(f, id).any(|(_, inst)| {
        let address = usize::from(matches!(f[inst].op, Op::Load(_) | Op::Store(_)));
        !follows(&inst) && f[inst].args[address..].iter().any(follows)
    });
    let terms = nest.loops[id].blocks.iter().map(|&block| &f[block].term);
    let edges =
        terms.clone().flat_map(|term| &term.edges).filter(|e| nest.loops.contains(id, e.to));
    !computes
        && !terms.flat_map(|term| &term.args).any(follows)
        && edges.flat_map(|edge| &edge.args).filter(|arg| follows(arg)).count() == 1
}

pub(super) fn unroll(f: &mut Function, copier: &mut Copier, nest: &Nest, id: Loop, count: u32) {
    let (blocks, back) = (&nest.loops[id].blocks, nest.back_edge(id));
    let latch = blocks.iter().position(|&block| block == back.block).expect("a loop has its latch");
    let mut rounds = vec![blocks.clone()];
    rounds.extend((1..count).map(|_| copier.copy(f, blocks)));
    for (round, next) in rounds.iter().zip(rounds.iter().cycle().skip(1)) {
        f[round[latch]].term.edges[back.index].to = next[0];
    }
}
