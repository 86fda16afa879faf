//! Translates one function: cuts it into blocks, and translates each instruction in turn.

use cranelift_entity::EntityRef;
use hirc_hir::{self as hir, ByValue, FuncId, InstKind, Label, Program, Service, UnOp, Var};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::convert;
use super::operands::Variables;
use crate::edit::sweep;
use crate::edit::wide;
use crate::edit::{Cursor, variables};
use crate::form::{BinOp, Block, Callee, Cond, Edge, Exit, Fault, FloatOp, Function, Module, Op};
use crate::form::{Const, Copies, Routine, SlotData, Symbol, Terminator, Type, Value, Width};
use crate::{Builtin, Level, Options, Policy};

/// Translates a function, less its first `skip` instructions. It also gives the calls whose results
/// the function only passes on.
pub(super) fn translate(
    program: &Program,
    module: &Module,
    id: FuncId,
    skip: usize,
    options: &Options,
) -> (Function, Vec<Value>) {
    let source = &program.functions[id];
    let mut f = Function::default();
    (f.name, f.loc, f.end) = (source.name.clone(), source.loc, source.end);
    let policy = Policy::of(source, options);
    (f.variadic, f.policy) = (source.variadic, policy);
    (f.by_value, f.builtin) = (source.by_value.clone(), Builtin::of(source));
    for (id, slot) in source.slots.iter() {
        let hir::Slot { name, size, align } = slot.clone();
        let slot = f.slots.push(SlotData { name, size, align, array: false, pinned: false });
        f.slot_addresses.push((id, Op::Slot(slot, 0)));
    }
    let body = &source.body[skip..];
    let (labels, starts) = cut_into_blocks(&mut f, body);
    f.values.reserve(2 * body.len());
    let mut builder = Builder {
        at: Cursor { f: &mut f, block: Block::ENTRY, loc: source.loc, clever: false },
        program,
        module,
        source,
        checks: policy.checks,
        labels,
        variables: Variables::survey(body, &starts, policy.level == Level::O0),
        args: vec![],
        blocks: vec![],
        bounded: None,
    };
    let passed_on = builder.function(body, &starts, |at| program.passes_on(id, skip + at));
    let promoted = builder.variables.promoted;
    f.remove_unreachable();

    variables::promote(&mut f, |variable| promoted[variable]);
    sweep(&mut f);
    (f, passed_on)
}

/// Makes the blocks, in the order of the text. Returns the block of each label, and whether a block
/// starts before each instruction and at the end.
fn cut_into_blocks(f: &mut Function, body: &[hir::Inst]) -> (FxHashMap<Label, Block>, Vec<bool>) {
    let mut labels = FxHashMap::default();
    let mut starts = Vec::with_capacity(body.len() + 1);
    let mut block = f.add_block();
    let (mut ended, mut empty) = (false, false);
    for kind in body.iter().map(|inst| Some(&inst.kind)).chain([None]) {
        let label = if let Some(&InstKind::Label(label)) = kind { Some(label) } else { None };
        starts.push(ended || (label.is_some() && !empty));
        if starts[starts.len() - 1] {
            block = f.add_block();
        }
        labels.extend(label.map(|label| (label, block)));
        empty = label.is_some();
        ended = kind.is_some_and(|kind| !kind.falls_through() || kind.targets().next().is_some());
    }
    (labels, starts)
}

pub(super) struct Builder<'a> {
    pub at: Cursor<'a>,
    program: &'a Program,
    pub module: &'a Module,
    pub source: &'a hir::Function,
    pub checks: bool,
    labels: FxHashMap<Label, Block>,
    pub variables: Variables,
    /// The arguments set so far for the next call.
    args: Vec<Value>,
    /// Those of them that are blocks passed by value.
    blocks: Vec<ByValue>,
    /// An operand that the instructions just before show to lie between 0 and a number.
    pub bounded: Option<(hir::Operand, u32)>,
}

