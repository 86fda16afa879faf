//! Writes out the operations that stand for short sequences. They stay whole until now because nothing
//! may come between their parts, which talk through `hi`, `lo` and the float flag.

use hirc_opt::ssa::{BinOp, Type};
use hirc_source::Loc;

use crate::code::{FloatTest, Function, Inst, Item, Op, Operand, Reg, Test};
use crate::target::Description;

pub(super) fn run(items: Vec<Item>, code: &mut Function, target: &Description) -> Vec<Item> {
    let out = Vec::with_capacity(items.len() + items.len() / 8);
    let mut this = Expander { out, code, target, loc: Loc::default(), computed: None };
    for item in items {
        match item {
            Item::Inst(inst) => this.inst(inst),
            label => {
                this.computed = None;
                this.out.push(label);
            }
        }
    }
    this.out
}

fn same_op(a: &Item, b: &Item) -> bool {
    matches!((a, b), (Item::Inst(a), Item::Inst(b)) if a.op == b.op)
}

struct Expander<'a> {
    out: Vec<Item>,
    code: &'a mut Function,
    target: &'a Description,
    loc: Loc,
    /// The instruction whose results are still in `hi` and `lo`, with its operands and its index.
    computed: Option<(&'static str, [Reg; 2], usize)>,
}

impl Expander<'_> {
    fn plain(&self, mnemonic: &'static str, regs: &[Reg]) -> Item {
        Item::Inst(Inst::new(Op::Plain(mnemonic), None, regs, Operand::None, self.loc))
    }

    fn push(&mut self, mnemonic: &'static str, regs: &[Reg]) {
        self.out.push(self.plain(mnemonic, regs));
    }

    fn inst(&mut self, inst: Inst) {
        self.loc = inst.loc;
        let (written, spoils) =
            (inst.all_writes(), matches!(inst.op, Op::Mul | Op::Call | Op::Syscall));
        match (inst.op, inst.dst, &inst.srcs[..]) {
            (Op::HiLo(op), Some(dst), &[a, b]) => self.hi_lo(op, dst, [a, b]),
            (Op::FromFloat { high }, Some(dst), &[src]) => {
                self.push("mfc1", &[dst, src.plus(high.into())])
            }
            (Op::ToFloat, Some(dst), words) => {
                (0..).zip(words).for_each(|(n, &word)| self.push("mtc1", &[word, dst.plus(n)]));
            }
            (Op::FloatTest(test), Some(dst), &[a, b]) => {
                let set = self.compare_floats(test, a, b);
                self.out.push(Item::Inst(Inst::constant(dst, Operand::Int(1), self.loc)));
                let clear = Op::Plain(if set { "movf" } else { "movt" });
                self.out.push(Item::Inst(Inst::new(
                    clear,
                    None,
                    &[dst, Reg::ZERO],
                    Operand::Flag,
                    self.loc,
                )));
            }
            (Op::Branch(Test::Float(test, holds)), _, &[a, b]) => {
                let set = self.compare_floats(test, a, b);
                self.out.push(Item::Inst(Inst::bare(
                    Op::Branch(Test::Flag(set == holds)),
                    inst.operand,
                    self.loc,
                )));
            }
            _ => self.out.push(Item::Inst(inst)),
        }
        self.computed
            .take_if(|(_, srcs, _)| spoils || srcs.iter().any(|&src| written.contains(src)));
    }

    /// A quotient and a remainder of the same operands share one division.
    fn hi_lo(&mut self, op: BinOp, dst: Reg, srcs: [Reg; 2]) {
        let (mnemonic, fetch) = match op {
            BinOp::MulHigh => ("mult", "mfhi"),
            BinOp::MulHighU => ("multu", "mfhi"),
            BinOp::Div | BinOp::DivFit => ("div", "mflo"),
            BinOp::Rem | BinOp::RemFit => ("div", "mfhi"),
            BinOp::DivU => ("divu", "mflo"),
            _ => ("divu", "mfhi"),
        };
        let shared =
            self.computed.filter(|&(other, operands, _)| (other, operands) == (mnemonic, srcs));
        let index = shared.map_or(self.out.len(), |(.., index)| index);
        if shared.is_none() {
            self.push(mnemonic, &srcs);
        }
        // For MIN / -1 SPIM leaves `hi` and `lo` as they were, so the right answers are put there first.
        let preset = match op {
            BinOp::Div => Some(self.plain("mtlo", &srcs[..1])),
            BinOp::Rem => Some(self.plain("mthi", &[Reg::ZERO])),
            _ => None,
        };
        let mut presets = self.out[index..].iter().take(2);
        let preset = preset.filter(|preset| !presets.any(|other| same_op(other, preset)));
        self.out.splice(index..index, preset);
        self.computed = Some((mnemonic, srcs, index));
        self.push(fetch, &[dst]);
    }

    /// Compares two floats. Returns whether the flag is then set, or clear, if the condition holds.
    fn compare_floats(&mut self, test: FloatTest, a: Reg, b: Reg) -> bool {
        use hirc_opt::ssa::Cond::*;
        let [equal, less, at_most] = match test.ty {
            Type::F32 => ["c.eq.s", "c.lt.s", "c.le.s"],
            _ => ["c.eq.d", "c.lt.d", "c.le.d"],
        };
        let (mnemonic, srcs) = match test.cond {
            Eq | Ne => (equal, [a, b]),
            Lt | LtU => (less, [a, b]),
            Le | LeU => (at_most, [a, b]),
            Gt | GtU => (less, [b, a]),
            Ge | GeU => (at_most, [b, a]),
        };
        // SPIM raises an exception on ordering a NaN, and MARS lacks the comparisons that would not.
        let careful = self.target.simulated && mnemonic != equal && test.may_be_nan != [false; 2];
        let skip = careful.then(|| self.code.new_label());
        for (reg, _) in [a, b].into_iter().zip(test.may_be_nan).filter(|&(_, nan)| nan) {
            if let Some(skip) = skip {
                self.push(equal, &[reg, reg]);
                self.out.push(Item::Inst(Inst::bare(
                    Op::Branch(Test::Flag(false)),
                    Operand::Block(skip),
                    self.loc,
                )));
            }
        }
        self.push(mnemonic, &srcs);
        self.out.extend(skip.map(Item::Label));
        test.cond != Ne
    }
}
