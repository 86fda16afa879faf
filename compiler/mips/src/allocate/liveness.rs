//! Which virtual registers are live at the start of each block.
//!
//! Each register is followed backwards from its reads to its writes. With thousands of registers live
//! through thousands of blocks, that would take their product in time and memory. So a block has room for
//! only so many, and the registers that find no room are *banished* to the frame, where nearly all of them
//! would have been spilled anyway:
//!
//! ```text
//! addu r1, r1, r2    =>    lw r7, home;  addu r7, r7, r2;  sw r7, home
//! ```

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::code::{AreaData, Block, Frame, Function, Holds, Inst, Operand, Reg};

pub(super) type LiveIn = SecondaryMap<Block, Vec<Reg>>;

/// Every block has room for this many live registers, which is more than there are real ones.
const ROOM: u32 = 64;
/// The blocks of a function share this much room besides, so that an ordinary one banishes nothing.
/// More gives better code for huge functions, and takes longer.
const SHARED_ROOM: u32 = 1 << 17;

/// Finds the live registers, after banishing those that there is no room for.
pub(super) fn run(f: &mut Function) -> LiveIn {
    let room = ROOM + SHARED_ROOM / f.order.len() as u32;
    let search = Search::of(f);
    if let Some(live_in) = search.live_in(room) {
        return live_in;
    }
    let (mut marks, mut crowded_out) = (Marks::new(), busiest_first(f));
    crowded_out.retain(|&index| !search.follow(index, room, &mut marks, |_| {}));
    banish(f, &crowded_out);
    Search::of(f).live_in(room).expect("what is left has had room before")
}

type Blocks = SmallVec<[Block; 4]>;

type Marks = SecondaryMap<Block, Mark>;

#[derive(Clone, Default)]
struct Mark {
    /// The last register that was found live at the block's start, and the last that the block writes.
    live: Option<Reg>,
    written: Option<Reg>,
    /// How many have been found live there.
    count: u32,
}

/// The tables for registers are indexed by [`Reg::virtual_index`].
struct Search {
    preds: SecondaryMap<Block, Blocks>,
    /// The blocks that read each register before they write it.
    readers: Vec<Blocks>,
    writers: Vec<Blocks>,
}

impl Search {
    fn of(f: &Function) -> Search {
        let mut preds = SecondaryMap::<Block, Blocks>::with_capacity(f.blocks.len());
        let mut readers = vec![Blocks::new(); f.regs.len()];
        let mut writers = readers.clone();
        for &block in &f.order {
            f[block].targets().for_each(|to| preds[to].push(block));
            for inst in &f[block].insts {
                let read = inst.srcs.iter().filter_map(|reg| reg.virtual_index());
                read.filter(|&i| writers[i].last() != Some(&block))
                    .for_each(|i| readers[i].push(block));
                if let Some(index) = inst.dst.and_then(Reg::virtual_index) {
                    writers[index].push(block);
                }
            }
        }
        Search { preds, readers, writers }
    }

    /// `None` if some block has too little room.
    fn live_in(&self, room: u32) -> Option<LiveIn> {
        let (mut live_in, mut marks) = (LiveIn::new(), Marks::new());
        let fits = (0..self.readers.len()).all(|index| {
            self.follow(index, room, &mut marks, |block| {
                live_in[block].push(Reg::virtual_reg(index))
            })
        });
        fits.then_some(live_in)
    }

    /// Reports the blocks at whose start a register is live. Returns whether they all had room for it.
    /// If not, the room that it has taken so far stays taken, which bounds the work.
    fn follow(
        &self,
        index: usize,
        room: u32,
        marks: &mut Marks,
        mut report: impl FnMut(Block),
    ) -> bool {
        let (reg, mut work) = (Some(Reg::virtual_reg(index)), self.readers[index].clone());
        self.writers[index].iter().for_each(|&block| marks[block].written = reg);
        while let Some(block) = work.pop() {
            let mark = &mut marks[block];
            if mark.live == reg {
                continue;
            }
            if mark.count == room {
                return false;
            }
            (mark.live, mark.count) = (reg, mark.count + 1);
            report(block);
            for &pred in self.preds[block].iter().filter(|&&pred| marks[pred].written != reg) {
                work.push(pred);
            }
        }
        true
    }
}

