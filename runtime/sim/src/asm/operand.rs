//! Parses expressions and the operands of instructions.

use super::expr::{Binary, Expr, Part, Unknown};
use super::lexer::{Kind, Name, Span, Token};
use super::{Assembler, Parsed, Problem};
use crate::isa::Bank;

/// The most operators and parentheses in one expression. It bounds the depth of every walk over one.
const MAX_OPERATORS: usize = 256;

/// The tokens of a statement that are still to be read.
pub struct Cursor<'t> {
    pub rest: &'t [Token],
    /// The span of the last token read.
    pub last: Span,
}

impl<'t> Cursor<'t> {
    pub fn new(rest: &'t [Token], last: Span) -> Self {
        Self { rest, last }
    }

    pub fn peek(&self, ahead: usize) -> Option<Kind> {
        self.rest.get(ahead).map(|token| token.kind)
    }

    pub fn advance(&mut self) -> Option<Token> {
        let (&token, rest) = self.rest.split_first()?;
        (self.rest, self.last) = (rest, token.span);
        Some(token)
    }

    pub fn eat(&mut self, mark: u8) -> bool {
        self.peek(0) == Some(Kind::Mark(mark)) && self.advance().is_some()
    }

    /// Skips the commas, which are optional everywhere, and tells whether anything follows.
    pub fn has_more(&mut self) -> bool {
        while self.eat(b',') {}
        !self.rest.is_empty()
    }

    /// The span of the next token, or of the last if there are no more.
    pub fn here(&self) -> Span {
        self.rest.first().map_or(self.last, |token| token.span)
    }

    pub fn expected(&self, what: &str) -> Problem {
        let place = if self.rest.is_empty() { " after this" } else { "" };
        Problem::new(self.here(), format!("expected {what}{place}"))
    }

    pub fn name(&mut self) -> Parsed<Name> {
        self.has_more();
        let Some(Kind::Name(name)) = self.peek(0) else { return Err(self.expected("a name")) };
        self.advance();
        Ok(name)
    }

    pub fn close(&mut self) -> Parsed<()> {
        if self.eat(b')') { Ok(()) } else { Err(self.expected("`)`")) }
    }

    pub fn end(&mut self) -> Parsed<()> {
        if self.has_more() { Err(self.expected("the end of the line")) } else { Ok(()) }
    }

    pub fn skip_rest(&mut self) {
        self.rest = &[];
    }
}

#[derive(Clone, Debug)]
pub enum Operand {
    Integer(u8),
    Float(u8),
    Flag(u8),
    Value(Expr),
    /// `%hi(x)`, `%lo(x)` or `%gp_rel(x)`: it fits a 16-bit field whatever `x` is.
    Half(Expr),
    Real(f64),
    /// `offset(base)`. The offset is a register, a value or a half.
    Based(Option<Box<Operand>>, u8),
}

/// The state of one expression's parse.
struct Nesting {
    operators: usize,
    /// Whether `1 -2` is two values, as it is in a list without commas.
    in_list: bool,
}

