//! The model machine: one memory of words for the program, its heap and its stack.

use std::sync::Arc;

use hirc_hir::Cond;
use hirc_host::{Host, Stop};
use hirc_source::Loc;

use super::code::{Decoded, Image, NEGATIVE_COUNT, ORIGIN, Op, UNKNOWN_INSTRUCTION, decode};
use crate::shared::fault;
use crate::shared::run::{Processor, Step, show_stack};

pub struct ModelMachine {
    image: Arc<Image>,
    memory: Vec<i32>,
    /// Stays inside the program.
    ip: i32,
    /// Stays between the end of the program and the end of the memory.
    sp: i32,
    fp: i32,
    rv: i32,
}

impl ModelMachine {
    pub fn new(image: Arc<Image>) -> ModelMachine {
        let mut memory = vec![0; image.memory as usize];
        for (cell, word) in memory[ORIGIN as usize..].iter_mut().zip(&image.words) {
            *cell = word.value;
        }
        ModelMachine { memory, ip: ORIGIN, sp: image.memory, fp: 0, rv: 0, image }
    }

    fn set_sp(&mut self, sp: i64) -> Step {
        if sp > self.image.memory.into() {
            return Err(fault::STACK_UNDERFLOW.into());
        } else if sp < self.image.end().into() {
            return Err(fault::STACK_OVERFLOW.into());
        }
        self.sp = sp as i32;
        Ok(())
    }

    fn move_sp(&mut self, words: i32) -> Step {
        self.set_sp(i64::from(self.sp) + i64::from(words))
    }

    fn push(&mut self, values: &[i32]) -> Step {
        for &value in values {
            self.move_sp(-1)?;
            self.memory[self.sp as usize] = value;
        }
        Ok(())
    }

    /// Pops values, and gives them in the order in which they were pushed.
    fn pop<const N: usize>(&mut self) -> Step<[i32; N]> {
        self.move_sp(N as i32)?;
        Ok(std::array::from_fn(|index| self.memory[self.sp as usize - 1 - index]))
    }

    fn cell(&mut self, address: i32) -> Step<&mut i32> {
        let cell = self.memory.get_mut(address as usize).filter(|_| address >= ORIGIN);
        Ok(cell.ok_or(fault::BAD_ADDRESS)?)
    }

    fn jump(&mut self, address: i32) -> Step {
        self.ip = address;
        if self.image.contains(address) { Ok(()) } else { Err(fault::JUMP_OUTSIDE.into()) }
    }

    fn execute(&mut self, host: &mut Host, op: Op) -> Step {
        match op {
            Op::GetIp => self.push(&[self.ip]),
            Op::GetSp => self.push(&[self.sp]),
            Op::GetFp => self.push(&[self.fp]),
            Op::GetRv => self.push(&[self.rv]),
            Op::In => {
                let byte = host.read_byte().inspect_err(|_needs_input| self.ip -= 1)?;
                self.push(&[byte.map_or(-1, i32::from)])
            }
            Op::Rot => self.pop().and_then(|[x, y, z]| self.push(&[y, z, x])),
            Op::Binary(operator) => {
                self.pop().and_then(|[x, y]| self.push(&[operator.apply(x, y)?]))
            }
            Op::Cmp => self.pop().and_then(|[x, y]| self.push(&[x.cmp(&y) as i32])),
            Op::Swap => self.pop().and_then(|[x, y]| self.push(&[y, x])),
            Op::Over => self.pop().and_then(|[x, y]| self.push(&[x, y, x])),
            Op::Save => self.pop().and_then(|[a, value]| self.cell(a).map(|cell| *cell = value)),
            Op::JumpIf(cond) => {
                let [x, address] = self.pop()?;
                if holds(cond, x) { self.jump(address) } else { Ok(()) }
            }
            Op::RetN => {
                let [address, words] = self.pop()?;
                self.move_sp(count(words)?)?;
                self.jump(address)
            }
            Op::Neg => self.pop().and_then(|[x]| self.push(&[x.wrapping_neg()])),
            Op::BitNot => self.pop().and_then(|[x]| self.push(&[!x])),
            Op::Dup => self.pop().and_then(|[x]| self.push(&[x, x])),
            Op::Drop => self.move_sp(1),
            Op::DropN => self.pop().and_then(|[words]| self.move_sp(count(words)?)),
            Op::PushN => self.pop().and_then(|[words]| self.move_sp(-count(words)?)),
            Op::Load => {
                let [address] = self.pop()?;
                let value = *self.cell(address)?;
                self.push(&[value])
            }
            Op::Jmp => self.pop().and_then(|[address]| self.jump(address)),
            Op::SetSp => self.pop().and_then(|[address]| self.set_sp(address.into())),
            Op::SetFp => self.pop().map(|[x]| self.fp = x),
            Op::SetRv => self.pop().map(|[x]| self.rv = x),
            Op::Call => {
                let [address] = self.pop()?;
                self.push(&[self.ip])?;
                self.jump(address)
            }
            Op::Out => self.pop().and_then(|[code]| host.print(&[code as u8])),
            Op::Halt => self.pop().and_then(|[status]| Err(Stop::exit(status as u8))),
        }
    }

    fn decoded(&self) -> Decoded {
        decode(self.memory[self.ip as usize])
    }
}

fn count(words: i32) -> Step<i32> {
    if words < 0 { Err(NEGATIVE_COUNT.into()) } else { Ok(words) }
}

fn holds(cond: Cond, value: i32) -> bool {
    match value.signum() {
        -1 => matches!(cond, Cond::Lt | Cond::Le | Cond::Ne),
        0 => matches!(cond, Cond::Le | Cond::Eq | Cond::Ge),
        _ => matches!(cond, Cond::Gt | Cond::Ge | Cond::Ne),
    }
}

impl Processor for ModelMachine {
    fn step(&mut self, host: &mut Host) -> Step {
        let decoded = self.decoded();
        self.ip += 1;
        match decoded {
            Decoded::Push(value) => self.push(&[value])?,
            Decoded::Op(_, op) => self.execute(host, op)?,
            Decoded::Unknown => return Err(UNKNOWN_INSTRUCTION.into()),
        }
        if self.ip == self.image.end() { Err(fault::PAST_THE_END.into()) } else { Ok(()) }
    }

    fn next(&self) -> (Loc, &'static str) {
        let mnemonic = match self.decoded() {
            Decoded::Push(_) => "number",
            Decoded::Op(mnemonic, _) => mnemonic,
            Decoded::Unknown => "unknown",
        };
        (self.image.word(self.ip).loc, mnemonic)
    }

    fn instruction(&self) -> String {
        match self.decoded() {
            Decoded::Op(mnemonic, _) => format!("[{}] {mnemonic}", self.ip),
            _ => format!("[{}] {}", self.ip, self.memory[self.ip as usize]),
        }
    }

    fn state(&self) -> String {
        let (top, size) = (self.sp as usize, self.memory.len());
        let stack = show_stack(size - top, |cell| self.memory[size - 1 - cell].to_string());
        format!("SP={} FP={} RV={} {stack}", self.sp, self.fp, self.rv)
    }
}
