//! Reads object code, one instruction a line.

use super::code::{Format, Inst, JUMPS, OPERATORS, Object, REGISTERS, Reg};
use crate::shared::lexer::Syntax;
use crate::shared::program::Input;
use crate::shared::tokens::{Tokens, unknown_instruction};
use crate::shared::{Result, meaning};

const OTHER_MNEMONICS: [&str; 9] = ["IN", "OUT", "LD", "ST", "LDA", "LDC", "MOV", "PUSH", "POP"];

pub fn read(input: &Input) -> Result<Object> {
    let mut tokens = Tokens::new(input, &Syntax::LISTING)?.ignoring_case();
    let mut insts = Vec::new();
    while tokens.start_line() || insts.is_empty() {
        let loc = tokens.peek().loc;
        address(&mut tokens, insts.len())?;
        insts.push((instruction(&mut tokens)?, loc));
        tokens.end_line()?;
    }
    Ok(Object { insts })
}

/// `[7]` may be left out, but a wrong one would send jumps astray.
fn address(tokens: &mut Tokens, expected: usize) -> Result<()> {
    if tokens.eat("[") {
        if usize::try_from(tokens.number()?) != Ok(expected) {
            let error = tokens.previous().error(format!("this is instruction {expected}"));
            return Err(error.help("instructions are numbered from 0, without gaps"));
        }
        tokens.expect("]")?;
    }
    Ok(())
}

fn instruction(t: &mut Tokens) -> Result<Inst> {
    let mnemonic = t.take();
    let upper = mnemonic.text.to_uppercase();
    let name = upper.strip_prefix("OP").unwrap_or(&upper);
    if let Some(operator) = meaning(OPERATORS, name) {
        return Ok(Inst::Binary(operator, register(t)?, register(t)?, register(t)?));
    }
    if let Some(when) = meaning(JUMPS, name) {
        return Ok(Inst::Jump(when, number(t)?));
    }
    Ok(match name {
        "IN" => Inst::In(register(t)?, format(t)?),
        "OUT" => Inst::Out(register(t)?, format(t)?),
        "LD" => Inst::Ld(register(t)?, number(t)?, register(t)?),
        "ST" => Inst::St(register(t)?, number(t)?, register(t)?),
        "LDA" => Inst::Lda(register(t)?, number(t)?, register(t)?),
        "LDC" => Inst::Ldc(register(t)?, number(t)?),
        "MOV" => Inst::Mov(register(t)?, register(t)?),
        "PUSH" => Inst::Push(register(t)?),
        "POP" => Inst::Pop(register(t)?),
        _ => {
            let known = OPERATORS.iter().map(|row| row.0).chain(JUMPS.iter().map(|row| row.0));
            return Err(unknown_instruction(mnemonic, known.chain(OTHER_MNEMONICS)));
        }
    })
}

fn register(tokens: &mut Tokens) -> Result<Reg> {
    tokens.eat(",");
    tokens.eat_any(&REGISTERS).ok_or_else(|| {
        let names = REGISTERS.map(|(name, _)| name).join(" ");
        tokens.peek().expected("a register").help(format!("the registers are {names}"))
    })
}

fn number(tokens: &mut Tokens) -> Result<i32> {
    tokens.eat(",");
    tokens.number()
}

fn format(tokens: &mut Tokens) -> Result<Format> {
    match number(tokens)? {
        0 => Ok(Format::Int),
        1 => Ok(Format::Char),
        _ => Err(tokens.previous().expected("0 for an integer or 1 for a character")),
    }
}
