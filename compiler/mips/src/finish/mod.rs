//! From allocated blocks to a straight list of real instructions.

mod delay;
mod expand;
mod frame;
mod known;
mod layout;
mod live;
mod reach;
mod tidy;
mod wrap;

use hirc_ssa::{FuncId, Level, Variable};

use crate::allocate::{Allocated, Sketch};
use crate::code::{Function, Inst, Item, Location, RegSet};
use crate::unit::Unit;

pub(crate) use frame::FrameLayout;

pub(crate) struct Finished {
    pub id: FuncId,
    /// The code. Every branch names its target, and control otherwise runs on.
    pub items: Vec<Item>,
    /// The blocks, for their roles and jump tables.
    pub code: Function,
    pub frame: FrameLayout,
    /// The registers that a call of it may change, at `-O2`.
    pub clobbers: RegSet,
    pub variables: Vec<(Variable, Location)>,
    pub sketch: Option<Sketch>,
}

impl Finished {
    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Inst(inst) = item { Some(inst) } else { None })
    }
}

/// The caller-saved registers that may have changed when a function returns.
fn changed(f: &Function) -> RegSet {
    let returning = live::returning(f);
    let insts =
        f.order.iter().filter(|&&block| returning[block]).flat_map(|&block| &f[block].insts);
    insts.fold(RegSet::EMPTY, |set, inst| set | inst.all_writes()) & RegSet::CALLER_SAVED
}

pub(crate) fn function(allocated: Allocated, unit: &Unit, id: FuncId) -> Finished {
    let Allocated { mut code, variables, sketch } = allocated;
    let level = unit.level(id);
    tidy::run(&mut code, level);
    let frame = frame::build(&mut code, unit, id);
    let clobbers = if unit.options.opt.level == Level::O2 { changed(&code) } else { RegSet::EMPTY };
    let items = layout::run(&mut code, level == Level::O2, unit.options.opt.grow);
    let items = expand::run(items, &mut code, unit.target);
    let mut items = reach::run(items, &mut code);
    if unit.target.delay_slots {
        items = delay::fill(items);
    }
    Finished { id, items, code, frame, clobbers, variables, sketch }
}
