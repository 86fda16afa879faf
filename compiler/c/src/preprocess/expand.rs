//! Macro expansion.
//!
//! A macro's replacement is pushed in front of the input and read again. A marker behind it tells
//! when the macro may expand anew; until then its own name is painted, and stays as it is.

use hirc_source::{Diagnostic, Span};

use super::Preprocessor;
use super::define::{Definition, Macro, Role};
use super::lexer::Lexer;
use super::print::spell;
use super::token::{Kind, Origin, Token};
use crate::limits;
use crate::names::Name;
use crate::report::Result;

pub enum Pending {
    Token(Token),
    EndOfMacro(Name),
    /// White space stood before something that came to nothing. The next token gets it, for `#`.
    Space,
}

#[derive(Clone)]
struct Expansion {
    tokens: Vec<Token>,
    /// It ends with white space before something that came to nothing.
    space_after: bool,
}

impl<'a> Preprocessor<'a, '_> {
    /// The next token, unexpanded.
    #[inline(always)]
    pub(super) fn raw_token(&mut self) -> Result<Token> {
        let mut spaced = false;
        let token = loop {
            match self.pending.pop() {
                None => break self.file_token()?,
                Some(Pending::EndOfMacro(name)) => self.active[name] = false,
                Some(Pending::Space) => spaced = true,
                Some(Pending::Token(token)) if self.active[token.text] => {
                    break Token { origin: Origin::Painted, ..token };
                }
                Some(Pending::Token(token)) => break token,
            }
        };
        Ok(Token { spaced: spaced || token.spaced, ..token })
    }

    /// The next token that is not a macro.
    #[inline(always)]
    pub(super) fn expanded_token(&mut self) -> Result<Token> {
        loop {
            let token = self.raw_token()?;
            if self.in_condition && self.text(token) == "defined" {
                return self.defined(token);
            }
            let Some(meaning) = self.macros[token.text].filter(|_| token.origin != Origin::Painted)
            else {
                return Ok(token);
            };
            if let Some(token) = self.replace(token, meaning)? {
                return Ok(token);
            }
        }
    }

    /// Gives the one token that a macro's name comes to, or puts its replacement before the input.
    fn replace(&mut self, name: Token, meaning: &Macro<'a>) -> Result<Option<Token>> {
        Ok(match meaning {
            Macro::Written(definition) => (!self.expand(name, definition)?).then_some(name),
            Macro::Line => {
                let line = i64::from(self.cx.sources.loc(name.span).line) + self.file().line_shift;
                Some(self.made(Kind::Number, &line.to_string(), name))
            }
            Macro::File => Some(self.file_name(name)),
            Macro::Counter => {
                self.counter += 1;
                Some(self.made(Kind::Number, &(self.counter - 1).to_string(), name))
            }
            Macro::Pragma => self.pragma_operator(name)?,
        })
    }

    /// A new token that stands in the place of `like`.
    pub(super) fn made(&mut self, kind: Kind, text: &str, like: Token) -> Token {
        Token { kind, text: self.cx.names.intern(text), origin: Origin::MacroBody, ..like }
    }

    fn file_name(&mut self, like: Token) -> Token {
        if let Some(text) = self.file().presumed_name {
            return Token { kind: Kind::String, text, ..like };
        }
        let name = escape(self.cx.sources.file(like.span.file).name()).replace('\n', "\\n");
        self.made(Kind::String, &format!("\"{name}\""), like)
    }

    /// Expands a list of tokens by itself, as for a directive.
    pub(super) fn expand_all(&mut self, tokens: &[Token], span: Span) -> Result<Vec<Token>> {
        self.expand_argument(tokens, span).map(|expansion| expansion.tokens)
    }

    /// The same for an argument. White space before its first token is no part of it.
    fn expand_argument(&mut self, tokens: &[Token], span: Span) -> Result<Expansion> {
        if self.depth == limits::MACRO_DEPTH {
            let message = format!("macro calls nest more than {} deep", limits::MACRO_DEPTH);
            return Err(self.cx.report.error(span, message));
        }
        self.depth += 1;
        self.pending.push(Pending::Token(Token::fixed(Kind::End, span)));
        self.pending.extend(tokens.iter().rev().copied().map(Pending::Token));
        if let Some(Pending::Token(first)) = self.pending.last_mut() {
            first.spaced = false;
        }
        let mut expanded = Vec::with_capacity(tokens.len());
        let space_after = loop {
            match self.expanded_token()? {
                Token { kind: Kind::End, spaced, .. } => break spaced,
                token => expanded.push(token),
            }
        };
        self.depth -= 1;
        Ok(Expansion { tokens: expanded, space_after })
    }

    /// Replaces one use of a macro, unless it is function-like and no `(` follows.
    fn expand(&mut self, name: Token, definition: &Definition<'a>) -> Result<bool> {
        let mut args = Vec::new();
        if let Some(count) = definition.params {
            let next = self.raw_token()?;
            if next.kind != Kind::LParen {
                self.pending.push(Pending::Token(next));
                return Ok(false);
            }
            args = self.arguments(name, definition, count)?;
        }
        let Expansion { mut tokens, space_after } = self.substitute(definition, &args, name)?;
        if let Some(first) = tokens.first_mut() {
            first.starts_line = name.starts_line;
        }
        self.pending.extend(space_after.then_some(Pending::Space));
        self.active[name.text] = true;
        self.pending.push(Pending::EndOfMacro(name.text));
        self.pending.extend(tokens.into_iter().rev().map(Pending::Token));
        Ok(true)
    }

    /// Reads the arguments that follow a `(`.
    fn arguments(
        &mut self,
        name: Token,
        definition: &Definition<'a>,
        count: usize,
    ) -> Result<Vec<Vec<Token>>> {
        let (mut args, mut arg) = (Vec::new(), Vec::new());
        let mut depth = 0;
        loop {
            let token = self.raw_token()?;
            self.spend(1, name.span)?;
            match token.kind {
                Kind::End => {
                    let message = format!("the call of the macro `{}` has no `)`", self.text(name));
                    return Err(self.cx.report.error(name.span, message));
                }
                Kind::RParen if depth == 0 => break,
                Kind::Comma if depth == 0 && !(definition.variadic && args.len() + 1 == count) => {
                    args.push(std::mem::take(&mut arg));
                    continue;
                }
                Kind::LParen => depth += 1,
                Kind::RParen => depth -= 1,
                _ => {}
            }
            arg.push(Token { starts_line: false, ..token });
        }
        if count > 0 || !args.is_empty() || !arg.is_empty() {
            args.push(arg);
        }
        if args.len() != count && !(definition.variadic && args.len() + 1 == count) {
            let takes = hirc_source::count(count - usize::from(definition.variadic), "argument");
            let (macro_name, given) = (self.text(name), args.len());
            let message = format!("the macro `{macro_name}` takes {takes}, but is given {given}");
            let error = Diagnostic::error(message).at(name.span);
            self.cx.report.fail(error.note(definition.span, "it is defined here"));
        }
        args.resize(count, Vec::new());
        Ok(args)
    }

    /// The macro's body with the arguments put in, and `#` and `##` applied.
    fn substitute(
        &mut self,
        definition: &Definition<'a>,
        args: &[Vec<Token>],
        name: Token,
    ) -> Result<Expansion> {
        // `space` is due before the next token to come out.
        let (span, mut space) = (name.span, name.spaced);
        let mut expanded: Vec<Option<Expansion>> = vec![None; args.len()];
        let mut out: Vec<Token> = Vec::with_capacity(definition.body.len());
        // Where the tokens joined by the present run of `##` start.
        let mut run_start = 0;
        for (position, piece) in definition.body.iter().enumerate() {
            let next_pasted = definition.body.get(position + 1).is_some_and(|next| next.pasted);
            let own = Token { span, origin: Origin::MacroBody, ..piece.token };
            space |= own.spaced && position > 0 && !piece.pasted;
            let (mut space_before, mut space_after) = (false, false);
            let tokens: &[Token] = match piece.role {
                Role::Plain => &[own],
                Role::Stringized(index) => &[self.stringize(&args[index], own)?],
                Role::Param(index) if piece.pasted || next_pasted => &args[index],
                Role::Param(index) => {
                    let arg = match &mut expanded[index] {
                        Some(arg) => arg,
                        empty => empty.insert(self.expand_argument(&args[index], span)?),
                    };
                    space_before = arg.tokens.first().is_some_and(|first| first.spaced);
                    space_after = arg.space_after;
                    &arg.tokens
                }
            };
            self.spend(tokens.len() + 1, span)?;
            if !piece.pasted {
                run_start = out.len();
            }
            let left = out[run_start..].last().copied();
            let is_rest = definition.variadic && piece.role == Role::Param(args.len() - 1);
            match (left, tokens) {
                // GNU C: `, ## __VA_ARGS__` drops the comma when no arguments follow it.
                (Some(Token { kind: Kind::Comma, .. }), _) if is_rest => {
                    out.truncate(out.len() - usize::from(tokens.is_empty()));
                    out.extend(tokens);
                }
                (_, []) => {}
                (Some(left), [right, rest @ ..]) => {
                    out.pop();
                    out.push(self.paste(left, *right)?);
                    out.extend(rest);
                }
                (None, [first, rest @ ..]) => {
                    out.push(Token {
                        spaced: std::mem::take(&mut space) || space_before,
                        ..*first
                    });
                    out.extend(rest);
                }
            }
            space |= space_after;
        }
        Ok(Expansion { tokens: out, space_after: space })
    }

    fn stringize(&mut self, arg: &[Token], like: Token) -> Result<Token> {
        let text = spell(arg, &self.cx.names, |token, text| match token.kind {
            Kind::String | Kind::Character => escape(text),
            _ => text.to_string(),
        });
        self.spend(text.len(), like.span)?;
        Ok(self.made(Kind::String, &format!("\"{text}\""), like))
    }

    fn paste(&mut self, left: Token, right: Token) -> Result<Token> {
        let (first, second) = (self.text(left), self.text(right));
        let text = format!("{first}{second}");
        self.spend(text.len(), left.span)?;
        let token = Lexer::new(self.cx.arena, left.span.file, &text).next(&mut self.cx.names);
        if token.span.start != 0 || token.span.end as usize != text.len() || token.kind == Kind::End
        {
            let message = format!("pasting `{first}` and `{second}` does not give one token");
            return Err(self.cx.report.error(left.span, message));
        }
        Ok(Token { kind: token.kind, text: token.text, origin: Origin::MacroBody, ..left })
    }
}

/// Text as it is written inside a string literal.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"")
}
