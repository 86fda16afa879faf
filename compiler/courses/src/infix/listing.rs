//! Reads stack code, one instruction a line.

use super::code::{Code, LONG_SYMBOLS, LabelId, Op, PLAIN, VarId};
use crate::shared::Result;
use crate::shared::lexer::{Kind, Syntax, Token};
use crate::shared::program::Input;
use crate::shared::tokens::{Tokens, unknown_instruction};

const SYNTAX: Syntax = Syntax { long_symbols: LONG_SYMBOLS, word_rest: "-", ..Syntax::LISTING };

pub fn read(input: &mut Input) -> Result<Code> {
    let mut tokens = Tokens::new(input, &SYNTAX)?.ignoring_case();
    let mut code = Code::new();
    while tokens.start_line() {
        let loc = tokens.peek().loc;
        let op = instruction(&mut tokens, &mut code)?;
        tokens.end_line()?;
        code.ops.push((op, loc));
    }
    code.ops.push((Op::Halt, tokens.peek().loc));
    code.labels.undefined(&[]).into_iter().for_each(|error| input.diagnostics.push(error));
    Ok(code)
}

fn instruction(tokens: &mut Tokens, code: &mut Code) -> Result<Op> {
    if let Some(op) = tokens.eat_any(PLAIN) {
        return Ok(op);
    }
    let mnemonic = tokens.take();
    Ok(match &*mnemonic.text.to_lowercase() {
        "push" => Op::Push(tokens.number()?),
        "rvalue" | "r-value" => Op::Rvalue(variable(tokens, code)?),
        "lvalue" | "l-value" => Op::Lvalue(variable(tokens, code)?),
        // The course's notes spell it both ways.
        "label" | "lable" => {
            let name = label_name(tokens)?;
            code.define_label(name.text, name.span)?
        }
        "goto" => Op::Goto(label(tokens, code)?),
        "gofalse" => Op::GoFalse(label(tokens, code)?),
        "gotrue" => Op::GoTrue(label(tokens, code)?),
        _ => {
            let others = ["push", "rvalue", "lvalue", "label", "goto", "gofalse", "gotrue"];
            let known = PLAIN.iter().map(|&(name, _)| name).chain(others);
            return Err(unknown_instruction(mnemonic, known));
        }
    })
}

fn variable(tokens: &mut Tokens, code: &mut Code) -> Result<VarId> {
    let name = tokens.name("a variable", &[])?;
    if name.text.contains('-') {
        return Err(name.expected("a variable"));
    }
    Ok(code.variables.mention(name.text, name.span))
}

fn label_name<'a>(tokens: &mut Tokens<'a>) -> Result<Token<'a>> {
    match tokens.peek().kind {
        Kind::Number(_) => Ok(tokens.take()),
        _ => tokens.name("a label", &[]),
    }
}

fn label(tokens: &mut Tokens, code: &mut Code) -> Result<LabelId> {
    let name = label_name(tokens)?;
    Ok(code.labels.mention(name.text, name.span))
}
