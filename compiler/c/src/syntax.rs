//! The parser by itself, for a language that is a subset of C and has its own meaning.

use bumpalo::Bump;
use hirc_source::{Diagnostics, FileId, Sources};

pub use crate::names::Names;
pub use crate::parse::ast;
pub use crate::types::Type;

use crate::preprocess::lexer::Lexer;
use crate::preprocess::token::{Kind, Token};
use crate::report::Reporter;
use crate::{Warnings, parse};

/// Parses a file with no preprocessor, and lends its tree to `read`. After a syntax error, the tree
/// lacks what could not be parsed; after a bad one there is no tree, and so no result.
pub fn parse<T>(
    sources: &Sources,
    file: FileId,
    diagnostics: &mut Diagnostics,
    read: impl FnOnce(&[ast::Item], &Names, &mut Diagnostics) -> T,
) -> Option<T> {
    let arena = Bump::new();
    let (mut names, mut report) = (Names::new(&arena), Reporter::new(Warnings::Default));
    let tokens = tokens(Lexer::new(&arena, file, sources.file(file).text()), &mut names);
    let unit = parse::unit(tokens, &arena, &mut names, &mut report, &mut Default::default());
    report.finish(diagnostics);
    unit.ok().map(|unit| read(&unit.items, &names, diagnostics))
}

/// A line that starts with `#` is ignored.
fn tokens<'a>(mut lexer: Lexer<'a>, names: &mut Names<'a>) -> Vec<Token> {
    let mut tokens = Vec::new();
    loop {
        match lexer.next(names) {
            Token { kind: Kind::Hash, starts_line: true, .. } => {
                while lexer.next_in_line(names).is_some() {}
            }
            token => {
                tokens.push(token);
                if token.kind == Kind::End {
                    return tokens;
                }
            }
        }
    }
}
