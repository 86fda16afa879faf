//! Finds uses of unset values and breaches of the o32 calling convention.
//!
//! Every value carries its [`Origin`]. Moves, loads and stores pass that along without complaint, so
//! saving a register or copying a structure is always fine. Computing with an unset value, branching on
//! it, using it as an address or giving it to a system call is reported.

mod convention;
mod shadow;

use super::cpu::Registers;
use crate::isa::register::{A0, A1, GP, RA, SP, ZERO};
use crate::isa::{Bank, Class, Inst, Op, Role};
use crate::{Finding, FindingKind, Program, Register, layout};
pub use shadow::Slot;
use shadow::{Origin, Reader, SET, Word};

pub const MAX_FINDINGS: usize = 100;

#[derive(Clone)]
pub struct Checker {
    pub findings: Vec<Finding>,
    /// For each finding, the instruction that read the value which it is about.
    pub origins: Vec<Option<u32>>,
    unchecked: Vec<FindingKind>,
    registers: [Word; Slot::COUNT],
    memory: shadow::Memory,
    /// The lowest address of the stack. A store below it is about to fault.
    stack_bottom: u32,
    frames: Vec<convention::Frame>,
    /// The depth of calls at the last look.
    depth: usize,
    /// The registers written since the innermost call began.
    written: u128,
    /// The call that last made each register unreliable.
    clobbered_by: [u32; Slot::COUNT],
    /// The instruction being checked, and the last jump.
    pc: u32,
    last_jump: u32,
}

impl Checker {
    pub fn new(stack_bottom: u32, unchecked: &[FindingKind]) -> Self {
        let is_given = |slot| [ZERO, A0, A1, GP, SP, RA].contains(&slot);
        let origin = |slot| {
            if is_given(slot) { SET } else { [Origin::Register(Slot(slot), Reader::UNKNOWN); 4] }
        };
        Self {
            findings: Vec::new(),
            origins: Vec::new(),
            unchecked: unchecked.to_vec(),
            registers: std::array::from_fn(|slot| origin(slot as u8)),
            memory: shadow::Memory::default(),
            stack_bottom,
            frames: Vec::new(),
            depth: 0,
            written: 0,
            clobbered_by: [0; Slot::COUNT],
            pc: 0,
            last_jump: 0,
        }
    }

    /// Roughly the bytes that it takes.
    pub fn size(&self) -> usize {
        size_of_val(&self.frames[..]) + self.memory.size()
    }

    /// Checks the instruction that is about to run, and tracks what it will write.
    pub fn before(&mut self, program: &Program, registers: &Registers, pc: u32, inst: Inst) {
        use Op::*;
        self.pc = pc;
        let Inst { op, d, s, t, imm } = inst;
        let is_taken = match op {
            Movz | MovzS | MovzD => registers.integer[t] == 0,
            Movn | MovnS | MovnD => registers.integer[t] != 0,
            Movf | MovfS | MovfD => !registers.flag(t),
            Movt | MovtS | MovtD => registers.flag(t),
            _ => true,
        };
        if matches!(op, Movz | MovzS | MovzD | Movn | MovnS | MovnD) {
            self.use_slot(program, Slot(t));
        }
        match op {
            _ if !is_taken => {}
            _ if matches!(op.class(), Class::Load | Class::Store) => {
                self.access(program, registers, inst)
            }
            Add | Addu | Or | Xor if s == ZERO || t == ZERO => self.copy(Slot(d), Slot(s | t)),
            Addi | Addiu | Ori if imm == 0 => self.copy(Slot(d), Slot(s)),
            Sll if imm == 0 => self.copy(Slot(d), Slot(t)),
            // Ways to write zero.
            Xor | Sub | Subu if s == t => self.put(Slot(d), SET),
            And if s == ZERO || t == ZERO => self.put(Slot(d), SET),
            Andi if imm == 0 => self.put(Slot(d), SET),
            Movz | Movn | Movf | Movt => self.copy(Slot(d), Slot(s)),
            Mfhi => self.copy(Slot(d), Slot::HI),
            Mflo => self.copy(Slot(d), Slot::LO),
            Mthi => self.copy(Slot::HI, Slot(s)),
            Mtlo => self.copy(Slot::LO, Slot(s)),
            Mfc1 => self.copy(Slot(d), Slot::float(s)),
            Mfhc1 => self.copy(Slot(d), Slot::float(s + 1)),
            Mtc1 => self.copy(Slot::float(d), Slot(t)),
            Mthc1 => self.copy(Slot::float(d + 1), Slot(t)),
            MovS | MovzS | MovnS | MovfS | MovtS => self.copy(Slot::float(d), Slot::float(s)),
            MovD | MovzD | MovnD | MovfD | MovtD => {
                (0..2).for_each(|half| self.copy(Slot::float(d + half), Slot::float(s + half)))
            }
            _ => self.compute(program, inst),
        }
    }

