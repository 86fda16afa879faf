//! Macro definitions.

use hirc_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Preprocessor;
use super::token::{Kind, Token};
use crate::MacroOption;
use crate::names::Name;
use crate::report::Result;

pub enum Macro<'a> {
    Written(Definition<'a>),
    Line,
    File,
    Counter,
    /// The `_Pragma` operator.
    Pragma,
}

pub struct Definition<'a> {
    pub span: Span,
    /// The number of parameters; `None` for an object-like macro.
    pub params: Option<usize>,
    /// The last parameter takes all the remaining arguments.
    pub variadic: bool,
    pub body: &'a [Piece],
}

/// A token of a macro's body.
#[derive(Clone, Copy)]
pub struct Piece {
    pub token: Token,
    pub role: Role,
    /// `##` joins it to what comes before.
    pub pasted: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    Param(usize),
    /// `#param`
    Stringized(usize),
}

impl Definition<'_> {
    fn same_as(&self, other: &Definition<'_>) -> bool {
        let key = |piece: &Piece| (piece.token.text, piece.role, piece.pasted);
        (self.params, self.variadic) == (other.params, other.variadic)
            && self.body.iter().map(key).eq(other.body.iter().map(key))
    }
}

type Params = FxHashMap<Name, usize>;

impl<'a> Preprocessor<'a, '_> {
    pub(super) fn define_dynamic_macros(&mut self) {
        let dynamic = [
            ("__LINE__", &Macro::Line),
            ("__FILE__", &Macro::File),
            ("__COUNTER__", &Macro::Counter),
            ("_Pragma", &Macro::Pragma),
        ];
        for (name, meaning) in dynamic {
            self.macros[self.cx.names.intern(name)] = Some(meaning);
        }
    }

    /// Opens macros that come from outside the source as a file of directives.
    pub(super) fn open_options(&mut self, name: &str, options: &[MacroOption]) -> Result<()> {
        let mut text = String::new();
        for option in options {
            let line = match option {
                MacroOption::Define(definition) => {
                    let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
                    format!("#define {name} {value}")
                }
                MacroOption::Undefine(name) => format!("#undef {name}"),
            };
            if line.contains(['\n', '\r']) {
                let message = "a macro given by -D or -U cannot hold a line break";
                return Err(self.cx.report.fail(Diagnostic::error(message)));
            }
            // The empty line keeps a final backslash from joining two options.
            text += &(line + "\n\n");
        }
        if !text.is_empty() {
            let file = self.cx.builtin_file(name, &text);
            self.open(file);
        }
        Ok(())
    }

    /// The name that a directive starts with.
    pub(super) fn macro_name(&mut self, directive: Token, line: &[Token]) -> Result<Name> {
        match line.first() {
            Some(&name) if name.is_word() && self.text(name) != "defined" => Ok(name.text),
            other => {
                let message = format!("`#{}` needs the name of a macro", self.text(directive));
                Err(self.cx.report.error(other.unwrap_or(&directive).span, message))
            }
        }
    }

    /// `# define name body` or `# define name( params ) body`
    pub(super) fn define(&mut self, directive: Token, line: &[Token]) -> Result<()> {
        let name = self.macro_name(directive, line)?;
        let (span, mut rest) = (line[0].span, &line[1..]);
        let (mut params, mut variadic) = (None, false);
        if rest.first().is_some_and(|open| open.kind == Kind::LParen && !open.spaced) {
            let Some(close) = rest.iter().position(|token| token.kind == Kind::RParen) else {
                return Err(self.cx.report.error(rest[0].span, "this `(` has no `)`"));
            };
            variadic = rest[close - 1].kind == Kind::Ellipsis;
            params = Some(self.macro_params(&rest[1..close], span)?);
            rest = &rest[close + 1..];
        }
        let body = self.macro_body(rest, params.as_ref())?;
        let new = Definition { span, params: params.map(|params| params.len()), variadic, body };
        if let Some(Macro::Written(old)) = self.macros[name]
            && !old.same_as(&new)
        {
            let message = format!("the macro `{}` is redefined", self.text(line[0]));
            let warning = Diagnostic::warning(message).at(span);
            self.cx.report.advise(warning.note(old.span, "it was defined here"));
        }
        self.macros[name] = Some(self.cx.arena.alloc(Macro::Written(new)));
        Ok(())
    }

    /// `params = (name ",")* (name | "..." | name "...")`
    fn macro_params(&mut self, list: &[Token], span: Span) -> Result<Params> {
        let mut params = Params::default();
        if list.is_empty() {
            return Ok(params);
        }
        let mut groups = list.split(|token| token.kind == Kind::Comma).peekable();
        while let Some(group) = groups.next() {
            let is_rest = |dots: &Token| dots.kind == Kind::Ellipsis;
            let last = groups.peek().is_none();
            let name = match group {
                [name] if name.is_word() => name.text,
                [dots] if last && is_rest(dots) => self.cx.names.intern("__VA_ARGS__"),
                [name, dots] if last && name.is_word() && is_rest(dots) => name.text,
                _ => {
                    let span = group.first().map_or(span, |token| token.span);
                    return Err(self.cx.report.error(span, "expected a parameter's name"));
                }
            };
            if params.insert(name, params.len()).is_some() {
                return Err(self.cx.report.error(group[0].span, "this parameter is named twice"));
            }
        }
        Ok(params)
    }

    fn macro_body(&mut self, tokens: &[Token], params: Option<&Params>) -> Result<&'a [Piece]> {
        for end in [tokens.first(), tokens.last()].into_iter().flatten() {
            if end.kind == Kind::HashHash {
                return Err(self.cx.report.error(end.span, "`##` needs a token on each side"));
            }
        }
        let param = |token: &Token| params?.get(&token.text).copied();
        let mut body = Vec::with_capacity(tokens.len());
        let mut pasted = false;
        let mut tokens = tokens.iter();
        while let Some(&token) = tokens.next() {
            let role = match token.kind {
                Kind::HashHash => {
                    pasted = true;
                    continue;
                }
                Kind::Hash if params.is_some() => match tokens.next().and_then(param) {
                    Some(index) => Role::Stringized(index),
                    None => {
                        let message = "`#` must be followed by a parameter of the macro";
                        return Err(self.cx.report.error(token.span, message));
                    }
                },
                Kind::Identifier if self.text(token) == "__VA_OPT__" => {
                    return Err(self.cx.report.unsupported(token.span, "`__VA_OPT__`"));
                }
                _ => param(&token).map_or(Role::Plain, Role::Param),
            };
            body.push(Piece { token, role, pasted: std::mem::take(&mut pasted) });
        }
        Ok(self.cx.arena.alloc_slice_copy(&body))
    }
}
