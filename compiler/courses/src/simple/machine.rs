//! SIMPLE's register machine. Its stack grows upwards from cell 0 of the data memory.

use std::sync::Arc;

use hirc_host::{Host, Stop};
use hirc_source::Loc;

use super::code::{Format, Inst, Object, REGISTERS, Reg, When};
use crate::shared::fault;
use crate::shared::operator::Operator;
use crate::shared::run::{Processor, Step, show_stack};

pub struct RegisterMachine {
    object: Arc<Object>,
    /// `pc` is the address of the running instruction. `top` stays between 0 and the memory's size.
    registers: [i32; REGISTERS.len()],
    memory: Vec<i32>,
    /// The address of the next instruction.
    next: usize,
}

impl RegisterMachine {
    pub fn new(object: Arc<Object>, words: u32) -> RegisterMachine {
        let memory = vec![0; words as usize];
        RegisterMachine { object, registers: Default::default(), memory, next: 0 }
    }

    fn get(&self, reg: Reg) -> i32 {
        self.registers[reg as usize]
    }

    fn set(&mut self, reg: Reg, value: i32) -> Step {
        match reg {
            Reg::Top if value < 0 => return Err(fault::STACK_UNDERFLOW.into()),
            Reg::Top if value as usize > self.memory.len() => {
                return Err(fault::STACK_OVERFLOW.into());
            }
            Reg::Pc if value as usize >= self.object.insts.len() => {
                return Err(fault::JUMP_OUTSIDE.into());
            }
            Reg::Pc => self.next = value as usize,
            _ => self.registers[reg as usize] = value,
        }
        Ok(())
    }

    fn cell(&mut self, offset: i32, base: Reg) -> Step<&mut i32> {
        let address = self.get(base).wrapping_add(offset);
        let overflow = address >= 0 && base.points_into_stack();
        let message = if overflow { fault::STACK_OVERFLOW } else { fault::BAD_ADDRESS };
        Ok(self.memory.get_mut(address as usize).ok_or(message)?)
    }

    /// Runs an instruction up to the register that it sets, and gives that with its value.
    fn execute(&mut self, host: &mut Host, inst: Inst) -> Step<Option<(Reg, i32)>> {
        Ok(Some(match inst {
            Inst::In(r, Format::Int) => (r, host.read_integer()?),
            Inst::In(r, Format::Char) => {
                host.skip_space()?;
                (r, host.read_byte()?.unwrap_or_default().into())
            }
            Inst::Out(r, format) => {
                match format {
                    Format::Int => host.print(format!("{}\n", self.get(r)).as_bytes())?,
                    Format::Char => host.print(&[self.get(r) as u8, b'\n'])?,
                }
                return Ok(None);
            }
            Inst::Binary(Operator::Sub, Reg::Flag, d, s) => {
                (Reg::Flag, self.get(d).saturating_sub(self.get(s)))
            }
            Inst::Binary(operator, r, d, s) => (r, operator.apply(self.get(d), self.get(s))?),
            Inst::Ld(r, d, s) => (r, *self.cell(d, s)?),
            Inst::St(r, d, s) => {
                *self.cell(d, s)? = self.get(r);
                return Ok(None);
            }
            Inst::Lda(r, d, s) => (r, self.get(s).wrapping_add(d)),
            Inst::Ldc(r, d) => (r, d),
            Inst::Mov(r, d) => (r, self.get(d)),
            Inst::Push(r) => {
                *self.cell(0, Reg::Top)? = self.get(r);
                (Reg::Top, self.get(Reg::Top) + 1)
            }
            // Nothing called `main`, so its return finds the stack empty.
            Inst::Pop(Reg::Pc) if self.get(Reg::Top) == 0 => return Err(Stop::exit(0)),
            Inst::Pop(r) => {
                self.set(Reg::Top, self.get(Reg::Top) - 1)?;
                (r, *self.cell(0, Reg::Top)?)
            }
            Inst::Jump(when, target) => {
                let flag = self.get(Reg::Flag);
                let taken = match when {
                    When::NotLess => flag >= 0,
                    When::NotGreater => flag <= 0,
                    When::NotEqual => flag != 0,
                    When::Always => true,
                };
                return Ok(taken.then_some((Reg::Pc, target)));
            }
        }))
    }
}

impl Processor for RegisterMachine {
    fn step(&mut self, host: &mut Host) -> Step {
        let (inst, _) = self.object.insts[self.next];
        self.registers[Reg::Pc as usize] = self.next as i32;
        let result = self.execute(host, inst)?;
        self.next += 1;
        if let Some((reg, value)) = result {
            self.set(reg, value)?;
        }
        if self.next == self.object.insts.len() {
            return Err(fault::PAST_THE_END.into());
        }
        Ok(())
    }

    fn next(&self) -> (Loc, &'static str) {
        let (inst, loc) = self.object.insts[self.next];
        (loc, inst.mnemonic())
    }

    fn instruction(&self) -> String {
        format!("[{}] {}", self.next, self.object.insts[self.next].0)
    }

    fn state(&self) -> String {
        let shown = REGISTERS.iter().filter(|&&(_, reg)| reg != Reg::Pc);
        let registers: String =
            shown.map(|&(name, r)| format!("{name}={} ", self.get(r))).collect();
        registers + &show_stack(self.get(Reg::Top) as usize, |cell| self.memory[cell].to_string())
    }
}
