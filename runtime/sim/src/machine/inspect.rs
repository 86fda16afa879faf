//! Looking at a machine between instructions: its registers and its calls.

use std::fmt;

use hirc_host::Ending;

use super::objects::MemoryFinding;
use super::{Simulator, cpu};
use crate::isa::{Bank, register};
use crate::{Fault, Finding, Program};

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

impl Simulator {
    /// The program that is running.
    pub fn program(&self) -> &Program {
        &self.program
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
    pub fn ending(&self) -> Option<&Ending> {
        self.progress.ending.as_ref()
    }

    /// The kind and the place of the fault that ended the run, if one did.
    pub fn fault(&self) -> Option<&Fault> {
        self.progress.fault.as_ref()
    }

    /// The bits of a register.
    pub fn register(&self, register: Register) -> u32 {
        self.cpu.registers.get(register).unwrap_or(self.progress.pc)
    }

    /// The bytes of memory that the program has touched, in whole pages.
    pub fn memory_size(&self) -> u64 {
        self.cpu.memory.size()
    }

    /// Those pages with their numbers, in the order in which they were first touched.
    pub fn pages(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.cpu.memory.pages().map(|(number, page)| (number, &page[..]))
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

    /// For each of the [`findings`](Self::findings), the instruction that first read the unset value,
    /// if another one used it.
    pub fn finding_origins(&self) -> &[Option<u32>] {
        self.checker.as_ref().map_or(&[], |checker| &checker.origins)
    }

    /// The mistakes with objects so far, in the order found.
    pub fn memory_findings(&self) -> &[MemoryFinding] {
        self.tracker.as_ref().map_or(&[], |it| it.0.findings())
    }

    /// How many findings there are: about registers, and about objects.
    pub fn finding_counts(&self) -> [usize; 2] {
        [self.findings().len(), self.memory_findings().len()]
    }

    /// What checking has found so far, in the order found; a hundred at most.
    pub fn findings(&self) -> &[Finding] {
        self.checker.as_ref().map_or(&[], |checker| &checker.findings)
    }
}
