//! Exceptions: what to call each in plain words, and whether the program's own handler gets it.

use hirc_host::{Ending, Limit};

use super::Simulator;
use super::cpu::{BAD_ADDRESS, CAUSE, EPC, EXCEPTION_LEVEL, STATUS};
use crate::isa::register::{RA, SP};
use crate::isa::{Bank, Inst, Op};
use crate::{Dialect, Fault, FaultKind, layout};

/// The code that compilers give to `break` and `teq` for a zero divisor.
const DIVISION_CODE: u32 = 7;
/// Addresses this close to another are taken to be offsets from it.
const NEAR: u32 = 1 << 16;

/// Why an instruction did not finish.
pub enum Stop {
    /// The program's own handler may get it.
    Exception(Box<Exception>),
    Host(hirc_host::Stop),
}

pub struct Exception {
    kind: FaultKind,
    message: String,
    /// The address that could not be used.
    access: Option<(u32, Access)>,
    /// The instruction to blame, if it is not the one at the program counter.
    culprit: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Load,
    Store,
}

impl Access {
    fn describe(self, address: u32) -> String {
        let verb = if self == Self::Load { "load from" } else { "store to" };
        format!("{verb} address {address:#010x}")
    }
}

impl From<hirc_host::Stop> for Stop {
    fn from(stop: hirc_host::Stop) -> Self {
        Self::Host(stop)
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Host(limit.into())
    }
}

impl Stop {
    pub fn exit(status: u8) -> Self {
        Self::Host(hirc_host::Stop::exit(status))
    }

    pub fn fault(kind: FaultKind, message: impl Into<String>) -> Self {
        Exception::new(kind, message).into()
    }
}

impl From<Exception> for Stop {
    fn from(exception: Exception) -> Self {
        Self::Exception(Box::new(exception))
    }
}

impl Exception {
    fn new(kind: FaultKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), access: None, culprit: None }
    }

    /// The exception code for the cause register. Without one, no handler is called.
    fn code(&self, op: Option<Op>) -> Option<u32> {
        Some(match (self.access, self.kind, op?) {
            (Some((_, Access::Load)), ..) => 4,
            (Some((_, Access::Store)), ..) => 5,
            (.., Op::Syscall) => 8,
            (.., Op::Break) => 9,
            (_, FaultKind::IllegalInstruction, _) => 10,
            (_, FaultKind::Overflow, _) => 12,
            _ => 13,
        })
    }
}

impl Simulator {
    /// Ends the run, or enters the program's exception handler.
    pub(super) fn stop(&mut self, stop: Stop) {
        match stop {
            Stop::Host(hirc_host::Stop::NeedsInput) => {}
            Stop::Host(hirc_host::Stop::End(ending)) => self.progress.ending = Some(ending),
            Stop::Exception(exception) if self.enter_handler(&exception) => {}
            Stop::Exception(exception) => {
                self.progress.bad_access = exception.access;
                self.progress.ending = Some(Ending::Fault(exception.message.clone()));
                self.progress.fault = Some(Fault {
                    kind: exception.kind,
                    message: exception.message,
                    pc: exception.culprit.unwrap_or(self.progress.pc),
                    calls: self.calls().take(Fault::MAX_CALLS).map(|call| call.site).collect(),
                    depth: self.depth(),
                });
            }
        }
    }

    fn enter_handler(&mut self, exception: &Exception) -> bool {
        let (pc, layout) = (self.progress.pc, self.program.layout());
        // A fault in the handler would only enter it again, for ever. MARS lets it, but itself fails
        // when the input has ended.
        let may_enter = match self.program.is_strict(Dialect::Mars) {
            true => !self.progress.is_starved,
            false => !layout.is_kernel(pc),
        };
        let has_handler = self.program.text.get(layout.exception_handler).is_some() && may_enter;
        let Some(code) = exception.code(self.program.op_at(pc)).filter(|_| has_handler) else {
            return false;
        };
        self.forget_interrupt();
        let in_delay_slot = self.cpu.pending.take().is_some();
        let system = &mut self.cpu.registers.system;
        system[CAUSE] = system[CAUSE] & 0x7fff_ff83 | code << 2 | u32::from(in_delay_slot) << 31;
        system[EPC] = if in_delay_slot { pc.wrapping_sub(4) } else { pc };
        system[STATUS] |= EXCEPTION_LEVEL;
        if let Some((address, _)) = exception.access {
            system[BAD_ADDRESS] = address;
        }
        self.progress.pc = layout.exception_handler;
        true
    }

    pub(super) fn bad_address(&self, address: u32, access: Access) -> Stop {
        let (what, sp, bottom) =
            (access.describe(address), self.cpu.registers.integer[SP], self.stack_bottom());
        let (kind, message) = if address < NEAR && !self.program.layout().is_compact() {
            (
                FaultKind::NullPointer,
                format!("{what}: a null pointer, or a number used as an address"),
            )
        } else if (layout::DATA_END - NEAR..bottom).contains(&address)
            && address >= sp.saturating_sub(NEAR)
        {
            let size = (layout::STACK_END - bottom) >> 10;
            (
                FaultKind::StackOverflow,
                format!("stack overflow: the stack grew past {size} KiB{}", self.whose_limit()),
            )
        } else if let Some(reason) = self.beyond_strict_data(address) {
            (FaultKind::BadAddress, format!("{what}, {reason}"))
        } else if self.program.text.get(address & !3).is_some() {
            (
                FaultKind::BadAddress,
                format!("{what}, which is in the text segment; data belongs after `.data`"),
            )
        } else if (layout::STACK_END..layout::STACK_END + NEAR).contains(&address) {
            (FaultKind::BadAddress, format!("{what}, which is above the top of the stack"))
        } else {
            (FaultKind::BadAddress, format!("{what}, where there is no memory"))
        };
        Exception { access: Some((address, access)), ..Exception::new(kind, message) }.into()
    }

