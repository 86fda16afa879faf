//! Writes out the operations that stand for short sequences. They stay whole until now because nothing
//! may come between their steps, which talk through `hi`, `lo` and the float flag.

use hirc_ssa::{BinOp, Cond};

use crate::code::{FloatTest, Function, Inst, Item, Op, Operand, Reg, Step, Test};
use crate::target::Description;

pub(super) fn run(items: Vec<Item>, code: &mut Function, target: &Description) -> Vec<Item> {
    let out = Vec::with_capacity(items.len() + items.len() / 8);
    let mut this = Expander { out, code, target, computed: None };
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

struct Expander<'a> {
    out: Vec<Item>,
    code: &'a mut Function,
    target: &'a Description,
    /// The instruction whose results are still in `hi` and `lo`, with its operands and its index.
    computed: Option<(Step, [Reg; 2], usize)>,
}

impl Expander<'_> {
    fn push(&mut self, inst: Inst) {
        self.out.push(Item::Inst(inst));
    }

    fn step(&mut self, whole: &Inst, step: Step, regs: &[Reg]) {
        self.push(whole.beside(Op::Step(step), regs, Operand::None));
    }

    fn inst(&mut self, inst: Inst) {
        let written = inst.all_writes();
        let spoils = matches!(inst.op, Op::Mul | Op::Step(_) | Op::Call | Op::Syscall(_));
        match (inst.op, inst.dst, &inst.srcs[..]) {
            (Op::HiLo(op), Some(dst), &[a, b]) => self.hi_lo(&inst, op, dst, [a, b]),
            (Op::FromFloat { high }, Some(dst), &[src]) => {
                self.step(&inst, Step::Mfc1, &[dst, src.plus(high.into())])
            }
            (Op::ToFloat, Some(dst), words) => {
                for (n, &word) in (0..).zip(words) {
                    self.step(&inst, Step::Mtc1, &[word, dst.plus(n)]);
                }
            }
            (Op::FloatTest(test), Some(dst), _) => {
                let set = self.compare_floats(&inst, test);
                self.push(Inst::constant(dst, Operand::Int(1), inst.loc));
                let clear = Op::Step(if set { Step::Movf } else { Step::Movt });
                self.push(inst.beside(clear, &[dst, Reg::ZERO], Operand::Flag));
            }
            (Op::Branch(Test::Float(test, holds)), ..) => {
                let set = self.compare_floats(&inst, test);
                self.push(inst.beside(Op::Branch(Test::Flag(set == holds)), &[], inst.operand));
            }
            _ => self.push(inst),
        }
        self.computed
            .take_if(|(_, srcs, _)| spoils || srcs.iter().any(|&src| written.contains(src)));
    }

    /// A quotient and a remainder of the same operands share one division, and the two words of a
    /// product one multiplication.
    fn hi_lo(&mut self, whole: &Inst, op: BinOp, dst: Reg, srcs: [Reg; 2]) {
        let (compute, fetch) = match op {
            // The low word is the same either way.
            BinOp::Mul if matches!(self.computed, Some((Step::Mult, ..))) => {
                (Step::Mult, Step::Mflo)
            }
            BinOp::Mul => (Step::Multu, Step::Mflo),
            BinOp::MulHigh => (Step::Mult, Step::Mfhi),
            BinOp::MulHighU => (Step::Multu, Step::Mfhi),
            BinOp::Div | BinOp::DivFit => (Step::Div, Step::Mflo),
            BinOp::Rem | BinOp::RemFit => (Step::Div, Step::Mfhi),
            BinOp::DivU | BinOp::DivUFit => (Step::Divu, Step::Mflo),
            _ => (Step::Divu, Step::Mfhi),
        };
        let shared = self.computed.filter(|&(step, regs, _)| (step, regs) == (compute, srcs));
        let index = shared.map_or(self.out.len(), |(.., index)| index);
        if shared.is_none() {
            self.step(whole, compute, &srcs);
        }
        // For MIN / -1, and for the same bits unsigned, SPIM leaves `hi` and `lo` as they were. So the right
        // answers are put there first.
        let preset = match op {
            BinOp::Div => Some((Op::Step(Step::Mtlo), srcs[0])),
            BinOp::Rem => Some((Op::Step(Step::Mthi), Reg::ZERO)),
            BinOp::DivU => Some((Op::Step(Step::Mtlo), Reg::ZERO)),
            BinOp::RemU => Some((Op::Step(Step::Mthi), srcs[0])),
            _ => None,
        };
        let mut presets = self.out[index..].iter().take(2);
        if let Some((op, answer)) = preset
            && !presets.any(|item| matches!(item, Item::Inst(inst) if inst.op == op))
        {
            self.out.insert(index, Item::Inst(whole.beside(op, &[answer], Operand::None)));
        }
        self.computed = Some((compute, srcs, index));
        self.step(whole, fetch, &[dst]);
    }

    /// Compares two floats. Returns whether the flag is then set, or clear, if the condition holds.
    fn compare_floats(&mut self, whole: &Inst, test: FloatTest) -> bool {
        use Cond::*;
        let (a, b) = (whole.srcs[0], whole.srcs[1]);
        let (cond, srcs) = match test.cond {
            Eq | Ne => (Eq, [a, b]),
            Lt | LtU => (Lt, [a, b]),
            Le | LeU => (Le, [a, b]),
            Gt | GtU => (Lt, [b, a]),
            Ge | GeU => (Le, [b, a]),
        };
        // SPIM raises an exception on ordering a NaN, and MARS lacks the comparisons that would not.
        let careful = self.target.simulated && cond != Eq && test.may_be_nan != [false; 2];
        let skip = careful.then(|| self.code.new_label());
        let doubtful = match whole.srcs.get(2) {
            Some(&difference) => [Some(difference), None],
            None => [0, 1].map(|index| test.may_be_nan[index].then_some(whole.srcs[index])),
        };
        for reg in doubtful.into_iter().flatten() {
            if let Some(skip) = skip {
                self.step(whole, Step::Compare(Eq, test.ty), &[reg, reg]);
                self.push(whole.beside(Op::Branch(Test::Flag(false)), &[], Operand::Block(skip)));
            }
        }
        self.step(whole, Step::Compare(cond, test.ty), &srcs);
        self.out.extend(skip.map(Item::Label));
        test.cond != Ne
    }
}