/// The registers, by how often they are used for each block between their first and last use. The
/// variables of `-O0` come first, as they must keep their registers.
fn busiest_first(f: &Function) -> Vec<usize> {
    let mut weights = vec![0.0; f.regs.len()];
    let mut extents = vec![(usize::MAX, 0); f.regs.len()];
    for (position, &block) in f.order.iter().enumerate() {
        let regs = f[block].insts.iter().flat_map(|inst| inst.srcs.iter().chain(&inst.dst));
        for index in regs.filter_map(|reg| reg.virtual_index()) {
            weights[index] += f[block].frequency;
            extents[index] = (extents[index].0.min(position), position);
        }
    }
    let density = |index: usize| match extents[index] {
        _ if f.regs[index].pinned => f32::INFINITY,
        (first, last) => weights[index] / (last.saturating_sub(first) + 1) as f32,
    };
    let densities: Vec<f32> = (0..f.regs.len()).map(density).collect();
    let mut order: Vec<usize> = (0..f.regs.len()).collect();
    order.sort_by(|&a, &b| densities[b].total_cmp(&densities[a]));
    order
}

/// Where a banished register's value comes from.
#[derive(Clone)]
enum Home {
    Frame(Operand),
    /// This instruction, which is repeated at each read.
    Constant(Inst),
}

/// Gives each instruction its own short-lived stand-ins for the registers with these indices.
fn banish(f: &mut Function, banished: &[usize]) {
    let homes = house(f, banished);
    let home = |reg: Reg| homes.get(reg.virtual_index()?)?.as_ref();
    for block in f.order.clone() {
        let mut insts = Vec::with_capacity(f[block].insts.len());
        for mut inst in std::mem::take(&mut f[block].insts) {
            let loc = inst.loc;
            // A conditional move reads its destination, so both must get the same stand-in.
            let mut stand_ins = SmallVec::<[(Reg, Reg); 4]>::new();
            for src in &mut inst.srcs {
                let Some(home) = home(*src) else { continue };
                let ty = f.reg(*src).ty;
                let stand_in = f.add_reg(ty);
                insts.push(match home {
                    Home::Frame(place) => Inst::load(ty, stand_in, *place, loc),
                    Home::Constant(inst) => Inst { dst: Some(stand_in), loc, ..inst.clone() },
                });
                stand_ins.push((std::mem::replace(src, stand_in), stand_in));
            }
            match inst.dst.and_then(|dst| Some((dst, home(dst)?))) {
                None => insts.push(inst),
                Some((_, Home::Constant(_))) => {}
                Some((dst, Home::Frame(place))) => {
                    let (ty, read) = (f.reg(dst).ty, stand_ins.iter().rfind(|pair| pair.0 == dst));
                    let stand_in = read.map_or_else(|| f.add_reg(ty), |pair| pair.1);
                    inst.dst = Some(stand_in);
                    insts.extend([inst, Inst::store(ty, stand_in, *place, loc)]);
                }
            }
        }
        f[block].insts = insts;
    }
}

/// The home of each register, if it is banished.
fn house(f: &mut Function, banished: &[usize]) -> Vec<Option<Home>> {
    let mut writes = vec![(0, None); f.regs.len()];
    for inst in f.insts() {
        if let Some(index) = inst.dst.and_then(Reg::virtual_index) {
            writes[index] = (writes[index].0 + 1, Some(inst));
        }
    }
    let (mut homes, mut areas) = (vec![None; f.regs.len()], f.areas.clone());
    for &index in banished {
        homes[index] = Some(match writes[index] {
            (1, Some(only)) if only.is_constant() => Home::Constant(only.clone()),
            _ => {
                let (size, variable) = (f.regs[index].ty.size(), f.regs[index].variable);
                let holds = variable.map_or(Holds::Temporary, Holds::Variable);
                let area = areas.push(AreaData { size, align: size, holds });
                Home::Frame(Operand::Frame(Frame::Area(area), 0))
            }
        });
    }
    f.areas = areas;
    homes
}
