//! The text of an instruction.

use std::fmt::Write;

use hirc_ssa::{BinOp, Cond, FloatOp, Type, Width};

use super::inst::{Inst, Op, Operand, Step, Test};
use super::reg::Reg;

fn format(ty: Type) -> &'static str {
    match ty {
        Type::F32 => ".s",
        Type::F64 => ".d",
        _ => ".w",
    }
}

impl Inst {
    /// Whether it is a constant with only an upper half.
    fn is_lui(&self) -> bool {
        matches!((self.op, self.operand), (Op::Constant, Operand::Int(n)) if n << 16 == 0 && n != 0)
    }

    /// Writes the mnemonic. Returns the registers to print after `dst`.
    fn mnemonic(&self, out: &mut String) -> &[Reg] {
        let srcs = &self.srcs[..];
        let (stem, ty, srcs) = match (self.op, srcs) {
            (Op::Subu, [Reg::ZERO, _]) => ("negu", None, &srcs[1..]),
            (Op::Nor, [_, Reg::ZERO]) => ("not", None, &srcs[..1]),
            (Op::Constant, _) if self.is_lui() => ("lui", None, srcs),
            (Op::Constant, _) if matches!(self.operand, Operand::Int(_)) => ("li", None, srcs),
            (Op::Constant, _) => ("la", None, srcs),
            (Op::Step(Step::Compare(_, ty)), _) => (plain(self.op), Some(ty), srcs),
            (Op::Move(ty), _) if ty.is_float() => ("mov", Some(ty), srcs),
            (Op::Move(_), _) => ("move", None, srcs),
            (Op::MoveIf { on_zero, ty }, _) => {
                (if on_zero { "movz" } else { "movn" }, ty.is_float().then_some(ty), &srcs[..2])
            }
            (Op::Load(width, ty), _) => (memory(width, ty).0, None, &srcs[..0]),
            (Op::LoadRight, _) => ("lwr", None, &srcs[..0]),
            (Op::LoadLeft, _) => ("lwl", None, &srcs[..0]),
            (Op::Literal(real), _) => (memory(Width::Full, real.ty()).0, None, &srcs[..0]),
            (Op::Store(width, ty), _) => (memory(width, ty).1, None, &srcs[..1]),
            (Op::Abs(ty), _) => ("abs", Some(ty), srcs),
            (Op::Float(op, ty), _) => (float(op), Some(ty), srcs),
            (Op::Convert { to, from }, _) => {
                out.push_str(if to == Type::I32 { "trunc" } else { "cvt" });
                (format(to), Some(from), srcs)
            }
            (Op::Guard(test) | Op::Branch(test), _) => branch(test, srcs),
            (Op::Call, []) => ("jal", None, srcs),
            (Op::TailCall, []) => ("j", None, srcs),
            (op, _) => (plain(op), None, srcs),
        };
        out.push_str(stem);
        out.push_str(ty.map_or("", format));
        srcs
    }

    /// Writes the instruction. `name` writes an operand that needs a label or a frame to be understood.
    pub fn write(
        &self,
        out: &mut String,
        divide_prefix: &str,
        name: impl Fn(&mut String, Operand),
    ) {
        let start = out.len();
        let srcs = self.mnemonic(out);

        let mut separator = &"        "[(out.len() - start).min(7)..];
        let mut next = |out: &mut String| out.push_str(std::mem::replace(&mut separator, ", "));
        if matches!(self.op, Op::Step(Step::Div | Step::Divu)) && !divide_prefix.is_empty() {
            next(out);
            out.push_str(divide_prefix.trim_end_matches(", "));
        }
        let returning = (self.op == Op::Return).then_some(Reg::RA);
        for reg in self.dst.iter().chain(srcs).chain(&returning) {
            next(out);
            reg.write(out);
        }
        if self.operand == Operand::None {
            return;
        }
        next(out);
        match self.operand {
            Operand::Int(n) if self.is_lui() => drop(write!(out, "{:#x}", n as u32 >> 16)),
            Operand::Int(n) => out.push_str(itoa::Buffer::new().format(n)),
            other => name(out, other),
        }
        if let Some(base) = self.srcs.get(srcs.len())
            && (self.op.accesses_memory() || matches!(self.op, Op::Literal(_)))
        {
            out.push('(');
            base.write(out);
            out.push(')');
        }
    }
}