    pub(super) fn unaligned(&self, address: u32, size: u32, access: Access) -> Stop {
        let message =
            format!("unaligned {}, which is not a multiple of {size}", access.describe(address));
        Exception {
            access: Some((address, access)),
            ..Exception::new(FaultKind::Unaligned, message)
        }
        .into()
    }

    pub(super) fn overflow(&self, inst: Inst) -> Stop {
        let value = |number| self.cpu.registers.integer[number] as i32;
        let right = if inst.op == Op::Addi { inst.imm as i32 } else { value(inst.t) };
        let (sign, name) = (if inst.op == Op::Sub { '-' } else { '+' }, inst.op.name());
        let sum = format!("{} {sign} {right}", value(inst.s));
        Stop::fault(
            FaultKind::Overflow,
            format!("arithmetic overflow: {sum} does not fit in 32 bits (`{name}u` wraps)"),
        )
    }

    /// The fault of a `break`, of a trap whose condition holds, or of a word that is no instruction.
    pub(super) fn deliberate_fault(&self, inst: Inst) -> Stop {
        let (pc, after) = (self.progress.pc, self.progress.pc.wrapping_add(4));
        // The expansion of `div` or `mulo` has a `break` in it.
        let next = self
            .program
            .op_at(after)
            .filter(|_| self.program.location(after) == self.program.location(pc));
        let (kind, message) = match (inst.op, next) {
            (Op::Illegal, _) if self.program.traps.contains_key(&pc) => {
                (FaultKind::IllegalInstruction, self.program.traps[&pc].clone())
            }
            (Op::Illegal, _) => {
                (FaultKind::IllegalInstruction, format!("{:#010x} is not an instruction", inst.imm))
            }
            (Op::Break | Op::Teq, _) if inst.imm == DIVISION_CODE => {
                (FaultKind::DivisionByZero, "division by zero".into())
            }
            (Op::Break, Some(Op::Div | Op::Divu)) => {
                (FaultKind::DivisionByZero, "division by zero".into())
            }
            (Op::Break, Some(Op::Mflo)) => {
                (FaultKind::Overflow, "arithmetic overflow in a multiplication".into())
            }
            (Op::Break, _) => (FaultKind::Break, format!("`break` with code {}", inst.imm)),
            (op, _) => {
                (FaultKind::Trap, format!("the condition of the trap `{}` holds", op.name()))
            }
        };
        Stop::fault(kind, message)
    }

    /// What happens when there is nothing at the program counter.
    pub(super) fn no_instruction(&mut self) -> Stop {
        let (program, pc) = (&self.program, self.progress.pc);
        let before = pc.wrapping_sub(4);
        let layout = program.layout();
        // To MARS, any gap in the text is the end of the program.
        let is_gap = program.is_strict(Dialect::Mars) && layout.is_text(pc) && pc.is_multiple_of(4);
        if !is_gap && program.text.get(before).is_none() && pc != layout.text.start {
            return self.bad_jump();
        }
        // Many MARS programs end this way. Inside a call it is a mistake, unless a label there invites it.
        let is_meant = self.depth() == 0 || program.label_at(pc).is_some();
        if is_gap || program.dialect == Dialect::Mars && is_meant && pc == program.text.user_end() {
            self.progress.steps += 1;
            return Stop::exit(0);
        }
        let message = match program.function_at(before) {
            _ if layout.is_kernel(pc) => {
                "ran off the end of the exception handler, which has no `eret`".to_owned()
            }
            Some(function) => format!(
                "ran off the end of `{}`, which has no `jr $ra` or exit call there",
                function.name
            ),
            None => "ran off the end of the program, which has no exit call there".to_owned(),
        };
        Exception { culprit: Some(before), ..Exception::new(FaultKind::RanOffEnd, message) }.into()
    }

    fn bad_jump(&self) -> Stop {
        let (pc, culprit) = (self.progress.pc, self.progress.last_jump);
        let jump = culprit.and_then(|address| self.program.text.get(address)).map(|word| word.inst);
        let reason = match jump {
            Some(Inst { op: Op::Jr, s: RA, .. })
                if self.depth() == 0 && pc == 0 && self.program.rules.strict =>
            {
                "; MARS does not call `main`, so end it with `li $v0, 10` and `syscall`".to_owned()
            }
            Some(Inst { op: Op::Jr, s: RA, .. }) if self.depth() == 0 && pc == 0 => {
                "; nothing called this code, so end it with system call 10 or label it `main`"
                    .to_owned()
            }
            Some(Inst { op: Op::Jr, s: RA, .. }) => {
                "; `$ra` was overwritten, or restored from the wrong place".to_owned()
            }
            Some(Inst { op: Op::Jr | Op::Jalr, s, .. }) => {
                format!("; it came from `{}`", Bank::Integer.name(s))
            }
            _ => String::new(),
        };
        let is_null_call = pc == 0 && jump.is_some_and(|jump| jump.s != RA);
        let kind = if is_null_call { FaultKind::NullPointer } else { FaultKind::BadJump };
        let message = format!("jump to address {pc:#010x}, where there is no instruction{reason}");
        Exception { culprit, ..Exception::new(kind, message) }.into()
    }
}