    /// An instruction that uses all that it reads.
    fn compute(&mut self, program: &Program, inst: Inst) {
        use Op::*;
        let op = inst.op;
        // This is how a bit field is stored into a word whose other bits are not set yet.
        let is_masking = matches!(op, And | Andi | Or | Ori | Ins);
        // A sum of 32 bits has no need of HI, which then simply stays unset.
        let accumulated = matches!(op, Madd | Maddu | Msub | Msubu).then_some(Slot::LO);
        for slot in slots(inst, |role| role != Role::D).chain(accumulated) {
            let is_from_memory = |origin| matches!(origin, Origin::Memory(_));
            if !(is_masking && self.registers[usize::from(slot.0)].into_iter().any(is_from_memory))
            {
                self.use_slot(program, slot);
            }
        }
        slots(inst, |role| role == Role::D).for_each(|slot| self.put(slot, SET));
        if matches!(op, Mul | Mult | Multu | Div | Divu) {
            self.put(Slot::HI, SET);
            self.put(Slot::LO, SET);
        }
        if op.transfers_control() {
            self.last_jump = self.pc;
        }
        if op.links() && op != Jalr {
            self.put(Slot(RA), SET);
        }
    }

    fn access(&mut self, program: &Program, registers: &Registers, inst: Inst) {
        use Op::*;
        slots(inst, |role| matches!(role, Role::S | Role::Addend))
            .for_each(|slot| self.use_slot(program, slot));
        let address = registers.address(inst.op, &inst);
        let below = address as usize % 4;
        // The bytes of the register that take part, and the address of the first.
        let (bytes, start) = match inst.op {
            Lb | Lbu | Sb => (0..1, address),
            Lh | Lhu | Sh => (0..2, address),
            Lwl | Swl => (3 - below..4, address & !3),
            Lwr | Swr => (0..4 - below, address),
            _ => (0..4, address),
        };
        for (slot, offset) in slots(inst, |role| matches!(role, Role::D | Role::T)).zip([0, 4]) {
            let addresses = (offset..).map(|distance| start.wrapping_add(distance));
            let mut word = self.read(slot);
            if inst.op.class() == Class::Store {
                addresses
                    .zip(&word[bytes.clone()])
                    .for_each(|(address, &origin)| self.store(address, origin));
                continue;
            }
            if !matches!(inst.op, Lwl | Lwr) {
                word = SET;
            }
            addresses.zip(&mut word[bytes.clone()]).for_each(|(address, origin)| {
                *origin = self.memory.get(address).read(None, Reader::at(self.pc))
            });
            self.put(slot, word);
        }
    }

    fn store(&mut self, address: u32, origin: Origin) {
        if !(layout::DATA_END..self.stack_bottom).contains(&address) {
            self.memory.put(address, origin);
        }
    }

    fn put(&mut self, slot: Slot, word: Word) {
        if slot != Slot(ZERO) {
            self.registers[usize::from(slot.0)] = word;
            self.written |= slot.bit();
        }
    }

    fn copy(&mut self, to: Slot, from: Slot) {
        self.put(to, self.read(from));
    }

    /// A register's origins, as the current instruction passes them on.
    fn read(&self, slot: Slot) -> Word {
        match self.registers[usize::from(slot.0)] {
            SET => SET,
            word => word.map(|origin| origin.read(Some(slot), Reader::at(self.pc))),
        }
    }

    pub fn set_register(&mut self, register: Register) {
        self.put(Slot::of(register), SET);
    }

