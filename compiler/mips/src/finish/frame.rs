//! The stack frame, with the prologue and epilogue. A function that needs none gets none.
//!
//! ```text
//! size + ...   arguments from the caller
//! size - 4     $ra, and below it the other saved registers
//!              slots and spills, the small ones lowest
//! 0            arguments for callees
//! ```

use cranelift_entity::SecondaryMap;
use hirc_source::Loc;
use hirc_ssa::{FuncId, Level, Type};
use rustc_hash::FxHashMap;

use super::live::{self, Sets};
use super::wrap;
use crate::code::{
    Area, AreaData, Block, BlockData, Frame, Function, Holds, Inst, Name, Op, Operand, Part, Reg,
    RegSet, Role, place_areas,
};
use crate::unit::Unit;

#[derive(Debug, Default)]
pub(crate) struct FrameLayout {
    pub size: u32,
    pub offsets: SecondaryMap<Area, i32>,
    pub saved: Vec<(Reg, i32)>,
}

/// Lays the frame out, adds the code that makes and unmakes it, and turns its operands into offsets.
pub(super) fn build(f: &mut Function, unit: &Unit, id: FuncId) -> FrameLayout {
    let layout = lay_out(f, !unit.is_entry(id));
    let (start, source) = (f.order[0], &unit.module.functions[id]);
    let (saved, loc): (RegSet, _) =
        (layout.saved.iter().map(|&(reg, _)| reg).collect(), source.loc);
    let has_array =
        f.areas.values().any(|area| matches!(area.holds, Holds::Slot { with_length: true, .. }));
    let mut regions = Sets::with_default(saved | RegSet::of(Reg::SP));
    if layout.size > 0 {
        if unit.level(id) == Level::O2 && !unit.is_entry(id) && !has_array {
            let price =
                if unit.options.opt.grow { wrap::EDGE_PRICE } else { wrap::TIGHT_EDGE_PRICE };
            regions = wrap::regions(f, saved, price);
            cross_borders(f, &layout, &regions);
        }
        let prologue = layout.prologue(regions[start], loc).chain(array_lengths(f, loc));
        let prologue: Vec<Inst> = prologue.collect();
        f[start].insts.splice(0..0, prologue);
        add_epilogues(f, &layout, &regions, source.end);
    }
    if unit.is_entry(id) && unit.target.simulated && needs_aligned_stack(unit) {
        // The simulators start `$sp` at a multiple of 4 only.
        let mask = Inst::constant(Reg::V0, Operand::Int(-8), loc);
        let align = Inst::new(Op::And, Some(Reg::SP), &[Reg::SP, Reg::V0], Operand::None, loc);
        f[start].insts.splice(0..0, marked(Part::Prologue, [mask, align]));
    }
    if unit.is_entry(id) && unit.reads_command_line {
        let keep = |&(reg, label)| {
            Inst::store(Type::I32, reg, Operand::Name(Name::Runtime(label), 0), loc)
        };
        let first = f.order[0];
        f[first]
            .insts
            .splice(0..0, marked(Part::Prologue, unit.target.command_line.iter().map(keep)));
    }
    let framed = |&block: &Block| (block, regions[block].contains(Reg::SP));
    let mut blocks: Vec<(Block, bool)> = f.order.iter().map(framed).collect();
    while let Some((block, framed)) = blocks.pop() {
        blocks.extend(f[block].insts.iter().filter_map(|inst| Some((inst.error_block()?, framed))));
        layout.resolve(&mut f[block].insts, if framed { layout.size } else { 0 });
    }
    layout
}

fn marked(part: Part, insts: impl IntoIterator<Item = Inst>) -> impl Iterator<Item = Inst> {
    insts.into_iter().map(move |inst| Inst { part, ..inst })
}

fn needs_aligned_stack(unit: &Unit) -> bool {
    // `va_arg` finds such a block by rounding its address up, even if no double is ever read from it.
    let passes_wide_block = unit.module.copies.iter().flatten().any(|block| block.align == 8);
    unit.options.opt.linked
        || passes_wide_block
        || unit.module.live_functions().any(|(_, f)| {
            // A float register is saved with its neighbour, as a double.
            let wide = |value| f.ty(value) != Type::I32;
            f.slots.values().any(|slot| slot.align == 8) || f.uses().any(wide)
        })
}

