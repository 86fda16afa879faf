//! Declarations, function definitions and initialisers.

use hirc_source::Diagnostic;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ast::{
    Assertion, BaseType, Declaration, Declarator, Derivation, Designated, Designator, Expr,
    ExprKind, Function, InitDeclarator, Initializer, Item, Params, Range, Specifiers, StmtKind,
    Storage, TypeName,
};
use super::declarator::Naming;
use super::{Meaning, Parser};
use crate::preprocess::token::Kind;
use crate::report::Result;

impl<'a> Parser<'a, '_> {
    /// `item = function | declaration | static-assert | using | ";"`
    pub(super) fn item(&mut self) -> Result<Option<Item<'a>>> {
        if self.eat(Kind::Semicolon) || self.eat(Kind::Extension) || self.using_directive()? {
            return Ok(None);
        }
        self.refuse_cpp()?;
        match self.kind() {
            Kind::StaticAssert => return Ok(Some(Item::Assertion(self.assertion()?))),
            Kind::Asm => return Err(self.refuse_asm()),
            Kind::Identifier | Kind::Star => {}
            _ if self.starts_declaration() => {}
            _ => return Err(self.expected("a declaration")),
        }
        let specifiers = self.specifiers()?;
        let first = self.first_declarator(specifiers)?;
        if let Some(declarator) = first
            && let Some(params) = self.at_definition(declarator)
        {
            return Ok(Some(Item::Function(self.function(specifiers, declarator, params)?)));
        }
        Ok(Some(Item::Declaration(self.finish_declaration(specifiers, first)?)))
    }

    /// `using = "using" ("namespace" "std" | "std" "::" name) ";"`
    pub(super) fn using_directive(&mut self) -> Result<bool> {
        let words = [0, 1, 2].map(|ahead| self.text(self.peek(ahead)));
        match words {
            ["using", "namespace", "std"] => (self.at, self.using_std) = (self.at + 3, true),
            ["using", "std", ":"] => {
                self.advance();
                self.skip_std_prefix();
                let ident = self.ident()?;
                self.using.insert(ident.name);
            }
            _ => return Ok(false),
        }
        self.semicolon()?;
        Ok(true)
    }

    /// `declaration = specifiers (init-declarator ("," init-declarator)*)? ";"`
    pub(super) fn declaration(&mut self) -> Result<&'a Declaration<'a>> {
        let specifiers = self.specifiers()?;
        let first = self.first_declarator(specifiers)?;
        self.finish_declaration(specifiers, first)
    }

    /// A declaration in a block, where GNU C also lets a function be defined.
    pub(super) fn local_declaration(&mut self) -> Result<StmtKind<'a>> {
        let specifiers = self.specifiers()?;
        let first = self.first_declarator(specifiers)?;
        let function = first.filter(|_| self.kind() == Kind::LBrace);
        let Some((declarator, params)) =
            function.and_then(|it| Some((it, self.at_definition(it)?)))
        else {
            return self.finish_declaration(specifiers, first).map(StmtKind::Declaration);
        };
        // More often than not, a `}` has been left out.
        if !self.braces_match() {
            let error = Diagnostic::error("a function cannot be defined inside another");
            let error = error.at(declarator.span).help("is a `}` missing before this line?");
            let reported = self.report.fail(error);
            return Err(self.stop(reported));
        }
        self.nested(|parser| parser.function(specifiers, declarator, params))
            .map(StmtKind::Function)
    }

    fn braces_match(&mut self) -> bool {
        let count = |kind| self.tokens.iter().filter(|token| token.kind == kind).count();
        *self.braces_match.get_or_insert_with(|| count(Kind::LBrace) == count(Kind::RBrace))
    }

    fn first_declarator(&mut self, specifiers: Specifiers<'a>) -> Result<Option<Declarator<'a>>> {
        let tagged = matches!(specifiers.base, BaseType::Record(_) | BaseType::Enum(_));
        let lacks_semicolon = tagged && (self.kind() >= Kind::Void || self.kind() == Kind::End);
        if self.kind() == Kind::Semicolon || lacks_semicolon {
            return Ok(None);
        }
        let declarator = self.declarator(Naming::Required)?;
        let is_function = matches!(declarator.derivations.last(), Some(Derivation::Function(_)));
        self.refuse_deduced(specifiers.base, is_function).map(|()| Some(declarator))
    }

    /// `init-declarator = declarator ("=" initializer)?`
    fn finish_declaration(
        &mut self,
        specifiers: Specifiers<'a>,
        mut next: Option<Declarator<'a>>,
    ) -> Result<&'a Declaration<'a>> {
        let is_typedef = specifiers.storage == Some(Storage::Typedef);
        let mut declarators = SmallVec::<[InitDeclarator; 2]>::new();
        while let Some(declarator) = next {
            self.declare(declarator.name, if is_typedef { Meaning::Type } else { Meaning::Value });
            let init = match self.eat(Kind::Eq) {
                true => Some(self.initializer()?),
                false => self.direct_initializer()?,
            };
            declarators.push(InitDeclarator { declarator, init });
            next = self.eat(Kind::Comma).then(|| self.declarator(Naming::Required)).transpose()?;
        }
        self.semicolon()?;
        let declarators = self.arena.alloc_slice_copy(&declarators);
        Ok(self.arena.alloc(Declaration { specifiers, declarators }))
    }

    /// The parameters of a declarator that a function's body follows.
    fn at_definition(&self, declarator: Declarator<'a>) -> Option<Params<'a>> {
        let &Derivation::Function(params) = declarator.derivations.last()? else { return None };
        let old_style = !params.prototype && !params.list.is_empty() && self.starts_declaration();
        (self.kind() == Kind::LBrace || old_style).then_some(params)
    }

    /// `function = specifiers declarator declaration* block`
    fn function(
        &mut self,
        specifiers: Specifiers<'a>,
        mut declarator: Declarator<'a>,
        params: Params<'a>,
    ) -> Result<&'a Function<'a>> {
        self.declare(declarator.name, Meaning::Value);
        self.scoped(|parser| {
            for param in params.list {
                parser.declare(param.declarator.name, Meaning::Value);
            }
            if parser.kind() != Kind::LBrace {
                let list = parser.old_style_params(params.list)?;
                let derivations = parser.arena.alloc_slice_copy(declarator.derivations);
                derivations[derivations.len() - 1] =
                    Derivation::Function(Params { list, ..params });
                declarator.derivations = derivations;
            }
            let body = parser.block()?;
            Ok(&*parser.arena.alloc(Function { specifiers, declarator, body }))
        })
    }

    /// Gives the parameters of `f(a, b) int a; char *b; { ... }` their types.
    fn old_style_params(&mut self, names: &[TypeName<'a>]) -> Result<&'a [TypeName<'a>]> {
        let params = self.arena.alloc_slice_copy(names);
        let positions: FxHashMap<_, _> =
            names.iter().map(|it| it.declarator.name).zip(0..).collect();
        while self.starts_declaration() {
            let specifiers = self.specifiers()?;
            for &declarator in self.list(|parser| parser.declarator(Naming::Required))? {
                match positions.get(&declarator.name) {
                    Some(&position) => params[position] = TypeName { specifiers, declarator },
                    None => {
                        return Err(self.report.error(declarator.span, "this is not a parameter"));
                    }
                }
            }
            self.semicolon()?;
        }
        Ok(params)
    }

    /// `static-assert = "_Static_assert" "(" conditional ("," string)? ")" ";"`
    pub(super) fn assertion(&mut self) -> Result<&'a Assertion<'a>> {
        self.advance();
        let assertion = self.parenthesised(|parser| {
            let cond = parser.conditional()?;
            if !parser.eat(Kind::Comma) {
                return Ok(Assertion { cond, message: b"" });
            }
            match parser.conditional()? {
                &Expr { kind: ExprKind::String(message, _), .. } => Ok(Assertion { cond, message }),
                other => Err(parser.report.error(other.span, "expected a string")),
            }
        })?;
        self.semicolon()?;
        Ok(self.arena.alloc(assertion))
    }

    /// `initializer = assignment | "{" (designated ("," designated)* ","?)? "}"`
    pub(super) fn initializer(&mut self) -> Result<Initializer<'a>> {
        let start = self.span();
        if !self.eat(Kind::LBrace) {
            return self.assignment().map(Initializer::Expr);
        }
        let items = self.nested(|parser| parser.list_to_brace(Self::designated))?;
        if items.is_empty() && !self.is_cpp() {
            self.report.remark(self.since(start), "C99 needs a value inside `{}`, as in `{0}`");
        }
        Ok(Initializer::List(items, self.since(start)))
    }

    /// `designated = (designator+ "=")? initializer`
    fn designated(&mut self) -> Result<Designated<'a>> {
        let designators = self.designators(None)?;
        if !designators.is_empty() {
            self.expect(Kind::Eq)?;
        }
        Ok(Designated { designators, value: self.initializer()? })
    }

    /// `designator = "." name | "[" range "]"`
    pub(super) fn designators(
        &mut self,
        first: Option<Designator<'a>>,
    ) -> Result<&'a [Designator<'a>]> {
        let mut designators = SmallVec::<[Designator; 2]>::from_iter(first);
        loop {
            if self.eat(Kind::Dot) {
                designators.push(Designator::Field(self.ident()?));
            } else if self.eat(Kind::LBracket) {
                designators.push(Designator::Index(self.range()?));
                self.expect(Kind::RBracket)?;
            } else {
                return Ok(self.arena.alloc_slice_copy(&designators));
            }
        }
    }

    /// `range = conditional ("..." conditional)?`
    pub(super) fn range(&mut self) -> Result<Range<'a>> {
        let first = self.conditional()?;
        Ok(Range { first, last: self.eat(Kind::Ellipsis).then(|| self.conditional()).transpose()? })
    }
}
