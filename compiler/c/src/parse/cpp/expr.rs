//! What C++ adds to expressions: `new`, `delete`, its casts, and lists in braces.

use smallvec::SmallVec;

use super::ast::{CppExpr, New};
use super::library;
use crate::parse::ast::{
    ArrayLength, Attributes, Declarator, Derivation, Designated, Expr, ExprKind, Initializer,
    Specifiers, TypeName,
};
use crate::parse::{Meaning, Parser};
use crate::preprocess::token::Kind;
use crate::report::Result;

impl<'a> Parser<'a, '_> {
    /// Whether a type `ahead` places on starts an expression, as in `float(n)` and `Point{1, 2}`.
    pub fn at_functional_cast(&self, ahead: usize) -> bool {
        let word = self.peek(ahead);
        let is_type = (Kind::Void..=Kind::Unsigned).contains(&word.kind)
            || (word.kind == Kind::Identifier && self.meanings[word.text] == Meaning::Type);
        match self.peek(ahead + 1).kind {
            _ if !self.is_cpp() || !is_type => false,
            Kind::LBrace => true,
            // `int (*)[3]` is a type, and `int(*p)` a value.
            Kind::LParen => {
                let is_mark = |at| matches!(self.peek(at).kind, Kind::Star | Kind::Amp);
                let marks = (ahead + 2..).take_while(|&at| is_mark(at)).count();
                let after = self.peek(ahead + 2 + marks).kind;
                let is_nested = after == Kind::LParen && is_mark(ahead + 3 + marks);
                marks == 0
                    || !(is_nested || matches!(after, Kind::RParen | Kind::LBracket | Kind::Const))
            }
            _ => false,
        }
    }

    /// A primary expression, if it is one that only C++ has.
    pub fn cpp_primary(&mut self) -> Result<Option<ExprKind<'a>>> {
        if !self.is_cpp() {
            return Ok(None);
        }
        self.refuse_missing()?;
        let word = self.free_word().map_or("", |word| word.trim_start_matches("std::"));
        if let Some(facts) = &mut self.cpp {
            facts.formats |= library::is_formatter(word);
        }
        let kind = match (self.kind(), word, self.peek(1).kind) {
            (Kind::LBracket, ..) => return Err(self.refuse(&library::LAMBDAS)),
            (Kind::LBrace, ..) => CppExpr::Braced(self.arena.alloc(self.initializer()?)),
            (_, "new", _) => self.new_expression()?,
            (_, "delete", _) => self.delete_expression()?,
            (_, "static_cast" | "const_cast" | "reinterpret_cast", Kind::Lt) => {
                let (ty, operand) = (self.type_argument()?, self.parenthesised(Self::expression)?);
                if word != "reinterpret_cast" {
                    return Ok(Some(ExprKind::Cast(ty, operand)));
                }
                CppExpr::Reinterpret(ty, operand)
            }
            (_, "numeric_limits", Kind::Lt) => {
                let (ty, member) = (self.type_argument()?, self.ident()?);
                self.empty_arguments();
                CppExpr::Limit(ty, member)
            }
            (_, "less" | "greater", Kind::Lt) if self.starts_type(2) => {
                let ty = self.type_argument()?;
                self.empty_arguments();
                CppExpr::Order(if word == "less" { "less" } else { "greater" }, ty)
            }
            (_, "max" | "min", Kind::Lt) if self.starts_type(2) => {
                return self.extreme_in_type().map(Some);
            }
            (_, "swap" | "greater" | "less", Kind::Lt)
                if self.starts_type(2) || self.peek(2).kind == Kind::Gt =>
            {
                return Err(self.refuse(&library::TYPE_ARGUMENTS));
            }
            _ if self.at_functional_cast(0) => return self.functional_cast().map(Some),
            _ => return Ok(None),
        };
        Ok(Some(ExprKind::Cpp(kind)))
    }

    /// `max<Type>(a, b)`, which is `max(Type(a), Type(b))`.
    fn extreme_in_type(&mut self) -> Result<ExprKind<'a>> {
        let (name, span) = (
            self.names
                .intern(&format!("std::{}", self.text(self.token()).trim_start_matches("std::"))),
            self.span(),
        );
        let ty = self.type_argument()?;
        let args = self.parenthesised(Self::arguments)?;
        let cast = |arg: &&'a Expr<'a>| self.node(ExprKind::Cast(ty, arg), arg.span);
        let args = self.arena.alloc_slice_fill_iter(args.iter().map(cast));
        Ok(ExprKind::Call(self.node(ExprKind::Name(name), span), args))
    }

    /// `name "<" type-name ">"`
    fn type_argument(&mut self) -> Result<&'a TypeName<'a>> {
        self.at += 2;
        let ty = self.type_name()?;
        self.expect(Kind::Gt).map(|()| ty)
    }

    /// `("(" ")" | "{" "}")?`
    fn empty_arguments(&mut self) {
        let pair = (self.kind(), self.peek(1).kind);
        if matches!(pair, (Kind::LParen, Kind::RParen) | (Kind::LBrace, Kind::RBrace)) {
            self.at += 2;
        }
    }

    /// `type ("(" arguments ")" | "{" ... "}")`
    fn functional_cast(&mut self) -> Result<ExprKind<'a>> {
        let specifiers = self.specifiers()?;
        let ty = self.arena.alloc(self.derived(specifiers, &[]));
        let init = match self.kind() {
            Kind::LBrace => self.initializer()?,
            _ => self.values_in_parentheses()?,
        };
        Ok(match init {
            Initializer::Expr(operand) => ExprKind::Cast(ty, operand),
            list => ExprKind::Cpp(CppExpr::Construct(ty, self.arena.alloc(list))),
        })
    }

    fn derived(&self, specifiers: Specifiers<'a>, by: &[Derivation<'a>]) -> TypeName<'a> {
        let (span, derivations) = (self.since(specifiers.span), self.arena.alloc_slice_copy(by));
        let attributes = Attributes::default();
        TypeName {
            specifiers,
            declarator: Declarator { name: None, span, derivations, attributes },
        }
    }

    /// `"(" arguments ")"`, which is a list unless there is exactly one.
    pub fn values_in_parentheses(&mut self) -> Result<Initializer<'a>> {
        let start = self.span();
        Ok(match self.parenthesised(Self::arguments)? {
            [only] => Initializer::Expr(only),
            values => {
                let item = |&value: &&'a Expr<'a>| Designated {
                    designators: &[],
                    value: Initializer::Expr(value),
                };
                let items = self.arena.alloc_slice_fill_iter(values.iter().map(item));
                Initializer::List(items, self.since(start))
            }
        })
    }

    /// `new = "new" ("(" "nothrow" ")")? ("(" type-name ")" | new-type) direct-initializer?`
    fn new_expression(&mut self) -> Result<CppExpr<'a>> {
        self.advance();
        let nothrow = self.kind() == Kind::LParen
            && matches!(self.text(self.peek(1)), "nothrow" | "std::nothrow")
            && self.peek(2).kind == Kind::RParen;
        if nothrow {
            self.at += 3;
        }
        let ty = match self.kind() {
            Kind::LParen if self.starts_type(1) => *self.parenthesised(Self::type_name)?,
            Kind::LParen => return Err(self.refuse(&library::PLACEMENT)),
            _ => self.new_type()?,
        };
        let init = self.direct_initializer()?;
        Ok(CppExpr::New(self.arena.alloc(New { ty, init, nothrow })))
    }

    /// `new-type = specifiers ("*" qualifiers)* ("[" expression? "]")*`
    fn new_type(&mut self) -> Result<TypeName<'a>> {
        self.refuse_missing()?;
        if self.is_unknown(self.token()) && !self.starts_declaration() {
            // Only a type can stand here, and the checker can best say why this is none.
            self.declare(Some(self.token().text), Meaning::Type);
        }
        let specifiers = self.type_specifiers()?;
        let mut derivations = SmallVec::<[Derivation; 4]>::new();
        while self.eat(Kind::Star) {
            derivations.push(Derivation::Pointer(self.qualifiers(&mut Attributes::default())?));
        }
        let pointers = derivations.len();
        while self.eat(Kind::LBracket) {
            let length = self.optional_expression(Kind::RBracket)?;
            self.expect(Kind::RBracket)?;
            let length = length.map_or(ArrayLength::Missing, ArrayLength::Given);
            derivations.push(Derivation::Array(length, Default::default()));
        }
        derivations[pointers..].reverse();
        Ok(self.derived(specifiers, &derivations))
    }

    /// `delete = "delete" ("[" "]")? unary`
    fn delete_expression(&mut self) -> Result<CppExpr<'a>> {
        self.advance();
        let array = self.eat(Kind::LBracket);
        if array {
            self.expect(Kind::RBracket)?;
        }
        Ok(CppExpr::Delete { pointer: self.unary()?, array })
    }
}