/// The mnemonics of the load and of the store.
fn memory(width: Width, ty: Type) -> (&'static str, &'static str) {
    match (width, ty) {
        (Width::Byte, _) => ("lb", "sb"),
        (Width::ByteU, _) => ("lbu", "sb"),
        (Width::Half, _) => ("lh", "sh"),
        (Width::HalfU, _) => ("lhu", "sh"),
        (Width::Full, Type::F32) => ("lwc1", "swc1"),
        (Width::Full, Type::F64) => ("ldc1", "sdc1"),
        (Width::Full, _) => ("lw", "sw"),
    }
}

fn float(op: FloatOp) -> &'static str {
    match op {
        FloatOp::Add => "add",
        FloatOp::Sub => "sub",
        FloatOp::Mul => "mul",
        FloatOp::Div => "div",
        FloatOp::Neg => "neg",
        FloatOp::Sqrt => "sqrt",
        FloatOp::Convert | FloatOp::Bits => unreachable!("conversions have their own operations"),
    }
}

fn branch(test: Test, srcs: &[Reg]) -> (&'static str, Option<Type>, &[Reg]) {
    let (mnemonic, operands) = match test {
        Test::Flag(set) => (if set { "bc1t" } else { "bc1f" }, 0),
        Test::Float(..) => ("bfloat", 2),
        Test::Int(Cond::Eq) if srcs[1] != Reg::ZERO => ("beq", 2),
        Test::Int(Cond::Ne) if srcs[1] != Reg::ZERO => ("bne", 2),
        Test::Int(Cond::Eq) => ("beqz", 1),
        Test::Int(Cond::Ne) => ("bnez", 1),
        Test::Int(Cond::Lt) => ("bltz", 1),
        Test::Int(Cond::Le) => ("blez", 1),
        Test::Int(Cond::Gt) => ("bgtz", 1),
        Test::Int(Cond::Ge) => ("bgez", 1),
        Test::Int(cond) => unreachable!("no branch tests {cond:?}"),
    };
    (mnemonic, None, &srcs[..operands])
}

/// The mnemonic of an operation that has only one. Those that stand for sequences show only in charts.
fn plain(op: Op) -> &'static str {
    match op {
        Op::Addu => "addu",
        Op::Subu => "subu",
        Op::Mul => "mul",
        Op::And => "and",
        Op::Or => "or",
        Op::Xor => "xor",
        Op::Nor => "nor",
        Op::Slt => "slt",
        Op::Sltu => "sltu",
        Op::Sllv => "sllv",
        Op::Srlv => "srlv",
        Op::Srav => "srav",
        Op::Addiu => "addiu",
        Op::Andi => "andi",
        Op::Ori => "ori",
        Op::Xori => "xori",
        Op::Slti => "slti",
        Op::Sltiu => "sltiu",
        Op::Sll => "sll",
        Op::Srl => "srl",
        Op::Sra => "sra",
        Op::HiLo(BinOp::MulHigh | BinOp::MulHighU) => "mulhi",
        Op::HiLo(BinOp::Rem | BinOp::RemFit | BinOp::RemU | BinOp::RemUFit) => "rem",
        Op::HiLo(_) | Op::Step(Step::Div) => "div",
        Op::FloatTest(..) => "fcmp",
        Op::FromFloat { .. } | Op::Step(Step::Mfc1) => "mfc1",
        Op::ToFloat | Op::Step(Step::Mtc1) => "mtc1",
        Op::Step(Step::Mult) => "mult",
        Op::Step(Step::Madd) => "madd",
        Op::Step(Step::Msub) => "msub",
        Op::Step(Step::Multu) => "multu",
        Op::Step(Step::Divu) => "divu",
        Op::Step(Step::Mfhi) => "mfhi",
        Op::Step(Step::Mflo) => "mflo",
        Op::Step(Step::Mthi) => "mthi",
        Op::Step(Step::Mtlo) => "mtlo",
        Op::Step(Step::Movf) => "movf",
        Op::Step(Step::Movt) => "movt",
        Op::Step(Step::Compare(Cond::Eq, _)) => "c.eq",
        Op::Step(Step::Compare(Cond::Lt, _)) => "c.lt",
        Op::Step(Step::Compare(Cond::Le, _)) => "c.le",
        Op::Nop => "nop",
        Op::Call => "jalr",
        Op::Syscall(_) => "syscall",
        Op::Jump | Op::Leave => "j",
        Op::JumpTo | Op::Return | Op::TailCall => "jr",
        Op::Stop => "stop",
        _ => unreachable!("{op:?} has several mnemonics"),
    }
}