    pub fn use_register(&mut self, program: &Program, register: Register) {
        self.use_slot(program, Slot::of(register));
    }

    fn use_slot(&mut self, program: &Program, slot: Slot) {
        if self.registers[usize::from(slot.0)] != SET {
            self.use_unset_slot(program, slot);
        }
    }

    #[cold]
    fn use_unset_slot(&mut self, program: &Program, slot: Slot) {
        // One report is enough for one bad value.
        let word = std::mem::replace(&mut self.registers[usize::from(slot.0)], SET);
        if let Some(&origin) = word.iter().find(|&&origin| origin != Origin::Set) {
            let is_direct = matches!(origin, Origin::Register(source, _) | Origin::Clobbered(source, _) if source == slot);
            let subject = (!is_direct).then(|| format!("`{}`", slot.register()));
            self.report_use(program, subject, origin);
        }
    }

    pub fn set_memory(&mut self, address: u32, length: usize) {
        (0..length as u32).for_each(|offset| self.store(address.wrapping_add(offset), Origin::Set));
    }

    pub fn use_memory(&mut self, program: &Program, address: u32, length: usize) {
        let mut addresses = (0..length as u32).map(|offset| address.wrapping_add(offset));
        if let Some(address) = addresses.find(|&address| self.memory.get(address) != Origin::Set) {
            self.report_use(
                program,
                Some(format!("the byte at {address:#010x}")),
                self.memory.get(address),
            );
        }
    }

    /// `holder` is where the value is now, unless that is the register that it came from.
    fn report_use(&mut self, program: &Program, holder: Option<String>, origin: Origin) {
        let lead = |source: Slot| match &holder {
            Some(holder) => {
                format!("{holder} is used, but its value came from `{}`", source.register())
            }
            None => format!("`{}` is used", source.register()),
        };
        let read_at = match origin {
            Origin::Register(_, reader) | Origin::Memory(reader) | Origin::Clobbered(_, reader)
                if holder.is_some() =>
            {
                reader.pc()
            }
            _ => None,
        };
        let (kind, message) = match origin {
            Origin::Set => return,
            Origin::Register(source, _) => {
                (FindingKind::UnsetRegister, format!("{} before it was ever set", lead(source)))
            }
            Origin::Memory(_) => {
                let holder = holder.unwrap_or_default();
                (
                    FindingKind::UnsetMemory,
                    format!(
                        "{holder} is used, but its value came from stack memory that was not set"
                    ),
                )
            }
            Origin::Clobbered(source, _) => {
                let call = program
                    .location(self.clobbered_by[usize::from(source.0)])
                    .filter(|_| holder.is_none());
                let call = call
                    .map_or("a call".to_owned(), |call| format!("the call on line {}", call.line));
                let harm = if source == Slot(RA) {
                    "overwrote it; save it on the stack first"
                } else {
                    "is free to change it"
                };
                (
                    FindingKind::ClobberedByCall,
                    format!("{} after {call}, which {harm}", lead(source)),
                )
            }
        };
        self.report(Finding { kind, message, pc: self.pc }, read_at);
    }

    fn report(&mut self, finding: Finding, origin: Option<u32>) {
        let is_new = |old: &Finding| (old.pc, old.kind) != (finding.pc, finding.kind);
        let is_wanted =
            !self.unchecked.contains(&finding.kind) && self.findings.len() < MAX_FINDINGS;
        if is_wanted && self.findings.iter().all(is_new) {
            self.findings.push(finding);
            self.origins.push(origin);
        }
    }
}

/// The tracked registers that `inst` names in the roles that are `wanted`. A double is two.
pub fn slots(inst: Inst, wanted: impl Fn(Role) -> bool) -> impl Iterator<Item = Slot> {
    let mut set =
        inst.registers().filter(|&(_, role, _)| wanted(role)).fold(0, |set, (bank, _, number)| {
            match bank {
                Bank::Integer => set | 1u64 << number,
                Bank::Single => set | 1 << Slot::float(number).0,
                Bank::Double => set | 3 << Slot::float(number).0,
                Bank::Control | Bank::Flag => set,
            }
        });
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| Slot(set.trailing_zeros() as u8))?;
        set &= set - 1;
        Some(lowest)
    })
}
