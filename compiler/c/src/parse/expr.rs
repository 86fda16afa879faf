//! Expressions, by precedence climbing.

use hirc_source::Span;

use super::ast::{BinaryOp, Designator, Expr, ExprKind, TypeName, TypeOrExpr, UnaryOp};
use super::{Meaning, Parser};
use crate::preprocess::token::Kind;
use crate::report::Result;

type Parsed<'a> = Result<&'a Expr<'a>>;

impl<'a> Parser<'a, '_> {
    /// A node that runs from `start` to the last token read.
    pub(super) fn node(&self, kind: ExprKind<'a>, start: Span) -> &'a Expr<'a> {
        self.arena.alloc(Expr {
            kind,
            span: self.since(start),
            parenthesised: false,
            in_std: false,
        })
    }

    /// `expression = assignment ("," assignment)*`
    pub(super) fn expression(&mut self) -> Parsed<'a> {
        let mut left = self.assignment()?;
        while self.eat(Kind::Comma) {
            let right = self.assignment()?;
            left = self.node(ExprKind::Binary(BinaryOp::Comma, left, right), left.span);
        }
        Ok(left)
    }

    /// `assignment = conditional (("=" | "+=" | ...) assignment)?`
    pub(super) fn assignment(&mut self) -> Parsed<'a> {
        let target = self.conditional()?;
        let op = compound_operator(self.kind());
        if op.is_none() && self.kind() != Kind::Eq {
            return Ok(target);
        }
        self.advance();
        let value = self.nested(Self::assignment)?;
        Ok(self.node(ExprKind::Assign(op, target, value), target.span))
    }

    /// `conditional = binary ("?" expression? ":" conditional)?`
    pub(super) fn conditional(&mut self) -> Parsed<'a> {
        let cond = self.binary(0)?;
        if !self.eat(Kind::Question) {
            return Ok(cond);
        }
        let then =
            (self.kind() != Kind::Colon).then(|| self.nested(Self::expression)).transpose()?;
        self.expect(Kind::Colon)?;
        // In C++, `c ? a = 1 : b = 2` has an assignment in each arm.
        let otherwise =
            self.nested(if self.is_cpp() { Self::assignment } else { Self::conditional })?;
        Ok(self.node(ExprKind::Conditional(cond, then, otherwise), cond.span))
    }

    /// `binary = unary (operator unary)*`, taking only operators that bind tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Parsed<'a> {
        let mut left = self.unary()?;
        while let Some((op, precedence)) = binary_operator(self.kind())
            && precedence > floor
        {
            self.advance();
            let right = self.nested(|parser| parser.binary(precedence))?;
            left = self.node(ExprKind::Binary(op, left, right), left.span);
        }
        Ok(left)
    }

    pub(super) fn unary(&mut self) -> Parsed<'a> {
        self.nested(Self::prefixed)
    }

    /// ```text
    /// unary = ("+" | "-" | "!" | "~" | "*" | "&" | "++" | "--" | "(" type-name ")") unary
    ///       | ("sizeof" | "_Alignof") (unary | "(" type-name ")")
    ///       | postfix
    /// ```
    fn prefixed(&mut self) -> Parsed<'a> {
        while self.eat(Kind::Extension) {}
        let start = self.span();
        if let Some(op) = unary_operator(self.kind()) {
            self.advance();
            let operand = self.unary()?;
            return Ok(self.node(ExprKind::Unary(op, operand), start));
        }
        let kind = match self.kind() {
            Kind::PlusPlus | Kind::MinusMinus => {
                let op = step_operator(self.advance().kind);
                ExprKind::Step { op, postfix: false, target: self.unary()? }
            }
            Kind::Sizeof => ExprKind::SizeOf(self.measured()?),
            Kind::Alignof => ExprKind::AlignOf(self.measured()?),
            Kind::LParen if self.starts_type(1) => {
                let ty = self.parenthesised(Self::type_name)?;
                if self.kind() == Kind::LBrace {
                    return self.compound_literal(ty, start);
                }
                ExprKind::Cast(ty, self.unary()?)
            }
            _ => {
                let primary = self.primary()?;
                return self.postfix(primary);
            }
        };
        Ok(self.node(kind, start))
    }

    /// The operand of `sizeof` or `_Alignof`.
    fn measured(&mut self) -> Result<TypeOrExpr<'a>> {
        self.advance();
        let start = self.span();
        if self.kind() != Kind::LParen || !self.starts_type(1) {
            return self.unary().map(TypeOrExpr::Expr);
        }
        let ty = self.parenthesised(Self::type_name)?;
        match self.kind() {
            Kind::LBrace => self.compound_literal(ty, start).map(TypeOrExpr::Expr),
            _ => Ok(TypeOrExpr::Type(ty)),
        }
    }

    /// `"(" type-name ")" "{" ... "}"`, after the type.
    fn compound_literal(&mut self, ty: &'a TypeName<'a>, start: Span) -> Parsed<'a> {
        let init = self.initializer()?;
        self.postfix(self.node(ExprKind::CompoundLiteral(ty, self.arena.alloc(init)), start))
    }

    /// `postfix = primary ("[" expression "]" | "(" arguments ")" | ("." | "->") name | "++" | "--")*`
    fn postfix(&mut self, mut expr: &'a Expr<'a>) -> Parsed<'a> {
        loop {
            let kind = match self.kind() {
                Kind::LBracket => {
                    self.advance();
                    let index = self.expression()?;
                    self.expect(Kind::RBracket)?;
                    ExprKind::Index(expr, index)
                }
                Kind::LParen => ExprKind::Call(expr, self.parenthesised(Self::arguments)?),
                Kind::Dot | Kind::Arrow => {
                    let arrow = self.advance().kind == Kind::Arrow;
                    ExprKind::Member { record: expr, field: self.ident()?, arrow }
                }
                Kind::PlusPlus | Kind::MinusMinus => {
                    let op = step_operator(self.advance().kind);
                    ExprKind::Step { op, postfix: true, target: expr }
                }
                _ => return Ok(expr),
            };
            expr = self.node(kind, expr.span);
        }
    }

    /// `arguments = (assignment ("," assignment)*)?`
    pub(super) fn arguments(&mut self) -> Result<&'a [&'a Expr<'a>]> {
        if self.kind() == Kind::RParen { Ok(&[]) } else { self.list(Self::assignment) }
    }

    /// `primary = name | number | character | string+ | "(" expression ")" | "(" block ")" | builtin`
    fn primary(&mut self) -> Parsed<'a> {
        self.skip_std_prefix();
        let token = self.token();
        if let Some(kind) = self.cpp_primary()? {
            return Ok(self.node(kind, token.span));
        }
        let kind = match token.kind {
            Kind::Identifier if self.meanings[token.text] != Meaning::Type => {
                let prefixed = self.tokens[..self.at].last_chunk().is_some_and(|&[std, a, b]| {
                    (a.kind, b.kind) == (Kind::Colon, Kind::Colon) && self.text(std) == "std"
                });
                let in_std = prefixed || self.using_std || self.using.contains(&token.text);
                let (kind, span) = (ExprKind::Name(self.advance().text), token.span);
                return Ok(self.arena.alloc(Expr { kind, span, parenthesised: false, in_std }));
            }
            Kind::Number => self.number()?,
            Kind::Character => self.character()?,
            Kind::String => self.string()?,
            Kind::LParen if self.peek(1).kind == Kind::LBrace => {
                let block = self.parenthesised(Self::block)?;
                ExprKind::Block(self.arena.alloc(block))
            }
            Kind::LParen => {
                let inner = self.parenthesised(Self::expression)?;
                let span = self.since(token.span);
                return Ok(self.arena.alloc(Expr { span, parenthesised: true, ..*inner }));
            }
            Kind::Generic | Kind::VaArg | Kind::Offsetof | Kind::TypesCompatible => {
                self.advance();
                self.parenthesised(|parser| parser.builtin(token.kind))?
            }
            Kind::AmpAmp if self.peek(1).kind == Kind::Identifier && !self.peek(1).spaced => {
                return Err(self.report.unsupported(token.span, "the address of a label"));
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.node(kind, token.span))
    }

    /// Simple C lets `std::` stand before a name.
    pub(super) fn skip_std_prefix(&mut self) {
        let colons = self.peek(1).kind == Kind::Colon && self.peek(2).kind == Kind::Colon;
        if colons && self.text(self.token()) == "std" {
            self.at += 3;
        }
    }

    /// ```text
    /// builtin = "_Generic" "(" assignment ("," (type-name | "default") ":" assignment)+ ")"
    ///         | "__builtin_va_arg" "(" assignment "," type-name ")"
    ///         | "__builtin_offsetof" "(" type-name "," name designator* ")"
    ///         | "__builtin_types_compatible_p" "(" type-name "," type-name ")"
    /// ```
    fn builtin(&mut self, keyword: Kind) -> Result<ExprKind<'a>> {
        if matches!(keyword, Kind::Generic | Kind::VaArg) {
            let operand = self.assignment()?;
            self.expect(Kind::Comma)?;
            return Ok(match keyword {
                Kind::Generic => ExprKind::Generic(operand, self.list(Self::association)?),
                _ => ExprKind::VaArg(operand, self.type_name()?),
            });
        }
        let ty = self.type_name()?;
        self.expect(Kind::Comma)?;
        if keyword == Kind::TypesCompatible {
            return Ok(ExprKind::TypesCompatible(ty, self.type_name()?));
        }
        let field = Designator::Field(self.ident()?);
        Ok(ExprKind::OffsetOf(ty, self.designators(Some(field))?))
    }

    fn association(&mut self) -> Result<(Option<&'a TypeName<'a>>, &'a Expr<'a>)> {
        let ty = (!self.eat(Kind::Default)).then(|| self.type_name()).transpose()?;
        self.expect(Kind::Colon)?;
        Ok((ty, self.assignment()?))
    }
}

