//! A fault in the words that MARS's command line has for it.

use super::Simulator;
use super::fault::Access;
use crate::FaultKind;
use crate::isa::register::{A0, V0};
use crate::isa::{Bank, Inst, Op, Role, SystemCall};

/// How MARS tells of a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarsFault {
    /// An exception at the program counter, with its cause.
    Exception(String),
    /// A `break`, with its code.
    Break(u32),
    /// There can be no instruction at the program counter.
    ProgramCounter,
    /// MARS itself fails, with a Java exception of this class.
    Crash(&'static str),
}

impl Simulator {
    /// What MARS would say of the fault that ended the run, if one did.
    pub fn mars_fault(&self) -> Option<MarsFault> {
        let (kind, pc) = (self.fault()?.kind, self.progress.pc);
        let Some(inst) = self.fetch(pc).map(|word| word.inst) else {
            return Some(MarsFault::ProgramCounter);
        };
        let cause = match (self.progress.bad_access, inst.op) {
            (Some((address, access)), _) => self.bad_access_in_mars(inst, address, access),
            (_, Op::Syscall) => return Some(self.failed_call_in_mars()),
            (_, Op::Break) => return Some(MarsFault::Break(inst.imm)),
            (_, Op::Illegal) if self.program.traps.contains_key(&pc) => {
                format!("{} must be even-numbered", doubles(inst.imm))
            }
            (_, Op::Illegal) => format!("undefined instruction ({:#010x})", inst.imm),
            _ if kind == FaultKind::Overflow => "arithmetic overflow".into(),
            _ => "trap".into(),
        };
        Some(MarsFault::Exception(cause))
    }

    fn bad_access_in_mars(&self, inst: Inst, address: u32, access: Access) -> String {
        let (layout, size) = (self.program.layout(), inst.op.access_size());
        let address = size.map_or(address, |_| self.cpu.registers.address(inst.op, &inst));
        let (noun, verb, toward, method) = match access {
            Access::Load => ("fetch", "read", "from", "get"),
            Access::Store => ("store", "write", "to", "set"),
        };
        let cause = match size.filter(|&size| !address.is_multiple_of(size)) {
            Some(2) => format!("{noun} address not aligned on halfword boundary "),
            Some(4) => format!("{noun} address not aligned on word boundary "),
            Some(_) => "address not aligned on doubleword boundary ".into(),
            None if layout.text.contains(&address) => {
                format!("Cannot {verb} directly {toward} text segment!")
            }
            None if layout.kernel_text.contains(&address) => format!(
                "DEVELOPER: You must use {method}Statement() to {verb} {toward} kernel text segment!"
            ),
            None => "address out of range ".into(),
        };
        format!("{cause}{address:#010x}")
    }

    fn failed_call_in_mars(&self) -> MarsFault {
        use SystemCall::*;
        let [number, amount] = [V0, A0].map(|number| self.cpu.registers.integer[number] as i32);
        let cause = match SystemCall::numbered(number as u32) {
            _ if self.progress.is_starved => return MarsFault::Crash("NullPointerException"),
            Some(Read | Write) => return MarsFault::Crash("NegativeArraySizeException"),
            Some(ReadInt) => "invalid integer input".into(),
            Some(ReadFloat) => "invalid float input".into(),
            Some(ReadDouble) => "invalid double input".into(),
            Some(ReadChar) => "invalid char input".into(),
            Some(Sbrk) if amount < 0 => format!("request ({amount}) is negative heap amount"),
            Some(Sbrk) => format!("request ({amount}) exceeds available heap storage"),
            Some(RandomBelow) => "Upper bound of range cannot be negative".into(),
            _ => {
                let cause = format!("invalid or unimplemented syscall service: {number} ");
                return MarsFault::Exception(cause);
            }
        };
        MarsFault::Exception(format!("{cause} (syscall {number})"))
    }
}

/// Which operands are doubles, in an encoding that has an odd register for one.
fn doubles(encoding: u32) -> &'static str {
    // These are the lowest bits of the three fields for floating-point registers.
    const ODD: u32 = 1 << 6 | 1 << 11 | 1 << 16;
    let inst = Inst::decode(encoding & !ODD, 0);
    let roles =
        inst.registers().filter(|&(bank, ..)| bank == Bank::Double).map(|(_, role, _)| role);
    match roles.collect::<Vec<_>>()[..] {
        [Role::S] => "second register",
        [_] => "first register",
        [_, _] => "both registers",
        _ => "all registers",
    }
}
