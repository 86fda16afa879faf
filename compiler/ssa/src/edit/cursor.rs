//! Appends instructions to a block, simplifying them on the way.

use hirc_source::Loc;

use super::{algebra, conditions};
use crate::form::{
    BinOp, Block, Callee, Cond, Function, Op, Routine, Type, Value, Variable, Width,
};

pub struct Cursor<'a> {
    pub f: &'a mut Function,
    pub block: Block,
    /// The source line of what is appended.
    pub loc: Loc,
    /// Whether to apply the rules of algebra, or only to fold constants.
    pub clever: bool,
}

impl<'a> Cursor<'a> {
    /// Appends to a block, just before its terminator.
    pub fn at_end(f: &'a mut Function, block: Block) -> Cursor<'a> {
        Cursor { loc: f[block].term.loc, f, block, clever: true }
    }

    /// Rebuilds a block. `keep` sees each instruction with its aliases resolved; it may append others
    /// before it, and says whether the instruction itself stays.
    pub fn rewrite(
        f: &mut Function,
        block: Block,
        mut keep: impl FnMut(&mut Cursor, Value) -> bool,
    ) {
        let mut insts = std::mem::take(&mut f.scratch);
        insts.append(&mut f[block].insts);
        let mut at = Cursor::at_end(f, block);
        for inst in insts.drain(..) {
            at.f.resolve_args(inst);
            at.loc = at.f[inst].loc;
            if keep(&mut at, inst) {
                at.f[block].insts.push(inst);
            }
        }
        f.scratch = insts;
    }

    /// Offers every instruction of a function for replacement. Returns whether any was replaced.
    pub fn replace_each(
        f: &mut Function,
        mut replacement: impl FnMut(&mut Cursor, Value) -> Option<Value>,
    ) -> bool {
        let mut changed = false;
        for block in f.blocks.keys() {
            Cursor::rewrite(f, block, |at, inst| {
                let Some(new) = replacement(at, inst) else { return true };
                at.f.replace(inst, new);
                changed = true;
                false
            });
        }
        if changed {
            f.resolve_aliases();
        }
        changed
    }

    /// Appends an instruction just as it is.
    pub fn push(&mut self, op: Op, ty: Option<Type>, args: &[Value]) -> Value {
        let inst = self.f.make(op, ty, args, self.loc);
        self.f[self.block].insts.push(inst);
        inst
    }

    /// Appends a pure instruction, or finds a simpler way to its value.
    pub fn pure(&mut self, op: Op, ty: Type, args: &[Value]) -> Value {
        algebra::simplify(self, op, ty, args).unwrap_or_else(|| self.push(op, Some(ty), args))
    }

    pub fn binary(&mut self, op: BinOp, a: Value, b: Value) -> Value {
        self.pure(Op::Binary(op), Type::I32, &[a, b])
    }

    pub fn binary_int(&mut self, op: BinOp, a: Value, n: i32) -> Value {
        let b = self.f.int(n);
        self.binary(op, a, b)
    }

    pub fn negate(&mut self, a: Value) -> Value {
        let zero = self.f.int(0);
        self.binary(BinOp::Sub, zero, a)
    }

    pub fn compare(&mut self, cond: Cond, a: Value, b: Value) -> Value {
        self.pure(Op::Compare(cond), Type::I32, &[a, b])
    }

    pub fn compare_int(&mut self, cond: Cond, a: Value, n: i32) -> Value {
        let b = self.f.int(n);
        self.compare(cond, a, b)
    }

    /// The simplest form of a condition.
    pub fn condition(&mut self, cond: Cond, a: Value, b: Value) -> conditions::Condition {
        conditions::simplify(self, cond, a, b)
    }

    pub fn select(&mut self, test: Value, a: Value, b: Value) -> Value {
        self.pure(Op::Select, self.f.ty(a), &[test, a, b])
    }

    /// What a narrow load would give for the low bits of a value.
    pub fn extend(&mut self, value: Value, width: Width) -> Value {
        let spare = match width {
            Width::Full => return value,
            Width::ByteU => return self.binary_int(BinOp::And, value, 0xFF),
            Width::HalfU => return self.binary_int(BinOp::And, value, 0xFFFF),
            Width::Byte => 24,
            Width::Half => 16,
        };
        let raised = self.binary_int(BinOp::Shl, value, spare);
        self.binary_int(BinOp::Shr, raised, spare)
    }

    pub fn load(&mut self, width: Width, ty: Type, base: Value, offset: i32) -> Value {
        let address = self.binary_int(BinOp::Add, base, offset);
        self.push(Op::Load(width), Some(ty), &[address])
    }

    pub fn store(&mut self, width: Width, base: Value, offset: i32, value: Value) -> Value {
        let address = self.binary_int(BinOp::Add, base, offset);
        self.push(Op::Store(width), None, &[address, value])
    }

    pub fn routine(&mut self, routine: Routine, ty: Option<Type>, args: &[Value]) -> Value {
        self.push(Op::Call(Callee::Routine(routine)), ty, args)
    }

    pub fn get(&mut self, variable: Variable) -> Value {
        self.push(Op::Get(variable), Some(self.f.variables[variable].ty), &[])
    }

    pub fn set(&mut self, variable: Variable, value: Value) {
        self.push(Op::Set(variable), None, &[value]);
    }

    /// Does what a load or store does, with a variable in place of the memory. Gives the value moved.
    pub fn access_as_variable(&mut self, inst: Value, variable: Variable) -> Value {
        if let Op::Load(width) = self.f[inst].op {
            let stored = self.get(variable);
            return self.extend(stored, width);
        }
        let value = self.f[inst].args[1];
        self.set(variable, value);
        value
    }
}
