//! Runs instructions and keeps their shadows in one loop, for as long as nothing is in doubt. Whatever is,
//! it leaves to a single step, which can report it.

use super::Tracker;
use super::requests::PORT;
use super::rules::Decoded;
use super::shadow::Shadow;
use crate::isa::register::{SP, ZERO};
use crate::isa::{Bank, Class, Inst, Op};
use crate::machine::calls::Frame;
use crate::machine::cpu::Cpu;
use crate::machine::execute::{execute, link_register, target};
use crate::machine::prepare::{address_of, index_of};
use crate::program::{Text, Word};

/// The user's text, decoded.
pub struct Code {
    instructions: Vec<Decoded>,
}

impl Code {
    pub fn new(text: &Text) -> Code {
        Code { instructions: text.user.iter().map(Option::as_ref).map(decode).collect() }
    }

    /// Follows a change to the breakpoint at `address`.
    pub fn revise(&mut self, text: &Text, address: u32, is_breakpoint: bool) {
        if let Some(decoded) = self.instructions.get_mut(index_of(address)) {
            *decoded = decode(text.get(address).filter(|_| !is_breakpoint));
        }
    }

    /// What was decoded for `inst`, which is at `pc`.
    pub(super) fn decoded(&self, pc: u32, inst: Inst) -> Decoded {
        let known = self.instructions.get(index_of(pc)).filter(|it| it.inst == inst);
        known.copied().unwrap_or_else(|| Decoded::new(inst))
    }
}

/// What only a single step can do becomes an illegal instruction, which ends the loop.
fn decode(word: Option<&Word>) -> Decoded {
    let is_usual = |&&Word { inst, delayed, .. }: &&Word| {
        !(delayed && inst.op.transfers_control()
            || inst.destination() == Some((Bank::Integer, ZERO))
            || matches!(inst.op, Op::Mtc0 | Op::Rfe))
    };
    Decoded::new(word.filter(is_usual).map_or(Inst::new(Op::Illegal), |word| word.inst))
}

impl Tracker {
    /// Runs at most `most` instructions from `pc`. Returns where it stopped and how many it ran.
    pub fn run(&mut self, code: &Code, cpu: &mut Cpu, pc: u32, most: u64) -> (u32, u64) {
        let (code, start) = (&code.instructions[..], index_of(pc));
        let (mut index, mut left) = (start, most);
        while left > 0
            && let Some(decoded) = code.get(index)
        {
            macro_rules! one_of {
                ($($plain:ident)*; $($double:ident)*; $($jump:ident)*) => {
                    match decoded.inst.op {
                        $(Op::$plain => self.operate::<2>(Op::$plain, decoded, cpu).map(|()| index + 1),)*
                        $(Op::$double => self.operate::<4>(Op::$double, decoded, cpu).map(|()| index + 1),)*
                        $(Op::$jump => self.jump(Op::$jump, decoded, cpu, index, code.len()),)*
                        _ => self.operate_any(decoded, cpu).map(|()| index + 1),
                    }
                };
            }
            let Some(next) = one_of!(
                Add Addu Addi Addiu Sub Subu And Andi Or Ori Xor Xori Nor Lui Slt Slti Sltu Sltiu
                Sll Srl Sra Sllv Srlv Srav Mul Div Divu Mfhi Mflo Lb Lbu Lh Lhu Lw Sb Sh Sw
                Lwc1 Swc1 Ldc1 Sdc1 Mfc1 Mtc1 MovS MovD AddS SubS MulS;
                AddD SubD MulD DivD CompareD;
                Beq Bne Blez Bgtz Bltz Bgez Bc1f Bc1t J Jal Jr Jalr
            ) else {
                break;
            };
            (index, left) = (next, left.wrapping_sub(1));
        }
        if left == most {
            return (pc, 0);
        }
        count(cpu, index, start);
        (address_of(index), most - left)
    }

    /// Whether the first `USES` of the registers that an instruction uses are set.
    #[inline(always)]
    fn are_set<const USES: usize>(&self, decoded: &Decoded) -> bool {
        decoded.uses[..USES].iter().fold(0, |bits, &slot| bits | self.register(slot).unset()) == 0
    }

    /// Whether a load or store is right beyond doubt.
    #[inline(always)]
    fn may_access(&self, op: Op, base: Shadow, address: u32) -> bool {
        if base == Shadow::PLAIN {
            return address < PORT && !self.state.heap.span.contains(&address);
        }
        let record = &self.state.objects[base.tag()];
        let room = if op.class() == Class::Store { record.writable } else { record.readable };
        let offset = address.wrapping_sub(record.object.start);
        u64::from(offset) + u64::from(op.access_size().unwrap_or(0)) <= u64::from(room)
    }

    /// Carries out anything but a branch or jump, or else changes nothing that matters.
    #[inline(always)]
    fn operate<const USES: usize>(
        &mut self,
        op: Op,
        decoded: &Decoded,
        cpu: &mut Cpu,
    ) -> Option<()> {
        let inst = &decoded.inst;
        let is_access = matches!(op.class(), Class::Load | Class::Store);
        let address = cpu.registers.address(op, inst);
        if !self.are_set::<USES>(decoded)
            || is_access && !self.may_access(op, self.register(inst.s), address)
        {
            return None;
        }
        // A load may replace its own base, which a second try would need.
        let before = self.register(inst.d);
        self.pass_on(op, decoded, &cpu.registers)?;
        execute(cpu, op, inst).inspect_err(|_| self.put(inst.d, before)).ok()
    }

    #[inline(never)]
    fn operate_any(&mut self, decoded: &Decoded, cpu: &mut Cpu) -> Option<()> {
        let op = decoded.inst.op;
        if op.transfers_control() { None } else { self.operate::<4>(op, decoded, cpu) }
    }

    /// Carries out the branch or jump at `index`, and gives the index of the next instruction.
    #[inline(always)]
    fn jump(
        &mut self,
        op: Op,
        decoded: &Decoded,
        cpu: &mut Cpu,
        index: usize,
        length: usize,
    ) -> Option<usize> {
        let inst = &decoded.inst;
        if !self.are_set::<2>(decoded) {
            return None;
        }
        let Some(target) = target(&cpu.registers, op, inst) else { return Some(index + 1) };
        let frame = Frame { return_address: address_of(index + 1), sp: cpu.registers.integer[SP] };
        let may_pause = op == Op::Jr && cpu.calls.depth() <= cpu.floor && cpu.floor > 0;
        if index_of(target) >= length
            || may_pause
            || !cpu.calls.try_follow(op, *inst, target, frame)
        {
            return None;
        }
        if let Some(link) = link_register(op, inst) {
            cpu.registers.integer[link] = frame.return_address;
            self.put(link, Shadow::PLAIN);
            cpu.callers.note(&cpu.registers, cpu.calls.depth());
        } else if op == Op::Jr {
            self.follow_returns(cpu.calls.depth());
        }
        count(cpu, index + 1, index_of(target));
        Some(index_of(target))
    }
}

/// If the run is profiled, notes that control went to `to` when it would have gone on to `from`.
#[inline(always)]
fn count(cpu: &mut Cpu, from: usize, to: usize) {
    if !cpu.count_changes.is_empty() {
        cpu.count_changes[from] -= 1;
        cpu.count_changes[to] += 1;
    }
}
