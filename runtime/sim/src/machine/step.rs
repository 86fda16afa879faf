//! Single steps: the slow way to run an instruction, which can do all that a burst leaves undone.

use hirc_host::Pause;

use super::Simulator;
use super::calls::Frame;
use super::cpu::{EPC, EXCEPTION_LEVEL, STATUS};
use super::execute::{self, Trap};
use super::fault::Stop;
use crate::isa::register::{A0, RA, SP, V0, ZERO};
use crate::isa::{Inst, Op};
use crate::program::{Convention, Word};
use crate::{Dialect, layout};

impl Simulator {
    /// Runs one instruction, and tells whether the run must pause.
    pub(super) fn step(&mut self) -> Option<Pause> {
        let (pc, before) = (self.progress.pc, self.progress.steps);
        let found = self.finding_counts();
        self.slow_steps += 1;
        match self.try_step() {
            Ok(()) => {}
            Err(Stop::Host(hirc_host::Stop::NeedsInput)) => {
                self.progress.steps = before;
                self.count(pc, -1);
                return Some(Pause::Input);
            }
            Err(stop) => self.stop(stop),
        }
        self.conclude_tracking();
        self.pay_callers();
        if self.is_traced && self.progress.steps > before {
            self.trace_line(pc).inspect(|line| self.host.trace(line));
        }
        let has_found = self.stops_at_findings && self.finding_counts() != found;
        (self.is_at_breakpoint() || has_found && self.progress.ending.is_none())
            .then_some(Pause::Breakpoint)
    }

    fn try_step(&mut self) -> Result<(), Stop> {
        let pc = self.progress.pc;
        let Some(word) = self.fetch(pc) else { return Err(self.no_instruction()) };
        self.host.limits().check_steps(self.progress.steps)?;
        self.progress.steps += 1;
        self.count(pc, 1);
        if self.progress.devices.is_some() && self.attend_devices()? {
            return Ok(());
        }
        if let Some(checker) = &mut self.checker {
            checker.before(&self.program, &self.cpu.registers, pc, word.inst);
        }
        let after_slot = self.cpu.pending;
        let next = if self.track(word.inst)? {
            pc.wrapping_add(4)
        } else if word.inst.op.transfers_control() {
            self.transfer(word)
        } else {
            self.operate(word.inst)?
        };
        self.cpu.registers.integer[ZERO] = 0;
        self.progress.pc = after_slot.unwrap_or(next);
        if after_slot.is_some() {
            self.cpu.pending = None;
        }
        if let Some(checker) = self.checker.as_mut().filter(|_| self.cpu.pending.is_none()) {
            checker.follow_calls(&self.program, &self.cpu, self.progress.pc);
        }
        if let Some((tracker, _)) = self.tracker.as_deref_mut() {
            tracker.follow_returns(self.cpu.calls.depth());
        }
        if self.progress.pc == layout::EXIT { self.leave_main() } else { Ok(()) }
    }

    /// Notes for the profile that the instruction at `pc` ran `times` more often.
    fn count(&mut self, pc: u32, times: i64) {
        let user = self.program.layout().text.start..self.program.text.user_end();
        if self.cpu.count_changes.is_empty() {
        } else if user.contains(&pc) {
            let index = (pc - user.start) as usize / 4;
            self.cpu.count_changes[index] += times;
            self.cpu.count_changes[index + 1] -= times;
        } else {
            let count = self.kernel_counts.entry(pc).or_default();
            *count = count.saturating_add_signed(times);
        }
    }

    /// Carries out a branch or jump, and returns the address of the next instruction to run.
    fn transfer(&mut self, Word { inst, delayed, .. }: Word) -> u32 {
        let (cpu, pc) = (&mut self.cpu, self.progress.pc);
        let Some(target) = execute::target(&cpu.registers, inst.op, &inst) else {
            // SPIM, like a real processor, links even when it does not branch.
            if inst.op.links() && self.program.dialect == Dialect::Spim {
                self.result(RA, pc.wrapping_add(if delayed { 8 } else { 4 }));
            }
            return pc.wrapping_add(if inst.op.is_likely() { 8 } else { 4 });
        };
        let frame = Frame {
            return_address: pc.wrapping_add(if delayed { 8 } else { 4 }),
            sp: cpu.registers.integer[SP],
        };
        let depth = cpu.calls.depth();
        // After a wild jump, the calls are left as they were, to be reported.
        let is_end = target == self.program.text.user_end() || target == layout::EXIT;
        if self.program.text.get(target).is_some() || is_end {
            cpu.calls.follow(inst.op, inst, target, frame);
        }
        if let Some(link) = execute::link_register(inst.op, &inst) {
            cpu.registers.integer[link] = frame.return_address;
        }
        if cpu.calls.depth() > depth {
            cpu.callers.note(&cpu.registers, depth + 1);
        }
        self.progress.last_jump = Some(pc);
        if delayed {
            cpu.pending = Some(target);
            return pc.wrapping_add(4);
        }
        target
    }

    /// Carries out any other instruction, and returns the address of the next one.
    fn operate(&mut self, inst: Inst) -> Result<u32, Stop> {
        let fenced = if self.progress.is_fenced { self.fence(inst) } else { Ok(()) };
        match fenced.and_then(|()| self.execute(inst)) {
            Ok(()) if inst.op == Op::Mtc0 => self.follow_system_write(inst.d),
            Ok(()) => {}
            Err(Trap::Memory { address, size }) => self.retry_access(inst, address, size)?,
            Err(Trap::Machine) if inst.op == Op::Syscall => self.system_call()?,
            Err(Trap::Machine) if inst.op == Op::Eret => {
                self.progress.last_jump = Some(self.progress.pc);
                self.cpu.registers.system[STATUS] &= !EXCEPTION_LEVEL;
                return Ok(self.cpu.registers.system[EPC]);
            }
            Err(Trap::Overflow) => return Err(self.overflow(inst)),
            Err(Trap::Machine) => return Err(self.deliberate_fault(inst)),
        }
        Ok(self.progress.pc.wrapping_add(4))
    }

    pub(super) fn execute(&mut self, inst: Inst) -> Result<(), Trap> {
        execute::execute(&mut self.cpu, inst.op, &inst)
    }

    fn leave_main(&mut self) -> Result<(), Stop> {
        let status = match self.program.start.convention {
            _ if self.progress.is_call => return Err(Stop::exit(0)),
            Convention::Bare => return Ok(()),
            Convention::Assembly => 0,
            Convention::C => self.cpu.registers.integer[V0],
        };
        let Some(exit) = self.program.start.exit.filter(|_| !self.progress.exiting) else {
            return Err(Stop::exit(status as u8));
        };
        self.result(A0, status);
        (self.progress.pc, self.progress.exiting) = (exit, true);
        Ok(())
    }
}
