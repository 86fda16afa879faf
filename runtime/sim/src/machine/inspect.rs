//! Looking at a machine between instructions: its registers, its calls, and a trace.

use std::fmt;
use std::io::Write;

use super::{Machine, cpu};
use crate::isa::register::{self, RA, V0};
use crate::isa::{Bank, Class, Inst, Op};
use crate::{Finding, Outcome, Program};

/// A register that can be looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// `$0` to `$31`.
    Integer(u8),
    /// `$f0` to `$f31`.
    Float(u8),
    /// The upper half of a product, or a remainder.
    Hi,
    /// The lower half of a product, or a quotient.
    Lo,
    /// The program counter.
    Pc,
    /// A register of coprocessor 0.
    System(u8),
}

const SPECIAL: [(&str, Register); 7] = [
    ("hi", Register::Hi),
    ("lo", Register::Lo),
    ("pc", Register::Pc),
    ("vaddr", Register::System(cpu::BAD_ADDRESS)),
    ("status", Register::System(cpu::STATUS)),
    ("cause", Register::System(cpu::CAUSE)),
    ("epc", Register::System(cpu::EPC)),
];

impl Register {
    /// The stack pointer.
    pub const SP: Self = Self::Integer(register::SP);

    /// The register called `name`, which has no `$`: `t0`, `8`, `f12`, `hi`, `pc` or `epc`.
    pub fn named(name: &str) -> Option<Self> {
        let special =
            SPECIAL.iter().find(|(known, _)| *known == name).map(|&(_, register)| register);
        special
            .or(register::integer(name).map(Self::Integer))
            .or(register::float(name).map(Self::Float))
    }

    /// Every register that has a name.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..32)
            .map(Self::Integer)
            .chain(SPECIAL.map(|(_, register)| register))
            .chain((0..32).map(Self::Float))
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match (*self, SPECIAL.iter().find(|(_, special)| special == self)) {
            (_, Some((name, _))) => format!("${name}"),
            (Self::Integer(number), _) => Bank::Integer.name(number % 32),
            (Self::Float(number), _) => Bank::Single.name(number),
            (other, _) => format!("{other:?}"),
        })
    }
}

/// A call in progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    /// The address of the call instruction.
    pub site: u32,
    /// `$sp` at the call.
    pub sp: u32,
}

impl<'a> Machine<'a> {
    /// The program that is running.
    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// The address of the next instruction; after a fault, that of the one which failed.
    pub fn pc(&self) -> u32 {
        self.progress.pc
    }

    /// How many real instructions have run, as MARS's `ic` counts them.
    pub fn steps(&self) -> u64 {
        self.progress.steps
    }

    /// How the run ended, if it has.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.progress.outcome.as_ref()
    }

    /// The bits of a register.
    pub fn register(&self, register: Register) -> u32 {
        self.cpu.registers.get(register).unwrap_or(self.progress.pc)
    }

    /// How many calls are in progress.
    pub fn depth(&self) -> usize {
        self.cpu.calls.depth()
    }

    /// The calls in progress, innermost first. At least the innermost million are kept.
    pub fn calls(&self) -> impl Iterator<Item = Call> {
        let frames = self.cpu.calls.frames.iter().rev();
        frames.map(|frame| Call {
            site: self.program.call_before(frame.return_address),
            sp: frame.sp,
        })
    }

    /// What checking has found so far, in the order found; a hundred at most.
    pub fn findings(&self) -> &[Finding] {
        self.checker.as_ref().map_or(&[], |checker| &checker.findings)
    }

    /// Runs to the end, and writes a line to `log` for each instruction: its place, its text and its result.
    pub fn trace(&mut self, log: &mut dyn Write) -> Outcome {
        loop {
            let (program, pc) = (self.program, self.pc());
            let before = self.steps();
            let outcome = self.step();
            if let Some(word) = program.text.get(pc).filter(|_| self.steps() > before) {
                let place =
                    format!("{}:{}", program.sources[word.location.file].name, word.location.line);
                let text = program.disassemble(pc).unwrap_or_default();
                let result = if matches!(outcome, Some(Outcome::Fault(_))) {
                    String::new()
                } else {
                    self.effect(word.inst)
                };
                let line = format!("{pc:#010x}  {place:<16} {text:<28} {result}");
                // What the program prints stays in order with the trace, if both go to one terminal.
                let is_call = word.inst.op == Op::Syscall;
                let written = writeln!(log, "{}", line.trim_end())
                    .and_then(|()| if is_call { log.flush() } else { Ok(()) });
                if let Err(error) = written {
                    self.stop(Outcome::OutputFailed(error.kind()).into());
                } else if is_call {
                    self.flush();
                }
            }
            if let Some(outcome) = self.outcome() {
                return outcome.clone();
            }
        }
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
