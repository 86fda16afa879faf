//! Far branches. SPIM's reach only 8,191 instructions, and it gives no warning of one that goes astray.
//!
//! ```text
//! beqz $t0, far    =>    bnez $t0, over;  j far;  over:
//! ```

use cranelift_entity::SecondaryMap;

use crate::code::{Block, Function, Inst, Item, Op, Operand};

const REACH: u32 = 8000;

pub(super) fn run(items: Vec<Item>, code: &mut Function) -> Vec<Item> {
    // Distances are measured as if every branch were already far, so one pass is enough.
    let size = |item: &Item| match item {
        Item::Inst(Inst { op: Op::Branch(_) | Op::Guard(_), .. }) => 2,
        Item::Inst(inst) => inst.size(),
        Item::Label(_) => 0,
    };
    if items.iter().map(size).sum::<u32>() <= REACH {
        return items;
    }
    let mut addresses = SecondaryMap::<Block, u32>::new();
    let mut address = 0;
    for item in &items {
        if let Item::Label(label) = *item {
            addresses[label] = address;
        }
        address += size(item);
    }
    let (mut out, mut address) = (Vec::with_capacity(items.len()), 0);
    for item in items {
        address += size(&item);
        match item {
            Item::Inst(
                inst @ Inst {
                    op: Op::Branch(test) | Op::Guard(test),
                    operand: Operand::Block(to),
                    ..
                },
            ) if addresses[to].abs_diff(address) > REACH => {
                let (over, jump) = (code.new_label(), Inst::bare(Op::Jump, inst.operand, inst.loc));
                let near =
                    Inst { op: Op::Branch(test.negated()), operand: Operand::Block(over), ..inst };
                out.extend([Item::Inst(near), Item::Inst(jump), Item::Label(over)]);
            }
            other => out.push(other),
        }
    }
    out
}
