//! Translates HIR into [`Code`], resolving variables, constants, symbols and labels once.

use hirc_hir::{
    BinOp, Callee, Cond, FuncId, Function, InstKind, Label, Operand, Program, Symbol, Type, Var,
};
use rustc_hash::FxHashMap;

use crate::code::{self, Call, Cell, Code, Op, Origin, Pc, Routine, Target};
use crate::memory::Layout;

/// Three cells for the globals that one instruction reads, one for its result, one for `vastart`.
const SPECIAL_CELLS: Cell = 5;
const RESULT: Cell = 3;
const VA_START: Cell = 4;

pub fn translate(program: &Program, layout: &Layout) -> Code {
    let mut code = Code::default();
    for id in program.functions.keys() {
        let routine = Translator::new(&mut code, layout, program, id).function();
        code.routines.push(routine);
    }
    code
}

/// The cell of a parameter, local or temporary.
pub fn cell_of(function: &Function, var: Var) -> Option<Cell> {
    let params = function.params.len() as Cell;
    match var {
        Var::Param(id) => Some(id.as_u32()),
        Var::Local(id) => Some(params + id.as_u32()),
        Var::Temp(id) => Some(params + function.locals.len() as Cell + id.as_u32()),
        Var::Global(_) => None,
    }
}

struct Translator<'a> {
    code: &'a mut Code,
    layout: &'a Layout,
    program: &'a Program,
    function: &'a Function,
    origin: Origin,
    /// The first cells of these parts of the frame.
    slots: Cell,
    special: Cell,
    constants: FxHashMap<u64, Cell>,
    /// How many globals the current instruction has read.
    globals_read: Cell,
    labels: FxHashMap<Label, Pc>,
    /// Operations that wait for a label's position, or for that of the arguments.
    jumps: Vec<(usize, Label)>,
    args: Vec<usize>,
    passed: Vec<code::Arg>,
    most_args: usize,
}

impl<'a> Translator<'a> {
    fn new(code: &'a mut Code, layout: &'a Layout, program: &'a Program, id: FuncId) -> Self {
        let function = &program.functions[id];
        let slots = (function.params.len() + function.locals.len() + function.temps.len()) as Cell;
        Translator {
            code,
            layout,
            program,
            function,
            origin: Origin { function: id, inst: 0, first: true },
            slots,
            special: slots + function.slots.len() as Cell,
            constants: FxHashMap::default(),
            globals_read: 0,
            labels: FxHashMap::default(),
            jumps: Vec::new(),
            args: Vec::new(),
            passed: Vec::new(),
            most_args: 0,
        }
    }

    fn function(mut self) -> Routine {
        let (function, start) = (self.function, self.code.ops.len() as Pc);
        for kind in function.body.iter().map(|inst| &inst.kind).chain([&InstKind::Return(None)]) {
            (self.origin.first, self.globals_read) = (true, 0);
            self.instruction(kind);
            if let Some(Var::Global(id)) = kind.dst() {
                self.emit(Op::SetGlobal(id, self.special + RESULT));
            }
            self.origin.inst += 1;
        }
        let args = self.next_constant();
        self.patch(args);

        let params = function.params.len();
        let mut template = vec![0; args as usize - params];
        for (&bits, &cell) in &self.constants {
            template[cell as usize - params] = bits;
        }
        let (mut slots, mut slot_bytes) = (Vec::new(), 0u32);
        for (cell, slot) in (self.slots..).zip(function.slots.values()) {
            let offset = slot_bytes.next_multiple_of(slot.align);
            slots.push((cell, offset));
            slot_bytes = offset + slot.size;
        }
        let va_cell = function.variadic.then_some(self.special + VA_START);
        let spills = function.variadic || !function.by_value.is_empty();
        let cells = args as usize + self.most_args;
        Routine { start, params, template, cells, slots, slot_bytes, va_cell, spills }
    }

    fn patch(&mut self, args: Cell) {
        use Op::*;
        for &(at, label) in &self.jumps {
            if let Jump(to)
            | JumpEq(.., to)
            | JumpNe(.., to)
            | JumpLt(.., to)
            | JumpLe(.., to)
            | JumpCompare(.., to) = &mut self.code.ops[at]
            {
                *to = self.labels[&label];
            }
        }
        for &at in &self.args {
            if let Move(index, _) = &mut self.code.ops[at] {
                *index += args;
            }
        }
    }

