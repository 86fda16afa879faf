//! The *pool*: the jump tables and real constants that lie just before the data at `-O2`, within reach of
//! `$gp`. This also decides which tables can do without a range test.
//!
//! ```text
//! andi  $t0, $s0, 127            andi $t0, $s0, 127       (the table is padded to 128 entries)
//! sltiu $t1, $t0, 83       =>    sll  $t0, $t0, 2
//! beqz  $t1, default             addu $t0, $gp, $t0
//! sll   $t0, $t0, 2              lw   $t0, -32000($t0)
//! lw    $t0, table($t0)          jr   $t0
//! jr    $t0
//! ```

use std::cmp::Reverse;

use hirc_ssa::analysis::{Flow, Loops};
use hirc_ssa::{Anchor, BinOp, Block, Const, Exit, FuncId, Function, Layout, Level, Module, Op};
use hirc_ssa::{Options, Terminator, Value, Width};
use rustc_hash::FxHashMap;

/// Real constants take no more than this many places, of 8 bytes each.
const MAX_LITERALS: usize = 512;

/// How to find the edge that an [`Exit::Table`] takes.
#[derive(Clone)]
pub(crate) struct Dispatch {
    pub index: Value,
    /// The edge for each index.
    pub entries: Vec<usize>,
    /// Whether the index may be out of range.
    pub needs_test: bool,
    /// The table's distance from `$gp`.
    pub near: Option<i16>,
}

impl Dispatch {
    pub fn plain(term: &Terminator) -> Dispatch {
        let entries = (0..term.edges.len() - 1).collect();
        Dispatch { index: term.args[0], entries, needs_test: true, near: None }
    }

    /// With an entry for every value that the index can have, if that makes at most `limit`.
    fn padded(f: &Function, term: &Terminator, limit: usize) -> Option<Dispatch> {
        let (cases, (index, offset)) = (term.edges.len() - 1, f.split_offset(term.args[0]));
        let most = largest(f, index).filter(|&most| (most as usize) < limit)?;
        let edge = |value: u32| (value.wrapping_add_signed(offset) as usize).min(cases);
        Some(Dispatch {
            index,
            entries: (0..=most).map(edge).collect(),
            needs_test: false,
            near: None,
        })
    }
}

/// A bound on a value, taken as unsigned.
fn largest(f: &Function, value: Value) -> Option<u32> {
    let second = || f.as_int(f[value].args[1]).map(i32::cast_unsigned);
    match f[value].op {
        Op::Binary(BinOp::And) => second(),
        Op::Binary(BinOp::ShrU) => second().map(|count| u32::MAX >> (count & 31)),
        Op::Binary(BinOp::RemU) => second()?.checked_sub(1),
        Op::Load(Width::ByteU) => Some(u8::MAX.into()),
        _ => None,
    }
}

#[derive(Default)]
pub(crate) struct Pool {
    pub dispatches: FxHashMap<(FuncId, Block), Dispatch>,
    /// The distance of each real constant from `$gp`.
    pub literals: FxHashMap<Const, i16>,
    /// Where it starts and ends, from `$gp`. It grows downwards from the first block of data.
    start: i32,
    pub end: i32,
}

impl Pool {
    pub fn of(module: &Module, options: &Options) -> Pool {
        let layout = &module.layout;
        // A huge block may go in a section of its own.
        let anchor = layout.anchors.get(Anchor::GLOBAL);
        let anchor = anchor.filter(|&&(id, _)| module.data[id].size <= Layout::HUGE);
        let end = anchor.map_or(i16::MIN.into(), |&(_, at)| -at - layout.blocks[0].1 as i32);
        let mut this = Pool { start: end, end, ..Pool::default() };
        let mut tables = vec![];
        for (id, f) in module.live_functions().filter(|(_, f)| f.policy.level == Level::O2) {
            f.uses().for_each(|value| this.add_literal(f[value].op));
            let mut loops = None;
            for (block, data) in f.blocks.iter().filter(|(_, b)| b.term.exit == Exit::Table) {
                let in_loop =
                    loops.get_or_insert_with(|| Loops::of(f, &Flow::of(f))).depth(block) > 0;
                tables.push((in_loop, data.term.edges.len() - 1, id, block));
            }
        }
        // Interpreters come first.
        tables.sort_by_key(|&(in_loop, cases, ..)| Reverse((in_loop, cases)));
        let mut spare = if options.grow { Layout::POOL as usize / 8 } else { 0 };
        for (in_loop, cases, id, block) in tables {
            let (f, wanted) = (&module.functions[id], if in_loop { usize::MAX } else { 2 * cases });
            let room = cases + if f.policy.stays_small { 0 } else { spare };
            let limit = wanted.min(room).min(Layout::PADDED_TABLE.max(cases));
            let term = &f[block].term;
            let mut dispatch =
                Dispatch::padded(f, term, limit).unwrap_or_else(|| Dispatch::plain(term));
            spare -= dispatch.entries.len().saturating_sub(cases);
            dispatch.near = this.reserve(4 * dispatch.entries.len());
            this.dispatches.insert((id, block), dispatch);
        }
        this
    }

    fn add_literal(&mut self, op: Op) {
        // One instruction makes a `float` of 0.
        if let Op::Const(real @ (Const::F32(1..) | Const::F64(_))) = op
            && self.literals.len() < MAX_LITERALS
            && !self.literals.contains_key(&real)
            && let Some(distance) = self.reserve(8)
        {
            self.literals.insert(real, distance);
        }
    }

    fn reserve(&mut self, bytes: usize) -> Option<i16> {
        let start =
            i16::try_from(i64::from(self.start) - bytes as i64).ok().filter(|_| bytes > 0)?;
        self.start = start.into();
        Some(start)
    }
}
