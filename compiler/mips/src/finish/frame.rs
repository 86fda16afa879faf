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
use hirc_ssa::{FuncId, Type};

use crate::code::{
    Area, Block, BlockData, Frame, Function, Holds, Inst, Op, Operand, Part, Reg, RegSet, Role,
    place_areas,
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
    let start = f.late_frame.filter(|&start| can_start_at(f, start)).unwrap_or(f.order[0]);
    let framed = f.reachable_from(start);
    let loc = unit.module.functions[id].loc;
    if layout.size > 0 {
        let prologue = layout.prologue(f, loc);
        f[start].insts.splice(0..0, marked(Part::Prologue, prologue));
        add_epilogue(f, &layout, &framed, unit.module.functions[id].end);
    }
    if unit.is_entry(id) && unit.target.simulated && needs_aligned_stack(unit) {
        // The simulators start `$sp` at a multiple of 4 only.
        let mask = Inst::constant(Reg::V0, Operand::Int(-8), loc);
        let align = Inst::new(Op::And, Some(Reg::SP), &[Reg::SP, Reg::V0], Operand::None, loc);
        f[start].insts.splice(0..0, marked(Part::Prologue, [mask, align]));
    }
    let mut blocks: Vec<(Block, bool)> =
        f.order.iter().map(|&block| (block, framed[block])).collect();
    while let Some((block, framed)) = blocks.pop() {
        blocks.extend(f[block].insts.iter().filter_map(|inst| Some((error_block(inst)?, framed))));
        let framed = framed || f[block].role == Role::Epilogue;
        layout.resolve(&mut f[block].insts, if framed { layout.size } else { 0 });
    }
    layout
}

fn marked(part: Part, insts: impl IntoIterator<Item = Inst>) -> impl Iterator<Item = Inst> {
    insts.into_iter().map(move |inst| Inst { part, ..inst })
}

fn error_block(inst: &Inst) -> Option<Block> {
    if let Operand::Block(block) = inst.operand { Some(block) } else { None }
}

fn needs_aligned_stack(unit: &Unit) -> bool {
    unit.options.opt.linked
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

/// Whether the code outside what follows `start` does without the frame.
fn can_start_at(f: &Function, start: Block) -> bool {
    let framed = f.reachable_from(start);
    let needs_frame = |inst: &Inst| {
        inst.op == Op::Call
            || inst.dst.is_some_and(|dst| RegSet::CALLEE_SAVED.contains(dst))
            || matches!(inst.operand, Operand::Frame(Frame::Area(_) | Frame::Outgoing, _))
    };
    let mut outside = f.order.iter().filter(|&&block| !framed[block]);
    let has_array =
        f.areas.values().any(|area| matches!(area.holds, Holds::Slot { with_length: true, .. }));
    !has_array
        && outside.all(|&block| {
            !f[block].insts.iter().any(needs_frame)
                && f[block].targets().all(|to| to == start || !framed[to])
        })
}

/// Gives the framed blocks that return one epilogue between them.
fn add_epilogue(
    f: &mut Function,
    layout: &FrameLayout,
    framed: &SecondaryMap<Block, bool>,
    end: Loc,
) {
    let returns = |&block: &Block| framed[block] && f[block].terminator().op == Op::Return;
    let returning: Vec<Block> = f.order.iter().copied().filter(returns).collect();
    let Some(&last) = returning.last() else { return };
    if returning.len() == 1 {
        let insts = layout.epilogue(f[last].terminator().loc);
        return f[last].insert_at_end(insts);
    }
    let mut insts = layout.epilogue(end);
    insts.push(Inst { loc: end, ..f[last].terminator().clone() });
    let epilogue = f.blocks.push(BlockData { insts, role: Role::Epilogue, ..Default::default() });
    for block in returning {
        let frequency = f[block].frequency;
        let last = f[block].insts.last_mut().expect("it returns");
        (last.op, last.part) = (Op::Jump, Part::Body);
        f[block].successors.push((epilogue, frequency));
        f[epilogue].frequency += frequency;
    }
    let position = f.order.iter().position(|&block| block == last).expect("it is in use");
    f.order.insert(position + 1, epilogue);
}

fn saved_type(reg: Reg) -> Type {
    if reg.is_float() { Type::F64 } else { Type::I32 }
}

impl FrameLayout {
    fn prologue(&self, f: &Function, loc: Loc) -> Vec<Inst> {
        let at = |offset| Operand::Frame(Frame::Outgoing, offset);
        let mut insts = vec![Inst::constant(Reg::SP, at(-(self.size as i32)), loc)];
        insts.extend(
            self.saved
                .iter()
                .map(|&(reg, offset)| Inst::store(saved_type(reg), reg, at(offset), loc)),
        );
        for (area, data) in f.areas.iter() {
            if let Holds::Slot { with_length: true, .. } = data.holds {
                // No argument comes in this register, and a late frame holds no arrays.
                insts.push(Inst::constant(Reg::V0, Operand::Int((data.size / 4) as i32), loc));
                let length = Operand::Frame(Frame::Area(area), -4);
                insts.push(Inst::store(Type::I32, Reg::V0, length, loc));
            }
        }
        insts
    }

    fn epilogue(&self, loc: Loc) -> Vec<Inst> {
        let at = |offset| Operand::Frame(Frame::Outgoing, offset);
        let restores = self
            .saved
            .iter()
            .map(|&(reg, offset)| Inst::load(saved_type(reg), reg, at(offset), loc));
        let release = Inst::constant(Reg::SP, at(self.size as i32), loc);
        marked(Part::Epilogue, restores.chain([release])).collect()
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