    fn instruction(&mut self, kind: &InstKind) {
        use InstKind::*;
        let dst = kind.dst().and_then(|var| cell_of(self.function, var));
        let dst = dst.unwrap_or(self.special + RESULT);
        let dst_type = kind.dst().map_or(Type::I32, |var| self.function.type_of(var.into()));
        let (mut cells, mut types) = ([0; 3], [Type::I32; 3]);
        for (at, operand) in kind.operands().enumerate() {
            (cells[at], types[at]) = (self.operand(operand), self.function.type_of(operand));
        }
        let ([a, b, c], [ty, second_type, _]) = (cells, types);
        let op = match *kind {
            Label(label) => {
                self.labels.insert(label, self.code.ops.len() as Pc);
                return;
            }
            Move { .. } => Op::Move(dst, a),
            Unary { op, .. } => Op::Unary(op, dst_type, ty, dst, a),
            Binary { op, .. } => binary(op, ty, dst, a, b),
            Compare { cond, .. } => Op::Compare(cond, ty, dst, a, b),

            Jump(target) => return self.jump(Op::Jump(0), target),
            JumpIf { on, target, .. } => {
                let cond = if on { Cond::Ne } else { Cond::Eq };
                let zero = self.operand(0.into());
                return self.jump(branch(cond, ty, a, zero), target);
            }
            JumpCompare { cond, target, .. } => return self.jump(branch(cond, ty, a, b), target),
            JumpTable { default, ref targets, .. } => {
                self.emit(Op::JumpTable { index: a, length: targets.len() as u32 });
                return targets.iter().chain([&default]).for_each(|&to| self.jump(Op::Jump(0), to));
            }

            Read(_) if dst_type.is_float() => Op::ReadReal(dst, dst_type),
            Read(_) => Op::Read(dst),
            Write(_) => Op::Write(a),
            WriteString(id) => Op::WriteString(id),
            Fail(id) => Op::Fail(id),

            NewArray { .. } | NewRecord { .. } => Op::NewArray(dst, a),
            ArrayGet { .. } => Op::ArrayGet(dst, a, b),
            ArraySet { .. } => Op::ArraySet(a, b, c),
            RecordGet { field, .. } => Op::ArrayGet(dst, a, self.operand(field.into())),
            RecordSet { field, .. } => Op::ArraySet(a, self.operand(field.into()), b),
            Bound { inclusive, .. } => Op::Bound { index: a, length: b, inclusive },
            Load { width, offset, .. } => Op::Load { width, ty: dst_type, dst, address: a, offset },
            Store { width, offset, .. } => {
                Op::Store { size: width.size(second_type) as u8, address: a, offset, value: b }
            }
            Copy { size, align, .. } => Op::Copy { to: a, from: b, size, align: align as u8 },
            Clear { size, align, .. } => Op::Clear { address: a, size, align: align as u8 },

            Arg { index, .. } => self.argument(index, a, code::Arg::Value(ty)),
            ArgBlock(_, block) => self.argument(block.index, a, code::Arg::Block(block)),
            Call { dst: result, callee, .. } => self.call(callee, a, result.is_some(), dst),
            Return(value) => Op::Return(value.map(|_| a)),
            VaStart(_) => Op::Move(dst, self.special + VA_START),
        };
        self.emit(op);
    }

    fn argument(&mut self, index: u32, cell: Cell, arg: code::Arg) -> Op {
        self.args.push(self.code.ops.len());
        self.passed.push(arg);
        self.most_args = self.most_args.max(self.passed.len());
        Op::Move(index, cell)
    }

    fn call(&mut self, callee: Callee, pointer: Cell, has_result: bool, dst: Cell) -> Op {
        let args = std::mem::take(&mut self.passed);
        let target = match callee {
            Callee::Service(service) => return Op::Service(service, dst),
            Callee::Direct(Symbol::Extern(id)) => return Op::CallExtern(id),
            Callee::Direct(Symbol::Function(id)) => Target::Direct(id),
            Callee::Direct(other) => Target::Indirect(self.operand(Operand::Symbol(other))),
            Callee::Indirect(_) => Target::Indirect(pointer),
        };
        let passes_on = self.program.passes_on(self.origin.function, self.origin.inst as usize);
        self.code.calls.push(Call { target, dst: has_result.then_some(dst), passes_on, args });
        Op::Call(self.code.calls.len() as u32 - 1)
    }

    fn operand(&mut self, operand: Operand) -> Cell {
        let bits = match operand {
            Operand::Var(Var::Global(id)) => {
                let cell = self.special + self.globals_read;
                self.globals_read += 1;
                self.emit(Op::GetGlobal(cell, id));
                return cell;
            }
            Operand::Var(var) => return cell_of(self.function, var).expect("not a global"),
            Operand::Slot(id) => return self.slots + id.as_u32(),
            Operand::Symbol(symbol) => self.layout.address(symbol).into(),
            Operand::Const(constant) => constant.bits(),
        };
        let next = self.next_constant();
        *self.constants.entry(bits).or_insert(next)
    }

    fn next_constant(&self) -> Cell {
        self.special + SPECIAL_CELLS + self.constants.len() as Cell
    }

    fn jump(&mut self, op: Op, target: Label) {
        self.jumps.push((self.code.ops.len(), target));
        self.emit(op);
    }

    fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
        self.code.origins.push(self.origin);
        self.origin.first = false;
    }
}

fn binary(op: BinOp, ty: Type, dst: Cell, a: Cell, b: Cell) -> Op {
    match (ty, op) {
        (Type::I32, BinOp::Add) => Op::Add(dst, a, b),
        (Type::I32, BinOp::Sub) => Op::Sub(dst, a, b),
        (Type::I32, BinOp::Mul) => Op::Mul(dst, a, b),
        (Type::I32, _) => Op::Binary32(op, dst, a, b),
        _ => Op::Binary(op, ty, dst, a, b),
    }
}

fn branch(cond: Cond, ty: Type, a: Cell, b: Cell) -> Op {
    match (ty, cond) {
        (Type::I32, Cond::Eq) => Op::JumpEq(a, b, 0),
        (Type::I32, Cond::Ne) => Op::JumpNe(a, b, 0),
        (Type::I32, Cond::Lt) => Op::JumpLt(a, b, 0),
        (Type::I32, Cond::Le) => Op::JumpLe(a, b, 0),
        _ => Op::JumpCompare(cond, ty, a, b, 0),
    }
}
