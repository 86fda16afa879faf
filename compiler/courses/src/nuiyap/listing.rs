//! Reads model assembly: tokens split by white space.

use super::assembler::Assembler;
use super::code::Image;
use crate::shared::Result;
use crate::shared::lexer::{Kind, Syntax, tokenize};
use crate::shared::program::Input;

const SYNTAX: Syntax =
    Syntax { line_comments: &[";"], word_start: ":", word_rest: "-", ..Syntax::LISTING };

pub fn read(input: &mut Input) -> Result<Image> {
    let tokens = tokenize(input, &SYNTAX)?;
    let mut out = Assembler::new(input)?;
    let mut last_end = None;
    for token in tokens {
        out.span = token.span;
        match token.kind {
            Kind::LineEnd | Kind::FileEnd => {
                out.end_line();
                continue;
            }
            Kind::Number(_) | Kind::Word if last_end == Some(token.span.start) => {
                return Err(token.expected("white space"));
            }
            Kind::Number(value) => out.number(value),
            _ => out.symbol(token.text)?,
        }
        last_end = Some(token.span.end);
    }
    out.finish()
}
