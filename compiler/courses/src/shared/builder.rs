//! Writes HIR, one function at a time.

use cranelift_entity::EntityRef;
use hirc_hir::{
    BinOp, Callee, Cond, Const, FuncId, Function, Inst, InstKind, Label, Operand, Program, Service,
    StringId, UnOp, Var, VarInfo, Width,
};
use hirc_source::Loc;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Builder {
    pub program: Program,
    /// The function being written.
    pub function: Function,
    /// The line that new instructions stand for.
    pub loc: Loc,
    /// How many instructions so far could print, read, fail or jump.
    pub effects: usize,
    labels: usize,
    strings: FxHashMap<Vec<u8>, StringId>,
    /// The `fail` instructions that checks jump to. They go at the end of the function.
    failures: FxHashMap<(Loc, StringId), Label>,
}

/// The value of an operand that is a constant.
pub fn constant(operand: Operand) -> Option<i32> {
    match operand {
        Operand::Const(Const::I32(value)) => Some(value),
        _ => None,
    }
}

fn named(name: &str) -> VarInfo {
    VarInfo { name: Some(name.to_string()), ..VarInfo::default() }
}

impl Builder {
    pub fn start_function(&mut self, name: &str, loc: Loc) {
        self.function = Function { name: name.to_string(), loc, ..Function::default() };
        self.loc = loc;
        self.labels = 0;
    }

    /// Adds the function to the program. Control must not reach its end.
    pub fn end_function(&mut self) -> FuncId {
        self.function.end = self.loc;
        let mut failures: Vec<_> = self.failures.drain().collect();
        failures.sort_by_key(|&(_, label)| label);
        for ((loc, message), label) in failures {
            self.loc = loc;
            self.place(label);
            self.emit(InstKind::Fail(message));
        }
        self.program.functions.push(std::mem::take(&mut self.function))
    }

    /// Ends the last function, at which the program starts.
    pub fn end_main(mut self) -> Program {
        self.program.entry = Some(self.end_function());
        self.program
    }

    pub fn temp(&mut self) -> Var {
        Var::Temp(self.function.temps.push(VarInfo::default()))
    }

    pub fn local(&mut self, name: &str) -> Var {
        Var::Local(self.function.locals.push(named(name)))
    }

    pub fn param(&mut self, name: &str) -> Var {
        Var::Param(self.function.params.push(named(name)))
    }

    pub fn global(&mut self, name: &str) -> Var {
        Var::Global(self.program.globals.push(named(name)))
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label::new(self.labels - 1)
    }

    fn string(&mut self, bytes: &[u8]) -> StringId {
        let strings = &mut self.program.strings;
        *self.strings.entry(bytes.to_vec()).or_insert_with(|| strings.push(bytes.to_vec()))
    }

    pub fn emit(&mut self, kind: InstKind) {
        use InstKind::{Binary, Compare, Load, Move, Store, Unary};
        let quiet = match kind {
            Binary { op, .. } => !matches!(op, BinOp::Div | BinOp::Rem),
            Move { .. } | Unary { .. } | Compare { .. } | Load { .. } | Store { .. } => true,
            _ => false,
        };
        self.effects += usize::from(!quiet);
        self.function.body.push(Inst { kind, loc: self.loc });
    }

    /// Emits an instruction whose result is a new temporary.
    fn compute(&mut self, make: impl FnOnce(Var) -> InstKind) -> Operand {
        let dst = self.temp();
        self.emit(make(dst));
        dst.into()
    }

    pub fn assign(&mut self, dst: Var, src: impl Into<Operand>) {
        self.emit(InstKind::Move { dst, src: src.into() });
    }

    /// The value that an operand has now.
    pub fn copy(&mut self, src: impl Into<Operand>) -> Operand {
        self.compute(|dst| InstKind::Move { dst, src: src.into() })
    }

    pub fn unary(&mut self, op: UnOp, src: Operand) -> Operand {
        self.compute(|dst| InstKind::Unary { op, dst, src })
    }

    pub fn binary(&mut self, op: BinOp, a: impl Into<Operand>, b: impl Into<Operand>) -> Operand {
        self.compute(|dst| InstKind::Binary { op, dst, left: a.into(), right: b.into() })
    }