/// The entry function saves nothing, as it never returns.
fn lay_out(f: &Function, saves: bool) -> FrameLayout {
    let (offsets, end) = place_areas(&f.areas, f.outgoing);
    let mut changed: RegSet = f.insts().filter_map(|inst| inst.dst).collect();
    changed = changed & RegSet::CALLEE_SAVED;
    let links = f.insts().any(|inst| inst.op == Op::Call).then_some(Reg::RA);
    let mut saved: Vec<Reg> = links.into_iter().chain(changed.iter()).filter(|_| saves).collect();
    saved.sort_by_key(|reg| !reg.is_float());
    let bytes = |reg: &Reg| if reg.is_float() { 8 } else { 4 };
    let size = (end + saved.iter().map(bytes).sum::<u32>()).next_multiple_of(8);
    let mut below = size;
    let place = |reg: Reg| {
        below -= bytes(&reg);
        (reg, below as i32)
    };
    FrameLayout { size, offsets, saved: saved.into_iter().map(place).collect() }
}

/// Saves and restores registers on the edges between their regions.
fn cross_borders(f: &mut Function, layout: &FrameLayout, regions: &Sets) {
    let (preds, returning) = (live::predecessors(f), live::returning(f));
    // Edges that need the same code on the way to a block share one new block, which goes just before it.
    let mut landings = FxHashMap::default();
    let mut before = SecondaryMap::<Block, Vec<Block>>::new();
    for from in f.order.clone() {
        for index in 0..f[from].successors.len() {
            let (to, frequency) = f[from].successors[index];
            let (mut entered, mut left) =
                (regions[to] - regions[from], regions[from] - regions[to]);
            if !returning[to] {
                // Nobody will want these back. `$ra` is still saved, so that endless recursion overflows.
                (entered, left) = (entered - RegSet::CALLEE_SAVED, left & RegSet::of(Reg::SP));
            }
            if entered | left == RegSet::EMPTY {
                continue;
            }
            let loc = f[to].insts[0].loc;
            let insts = layout.epilogue(left, loc).chain(layout.prologue(entered, loc));
            if preds[to].len() == 1 {
                f[to].insts.splice(0..0, insts);
                continue;
            }
            let landing = *landings.entry((to, entered, left)).or_insert_with(|| {
                let insts = insts.chain([Inst::bare(Op::Jump, Operand::None, loc)]).collect();
                let successors = smallvec::smallvec![(to, 0.0)];
                let landing = f.blocks.push(BlockData { insts, successors, ..Default::default() });
                before[to].push(landing);
                landing
            });
            f[from].successors[index].0 = landing;
            f[landing].frequency += frequency;
            f[landing].successors[0].1 += frequency;
        }
    }
    f.order =
        f.order.iter().flat_map(|block| before[*block].iter().chain([block])).copied().collect();
}

/// Ends the regions at each return. Those that have the same to restore share one epilogue.
fn add_epilogues(f: &mut Function, layout: &FrameLayout, regions: &Sets, end: Loc) {
    let mut returning = f.order.clone();
    returning.retain(|&b| f[b].terminator().op.returns() && regions[b] != RegSet::EMPTY);
    let own = |block: Block| (f[block].terminator().op == Op::TailCall).then_some(block);
    let mut returning: Vec<_> = returning.into_iter().map(|b| ((regions[b], own(b)), b)).collect();
    returning.sort_by_key(|&(kind, _)| kind);
    let mut after = SecondaryMap::<Block, Option<Block>>::new();
    for group in returning.chunk_by(|a, b| a.0 == b.0) {
        let ((saved, _), last) = group[group.len() - 1];
        if group.len() == 1 {
            let insts = layout.epilogue(saved, f[last].terminator().loc);
            f[last].insert_at_end(insts);
            continue;
        }
        let back = Inst { loc: end, ..f[last].terminator().clone() };
        let insts = layout.epilogue(saved, end).chain([back]).collect();
        let shared = f.blocks.push(BlockData { insts, role: Role::Epilogue, ..Default::default() });
        for &(_, block) in group {
            let frequency = f[block].frequency;
            let last = f[block].insts.last_mut().expect("it returns");
            (last.op, last.part) = (Op::Jump, Part::Body);
            f[block].successors.push((shared, frequency));
            f[shared].frequency += frequency;
        }
        after[last] = Some(shared);
    }
    f.order = f.order.iter().flat_map(|&block| [Some(block), after[block]]).flatten().collect();
}