/// The operator and its precedence.
fn binary_operator(kind: Kind) -> Option<(BinaryOp, u8)> {
    Some(match kind {
        Kind::PipePipe => (BinaryOp::Or, 1),
        Kind::AmpAmp => (BinaryOp::And, 2),
        Kind::Pipe => (BinaryOp::BitOr, 3),
        Kind::Caret => (BinaryOp::BitXor, 4),
        Kind::Amp => (BinaryOp::BitAnd, 5),
        Kind::EqEq => (BinaryOp::Eq, 6),
        Kind::Ne => (BinaryOp::Ne, 6),
        Kind::Lt => (BinaryOp::Lt, 7),
        Kind::Le => (BinaryOp::Le, 7),
        Kind::Gt => (BinaryOp::Gt, 7),
        Kind::Ge => (BinaryOp::Ge, 7),
        Kind::Shl => (BinaryOp::Shl, 8),
        Kind::Shr => (BinaryOp::Shr, 8),
        Kind::Plus => (BinaryOp::Add, 9),
        Kind::Minus => (BinaryOp::Sub, 9),
        Kind::Star => (BinaryOp::Mul, 10),
        Kind::Slash => (BinaryOp::Div, 10),
        Kind::Percent => (BinaryOp::Rem, 10),
        _ => return None,
    })
}

