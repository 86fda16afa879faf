//! Parses the debugger's expressions: C's, without side effects, and with registers and GDB's `@`.

use hirc_sim::Register;

use crate::error::{Error, Result, unknown};
use crate::literal;
use crate::value::{Type, Value};
use crate::variables::{Scope, Variable};

/// The most operands in an expression, which bounds the depth of every walk over it.
const MAX_OPERANDS: usize = 200;

#[derive(Clone)]
pub enum Expr {
    Constant(Value),
    Register(Register),
    Variable(Variable),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    Index(Box<Expr>, Box<Expr>),
    /// `.` and `->` alike.
    Field(Box<Expr>, String),
    Cast(Type, Box<Expr>),
}

#[derive(Clone, Copy)]
pub enum Unary {
    Negate,
    Not,
    Complement,
    Contents,
    Address,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    OrElse,
    AndAlso,
    Or,
    Xor,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    /// `first@count`: an array that starts at an object.
    Repeat,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// With their precedence. An operator comes before those that it starts with.
const BINARY: [(&str, Binary, u8); 19] = [
    ("||", Binary::OrElse, 1),
    ("&&", Binary::AndAlso, 2),
    ("==", Binary::Equal, 6),
    ("!=", Binary::NotEqual, 6),
    ("<=", Binary::LessOrEqual, 7),
    (">=", Binary::GreaterOrEqual, 7),
    ("<<", Binary::ShiftLeft, 8),
    (">>", Binary::ShiftRight, 8),
    ("|", Binary::Or, 3),
    ("^", Binary::Xor, 4),
    ("&", Binary::And, 5),
    ("<", Binary::Less, 7),
    (">", Binary::Greater, 7),
    ("@", Binary::Repeat, 9),
    ("+", Binary::Add, 10),
    ("-", Binary::Subtract, 10),
    ("*", Binary::Multiply, 11),
    ("/", Binary::Divide, 11),
    ("%", Binary::Remainder, 11),
];

const UNARY: [(&str, Unary); 5] = [
    ("-", Unary::Negate),
    ("!", Unary::Not),
    ("~", Unary::Complement),
    ("*", Unary::Contents),
    ("&", Unary::Address),
];

pub struct Parsed {
    pub expr: Expr,
    /// Whether it names a variable of a function.
    pub is_local: bool,
}

/// Parses `text`, and looks its names up in `scope`.
pub fn parse(text: &str, scope: Scope) -> Result<Parsed> {
    let mut parser = Parser { rest: text.trim(), scope, operands: 0, is_local: false };
    let expr = parser.expression(0)?;
    if parser.rest.starts_with('=') {
        return Err(Error::Syntax("to change a value, write `set`; to compare, write `==`".into()));
    }
    if parser.rest.is_empty() {
        Ok(Parsed { expr, is_local: parser.is_local })
    } else {
        Err(parser.expected("an operator"))
    }
}

struct Parser<'t, 'a> {
    rest: &'t str,
    scope: Scope<'a>,
    operands: usize,
    is_local: bool,
}

impl<'t> Parser<'t, '_> {
    fn eat(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn expected(&self, what: &str) -> Error {
        Error::Syntax(match self.rest.chars().take(20).collect::<String>() {
            rest if rest.is_empty() => format!("expected {what} at the end"),
            rest => format!("expected {what} at `{rest}`"),
        })
    }

    /// Takes `skip` bytes and then the letters, digits and `extra` characters that follow.
    fn word(&mut self, skip: usize, extra: &str) -> &'t str {
        let after = self.rest[skip..]
            .trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || extra.contains(c));
        let word = &self.rest[..self.rest.len() - after.len()];
        self.rest = after.trim_start();
        word
    }

    fn count_operand(&mut self) -> Result<()> {
        self.operands += 1;
        if self.operands > MAX_OPERANDS {
            Err(Error::Syntax(format!("an expression may have {MAX_OPERANDS} terms at most")))
        } else {
            Ok(())
        }
    }

    /// expression = unary { operator unary }, by precedence climbing
    fn expression(&mut self, above: u8) -> Result<Expr> {
        let mut left = self.unary()?;
        while let Some(&(mark, op, precedence)) =
            BINARY.iter().find(|(mark, ..)| self.rest.starts_with(mark))
            && precedence > above
        {
            self.eat(mark);
            left = Expr::Binary(op, left.into(), self.expression(precedence)?.into());
        }
        Ok(left)
    }

    /// unary = operator unary | "(" type ")" unary | primary { "[" expression "]" | ("." | "->") name }
    fn unary(&mut self) -> Result<Expr> {
        self.count_operand()?;
        if !self.at_hir_variable()
            && let Some(&(_, op)) = UNARY.iter().find(|(mark, _)| self.eat(mark))
        {
            return Ok(Expr::Unary(op, self.unary()?.into()));
        }
        if let Some(ty) = self.cast()? {
            return Ok(Expr::Cast(ty, self.unary()?.into()));
        }
        let mut expr = self.primary()?;
        loop {
            expr = if self.eat("[") {
                let index = self.expression(0)?;
                self.expect("]")?;
                Expr::Index(expr.into(), index.into())
            } else if self.eat(".") || self.eat("->") {
                self.count_operand()?;
                Expr::Field(expr.into(), self.word(0, "").to_owned())
            } else {
                return Ok(expr);
            };
        }
    }

    /// `@0`, `&0` or `%0`.
    fn at_hir_variable(&self) -> bool {
        matches!(self.rest.as_bytes(), [b'@' | b'&' | b'%', b'0'..=b'9', ..])
    }

    /// type = { "unsigned" | "char" | "short" | ... } { "*" }
    fn cast(&mut self) -> Result<Option<Type>> {
        const WORDS: [&str; 9] =
            ["signed", "unsigned", "char", "short", "int", "long", "float", "double", "void"];
        let Some((inside, after)) =
            self.rest.strip_prefix('(').and_then(|rest| rest.split_once(')'))
        else {
            return Ok(None);
        };
        let words: Vec<_> = inside.trim_end_matches(['*', ' ']).split_whitespace().collect();
        if words.is_empty() || !words.iter().all(|word| WORDS.contains(word)) {
            return Ok(None);
        }
        let count = |name| words.iter().filter(|word| **word == name).count();
        let size = [("char", 1), ("short", 2), ("double", 8)]
            .into_iter()
            .find(|&(name, _)| count(name) > 0);
        let size = size.map_or(if count("long") > 1 { 8 } else { 4 }, |(_, size)| size);
        let mut ty = match (count("void"), count("float") + count("double")) {
            (0, 0) => Type::Int { size, signed: count("unsigned") == 0 },
            (0, _) => Type::Float { size },
            _ => Type::Opaque,
        };
        for _ in inside.matches('*') {
            self.count_operand()?;
            ty = Type::Pointer(ty.into());
        }
        self.rest = after.trim_start();
        Ok(Some(ty))
    }

    /// primary = number | character | register | name | "(" expression ")"
    fn primary(&mut self) -> Result<Expr> {
        match self.rest.chars().next() {
            Some('(') => {
                self.eat("(");
                let inner = self.expression(0)?;
                self.expect(")").map(|()| inner)
            }
            Some('\'') => self.constant(literal::character),
            Some(_) if literal::starts_number(self.rest) => self.constant(literal::number),
            Some('$') => {
                let name = self.word(1, "");
                let names: Vec<_> = Register::all().map(|register| register.to_string()).collect();
                let unknown = || unknown("register", name, names.iter().map(String::as_str));
                Register::named(&name[1..]).map(Expr::Register).ok_or_else(unknown)
            }
            Some(first) if first.is_alphabetic() || first == '_' || self.at_hir_variable() => {
                // A label may have dots in it, and so may look like a field of something.
                let start = self.rest;
                let dotted = self.word(first.len_utf8(), ".");
                let variable = self.scope.find(dotted).or_else(|_| {
                    self.rest = start;
                    let name = self.word(first.len_utf8(), "");
                    self.scope.find(name)
                })?;
                self.is_local |= variable.is_local;
                Ok(Expr::Variable(variable))
            }
            _ => Err(self.expected("a value")),
        }
    }

    fn constant(&mut self, read: fn(&str) -> Result<(Value, &str)>) -> Result<Expr> {
        let (value, rest) = read(self.rest)?;
        self.rest = rest.trim_start();
        Ok(Expr::Constant(value))
    }
}
