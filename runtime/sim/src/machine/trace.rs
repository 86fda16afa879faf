//! The line that a trace has for each instruction.

use super::{Register, Simulator};
use crate::isa::register::{RA, V0};
use crate::isa::{Bank, Class, Inst, Op};

impl Simulator {
    /// The place, text and result of the instruction at `pc`, which has just run.
    pub(crate) fn trace_line(&self, pc: u32) -> Option<String> {
        let (program, word) = (&self.program, self.program.text.get(pc)?);
        let place = format!("{}:{}", program.sources[word.location.file].name, word.location.line);
        if self.was_interrupted() {
            return Some(format!("{pc:#010x}  {place:<16} (interrupt)"));
        }
        let text = program.disassemble(pc)?;
        let result = if self.fault().is_some() { String::new() } else { self.effect(word.inst) };
        Some(format!("{pc:#010x}  {place:<16} {text:<28} {result}").trim_end().into())
    }

    /// What `inst`, which has just run, changed.
    fn effect(&self, inst: Inst) -> String {
        let registers = &self.cpu.registers;
        let word = |register| {
            let value = self.register(register);
            format!("{register} = {value:#010x} ({})", value as i32)
        };
        match (inst.destination(), inst.op) {
            (Some((Bank::Integer, 0)), _) => String::new(),
            (Some((Bank::Integer, number)), _) => word(Register::Integer(number)),
            (Some((Bank::Single, number)), _) => {
                format!("$f{number} = {:?}", registers.single(number))
            }
            (Some((Bank::Double, number)), _) => {
                format!("$f{number} = {:?}", registers.double(number))
            }
            (Some((Bank::Flag, number)), _) => {
                format!("flag {number} = {}", registers.flag(number))
            }
            (None, Op::Jal) => word(Register::Integer(RA)),
            (None, Op::Syscall) => word(Register::Integer(V0)),
            (None, op) if op.class() == Class::Store => {
                format!("at {:#010x}", registers.address(op, &inst))
            }
            (None, op)
                if matches!(op.class(), Class::Multiply | Class::Divide)
                    || matches!(op, Op::Mthi | Op::Mtlo) =>
            {
                format!("{}, {}", word(Register::Hi), word(Register::Lo))
            }
            _ => String::new(),
        }
    }
}
