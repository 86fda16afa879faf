//! Declaration specifiers: the part of a declaration before the first declarator.

use hirc_source::Span;

use super::ast::{
    Alignment, Attributes, BaseType, Enum, Expr, Ident, MemberDeclarator, Members, Record,
    Specifiers, Storage,
};
use super::declarator::Naming;
use super::{Meaning, Parser};
use crate::missing;
use crate::preprocess::token::Kind;
use crate::report::Result;
use crate::types::{Qualifiers, Type};

/// Attributes that change what a program does, and so cannot just be ignored.
const REFUSED_ATTRIBUTES: [&str; 11] = [
    "alias",
    "cleanup",
    "constructor",
    "destructor",
    "ifunc",
    "mode",
    "scalar_storage_order",
    "transparent_union",
    "vector_size",
    "weak",
    "weakref",
];

impl<'a> Parser<'a, '_> {
    /// Whether the token `ahead` places on starts a type name.
    pub(super) fn starts_type(&self, ahead: usize) -> bool {
        let token = self.peek(ahead);
        match (token.kind, self.meanings[token.text]) {
            _ if self.at_functional_cast(ahead) => false,
            (Kind::Identifier, Meaning::Type) => true,
            // `(Unknown *)` can only be a cast.
            (Kind::Identifier, Meaning::Undeclared) => {
                self.after_stars(ahead + 1) == (true, Kind::RParen)
            }
            (kind, _) => kind >= Kind::Const,
        }
    }

    pub(super) fn starts_declaration(&self) -> bool {
        match self.kind() {
            Kind::Identifier => self.at_type_word() && self.peek(1).kind != Kind::Colon,
            kind => kind >= Kind::Typedef,
        }
    }

    /// Whether the identifier here is a type, or can only be meant as one, as in `Unknown *p`.
    fn at_type_word(&self) -> bool {
        match self.meanings[self.token().text] {
            Meaning::Undeclared if self.at_new_or_delete() => false,
            Meaning::Undeclared if self.missing_here().is_some() || self.at_deduced_type() => true,
            Meaning::Undeclared => {
                matches!(
                    self.after_stars(1),
                    (_, Kind::Identifier) | (true, Kind::RParen | Kind::Comma)
                )
            }
            meaning => meaning == Meaning::Type,
        }
    }

    /// Whether there are `*`s at `ahead`, and what follows them.
    fn after_stars(&self, ahead: usize) -> (bool, Kind) {
        let stars = (0..3).take_while(|more| self.peek(ahead + more).kind == Kind::Star).count();
        (stars > 0, self.peek(ahead + stars).kind)
    }

    /// `specifiers = (storage-class | qualifier | function-specifier | type-specifier)*`
    pub(super) fn specifiers(&mut self) -> Result<Specifiers<'a>> {
        let start = self.span();
        let (mut storage, mut base) = (None, None);
        let (mut qualifiers, mut attributes) = (Qualifiers::default(), Attributes::default());
        let mut words = smallvec::SmallVec::<[Kind; 4]>::new();
        let first = self.at;
        loop {
            qualifiers = qualifiers.union(self.qualifiers(&mut attributes)?);
            let token = self.token();
            let has_type = base.is_some() || !words.is_empty();
            let defined = matches!(self.previous().kind, Kind::RBrace) && base.is_some();
            match token.kind {
                // `struct s { ... }` has lost its `;`, and this is the next declaration.
                kind if defined && kind >= Kind::Void && token.starts_line => break,
                Kind::Inline => attributes.inline = true,
                Kind::Noreturn => attributes.noreturn = true,
                // There is only ever one thread.
                Kind::Extension | Kind::ThreadLocal => {}
                Kind::Alignas => {
                    self.advance();
                    self.alignment(token.span, true, &mut attributes)?;
                    continue;
                }
                Kind::Unsupported => {
                    return Err(self
                        .report
                        .fail_once(missing::keyword(self.text(token), token.span)));
                }
                Kind::Auto | Kind::Identifier if !has_type && self.at_deduced_type() => {
                    base = Some(self.deduced_type()?);
                    continue;
                }
                Kind::Identifier if !has_type && self.at_type_word() => {
                    self.refuse_missing()?;
                    base = Some(BaseType::Named(Ident { name: token.text, span: token.span }));
                }
                kind if kind >= Kind::Void
                    && (base.is_some() || has_type && kind >= Kind::Struct) =>
                {
                    return Err(self
                        .report
                        .error(token.span, "a declaration can have only one type"));
                }
                Kind::Struct | Kind::Union | Kind::Enum | Kind::Typeof => {
                    base = Some(self.nested(Self::compound_type)?);
                    continue;
                }
                kind if kind >= Kind::Void => words.push(kind),
                kind => {
                    let Some(class) = storage_class(kind) else { break };
                    if storage.replace(class).is_some() {
                        let message = "a declaration can have only one storage class";
                        return Err(self.report.error(token.span, message));
                    }
                }
            }
            self.advance();
        }
        let span = if self.at == first { start } else { self.since(start) };
        let base = match base {
            Some(base) => base,
            None if words.is_empty() => BaseType::Missing,
            None if words.contains(&Kind::Complex) => self.complex_type(&mut words, span)?,
            None => BaseType::Basic(self.basic_type(&mut words, span)?),
        };
        Ok(Specifiers { storage, base, qualifiers, attributes, span })
    }

    /// Specifiers that must be there, and may not name a storage class.
    pub(super) fn type_specifiers(&mut self) -> Result<Specifiers<'a>> {
        if !self.starts_type(0) && !self.starts_declaration() {
            return Err(self.expected("a type"));
        }
        let specifiers = self.specifiers()?;
        if specifiers.storage.is_some() {
            return Err(self.report.error(specifiers.span, "a storage class is not allowed here"));
        }
        Ok(specifiers)
    }

    fn complex_type(&mut self, words: &mut [Kind], span: Span) -> Result<BaseType<'a>> {
        words.sort();
        match words {
            [Kind::Complex] => Ok(BaseType::Complex(Type::DOUBLE)),
            [rest @ .., Kind::Complex] => match self.basic_type(rest, span)? {
                part if part.is_floating() => Ok(BaseType::Complex(part)),
                _ => Err(self.report.unsupported(span, "complex integers")),
            },
            _ => unreachable!("`_Complex` sorts after the other words"),
        }
    }

    fn basic_type(&mut self, words: &mut [Kind], span: Span) -> Result<Type> {
        use Kind::{Bool, Char, Double, Float, Int, Long, Short, Signed, Unsigned, Void};
        words.sort();
        let (size, sign) = match &*words {
            [size @ .., sign @ (Signed | Unsigned)] => (size, Some(*sign)),
            size => (size, None),
        };
        let pick = |signed, unsigned| if sign == Some(Unsigned) { unsigned } else { signed };
        Ok(match (size, sign) {
            ([Void], None) => Type::VOID,
            ([Bool], None) => Type::BOOL,
            ([Char], None) => Type::CHAR,
            ([Float], None) => Type::FLOAT,
            ([Double], None) => Type::DOUBLE,
            ([Long, Double], None) => Type::LDOUBLE,
            ([Char], _) => pick(Type::SCHAR, Type::UCHAR),
            ([Short] | [Short, Int], _) => pick(Type::SHORT, Type::USHORT),
            ([] | [Int], _) => pick(Type::INT, Type::UINT),
            ([Long] | [Int, Long], _) => pick(Type::LONG, Type::ULONG),
            ([Long, Long] | [Int, Long, Long], _) => pick(Type::LLONG, Type::ULLONG),
            _ => return Err(self.report.error(span, "these words do not make a type")),
        })
    }

    /// `qualifiers = ("const" | "volatile" | "restrict" | attribute)*`
    pub(super) fn qualifiers(&mut self, attributes: &mut Attributes<'a>) -> Result<Qualifiers> {
        let mut qualifiers = Qualifiers::default();
        loop {
            self.attributes(attributes)?;
            match self.kind() {
                Kind::Const => qualifiers = qualifiers.union(Qualifiers::CONST),
                Kind::Volatile => qualifiers = qualifiers.union(Qualifiers::VOLATILE),
                Kind::Restrict => {}
                _ => return Ok(qualifiers),
            }
            self.advance();
        }
    }

    /// `attribute = "__attribute__" "((" (name ("(" tokens ")")? ","?)* "))"`
    pub(super) fn attributes(&mut self, attributes: &mut Attributes<'a>) -> Result<()> {
        while self.eat(Kind::Attribute) {
            self.expect(Kind::LParen)?;
            let mut depth = 1;
            while depth > 0 {
                let token = self.advance();
                match (token.kind, self.text(token).trim_matches('_')) {
                    (Kind::End, _) => return Err(self.expected("`)`")),
                    (Kind::LParen, _) => depth += 1,
                    (Kind::RParen, _) => depth -= 1,
                    _ if depth != 2 => {}
                    (_, "noreturn") => attributes.noreturn = true,
                    (_, "unused") => attributes.unused = true,
                    (_, "packed") => attributes.packed = true,
                    (_, "aligned") => self.alignment(token.span, false, attributes)?,
                    (_, name) if REFUSED_ATTRIBUTES.contains(&name) => {
                        let what = format!("the attribute `{name}`");
                        return Err(self.report.unsupported(token.span, &what));
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// `alignment = "_Alignas" "(" (type-name | expression) ")" | "aligned" ("(" expression ")")?`
    fn alignment(
        &mut self,
        start: Span,
        is_keyword: bool,
        attributes: &mut Attributes<'a>,
    ) -> Result<()> {
        let has_operand = is_keyword || self.kind() == Kind::LParen;
        let operand = has_operand.then(|| self.nested(Self::type_or_expr)).transpose()?;
        let (span, earlier) = (self.since(start), attributes.aligned);
        attributes.aligned =
            Some(self.arena.alloc(Alignment { operand, is_keyword, span, earlier }));
        Ok(())
    }

    /// `("struct" | "union") name? ("{" members* "}")?`, `"enum" name? ("{" enumerators "}")?`
    /// or `"typeof" "(" (type-name | expression) ")"`
    fn compound_type(&mut self) -> Result<BaseType<'a>> {
        let keyword = self.advance();
        if keyword.kind == Kind::Typeof {
            return Ok(BaseType::TypeOf(self.type_or_expr()?));
        }
        let mut attributes = Attributes::default();
        self.attributes(&mut attributes)?;
        let scoped = keyword.kind == Kind::Enum && self.eat_enum_class();
        let tag = self.optional_ident();
        let head = self.after_tag(keyword.kind, tag, scoped)?;
        let (span, packing) = (self.since(keyword.span), self.packing.at(self.at));
        let has_body = self.eat(Kind::LBrace);
        if !has_body && tag.is_none() {
            return Err(self.expected("a name or `{`"));
        }
        if keyword.kind == Kind::Enum {
            let body = |parser: &mut Self| parser.list_to_brace(Self::enumerator);
            let constants = has_body
                .then(|| if scoped { self.scoped(body) } else { body(self) })
                .transpose()?;
            has_body.then(|| self.attributes(&mut attributes)).transpose()?;
            if constants.is_some_and(<[_]>::is_empty) {
                return Err(self.report.error(span, "an enumeration needs at least one constant"));
            }
            let packed = attributes.packed;
            return Ok(BaseType::Enum(self.arena.alloc(Enum { packed, head, tag, constants })));
        }
        let members = has_body.then(|| self.record_body(span)).transpose()?;
        // After a bare name, attributes belong to what is being declared.
        has_body.then(|| self.attributes(&mut attributes)).transpose()?;
        let is_union = keyword.kind == Kind::Union;
        Ok(BaseType::Record(self.arena.alloc(Record {
            is_union,
            tag,
            members,
            attributes,
            packing,
            span,
        })))
    }

    /// `enumerator = name ("=" conditional)?`
    fn enumerator(&mut self) -> Result<(Ident, Option<&'a Expr<'a>>)> {
        let ident = self.ident()?;
        self.attributes(&mut Attributes::default())?;
        let value = self.eat(Kind::Eq).then(|| self.conditional()).transpose()?;
        self.declare(Some(ident.name), Meaning::Value);
        Ok((ident, value))
    }

    fn record_body(&mut self, heading: Span) -> Result<&'a [Members<'a>]> {
        let mut members = Vec::new();
        while !self.eat(Kind::RBrace) {
            if self.eat(Kind::Semicolon) {
                self.report.warning(self.previous().span, "extra `;` among the members");
            } else if !self.eat(Kind::Extension) && !self.class_member()? {
                members.push(self.members()?);
            }
        }
        if members.is_empty() && !self.is_cpp() {
            self.report.warning(heading, "standard C needs at least one member here");
        }
        Ok(self.arena.alloc_slice_copy(&members))
    }

    /// `members = specifiers (member ("," member)*)? ";" | static-assert`
    fn members(&mut self) -> Result<Members<'a>> {
        if self.kind() == Kind::StaticAssert {
            return Ok(Members::Assertion(self.assertion()?));
        }
        let specifiers = self.type_specifiers()?;
        let declarators =
            if self.kind() == Kind::Semicolon { &[] } else { self.list(Self::member)? };
        match self.kind() {
            Kind::RBrace => self.report.warning(self.previous().span, "this member lacks its `;`"),
            _ => self.semicolon()?,
        }
        Ok(Members::Declared(specifiers, declarators))
    }

    /// `member = declarator | declarator? ":" conditional`
    fn member(&mut self) -> Result<MemberDeclarator<'a>> {
        let naming = if self.kind() == Kind::Colon { Naming::Forbidden } else { Naming::Required };
        let mut declarator = self.declarator(naming)?;
        let width = self.eat(Kind::Colon).then(|| self.conditional()).transpose()?;
        self.attributes(&mut declarator.attributes)?;
        Ok(MemberDeclarator { declarator, width, default: self.member_default(declarator)? })
    }
}

fn storage_class(kind: Kind) -> Option<Storage> {
    Some(match kind {
        Kind::Typedef => Storage::Typedef,
        Kind::Extern => Storage::Extern,
        Kind::Static => Storage::Static,
        Kind::Auto => Storage::Auto,
        Kind::Register => Storage::Register,
        _ => return None,
    })
}
