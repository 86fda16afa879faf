//! Lists what the assembler and the machine know by name, for an editor to offer and explain.

#![allow(missing_docs, reason = "only hirc's own crates see these")]

use super::directive::{DIRECTIVES, Directive};
use super::instruction::Mnemonics;
use crate::isa::SystemCall;

/// No system call has a higher number.
const LAST_CALL: u32 = 255;

/// A name, with examples of its operands where the tables have any.
pub struct Term {
    pub kind: TermKind,
    /// A system call's is its number.
    pub name: String,
    pub operands: Vec<String>,
}

pub enum TermKind {
    Instruction,
    Pseudo,
    Directive,
    /// A directive that changes nothing.
    Remark,
    SystemCall,
}

/// Every instruction, directive and system call.
pub fn vocabulary() -> Vec<Term> {
    let table = Mnemonics::default();
    let mut names: Vec<_> = table.names().collect();
    names.sort_unstable();
    let instructions = names.into_iter().filter_map(|name| {
        let mnemonic = table.get(name)?;
        let kind = if mnemonic.is_real() { TermKind::Instruction } else { TermKind::Pseudo };
        Some(Term { kind, name: name.into(), operands: mnemonic.forms() })
    });
    let plain = |kind, name: &str| Term { kind, name: name.into(), operands: Vec::new() };
    let directives = DIRECTIVES.iter().flat_map(|(directive, names)| {
        names.iter().filter_map(move |name| match directive {
            Directive::Refused => None,
            Directive::Ignored => Some(plain(TermKind::Remark, name)),
            _ => Some(plain(TermKind::Directive, name)),
        })
    });
    // `.macro` looks for its own end, so the table lacks this one.
    let directives = directives.chain([plain(TermKind::Directive, ".end_macro")]);
    let calls = (0..=LAST_CALL).filter(|&number| SystemCall::numbered(number).is_some());
    let calls = calls.map(|number| plain(TermKind::SystemCall, &number.to_string()));
    let mipsy = super::mipsy::NAMES.map(|name| plain(TermKind::Pseudo, name));
    instructions.chain(mipsy).chain(directives).chain(calls).collect()
}