fn compound_operator(kind: Kind) -> Option<BinaryOp> {
    Some(match kind {
        Kind::PlusEq => BinaryOp::Add,
        Kind::MinusEq => BinaryOp::Sub,
        Kind::StarEq => BinaryOp::Mul,
        Kind::SlashEq => BinaryOp::Div,
        Kind::PercentEq => BinaryOp::Rem,
        Kind::AmpEq => BinaryOp::BitAnd,
        Kind::PipeEq => BinaryOp::BitOr,
        Kind::CaretEq => BinaryOp::BitXor,
        Kind::ShlEq => BinaryOp::Shl,
        Kind::ShrEq => BinaryOp::Shr,
        _ => return None,
    })
}

fn unary_operator(kind: Kind) -> Option<UnaryOp> {
    Some(match kind {
        Kind::Plus => UnaryOp::Plus,
        Kind::Minus => UnaryOp::Neg,
        Kind::Bang => UnaryOp::Not,
        Kind::Tilde => UnaryOp::BitNot,
        Kind::Star => UnaryOp::Deref,
        Kind::Amp => UnaryOp::Address,
        _ => return None,
    })
}

fn step_operator(kind: Kind) -> BinaryOp {
    if kind == Kind::PlusPlus { BinaryOp::Add } else { BinaryOp::Sub }
}
