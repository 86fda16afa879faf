//! Lowers stack code to HIR.
//!
//! Variables become HIR variables if the depth of the stack is static and every `:=` finds a known
//! address under its value. Otherwise they stay in memory, like the stack.

use std::collections::BTreeMap;

use cranelift_entity::EntityRef;
use hirc_hir::{BinOp, Cond, Label, Operand, Program, UnOp, Var};

use super::code::{Code, Op, VarId};
use crate::shared::builder::{Builder, constant};
use crate::shared::fault;
use crate::shared::operator::Operator;
use crate::shared::stack::{Cells, Flow, MAX_DEPTH, Memory, Stack, analyse, labels};

pub fn lower(code: &Code) -> Program {
    let flows: Vec<_> = code.ops.iter().map(|&(op, _)| flow(code, op)).collect();
    let in_variables = || {
        let depths = analyse(&flows, 0, |at, depth: &mut usize| {
            let (pops, pushes) = stack_effect(code.ops[at].0);
            *depth = depth.checked_sub(pops)? + pushes;
            (*depth <= MAX_DEPTH).then_some(())
        })?;
        lower_with(code, &flows, |b| InVariables::new(b, code, depths))
    };
    let in_memory = || lower_with(code, &flows, |b| InMemory::new(b, code));
    in_variables().or_else(in_memory).expect("memory can take any address")
}

fn flow(code: &Code, op: Op) -> Flow {
    match op {
        Op::Goto(label) => Flow::Jump(code.labels[label]),
        Op::GoFalse(label) | Op::GoTrue(label) => Flow::Branch(code.labels[label]),
        Op::Halt => Flow::Stop,
        _ => Flow::Next,
    }
}

/// How many cells an instruction pops, and how many it then pushes.
fn stack_effect(op: Op) -> (usize, usize) {
    match op {
        Op::Push(_) | Op::Rvalue(_) | Op::Lvalue(_) => (0, 1),
        Op::Pop | Op::Print | Op::GoFalse(_) | Op::GoTrue(_) => (1, 0),
        Op::Assign => (2, 0),
        Op::Copy => (1, 2),
        Op::Binary(_) | Op::Div => (2, 1),
        Op::Not => (1, 1),
        Op::Label(_) | Op::Goto(_) | Op::Halt => (0, 0),
    }
}

fn lower_with<S: Storage>(
    code: &Code,
    flows: &[Flow],
    storage: impl FnOnce(&mut Builder) -> S,
) -> Option<Program> {
    let mut b = Builder::default();
    b.start_function("main", code.ops[0].1);
    let mut storage = storage(&mut b);
    let labels = labels(&mut b, flows);
    for (&at, &label) in &labels {
        let op;
        (op, b.loc) = code.ops[at];
        if let Some(label) = label {
            storage.stack().settle(&mut b);
            storage.resume(at);
            b.place(label);
        }
        let target = match flows[at] {
            Flow::Jump(target) | Flow::Branch(target) => labels[&target],
            Flow::Next | Flow::Stop => None,
        };
        instruction(&mut b, &mut storage, op, target)?;
    }
    Some(b.end_main())
}

fn instruction(
    b: &mut Builder,
    storage: &mut impl Storage,
    op: Op,
    target: Option<Label>,
) -> Option<()> {
    match op {
        Op::Push(value) => storage.stack().push(b, value.into()),
        Op::Lvalue(var) => storage.stack().push(b, (var.index() as i32).into()),
        Op::Rvalue(var) => {
            let value = storage.get(b, var);
            storage.stack().push(b, value);
        }
        Op::Assign => {
            let operands = storage.stack().pop_many(b, 2);
            storage.set(b, operands[0], operands[1])?;
        }
        Op::Pop => storage.stack().shuffle(b, 1, &[]),
        Op::Copy => storage.stack().shuffle(b, 1, &[0, 0]),
        Op::Binary(operator) => storage.stack().binary(b, operator),
        Op::Div => storage.stack().binary(b, Operator::Div),
        Op::Not => storage.stack().unary(b, UnOp::Not),
        Op::Label(_) => {}
        Op::Goto(_) => {
            storage.stack().settle(b);
            b.jump(target?);
        }
        Op::GoFalse(_) | Op::GoTrue(_) => {
            let value = storage.stack().pop(b);
            storage.stack().settle(b);
            let cond = if matches!(op, Op::GoTrue(_)) { Cond::Ne } else { Cond::Eq };
            b.jump_if(value, cond, 0, target?);
        }
        Op::Print => {
            let value = storage.stack().pop(b);
            b.write_int(value);
            b.write_text(b"\n");
        }
        Op::Halt => {
            storage.stack().settle(b);
            b.ret(0);
        }
    }
    Some(())
}

/// Where the machine's stack and variables live.
trait Storage {
    fn stack(&mut self) -> &mut impl Stack;

    /// Starts again at the label that has this position.
    fn resume(&mut self, _position: usize) {}

    fn get(&mut self, b: &mut Builder, var: VarId) -> Operand;

    /// Gives `None` if the address is of no use.
    fn set(&mut self, b: &mut Builder, address: Operand, value: Operand) -> Option<()>;
}

struct InVariables {
    stack: Cells,
    depths: BTreeMap<usize, usize>,
    variables: Vec<Var>,
}

impl InVariables {
    fn new(b: &mut Builder, code: &Code, depths: BTreeMap<usize, usize>) -> InVariables {
        let variables = code.variables.ids().map(|var| b.local(code.variables.text(var))).collect();
        InVariables { stack: Cells::default(), depths, variables }
    }
}

impl Storage for InVariables {
    fn stack(&mut self) -> &mut impl Stack {
        &mut self.stack
    }

    fn resume(&mut self, position: usize) {
        self.stack.resume(self.depths[&position]);
    }

    fn get(&mut self, _: &mut Builder, var: VarId) -> Operand {
        self.variables[var.index()].into()
    }

    fn set(&mut self, b: &mut Builder, address: Operand, value: Operand) -> Option<()> {
        self.stack.assign(b, *self.variables.get(constant(address)? as usize)?, value);
        Some(())
    }
}

struct InMemory {
    stack: Memory,
    /// The variables lie just above the stack.
    variables: Operand,
    count: i32,
}

impl InMemory {
    fn new(b: &mut Builder, code: &Code) -> InMemory {
        let full = b.allocate((MAX_DEPTH + code.variables.len()) as u32);
        let empty = b.binary(BinOp::Add, full, MAX_DEPTH as i32 * 4);
        let pointer = b.local("top");
        b.assign(pointer, empty);
        let stack = Memory::new(pointer, empty, full);
        InMemory { stack, variables: empty, count: code.variables.len() as i32 }
    }
}

impl Storage for InMemory {
    fn stack(&mut self) -> &mut impl Stack {
        &mut self.stack
    }

    fn get(&mut self, b: &mut Builder, var: VarId) -> Operand {
        b.load(self.variables, var.index() as i32)
    }

    fn set(&mut self, b: &mut Builder, address: Operand, value: Operand) -> Option<()> {
        b.fail_if(address, Cond::GeU, self.count, fault::BAD_ADDRESS);
        let element = b.element(self.variables, address);
        b.store(element, 0, value);
        Some(())
    }
}