/// Stores the length of each array in the frame.
fn array_lengths(f: &Function, loc: Loc) -> impl Iterator<Item = Inst> {
    let areas = f.areas.iter();
    let arrays =
        areas.filter(|(_, data)| matches!(data.holds, Holds::Slot { with_length: true, .. }));
    let store = move |(area, data): (Area, &AreaData)| {
        // No argument comes in this register, and such a frame is made at the function's start.
        let length = Inst::constant(Reg::V0, Operand::Int((data.size / 4) as i32), loc);
        [length, Inst::store(Type::I32, Reg::V0, Operand::Frame(Frame::Area(area), -4), loc)]
    };
    marked(Part::Prologue, arrays.flat_map(store))
}

fn saved_type(reg: Reg) -> Type {
    if reg.is_float() { Type::F64 } else { Type::I32 }
}

fn move_sp(regs: RegSet, by: i32, loc: Loc) -> Option<Inst> {
    regs.contains(Reg::SP)
        .then(|| Inst::constant(Reg::SP, Operand::Frame(Frame::Outgoing, by), loc))
}

impl FrameLayout {
    /// The saved registers that are among some, with their places.
    fn places(&self, regs: RegSet) -> impl Iterator<Item = (Reg, Operand)> {
        let saved = self.saved.iter().filter(move |(reg, _)| regs.contains(*reg));
        saved.map(|&(reg, offset)| (reg, Operand::Frame(Frame::Outgoing, offset)))
    }

    /// Saves some registers, after making the frame if `$sp` is among them.
    fn prologue(&self, regs: RegSet, loc: Loc) -> impl Iterator<Item = Inst> {
        let save = move |(reg, place)| Inst::store(saved_type(reg), reg, place, loc);
        let make = move_sp(regs, -(self.size as i32), loc);
        marked(Part::Prologue, make.into_iter().chain(self.places(regs).map(save)))
    }

    /// The reverse.
    fn epilogue(&self, regs: RegSet, loc: Loc) -> impl Iterator<Item = Inst> {
        let restore = move |(reg, place)| Inst::load(saved_type(reg), reg, place, loc);
        let release = move_sp(regs, self.size as i32, loc);
        marked(Part::Epilogue, self.places(regs).map(restore).chain(release))
    }

    /// Turns frame operands into offsets from `$sp`, which has been lowered by `lowered`.
    fn resolve(&self, insts: &mut Vec<Inst>, lowered: u32) {
        // What computes each far offset, with the index of the instruction that needs it.
        let mut before = vec![];
        for (index, inst) in insts.iter_mut().enumerate() {
            let Operand::Frame(frame, extra) = inst.operand else { continue };
            let offset = extra.wrapping_add(match frame {
                Frame::Area(area) => self.offsets[area],
                Frame::Outgoing => 0,
                Frame::Incoming => lowered as i32,
            });
            let far = i16::try_from(offset).is_err();
            let (scratch, part, loc) = (Reg::SCRATCH, inst.part, inst.loc);
            let add = |dst| Inst {
                part,
                ..Inst::new(Op::Addu, dst, &[Reg::SP, scratch], Operand::None, loc)
            };
            before.extend(far.then(|| (index, Inst::constant(scratch, Operand::Int(offset), loc))));
            match (inst.op, far) {
                (Op::Constant, true) => *inst = add(inst.dst),
                (Op::Constant, false) => {
                    (inst.op, inst.operand) = (Op::Addiu, Operand::Int(offset));
                    inst.srcs.push(Reg::SP);
                }
                _ => {
                    before.extend(far.then(|| (index, add(Some(scratch)))));
                    inst.srcs.push(if far { scratch } else { Reg::SP });
                    inst.operand = Operand::Int(if far { 0 } else { offset });
                }
            }
        }
        if before.is_empty() {
            return;
        }
        let mut before = before.into_iter().peekable();
        for (index, inst) in std::mem::take(insts).into_iter().enumerate() {
            while let Some((_, extra)) = before.next_if(|&(at, _)| at == index) {
                insts.push(Inst { part: inst.part, ..extra });
            }
            insts.push(inst);
        }
    }
}
