//! Machine code, from selection until it is printed.
//!
//! It is not in SSA form: a virtual register may be written in several places. Real registers appear
//! from the start where the calling convention demands them, but live only within a block. No edge is
//! *critical*: a block with several successors is the only predecessor of each.

mod areas;
mod inst;
mod position;
mod reg;
mod system_call;
mod text;

use std::ops::{Index, IndexMut};

use cranelift_entity::PrimaryMap;
pub(crate) use hirc_ssa::Block;
use hirc_ssa::{Type, Variable};
use smallvec::SmallVec;

pub(crate) use areas::{Area, AreaData, Holds, Location, place_areas};
pub use inst::Part;
pub(crate) use inst::{FloatTest, Frame, Inst, Name, Op, Operand, Step, Test};
pub(crate) use position::{Position, Range};
pub use reg::Reg;
pub(crate) use reg::RegSet;
pub(crate) use system_call::SystemCall;

#[derive(Clone, Copy, Debug)]
pub(crate) struct VirtualReg {
    pub ty: Type,
    pub variable: Option<Variable>,
    /// It is the variable's one home, from start to end of the function.
    pub pinned: bool,
}

/// Why a block is there, which gives it its label.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Plain,
    Loop,
    Epilogue,
    /// It reports an error, and is reached by [`Op::Guard`].
    Error(hirc_ssa::Fault),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BlockData {
    /// The last one, and no other, is a terminator.
    pub insts: Vec<Inst>,
    /// With how often each edge is taken. A branch takes the first if its test holds.
    pub successors: SmallVec<[(Block, f32); 2]>,
    pub frequency: f32,
    pub role: Role,
}

impl BlockData {
    pub fn targets(&self) -> impl Iterator<Item = Block> {
        self.successors.iter().map(|&(to, _)| to)
    }

    pub fn terminator(&self) -> &Inst {
        self.insts.last().expect("every block has a terminator")
    }

    pub fn insert_at_end(&mut self, insts: impl IntoIterator<Item = Inst>) {
        let end = self.insts.len() - 1;
        self.insts.splice(end..end, insts);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Function {
    pub blocks: PrimaryMap<Block, BlockData>,
    /// The blocks in use, the entry first, without those that report errors.
    pub order: Vec<Block>,
    pub regs: Vec<VirtualReg>,
    pub areas: PrimaryMap<Area, AreaData>,
    /// The bytes for the stack arguments of calls.
    pub outgoing: u32,
    pub tables: Vec<Table>,
}

/// A jump table.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The block that ends in the jump.
    pub block: Block,
    /// For each index, one of that block's successors, by its position.
    pub entries: Vec<usize>,
    /// Its distance from `$gp`, if it is addressed that way.
    pub near: Option<i16>,
    pub line: u32,
}

/// A line of the code, once the blocks have been put in order.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Label(Block),
    Inst(Inst),
}

impl Index<Block> for Function {
    type Output = BlockData;

    fn index(&self, block: Block) -> &BlockData {
        &self.blocks[block]
    }
}

impl IndexMut<Block> for Function {
    fn index_mut(&mut self, block: Block) -> &mut BlockData {
        &mut self.blocks[block]
    }
}

impl Function {
    pub fn add_reg(&mut self, ty: Type) -> Reg {
        self.regs.push(VirtualReg { ty, variable: None, pinned: false });
        Reg::virtual_reg(self.regs.len() - 1)
    }

    /// What is known of a virtual register.
    pub fn reg(&self, reg: Reg) -> &VirtualReg {
        &self.regs[reg.virtual_index().expect("the register is virtual")]
    }

    /// A label for a place inside a block.
    pub fn new_label(&mut self) -> Block {
        self.blocks.push(BlockData::default())
    }

    /// Whether some offset may not fit in 16 bits, so that [`Reg::SCRATCH`] must be free to compute it,
    /// once the frame has grown by `more` bytes.
    pub fn needs_scratch(&self, more: u32) -> bool {
        /// The bytes that saving every register would take.
        const ALL_SAVED: u32 = 96;
        let offset = |inst: &Inst| {
            if let Operand::Frame(_, n) = inst.operand { n.unsigned_abs() } else { 0 }
        };
        let furthest = self.insts().map(offset).max().unwrap_or(0);
        let (_, end) = place_areas(&self.areas, self.outgoing);
        [end, furthest, more, ALL_SAVED].map(i64::from).iter().sum::<i64>() > i16::MAX.into()
    }

    /// The instructions of the blocks in use, in order.
    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.order.iter().flat_map(|&block| &self[block].insts)
    }

    /// The blocks that can be reached from `start`, as a table.
    pub fn reachable_from(&self, start: Block) -> cranelift_entity::SecondaryMap<Block, bool> {
        let mut reached = cranelift_entity::SecondaryMap::new();
        let mut work = vec![start];
        while let Some(block) = work.pop() {
            if !std::mem::replace(&mut reached[block], true) {
                work.extend(self[block].targets());
            }
        }
        reached
    }
}
