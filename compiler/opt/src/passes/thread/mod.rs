//! Jump threading: an edge on which the next branches are already decided gets its own copy of the
//! blocks up to them, without the branches.
//!
//! ```text
//! b1: jump b3(1)
//! b2: jump b3(v1)                   =>    b1: jump b4
//! b3(v2): if ne v2, 0 then b4 else b5     b2: if ne v1, 0 then b4 else b5
//! ```
//!
//! `trail.rs` works out what is known along the way.

mod trail;

use std::rc::Rc;

use hirc_ssa::analysis::cost::inst_size;
use hirc_ssa::analysis::{Flow, Loops, Pred};
use hirc_ssa::edit::Copier;
use hirc_ssa::{Block, Exit, Function, Level, Op};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::trail::Trail;
use super::branches::MAX_GAINED_ARGS;
use crate::context::Context;

/// The most instructions worth copying for a branch, and the most blocks.
const MAX_SIZE: u32 = 10;
const MAX_BLOCKS: usize = 5;

/// The edges that are sure to be taken next.
type Path = SmallVec<[Pred; MAX_BLOCKS]>;

pub(crate) fn run(f: &mut Function, context: &Context) -> bool {
    if f.blocks.values().filter(|block| block.term.edges.len() > 1).count() < 2 {
        return false;
    }
    // At -O1 only bare branches are copied, which adds no code.
    let grow = context.options.grow && context.options.level == Level::O2;
    let flow = Flow::of(f);
    let finder = Finder {
        f,
        loops: Loops::of(f, &flow),
        flow: &flow,
        limit: if grow { MAX_SIZE } else { 0 },
    };
    let mut threads = vec![];
    for &block in &flow.order {
        if flow.preds(block).len() > 1 && finder.size(block).is_some() {
            let paths = flow.preds(block).iter().map(|&pred| (pred, finder.path(pred)));
            threads
                .extend(paths.filter(|(pred, path)| !path.is_empty() || finder.passes_test(*pred)));
        }
    }
    let mut copier = Copier::default();
    let mut copies: FxHashMap<Path, Block> = FxHashMap::default();
    // Later blocks first, so that a copy of an earlier one inherits their threads.
    for (pred, path) in threads.into_iter().rev() {
        pred.edge_mut(f).to = match path.is_empty() {
            true => copier.copy_block(f, pred.edge(f).to),
            false => *copies.entry(path).or_insert_with_key(|path| copy(f, &mut copier, path)),
        };
    }
    copier.finish(f)
}

/// Copies the blocks of a path, each with a jump to the next, and gives the first.
fn copy(f: &mut Function, copier: &mut Copier, path: &Path) -> Block {
    let copies: Vec<_> =
        path.iter().map(|way| copier.copy_along(f, way.block, way.index)).collect();
    copies.windows(2).for_each(|pair| f[pair[0]].term.edges[0].to = pair[1]);
    copies[0]
}

struct Finder<'a> {
    f: &'a Function,
    flow: &'a Flow,
    loops: Rc<Loops>,
    limit: u32,
}

impl Finder<'_> {
    /// What a copy of a block adds, if it may be copied at all.
    fn size(&self, block: Block) -> Option<u32> {
        let data = &self.f[block];
        let most_args = data.params.len() + MAX_GAINED_ARGS;
        let copyable = data.insts.len() <= self.limit as usize
            && data.params.len() <= MAX_GAINED_ARGS
            && data.term.edges.iter().take(2).all(|edge| edge.args.len() <= most_args);
        copyable.then(|| data.insts.iter().map(|&inst| inst_size(self.f, inst)).sum())
    }

    /// The longest path from an edge that ends in a decided branch.
    fn path(&self, start: Pred) -> Path {
        let mut trail = Trail::up_to(self.f, self.flow, start);
        let (mut path, mut worthwhile, mut total) = (Path::new(), 0, 0);
        // Threading through a loop's header would give the loop a second way in, unless it is to leave.
        let mut leaving = None;
        let mut last = start;
        while path.len() < MAX_BLOCKS {
            let block = last.edge(self.f).to;
            if self.flow.heads_cycle(block) {
                let around = |&id: &_| leaving.is_none() && self.loops.contains(id, last.block);
                let Some(id) = self.loops.headed_by(block).filter(around) else { break };
                leaving = Some(id);
            }
            let Some(size) = self.size(block).filter(|size| total + size <= self.limit) else {
                break;
            };
            let Some(index) = trail.follow(last) else { break };
            (last, total) = (Pred { block, index }, total + size);
            path.push(last);
            let inside = leaving.is_some_and(|id| self.loops.contains(id, last.edge(self.f).to));
            if self.f[block].term.exit != Exit::Jump && !inside {
                worthwhile = path.len();
            }
        }
        path.truncate(worthwhile);
        path
    }

    /// Whether an edge passes a comparison to a block that only branches on it. In a copy of that block
    /// the two become one instruction.
    fn passes_test(&self, pred: Pred) -> bool {
        let (f, edge) = (self.f, pred.edge(self.f));
        let block = &f[edge.to];
        let is_test =
            |index: usize| matches!(f[edge.args[index]].op, Op::Compare(_) | Op::FloatCompare(_));
        block.insts.is_empty()
            && matches!(block.term.exit, Exit::Branch(_))
            && !self.flow.heads_cycle(edge.to)
            && block.params.iter().position(|&p| p == block.term.args[0]).is_some_and(is_test)
    }
}
