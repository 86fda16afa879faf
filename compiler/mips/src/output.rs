//! Decides how a program writes, so that the windows of QtSpim and MARS show all of its text.
//!
//! Both decode each system call alone. A program that may write a UTF-8 character in pieces, as a loop
//! of `putchar` does, must hold the first pieces back. All its other output must then wait its turn, so
//! it goes through routines too. Any other program keeps its system calls in line.

use hirc_hir::Service;
use hirc_ssa::{Callee, Function, Module, Op, Routine, Value};
use hirc_support::asm;

use crate::options::Options;

/// The most bytes that QtSpim prints in one system call 4.
const LONGEST_STRING: usize = 9_999;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    /// By SPIM's system calls, in line where one is enough.
    Direct,
    /// By routines that hold the start of a character until the rest comes.
    Holding,
    /// By routines that gather standard output in a buffer, on Linux.
    Buffered,
}

impl Output {
    pub fn of(module: &Module, options: &Options) -> Output {
        if !options.target.description().spim_calls {
            return Output::Buffered;
        }
        // Assembly that is linked in makes its own system calls, which would overtake held bytes.
        let is_whole = module.entry.is_some() && !options.opt.linked;
        let splits = |f: &Function| f.insts().any(|inst| may_split_a_character(module, f, inst));
        if is_whole && module.live_functions().any(|(_, f)| splits(f)) {
            Output::Holding
        } else {
            Output::Direct
        }
    }

    /// The routines that are needed beside the target's own.
    pub fn routines(self) -> &'static [&'static str] {
        match self {
            Output::Direct => asm::DIRECT,
            Output::Holding => asm::HOLDING,
            Output::Buffered => &[],
        }
    }
}

/// Whether system call 4 shows a string rightly on every simulator.
pub(crate) fn fits_print_string(text: &[u8]) -> bool {
    text.len() <= LONGEST_STRING && text.iter().all(|byte| (1..128).contains(byte))
}

/// Whether a value is sure to be an ASCII character, as `'a'` and `found ? '*' : '.'` are.
pub(crate) fn is_ascii(f: &Function, value: Value) -> bool {
    let is_constant = |value| matches!(f.as_int(value), Some(0..128));
    match f[value].op {
        Op::Select => f[value].args.iter().rev().take(2).all(|&arm| is_constant(arm)),
        _ => is_constant(value),
    }
}

/// A string that is printed with `%s` is taken to end where a character does.
fn may_split_a_character(module: &Module, f: &Function, inst: Value) -> bool {
    let Op::Call(Callee::Routine(routine)) = f[inst].op else { return false };
    match routine {
        Routine::WriteString(id) => str::from_utf8(&module.strings[id]).is_err(),
        Routine::Service(Service::PutChar) => !is_ascii(f, f[inst].args[0]),
        Routine::Service(Service::Write) => true,
        _ => false,
    }
}
