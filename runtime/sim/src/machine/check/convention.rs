//! The o32 calling convention: what a function must restore, and what its caller may not rely on.

use super::Checker;
use super::shadow::{Origin, Reader, SET, Slot};
use crate::isa::register::{FP, SP, V0, V1};
use crate::machine::cpu::{Cpu, Registers};
use crate::{Finding, FindingKind, Program, Register};

/// Calls deeper than this are not checked, so that endless recursion needs bounded memory.
const MAX_FRAMES: usize = 100_000;

/// `$s0` to `$s7`, `$fp`, `$sp`, and `$f20` to `$f31`.
fn callee_saved() -> impl Iterator<Item = Slot> {
    (16..24).chain([FP, SP]).map(Slot).chain((20..32).map(Slot::float))
}

const CALLEE_SAVED: usize = 22;

/// `$at`, `$a0` to `$a3`, `$t0` to `$t9`, `$ra`, `$f4` to `$f19`, HI and LO.
fn caller_saved() -> impl Iterator<Item = Slot> {
    (4..16)
        .chain([1, 24, 25, 31])
        .map(Slot)
        .chain((4..20).map(Slot::float))
        .chain([Slot::HI, Slot::LO])
}

/// The registers that hold results. They are reliable only if the call wrote them.
fn results() -> impl Iterator<Item = Slot> {
    [V0, V1].map(Slot).into_iter().chain((0..4).map(Slot::float))
}

#[derive(Clone)]
pub struct Frame {
    return_address: u32,
    saved: [u32; CALLEE_SAVED],
    /// What the caller had written before the call.
    written: u128,
    /// The registers that an inner call has already been blamed for.
    blamed: u128,
}

impl Checker {
    /// Fills the saved registers that nothing has set, as a real caller would have. A function that
    /// counts one down to zero would otherwise seem to have restored it.
    pub fn mark_saved_registers(&self, registers: &mut Registers) {
        const MARK: u32 = 0x5afe_0000;
        if self.unchecked.contains(&FindingKind::NotRestored) {
            return;
        }
        for slot in callee_saved().filter(|slot| self.registers[usize::from(slot.0)] != SET) {
            match slot.register() {
                Register::Float(number) => registers.float[number] = MARK + u32::from(slot.0),
                _ => registers.integer[slot.0] = MARK + u32::from(slot.0),
            }
        }
    }

    /// Notes the calls and returns that brought control to `pc`.
    pub fn follow_calls(&mut self, program: &Program, cpu: &Cpu, pc: u32) {
        let depth = cpu.calls.depth();
        let previous = std::mem::replace(&mut self.depth, depth);
        if depth > previous && depth == self.frames.len() + 1 && depth <= MAX_FRAMES {
            let mut saved = [0; CALLEE_SAVED];
            saved
                .iter_mut()
                .zip(callee_saved())
                .for_each(|(saved, slot)| *saved = value(cpu, slot));
            let return_address = cpu.calls.frames.last().map_or(0, |frame| frame.return_address);
            self.frames.push(Frame {
                return_address,
                saved,
                written: std::mem::take(&mut self.written),
                blamed: 0,
            });
        }
        while self.frames.len() > depth
            && let Some(frame) = self.frames.pop()
        {
            // Anything else is a `longjmp`, which answers to no single call.
            if frame.return_address == pc && previous == depth + 1 {
                self.check_return(program, cpu, &frame);
            }
            self.written |= frame.written;
        }
    }

    fn check_return(&mut self, program: &Program, cpu: &Cpu, frame: &Frame) {
        let changed: Vec<_> = callee_saved()
            .zip(frame.saved)
            .filter(|&(slot, saved)| value(cpu, slot) != saved)
            .collect();
        let describe = |&(slot, saved): &(Slot, u32)| match slot {
            Slot(SP) => {
                format!("`$sp` (moved by {} bytes)", value(cpu, slot).wrapping_sub(saved) as i32)
            }
            _ => format!("`{}`", slot.register()),
        };
        let fresh: Vec<_> = changed
            .iter()
            .filter(|(slot, _)| frame.blamed & slot.bit() == 0)
            .map(describe)
            .collect();
        if !fresh.is_empty() {
            let function = program
                .function_at(self.last_jump)
                .map_or("this function".into(), |at| format!("`{}`", at.name));
            let message = format!("{function} returns without restoring {}", fresh.join(", "));
            self.report(
                Finding { kind: FindingKind::NotRestored, message, pc: self.last_jump },
                None,
            );
        }
        if let Some(caller) = self.frames.last_mut() {
            caller.blamed |= changed.iter().fold(0, |set, (slot, _)| set | slot.bit());
        }
        let (written, call) = (self.written, program.call_before(frame.return_address));
        // Where a course lets values live across calls, one that was never set must still be told.
        let is_checked = !self.unchecked.contains(&FindingKind::ClobberedByCall);
        let unreliable = caller_saved().chain(results().filter(|slot| written & slot.bit() == 0));
        for slot in unreliable.filter(|_| is_checked) {
            self.registers[usize::from(slot.0)] = [Origin::Clobbered(slot, Reader::UNKNOWN); 4];
            self.clobbered_by[usize::from(slot.0)] = call;
        }
        self.memory.release(cpu.registers.integer[SP]);
    }
}

fn value(cpu: &Cpu, slot: Slot) -> u32 {
    cpu.registers.get(slot.register()).unwrap_or_default()
}
