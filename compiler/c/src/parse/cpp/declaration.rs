//! What C++ adds to declarations: references, `auto`, more initialisers, and tags as types.

use super::ast::EnumHead;
use super::library;
use crate::parse::ast::{BaseType, Declarator, Derivation, Ident, Initializer};
use crate::parse::{Meaning, Parser};
use crate::preprocess::token::Kind;
use crate::report::Result;

impl<'a> Parser<'a, '_> {
    /// Whether `auto` or `decltype` stands here for a type. In `auto int x` it is C's `auto`.
    pub fn at_deduced_type(&self) -> bool {
        let next = self.peek(1);
        let type_follows = next.kind >= Kind::Void
            || (self.meanings[next.text] == Meaning::Type && self.peek(2).kind == Kind::Identifier);
        match self.free_word() {
            Some(word) => word == "decltype" && next.kind == Kind::LParen,
            None => self.is_cpp() && self.kind() == Kind::Auto && !type_follows,
        }
    }

    /// `"auto" | "decltype" "(" expression ")"`
    pub fn deduced_type(&mut self) -> Result<BaseType<'a>> {
        if self.advance().kind != Kind::Auto {
            return self.nested(|it| it.parenthesised(Self::expression)).map(BaseType::Decltype);
        }
        let ahead = usize::from(matches!(self.kind(), Kind::Amp | Kind::AmpAmp));
        match self.peek(ahead).kind {
            Kind::LBracket => Err(self.refuse(&library::BINDINGS)),
            // With `auto`, `&&` binds to anything, which in a loop over an array is what `&` does.
            _ if self.kind() == Kind::AmpAmp && self.peek(2).kind == Kind::Colon => {
                self.tokens[self.at].kind = Kind::Amp;
                Ok(BaseType::Auto)
            }
            _ => Ok(BaseType::Auto),
        }
    }

    /// The `&` that may follow a declarator's `*`s.
    pub fn reference(&mut self) -> Result<Option<Derivation<'a>>> {
        if self.is_cpp() && self.kind() == Kind::AmpAmp {
            return Err(self.refuse(&library::RVALUE_REFERENCES));
        }
        Ok((self.is_cpp() && self.eat(Kind::Amp)).then_some(Derivation::Reference))
    }

    /// Whether the `(` after a declared name holds a value, as in `int n(5)`, and not parameters.
    pub fn at_value_in_parentheses(&self) -> bool {
        if !self.is_cpp() || self.kind() != Kind::LParen {
            return false;
        }
        let (first, second) = (self.peek(1), self.peek(2).kind);
        match (first.kind, self.meanings[first.text]) {
            // An old-style definition may name its parameters as globals are named.
            (Kind::Identifier, Meaning::Value) if second == Kind::RParen => {
                matches!(self.peek(3).kind, Kind::Semicolon | Kind::Comma)
            }
            (Kind::Identifier, Meaning::Value) => second != Kind::Comma,
            (Kind::Identifier, Meaning::Undeclared) => {
                let word = self.text(first);
                library::lists("true false nullptr new static_cast", word)
                    || (matches!(second, Kind::LParen | Kind::Dot) && word != "decltype")
                    || (word.contains("::") && second == Kind::RParen)
            }
            // `double half(double(n) / 2)`
            _ if self.at_functional_cast(1) => {
                let operand = self.peek(3);
                second == Kind::LBrace
                    || operand.kind == Kind::Number
                    || self.meanings[operand.text] == Meaning::Value
            }
            (Kind::Identifier | Kind::RParen | Kind::Ellipsis, _) => false,
            (kind, _) => kind < Kind::Typedef,
        }
    }

    /// An initialiser without `=`: `"(" arguments ")" | "{" ... "}"`.
    pub fn direct_initializer(&mut self) -> Result<Option<Initializer<'a>>> {
        match self.kind() {
            Kind::LBrace if self.is_cpp() => self.initializer().map(Some),
            Kind::LParen if self.is_cpp() => self.values_in_parentheses().map(Some),
            _ => Ok(None),
        }
    }

    /// The default value of a parameter or member.
    pub fn default_value(&mut self) -> Result<Option<Initializer<'a>>> {
        (self.is_cpp() && self.eat(Kind::Eq)).then(|| self.initializer()).transpose()
    }

    /// `auto` needs a value to take its type from, which a function or a parameter has not.
    pub fn refuse_deduced(&mut self, base: BaseType, is_function: bool) -> Result<()> {
        match base {
            BaseType::Auto if is_function => Err(self.refuse(&library::DEDUCED_FUNCTIONS)),
            _ => Ok(()),
        }
    }

    /// Reads the `class` of `enum class`.
    pub fn eat_enum_class(&mut self) -> bool {
        let is_class = self.free_word() == Some("class") || self.kind() == Kind::Struct;
        let found = self.is_cpp() && is_class && self.peek(1).kind == Kind::Identifier;
        if found {
            self.advance();
        }
        found
    }

    /// A tag names its type by itself, unless a variable or function has that name.
    /// Then comes `(":" specifiers)?`, which only an enumeration may have.
    pub fn after_tag(
        &mut self,
        keyword: Kind,
        tag: Option<Ident>,
        scoped: bool,
    ) -> Result<EnumHead<'a>> {
        let mut head = EnumHead { scoped, underlying: None };
        if !self.is_cpp() {
            return Ok(head);
        }
        let name = tag.map(|tag| tag.name).filter(|&name| self.meanings[name] != Meaning::Value);
        self.declare(name, Meaning::Type);
        if self.kind() == Kind::Colon && keyword != Kind::Enum {
            return Err(self.refuse(&library::INHERITANCE));
        }
        if self.kind() == Kind::Colon && self.peek(1).kind >= Kind::Identifier {
            self.advance();
            head.underlying = Some(self.arena.alloc(self.type_specifiers()?));
        }
        Ok(head)
    }

    /// Refuses what only a class has. It takes a `public:`, and then tells that it has.
    pub fn class_member(&mut self) -> Result<bool> {
        let next = self.peek(1).kind;
        let makes_object = self.meanings[self.token().text] == Meaning::Type
            && next == Kind::LParen
            && !matches!(self.peek(2).kind, Kind::Star | Kind::Amp);
        let missing = match (self.kind(), self.free_word()) {
            _ if !self.is_cpp() => return Ok(false),
            (_, Some("public")) if next == Kind::Colon => {
                self.at += 2;
                return Ok(true);
            }
            (_, Some("private" | "protected")) if next == Kind::Colon => &library::PRIVATE_MEMBERS,
            (Kind::Inline, _) | (_, Some("operator")) => &library::MEMBER_FUNCTIONS,
            (Kind::Static | Kind::Typedef, _) => &library::STATIC_MEMBERS,
            (kind, _) if kind == Kind::Tilde || makes_object => &library::CONSTRUCTORS,
            _ => return Ok(false),
        };
        Err(self.refuse(missing))
    }

    /// What may follow a member's declarator: `("=" initializer | "{" ... "}")?`.
    pub fn member_default(&mut self, member: Declarator) -> Result<Option<Initializer<'a>>> {
        if !self.is_cpp() {
            return Ok(None);
        }
        // The declarator of `operator=` and its kin has ended at the word.
        let is_operator = member.name.is_some_and(|name| self.names.text(name) == "operator")
            && !matches!(self.kind(), Kind::Semicolon | Kind::Comma);
        if is_operator || matches!(member.derivations.last(), Some(Derivation::Function(_))) {
            return Err(self.refuse_at(&library::MEMBER_FUNCTIONS, member.span));
        }
        if self.kind() == Kind::LBrace { self.direct_initializer() } else { self.default_value() }
    }
}
