//! Reads NUIYAP's brackets into a tree.

use hirc_source::{Diagnostic, Span};

use super::assembler::is_name;
use crate::shared::Result;
use crate::shared::lexer::{Kind, Quotes, Syntax};
use crate::shared::program::Input;
use crate::shared::quoted::unquote;
use crate::shared::tokens::Tokens;

const SYNTAX: Syntax = Syntax {
    line_comments: &[],
    margin_comment: Some('*'),
    long_symbols: &["<>", "<=", ">=", "=="],
    word_start: ":",
    word_rest: "-",
    signed_numbers: true,
    quotes: Quotes::Text,
    ..Syntax::SOURCE
};

pub struct Node {
    pub value: Value,
    pub span: Span,
}

pub enum Value {
    /// A word, or text in double quotes.
    Symbol(String),
    /// A number, or one character of a run in single quotes.
    Number(i32),
    List(Vec<Node>),
}

impl Node {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span)
    }

    /// The text of a symbol, and nothing for anything else.
    pub fn symbol(&self) -> &str {
        if let Value::Symbol(text) = &self.value { text } else { "" }
    }

    /// The items of a list, and none for anything else.
    pub fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { &[] }
    }

    /// The symbol that a list starts with, and the items after it.
    pub fn form(&self) -> (&str, &[Node]) {
        self.items().split_first().map_or(("", &[]), |(head, rest)| (head.symbol(), rest))
    }

    /// The parts of `(left sign right)`.
    pub fn infix(&self) -> Option<(&Node, &str, &Node)> {
        let [left, sign, right] = self.items() else { return None };
        Some((left, sign.symbol(), right))
    }

    pub fn name(&self) -> Result<&str> {
        Some(self.symbol())
            .filter(|text| is_name(text))
            .ok_or_else(|| self.error("expected a name"))
    }

    /// The items of a list that must be there.
    pub fn list(&self, of: &str) -> Result<&[Node]> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.error(format!("expected a list of {of} in brackets"))),
        }
    }

    /// The error for a form that does not have this shape.
    pub fn malformed(&self, shape: &str) -> Diagnostic {
        self.error(format!("expected `{shape}`"))
    }
}

pub fn read(input: &Input) -> Result<Vec<Node>> {
    let mut tokens = Tokens::new(input, &SYNTAX)?;
    let nodes = items(&mut tokens)?;
    if tokens.at_end() { Ok(nodes) } else { Err(tokens.peek().error("this `)` closes nothing")) }
}

/// items = { symbol | number | characters | "(" items ")" }
fn items(tokens: &mut Tokens) -> Result<Vec<Node>> {
    let mut nodes = Vec::new();
    while !tokens.at_end() && !tokens.at(")") {
        let token = tokens.take();
        let value = match token.kind {
            Kind::Number(value) => Value::Number(value),
            Kind::Quoted if token.text.starts_with('\'') => {
                let codes = unquote(token.text).into_iter().map(|code| Value::Number(code.into()));
                nodes.extend(codes.map(|value| Node { value, span: token.span }));
                continue;
            }
            Kind::Quoted => Value::Symbol(String::from_utf8_lossy(&unquote(token.text)).into()),
            _ if token.text == "(" => {
                tokens.enter()?;
                let inner = items(tokens)?;
                tokens.leave();
                tokens.expect(")").map_err(|_| token.error("this `(` has no `)`"))?;
                Value::List(inner)
            }
            _ => Value::Symbol(token.text.to_string()),
        };
        nodes.push(Node { value, span: tokens.since(token) });
    }
    Ok(nodes)
}