impl Assembler<'_> {
    /// operand = register | real | [register | value | "%" name "(" expression ")"] ["(" register ")"]
    pub(super) fn operand(&mut self, cursor: &mut Cursor) -> Parsed<Operand> {
        let is_based = |cursor: &Cursor| {
            cursor.peek(0) == Some(Kind::Mark(b'(')) && is_register(cursor.peek(1))
        };
        let offset = if is_based(cursor) { None } else { Some(self.simple_operand(cursor)?) };
        // Both simulators take a comma for a space, even in `4,($sp)`.
        if let (Some(Operand::Value(_)), [Token { kind: Kind::Mark(b','), .. }, rest @ ..]) =
            (&offset, cursor.rest)
            && is_based(&Cursor::new(rest, cursor.last))
        {
            cursor.advance();
        }
        let is_attached = cursor.rest.first().is_some_and(|token| !token.spaced);
        match offset {
            Some(Operand::Integer(_))
                if is_attached && is_based(cursor) && self.unit.flavor == super::Flavor::Gnu => {}
            Some(Operand::Value(_) | Operand::Half(_))
                if cursor.peek(0) == Some(Kind::Mark(b'(')) => {}
            Some(plain) => return Ok(plain),
            None => {}
        }
        cursor.advance();
        let Some(Kind::Register(Bank::Integer, base)) = cursor.peek(0) else {
            let misspelt = cursor.rest.first().and_then(|token| self.misspelt_register(token));
            return Err(misspelt.unwrap_or_else(|| cursor.expected("an integer register")));
        };
        cursor.advance();
        cursor.close()?;
        Ok(Operand::Based(offset.map(Box::new), base))
    }

    fn simple_operand(&mut self, cursor: &mut Cursor) -> Parsed<Operand> {
        if let Some(real) = real(cursor) {
            return Ok(Operand::Real(real));
        }
        let start = cursor.here();
        let operand = match cursor.peek(0) {
            Some(Kind::Register(Bank::Integer, number)) => Operand::Integer(number),
            Some(Kind::Register(Bank::Flag, number)) => Operand::Flag(number),
            Some(Kind::Register(_, number)) => Operand::Float(number),
            Some(Kind::Percent(name)) => return self.half(name, cursor),
            _ => {
                let value = self.expression(cursor)?;
                let Some(number) = value.constant() else { return Ok(Operand::Value(value)) };
                // 0xffffffff and -1 are the same word, and fit the same fields.
                let word =
                    fit(number, 32).ok_or_else(|| too_wide(number, 32, start.to(cursor.last)))?;
                return Ok(Operand::Value(Expr::Constant((word as i32).into())));
            }
        };
        cursor.advance();
        Ok(operand)
    }

    fn half(&mut self, name: Name, cursor: &mut Cursor) -> Parsed<Operand> {
        let (operator, span) = (self.names.lower_case(name), cursor.here());
        if !matches!(&*operator, "hi" | "lo" | "gp_rel" | "got" | "call16") {
            let message =
                format!("`%{operator}` is neither a macro parameter nor a supported relocation");
            return Err(Problem::new(span, message));
        }
        cursor.advance();
        let whole = self.primary(cursor, &mut Nesting { operators: 0, in_list: true })?;
        let whole = whole.with_numbers(&|name| self.symbols.local(self.unit.index, name));
        Ok(Operand::Half(match &*operator {
            "hi" => whole.part(Part::High),
            "lo" => whole.part(Part::Low),
            "gp_rel" => whole.part(Part::FromGp),
            other => self.table_entry(whole, other == "call16", span)?,
        }))
    }

    /// An expression that is one of a list.
    pub(super) fn expression(&mut self, cursor: &mut Cursor) -> Parsed<Expr> {
        self.folded(cursor, true)
    }

    /// An expression that is the rest of the statement.
    pub(super) fn final_expression(&mut self, cursor: &mut Cursor) -> Parsed<Expr> {
        let value = self.folded(cursor, false)?;
        cursor.end()?;
        Ok(value)
    }

    /// An expression whose value is needed at once, and must lie in `range`.
    pub(super) fn constant(
        &mut self,
        cursor: &mut Cursor,
        range: std::ops::RangeInclusive<u32>,
    ) -> Parsed<u32> {
        cursor.has_more();
        let start = cursor.here();
        let value = self.expression(cursor)?;
        let span = start.to(cursor.last);
        let number = match value.evaluate(&|name| self.symbols.local(self.unit.index, name)) {
            Ok(value) => value.number,
            Err(Unknown::DivisionByZero) => return Err(Problem::new(span, "division by zero")),
            Err(Unknown::Undefined(name, span)) => {
                return Err(Problem::new(
                    span,
                    format!("`{}` must be defined before this line", &self.names[name]),
                ));
            }
        };
        u32::try_from(number).ok().filter(|number| range.contains(number)).ok_or_else(|| {
            Problem::new(
                span,
                format!("{number} is not in the range {} to {}", range.start(), range.end()),
            )
        })
    }

    /// The distance between two labels that are already defined is a constant like any other. A name
    /// for a number gives its value now, since `=` may set it again before the rest is known.
    fn folded(&mut self, cursor: &mut Cursor, in_list: bool) -> Parsed<Expr> {
        let expr = self.operators(cursor, 0, &mut Nesting { operators: 0, in_list })?;
        let lookup = |name| self.symbols.local(self.unit.index, name);
        match expr.evaluate(&lookup) {
            Ok(value) if value.addresses == 0 => Ok(Expr::Constant(value.number)),
            _ => Ok(expr.with_numbers(&lookup)),
        }
    }

    /// expression = primary { operator primary }, by precedence climbing
    fn operators(&mut self, cursor: &mut Cursor, above: u8, nesting: &mut Nesting) -> Parsed<Expr> {
        let mut left = self.primary(cursor, nesting)?;
        while let [Token { kind: Kind::Mark(mark), spaced, .. }, after @ ..] = cursor.rest
            && let Some((op, precedence)) =
                Binary::of_mark(*mark).filter(|&(_, precedence)| precedence > above)
        {
            let is_sign =
                b"+-".contains(mark) && *spaced && after.first().is_some_and(|next| !next.spaced);
            if is_sign && nesting.in_list && left.constant().is_some() {
                break;
            }
            cursor.advance();
            left = Expr::binary(op, left, self.operators(cursor, precedence, nesting)?);
        }
        Ok(left)
    }

    /// primary = integer | name | "." | numbered | ("+" | "-" | "~") primary | "(" expression ")"
    fn primary(&mut self, cursor: &mut Cursor, nesting: &mut Nesting) -> Parsed<Expr> {
        nesting.operators += 1;
        if nesting.operators > MAX_OPERATORS {
            return Err(Problem::new(
                cursor.here(),
                format!("an expression may have {MAX_OPERATORS} terms at most"),
            ));
        }
        let Some(Token { kind, span, .. }) = cursor.advance() else {
            return Err(cursor.expected("a value"));
        };
        Ok(match kind {
            Kind::Integer(value) => Expr::Constant(value),
            Kind::Name(name) if &self.names[name] == "." => Expr::Address(self.segments.here()),
            Kind::Name(name) => Expr::Symbol(name, span),
            Kind::Numbered { number, forward } => {
                Expr::Symbol(self.numbered_label(number, forward), span)
            }
            Kind::Mark(b'+') => self.primary(cursor, nesting)?,
            Kind::Mark(b'-') => {
                Expr::binary(Binary::Subtract, Expr::Constant(0), self.primary(cursor, nesting)?)
            }
            Kind::Mark(b'~') => {
                Expr::binary(Binary::Xor, Expr::Constant(-1), self.primary(cursor, nesting)?)
            }
            Kind::Mark(b'(') => {
                let in_list = std::mem::replace(&mut nesting.in_list, false);
                let inner = self.operators(cursor, 0, nesting)?;
                nesting.in_list = in_list;
                cursor.close()?;
                inner
            }
            _ => {
                return Err(Problem::new(
                    span,
                    format!("expected an integer or a label, found `{}`", self.quote(span)),
                ));
            }
        })
    }
}

fn is_register(kind: Option<Kind>) -> bool {
    matches!(kind, Some(Kind::Register(..)))
}

/// Reads a number with a point or an exponent, if that is what comes next.
pub fn real(cursor: &mut Cursor) -> Option<f64> {
    let is_signed = matches!(cursor.peek(0), Some(Kind::Mark(b'+' | b'-')));
    let Some(Kind::Real(value)) = cursor.peek(is_signed.into()) else { return None };
    let is_negative = cursor.eat(b'-');
    cursor.eat(b'+');
    cursor.advance();
    Some(if is_negative { -value } else { value })
}

/// `number`, if `bits` bits hold it as either a signed or an unsigned value.
pub fn fit(number: i64, bits: u32) -> Option<i64> {
    (bits == 64 || (-1 << (bits - 1)..1 << bits).contains(&number)).then_some(number)
}

pub fn too_wide(number: i64, bits: u32, span: Span) -> Problem {
    Problem::new(span, format!("{number} does not fit in {bits} bits"))
}
