//! The stack instructions of the mipsy simulator: `push`, `pop`, `begin` and `end`.
//!
//! They are tried last, and are no mnemonics, because programs for MARS use these words for their own
//! labels and macros.

use super::lexer::Kind;
use super::operand::Cursor;
use super::pseudo::Pending;
use super::{Assembler, Parsed};
use crate::isa::register::{FP, SP, ZERO};
use crate::isa::{Bank, Inst, Op};

pub const NAMES: [&str; 4] = ["push", "pop", "begin", "end"];

impl Assembler<'_> {
    /// Assembles the statement, if it is one of the four.
    pub(super) fn mipsy_instruction(
        &mut self,
        word: &str,
        cursor: &mut Cursor,
    ) -> Option<Parsed<()>> {
        let set_sp = |s, amount: i32| Inst { op: Op::Addiu, d: SP, s, t: 0, imm: amount as u32 };
        let store = |t| Inst { s: SP, t, ..Inst::new(Op::Sw) };
        let load = |d, s| Inst { d, s, ..Inst::new(Op::Lw) };
        let insts = match (word, cursor.peek(0), cursor.peek(1)) {
            ("push", Some(Kind::Register(Bank::Integer, t)), None) => {
                vec![set_sp(SP, -4), store(t)]
            }
            ("pop", Some(Kind::Register(Bank::Integer, d)), None) => {
                vec![load(d, SP), set_sp(SP, 4)]
            }
            ("begin", None, _) => {
                self.unit.has_frames = true;
                vec![
                    set_sp(SP, -4),
                    store(FP),
                    Inst { op: Op::Addu, d: FP, s: ZERO, t: SP, imm: 0 },
                ]
            }
            ("end", None, _) if self.unit.has_frames => vec![set_sp(FP, 4), load(FP, FP)],
            _ => return None,
        };
        let span = cursor.last;
        Some(self.begin_instruction(span).and_then(|()| {
            let name = NAMES.into_iter().find(|name| *name == word);
            self.note_statement(insts.len(), name, span);
            insts.into_iter().try_for_each(|inst| self.emit(Pending { inst, imm: None }, span))
        }))
    }
}