impl Builder<'_> {
    fn function(
        &mut self,
        body: &[hir::Inst],
        starts: &[bool],
        passes_on: impl Fn(usize) -> bool,
    ) -> Vec<Value> {
        for (id, info) in self.source.params.iter() {
            let param = self.at.f.add_param(Block::ENTRY, info.ty);
            self.assign(Var::Param(id), param);
        }
        let end = hir::Inst { kind: InstKind::Return(None), loc: self.source.end };
        let (mut falls_through, mut passed_on) = (true, vec![]);
        for (position, (inst, &starts_block)) in body.iter().chain([&end]).zip(starts).enumerate() {
            if starts_block {
                if falls_through {
                    self.end(Exit::Jump, &[], [self.next_block()]);
                }
                self.at.block = self.next_block();
            }
            self.at.loc = inst.loc;
            passed_on.extend(self.inst(&inst.kind).filter(|_| passes_on(position)));
            falls_through = inst.kind.falls_through() && inst.kind.targets().next().is_none();
        }
        passed_on
    }

    fn next_block(&self) -> Block {
        Block::new(self.at.block.index() + 1)
    }

    fn end(&mut self, exit: Exit, args: &[Value], targets: impl IntoIterator<Item = Block>) {
        let edges = targets.into_iter().map(Edge::to).collect();
        self.at.f[self.at.block].term =
            Terminator { exit, args: args.into(), edges, loc: self.at.loc };
    }

    fn inst(&mut self, kind: &InstKind) -> Option<Value> {
        let operands: SmallVec<[Value; 3]> = kind.operands().map(|o| self.operand(o)).collect();
        let ty = kind.dst().map(|dst| self.source.type_of(dst.into()));
        let result = match (kind, &operands[..], ty) {
            (InstKind::Move { .. }, &[a], _) => Some(a),
            (&InstKind::Unary { op, .. }, &[a], Some(ty)) => Some(self.unary(op, a, ty)),
            (&InstKind::Binary { op, .. }, &[a, b], _) => Some(self.binary(op, a, b)),
            (&InstKind::Compare { cond, .. }, &[a, b], _) => Some(self.compare(cond, a, b)),
            (InstKind::Read(_), ..) => Some(self.at.routine(Routine::ReadInt, ty, &[])),
            (InstKind::Write(_), ..) => Some(self.at.routine(Routine::WriteInt, None, &operands)),
            (&InstKind::WriteString(id), ..) => {
                Some(self.at.routine(Routine::WriteString(id), None, &[]))
            }
            (&InstKind::Fail(id), ..) => {
                let message = self.at.f.leaf(Op::Address(Symbol::String(id), 0));
                Some(self.at.routine(Routine::Fail, None, &[message]))
            }
            (&InstKind::Arg { index, .. }, &[value], _) => {
                self.args.truncate(index as usize);
                self.args.push(value);
                None
            }
            (&InstKind::ArgBlock(_, block), &[address], _) => {
                self.args.push(address);
                self.blocks.push(block);
                None
            }
            (&InstKind::Call { callee, variadic, .. }, ..) => {
                Some(self.call(callee, variadic, operands.first().copied(), ty))
            }
            (InstKind::VaStart(_), ..) => Some(self.at.push(Op::VaStart, ty, &[])),
            (InstKind::Label(_), ..) => None,
            _ if self.jump(kind, &operands) => None,
            _ => self.memory(kind, &operands, ty),
        };
        self.note_reach(kind, &operands, result);
        if let (Some(dst), Some(result)) = (kind.dst(), result) {
            self.assign(dst, result);
        }
        result
    }

    /// Ends the block, if the instruction is one that jumps or returns.
    fn jump(&mut self, kind: &InstKind, operands: &[Value]) -> bool {
        let (cond, a, b, target) = match (kind, operands) {
            (&InstKind::JumpIf { on, target, .. }, &[a]) => {
                (if on { Cond::Ne } else { Cond::Eq }, a, self.at.f.int(0), target)
            }
            (&InstKind::JumpCompare { cond, target, .. }, &[a, b]) => match self.at.f.ty(a) {
                Type::I32 => (cond, a, b, target),
                _ => (Cond::Ne, self.compare(cond, a, b), self.at.f.int(0), target),
            },
            _ => {
                let (exit, labels) = match kind {
                    InstKind::Jump(target) => (Exit::Jump, vec![*target]),
                    InstKind::JumpTable { default, targets, .. } => {
                        (Exit::Table, targets.iter().chain([default]).copied().collect())
                    }
                    InstKind::Return(_) => (Exit::Return, vec![]),
                    _ => return false,
                };
                let blocks: Vec<Block> = labels.iter().map(|label| self.labels[label]).collect();
                self.end(exit, operands, blocks);
                return true;
            }
        };
        self.end(Exit::Branch(cond), &[a, b], [self.labels[&target], self.next_block()]);
        true
    }

    fn unary(&mut self, op: UnOp, a: Value, to: Type) -> Value {
        let at = &mut self.at;
        match (op, at.f.ty(a)) {
            (UnOp::Convert, _) => convert::convert(at, a, to, true),
            (UnOp::ConvertU, _) => convert::convert(at, a, to, false),
            (UnOp::Bits, _) => convert::reinterpret(at, a, to),
            (UnOp::Sqrt, _) => at.pure(Op::Float(FloatOp::Sqrt), to, &[a]),
            (UnOp::Neg, Type::F32 | Type::F64) => at.pure(Op::Float(FloatOp::Neg), to, &[a]),
            (UnOp::Neg, _) => {
                let zero = at.f.zero(to);
                self.binary(hir::BinOp::Sub, zero, a)
            }
            (UnOp::BitNot, _) => {
                let ones = at.f.leaf(Op::Const(Const::from_bits(to, !0)));
                self.binary(hir::BinOp::BitXor, a, ones)
            }
            (UnOp::Not, _) => at.compare_int(Cond::Eq, a, 0),
            (UnOp::SignExtend8, _) => at.extend(a, Width::Byte),
            (UnOp::SignExtend16, _) => at.extend(a, Width::Half),
        }
    }

    fn binary(&mut self, op: hir::BinOp, mut a: Value, mut b: Value) -> Value {
        if matches!(op, hir::BinOp::And | hir::BinOp::Or) {
            (a, b) = (self.at.compare_int(Cond::Ne, a, 0), self.at.compare_int(Cond::Ne, b, 0));
        }
        let (op, float) = match op {
            hir::BinOp::Add => (BinOp::Add, Some(FloatOp::Add)),
            hir::BinOp::Sub => (BinOp::Sub, Some(FloatOp::Sub)),
            hir::BinOp::Mul => (BinOp::Mul, Some(FloatOp::Mul)),
            hir::BinOp::Div => (BinOp::Div, Some(FloatOp::Div)),
            hir::BinOp::Rem => (BinOp::Rem, None),
            hir::BinOp::DivU => (BinOp::DivU, None),
            hir::BinOp::RemU => (BinOp::RemU, None),
            hir::BinOp::And | hir::BinOp::BitAnd => (BinOp::And, None),
            hir::BinOp::Or | hir::BinOp::BitOr => (BinOp::Or, None),
            hir::BinOp::BitXor => (BinOp::Xor, None),
            hir::BinOp::Shl => (BinOp::Shl, None),
            hir::BinOp::Shr => (BinOp::Shr, None),
            hir::BinOp::ShrU => (BinOp::ShrU, None),
        };
        let ty = self.at.f.ty(a);
        if let Some(float) = float.filter(|_| ty.is_float()) {
            return self.at.pure(Op::Float(float), ty, &[a, b]);
        }
        if op.divides() && self.checks {
            let divisor = if ty == Type::I64 { wide::any_bits(&mut self.at, b) } else { b };
            let zero = self.at.f.int(0);
            self.check(Cond::Ne, Fault::DivisionByZero, &[divisor, zero]);
        }
        if ty == Type::I64 {
            wide::binary(&mut self.at, op, a, b)
        } else {
            self.at.binary(op, a, b)
        }
    }

    fn compare(&mut self, cond: Cond, a: Value, b: Value) -> Value {
        match self.at.f.ty(a) {
            Type::I32 => self.at.compare(cond, a, b),
            Type::I64 => wide::compare(&mut self.at, cond, a, b),
            Type::F32 | Type::F64 => self.at.pure(Op::FloatCompare(cond), Type::I32, &[a, b]),
        }
    }

    /// Emits a check, unless checks are off or it is of constants that pass.
    pub fn check(&mut self, cond: Cond, fault: Fault, args: &[Value]) {
        let constants = self.at.f.as_int(args[0]).zip(self.at.f.as_int(args[1]));
        if self.checks && !constants.is_some_and(|(a, b)| crate::edit::fold::compare(cond, a, b)) {
            self.at.push(Op::Check(cond, fault), None, args);
        }
    }

    fn call(
        &mut self,
        callee: hir::Callee,
        mut variadic: bool,
        address: Option<Value>,
        ty: Option<Type>,
    ) -> Value {
        let mut args = std::mem::take(&mut self.args);
        let listed = self.module.copies.binary_search(&std::mem::take(&mut self.blocks));
        let copies = Copies(listed.expect("the module lists the blocks of every call") as u32);
        let callee = match callee {
            hir::Callee::Direct(symbol) => {
                if let Symbol::Function(id) = symbol {
                    let function = &self.program.functions[id];
                    variadic = function.variadic;
                    if !variadic {
                        args.truncate(function.params.len());
                    }
                }
                Callee::Direct { symbol, variadic, copies }
            }
            hir::Callee::Indirect(_) => Callee::Indirect { variadic, copies },
            hir::Callee::Service(service) => {
                args.truncate(Service::param_count(service));
                Callee::Routine(Routine::Service(service))
            }
        };
        args.extend(address);
        self.at.push(Op::Call(callee), ty, &args)
    }
}