    /// `var += amount`
    pub fn increase(&mut self, var: Var, amount: impl Into<Operand>) {
        let (left, right) = (var.into(), amount.into());
        self.emit(InstKind::Binary { op: BinOp::Add, dst: var, left, right });
    }

    pub fn compare(&mut self, cond: Cond, a: impl Into<Operand>, b: impl Into<Operand>) -> Operand {
        self.compute(|dst| InstKind::Compare { cond, dst, left: a.into(), right: b.into() })
    }

    pub fn place(&mut self, label: Label) {
        self.emit(InstKind::Label(label));
    }

    pub fn jump(&mut self, target: Label) {
        self.emit(InstKind::Jump(target));
    }

    pub fn jump_if(
        &mut self,
        left: impl Into<Operand>,
        cond: Cond,
        right: impl Into<Operand>,
        target: Label,
    ) {
        let (left, right) = (left.into(), right.into());
        self.emit(match cond {
            Cond::Eq | Cond::Ne if constant(right) == Some(0) => {
                InstKind::JumpIf { on: cond == Cond::Ne, value: left, target }
            }
            _ => InstKind::jump_if(left, cond, right, target),
        });
    }

    pub fn fail(&mut self, message: &str) {
        let message = self.string(message.as_bytes());
        self.emit(InstKind::Fail(message));
    }

    /// A label that leads to a run-time error on the current line.
    pub fn failure(&mut self, message: &str) -> Label {
        let key = (self.loc, self.string(message.as_bytes()));
        self.failures.get(&key).copied().unwrap_or_else(|| {
            let label = self.label();
            self.failures.insert(key, label);
            label
        })
    }

    pub fn fail_if(
        &mut self,
        left: impl Into<Operand>,
        cond: Cond,
        right: impl Into<Operand>,
        message: &str,
    ) {
        let target = self.failure(message);
        self.jump_if(left, cond, right, target);
    }

    /// Allocates zeroed words on the heap, and gives their address.
    pub fn allocate(&mut self, words: u32) -> Operand {
        let bytes = (words * 4).next_multiple_of(8) as i32;
        self.call_for_value(Callee::Service(Service::Sbrk), &[bytes.into()])
    }

    /// The address of `words[index]`.
    pub fn element(&mut self, words: impl Into<Operand>, index: Operand) -> Operand {
        let bytes = self.binary(BinOp::Shl, index, 2);
        self.binary(BinOp::Add, words, bytes)
    }

    /// The word that lies `words` words after an address.
    pub fn load(&mut self, address: impl Into<Operand>, words: i32) -> Operand {
        let (address, offset) = (address.into(), words * 4);
        self.compute(|dst| InstKind::Load {
            width: Width::Full,
            dst,
            address,
            offset,
            volatile: false,
        })
    }

    pub fn store(&mut self, address: impl Into<Operand>, words: i32, value: impl Into<Operand>) {
        let (address, value) = (address.into(), value.into());
        let offset = words * 4;
        self.emit(InstKind::Store { width: Width::Full, address, offset, value, volatile: false });
    }

    pub fn call(&mut self, dst: Option<Var>, callee: Callee, args: &[Operand]) {
        for (index, &value) in (0..).zip(args) {
            self.emit(InstKind::Arg { value, index });
        }
        self.emit(InstKind::Call { dst, callee, arg_count: args.len() as u32, variadic: false });
    }

    pub fn call_for_value(&mut self, callee: Callee, args: &[Operand]) -> Operand {
        let dst = self.temp();
        self.call(Some(dst), callee, args);
        dst.into()
    }

    pub fn read_int(&mut self) -> Operand {
        self.compute(InstKind::Read)
    }

    /// The next byte of the input, or -1.
    pub fn read_byte(&mut self) -> Operand {
        self.call_for_value(Callee::Service(Service::GetChar), &[])
    }

    pub fn write_int(&mut self, value: Operand) {
        self.emit(InstKind::Write(value));
    }

    pub fn write_byte(&mut self, value: Operand) {
        self.call(None, Callee::Service(Service::PutChar), &[value]);
    }

    pub fn write_text(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            let text = self.string(bytes);
            self.emit(InstKind::WriteString(text));
        }
    }

    pub fn ret(&mut self, value: impl Into<Operand>) {
        self.emit(InstKind::Return(Some(value.into())));
    }
}
