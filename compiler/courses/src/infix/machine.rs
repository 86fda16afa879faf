//! The abstract stack machine: instructions, a stack, and a data memory of variables.

use std::sync::Arc;

use cranelift_entity::EntityRef;
use hirc_host::{Host, Stop};
use hirc_source::Loc;

use super::code::{Code, Op};
use crate::shared::fault;
use crate::shared::operator::Operator;
use crate::shared::run::{Processor, Step, show_stack};
use crate::shared::stack::MAX_DEPTH;

pub struct StackMachine {
    code: Arc<Code>,
    pc: usize,
    stack: Vec<i32>,
    data: Vec<i32>,
}

impl StackMachine {
    pub fn new(code: Arc<Code>) -> StackMachine {
        StackMachine { pc: 0, stack: Vec::new(), data: vec![0; code.variables.len()], code }
    }

    fn push(&mut self, value: i32) -> Step {
        if self.stack.len() == MAX_DEPTH {
            return Err(fault::STACK_OVERFLOW.into());
        }
        self.stack.push(value);
        Ok(())
    }

    fn pop(&mut self) -> Step<i32> {
        Ok(self.stack.pop().ok_or(fault::STACK_UNDERFLOW)?)
    }

    fn binary(&mut self, operator: Operator) -> Step {
        let (right, left) = (self.pop()?, self.pop()?);
        self.push(operator.apply(left, right)?)
    }
}

impl Processor for StackMachine {
    fn step(&mut self, host: &mut Host) -> Step {
        let op = self.code.ops[self.pc].0;
        self.pc += 1;
        match op {
            Op::Push(value) => self.push(value)?,
            Op::Rvalue(var) => self.push(self.data[var.index()])?,
            Op::Lvalue(var) => self.push(var.index() as i32)?,
            Op::Pop => drop(self.pop()?),
            Op::Assign => {
                let (value, address) = (self.pop()?, self.pop()?);
                *self.data.get_mut(address as usize).ok_or(fault::BAD_ADDRESS)? = value;
            }
            Op::Copy => self.push(*self.stack.last().ok_or(fault::STACK_UNDERFLOW)?)?,
            Op::Binary(operator) => self.binary(operator)?,
            Op::Div => self.binary(Operator::Div)?,
            Op::Not => {
                let value = self.pop()?;
                self.push((value == 0).into())?;
            }
            Op::Label(_) => {}
            Op::Goto(label) => self.pc = self.code.labels[label],
            Op::GoFalse(label) | Op::GoTrue(label) => {
                if (self.pop()? != 0) == matches!(op, Op::GoTrue(_)) {
                    self.pc = self.code.labels[label];
                }
            }
            Op::Print => host.print(format!("{}\n", self.pop()?).as_bytes())?,
            Op::Halt => return Err(Stop::exit(0)),
        }
        Ok(())
    }

    fn next(&self) -> (Loc, &'static str) {
        let (op, loc) = self.code.ops[self.pc];
        (loc, op.mnemonic())
    }

    fn instruction(&self) -> String {
        self.code.show(self.code.ops[self.pc].0)
    }

    fn state(&self) -> String {
        let variables = &self.code.variables;
        let data = variables.ids().zip(&self.data);
        let data: String = data.map(|(var, n)| format!(" {}={n}", variables.text(var))).collect();
        show_stack(self.stack.len(), |cell| self.stack[cell].to_string()) + &data
    }
}
