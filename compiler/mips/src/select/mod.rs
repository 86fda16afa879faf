//! Instruction selection: one walk over the SSA form, matching each instruction with the few that feed it.
//!
//! ```text
//! v2 = add v1, 8
//! v3 = load v2                      =>    lw   r3, 8(r1)
//! if lt v3, 10 then b1 else b2            slti r4, r3, 10;  bnez r4, b1
//! ```
//!
//! Each value gets a virtual register, and block parameters become moves on the edges. Every instruction
//! is translated, even one that its users absorb; a sweep at the end drops what nothing reads.

mod arithmetic;
mod calls;
mod control;
mod memory;
mod products;
mod start;
mod values;
mod variables;

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use hirc_source::Loc;
use hirc_ssa::analysis::{Flow, Frequencies, Loop, Loops};
use hirc_ssa::{self as ssa, FuncId, Level, Slot, Type, Value};
use rustc_hash::FxHashMap;

use crate::code::{Area, Block, BlockData, Function, Inst, Op, Operand, Part, Reg, Role};
use crate::unit::Unit;

type Operands = smallvec::SmallVec<[Reg; 4]>;

struct Selector<'a> {
    unit: &'a Unit<'a>,
    id: FuncId,
    level: Level,
    ssa: &'a ssa::Function,
    flow: Rc<Flow>,
    loops: Rc<Loops>,
    frequencies: Frequencies,
    uses: SecondaryMap<Value, u32>,
    /// Which floats may be NaN, once a comparison has asked.
    nans: Option<SecondaryMap<Value, bool>>,

    out: Function,
    /// The SSA block being translated, and the machine block being filled. They differ on an edge.
    source: Block,
    block: Block,
    loc: Loc,
    part: Part,
    /// Where each machine block goes: by its SSA block's position, and then before, in or after it.
    ranks: SecondaryMap<Block, (u32, u8)>,

    /// The first register of each value; a 64-bit integer has the next too.
    regs: SecondaryMap<Value, Option<Reg>>,
    /// The constants that are in registers, by the block that loads them.
    constants: FxHashMap<(Block, values::Constant), Reg>,
    /// The entries of `constants` that were made for uses in their own block, since the last call. At
    /// `-O2` there are none, as the allocator decides there what is kept through a call.
    recent: Vec<(Block, values::Constant)>,
    /// Where the constants of each loop are loaded.
    coldest_preheaders: SecondaryMap<Loop, Option<Block>>,
    /// The registers that hold comparisons made in this block, and whether non-zero means true.
    flags: SecondaryMap<Value, Option<(Block, Reg, bool)>>,
    slots: SecondaryMap<Slot, Option<Area>>,
    /// Where the last parameter ends, and so where those for `...` start.
    params_end: u32,
    variables: variables::Homes,
    /// Whether the frame can be given up before a call in tail position.
    may_leave_early: bool,
}

pub(crate) fn function(unit: &Unit, id: FuncId) -> Function {
    let (ssa, level) = (&unit.module.functions[id], unit.level(id));
    let flow = Flow::of(ssa);
    let loops = Loops::of(ssa, &flow);
    let frequencies = Frequencies::of(ssa, &flow, &loops);
    // At -O0 the blocks are still in the order of the source.
    let order = if level == Level::O0 {
        ssa.blocks.keys().collect()
    } else {
        flow.reading_order(ssa, &loops)
    };
    let mut this = Selector {
        id,
        level,
        ssa,
        uses: ssa.use_counts(),
        nans: None,
        out: Function::default(),
        source: Block::ENTRY,
        block: Block::ENTRY,
        loc: ssa.loc,
        part: Part::Prologue,
        ranks: ssa.block_map(),
        regs: ssa.value_map(),
        constants: FxHashMap::default(),
        recent: vec![],
        coldest_preheaders: SecondaryMap::new(),
        flags: SecondaryMap::new(),
        slots: SecondaryMap::new(),
        params_end: 0,
        variables: Default::default(),
        may_leave_early: level == Level::O2
            && !ssa.has_arguments_in_memory()
            && (ssa.slots.is_empty()
                || !ssa.uses().any(|v| matches!(ssa[v].op, ssa::Op::Slot(..)))),
        unit,
        flow,
        loops,
        frequencies,
    };
    for block in ssa.blocks.keys() {
        let role = if this.loops.headed_by(block).is_some() { Role::Loop } else { Role::Plain };
        this.out.blocks.push(BlockData {
            frequency: this.frequencies[block],
            role,
            ..Default::default()
        });
    }
    for (position, &block) in order.iter().enumerate() {
        this.ranks[block] = (position as u32, 1);
    }
    this.find_coldest_preheaders();
    this.house_variables();
    this.receive_params();
    if this.unit.is_entry(id) {
        this.start_program();
    }
    this.part = Part::Body;
    // Definitions must come before their uses, whatever the order of the text.
    for block in this.flow.order.clone() {
        this.block(block);
    }

    let mut out = this.out;
    // That leaves out the blocks that report errors, and a default case that no index can reach.
    let reached = out.reachable_from(Block::ENTRY);
    out.order = out.blocks.keys().filter(|&block| reached[block]).collect();
    out.tables.retain(|table| reached[table.block]);
    out.order.sort_by_key(|&block| this.ranks[block]);
    sweep(&mut out);
    if level == Level::O2 {
        products::run(&mut out, |block| this.loops.headed_by(block).map(|_| this.flow.idom(block)));
    }
    out
}

impl Selector<'_> {
    fn block(&mut self, block: Block) {
        (self.source, self.block) = (block, block);
        let ssa = self.ssa;
        self.out[block].insts.reserve(ssa[block].insts.len() * 3 / 2 + 2);
        for &inst in &ssa[block].insts {
            self.loc = ssa[inst].loc;
            self.inst(inst);
        }
        if self.out[block].insts.last().is_some_and(|last| last.op == Op::TailCall) {
            return;
        }
        self.loc = ssa[block].term.loc;
        self.terminator(&ssa[block].term);
    }

    fn inst(&mut self, inst: Value) {
        let args = &self.ssa[inst].args[..];
        match self.ssa[inst].op {
            ssa::Op::Binary(op) => self.binary(inst, op, args[0], args[1]),
            ssa::Op::Compare(cond) => self.compare(inst, cond, args[0], args[1]),
            ssa::Op::Select => self.select(inst, args[0], args[1], args[2]),
            ssa::Op::Float(op) => self.float(inst, op, args),
            ssa::Op::FloatCompare(_) => {
                let ((test, srcs), dst) = (self.float_test(inst), self.def(inst));
                self.emit(Op::FloatTest(test), Some(dst), &srcs, Operand::None);
            }
            ssa::Op::Pair => self.pair(inst, args[0], args[1]),
            op @ (ssa::Op::Low | ssa::Op::High) => {
                let dst = self.def(inst);
                self.put_word(dst, args[0], op == ssa::Op::High);
            }
            ssa::Op::Load(width) | ssa::Op::VolatileLoad(width) => {
                self.load(inst, width, args[0], 0)
            }
            ssa::Op::LoadUnaligned => self.load_unaligned(inst, args[0]),
            ssa::Op::Length => self.load(inst, ssa::Width::Full, args[0], -4),
            ssa::Op::Store(width) | ssa::Op::VolatileStore(width) => {
                self.store(width, args[0], args[1])
            }
            ssa::Op::Check(cond, fault) => self.check(inst, cond, fault),
            ssa::Op::Call(ssa::Callee::Routine(routine)) => self.routine(inst, routine),
            ssa::Op::Call(callee) => self.call(inst, callee),
            ssa::Op::VaStart => self.va_start(inst),
            ssa::Op::Get(variable) => self.get(inst, variable),
            ssa::Op::Set(variable) => self.set(variable, args[0]),
            op => unreachable!("{op:?} is not an instruction"),
        }
    }

    fn push(&mut self, inst: Inst) {
        self.out[self.block].insts.push(Inst { part: self.part, ..inst });
    }

    fn emit(&mut self, op: Op, dst: Option<Reg>, srcs: &[Reg], operand: Operand) {
        self.push(Inst::new(op, dst, srcs, operand, self.loc));
    }

    /// Emits an instruction with a result in a new integer register.
    fn temporary(&mut self, op: Op, srcs: &[Reg], operand: Operand) -> Reg {
        let dst = self.out.add_reg(Type::I32);
        self.emit(op, Some(dst), srcs, operand);
        dst
    }

    fn add_block(&mut self, frequency: f32, rank: (u32, u8)) -> Block {
        let block = self.out.blocks.push(BlockData { frequency, ..Default::default() });
        self.ranks[block] = rank;
        block
    }
}

/// Drops the instructions whose results nothing reads.
fn sweep(f: &mut Function) {
    let mut reads: Vec<u32> = f.regs.iter().map(|reg| reg.pinned.into()).collect();
    f.insts()
        .flat_map(|inst| &inst.srcs)
        .filter_map(|reg| reg.virtual_index())
        .for_each(|i| reads[i] += 1);
    for &block in f.order.iter().rev() {
        let insts = &mut f.blocks[block].insts;
        insts.reverse();
        insts.retain(|inst| {
            let unread = !inst.volatile
                && inst.dst.and_then(Reg::virtual_index).is_some_and(|index| reads[index] == 0);
            if unread {
                inst.srcs.iter().filter_map(|reg| reg.virtual_index()).for_each(|i| reads[i] -= 1);
            }
            !unread
        });
        insts.reverse();
    }
}
