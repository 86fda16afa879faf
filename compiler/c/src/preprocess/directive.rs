//! Directives: the lines that start with `#`.

use hirc_source::{Diagnostic, Span};

use super::Preprocessor;
use super::lexer::Lexer;
use super::print::spell;
use super::token::{Kind, Token};
use crate::report::Result;

const DIRECTIVES: [&str; 13] = [
    "define", "undef", "include", "if", "ifdef", "ifndef", "elif", "else", "endif", "line",
    "error", "warning", "pragma",
];

/// An `#if` whose `#endif` is still to come.
pub struct Conditional {
    pub span: Span,
    /// One of its groups has been compiled.
    taken: bool,
    seen_else: bool,
}

impl Preprocessor<'_, '_> {
    /// Obeys the directive after a `#`. A pragma meant for the parser comes back as a token.
    pub(super) fn directive(&mut self, hash: Token) -> Result<Option<Token>> {
        let Some(name) = self.lex_in_line() else { return Ok(None) };
        let line = self.rest_of_line()?;
        let span = hash.span.to(name.span);
        match self.text(name) {
            // A faulty definition is reported and left out.
            "define" => _ = self.define(name, &line),
            "undef" => {
                if let Ok(name) = self.macro_name(name, &line) {
                    self.macros[name] = None;
                }
            }
            "include" => self.include(span, &line)?,
            "if" | "ifdef" | "ifndef" => {
                let taken = self.condition(name, &line)?;
                self.file().conditionals.push(Conditional { span, taken, seen_else: false });
                if !taken {
                    self.skip_groups()?;
                }
            }
            "elif" | "else" | "endif" => {
                if !self.next_group(name, &line)? {
                    self.skip_groups()?;
                }
            }
            "line" => {
                let line = self.expand_all(&line, span)?;
                self.set_line(span, &line);
            }
            // The line markers in the output of other preprocessors.
            _ if name.kind == Kind::Number => self.set_line(span, &[&[name], &line[..]].concat()),
            "error" => _ = self.cx.report.error(span, format!("#error {}", self.spelt(&line))),
            "warning" => self.cx.report.warning(span, format!("#warning {}", self.spelt(&line))),
            "pragma" => return Ok(self.pragma(hash, &line)),
            other => {
                let error = Diagnostic::error(format!("unknown directive `#{other}`")).at(span);
                self.cx.report.fail(error.suggest(other, DIRECTIVES));
            }
        }
        Ok(None)
    }

    fn rest_of_line(&mut self) -> Result<Vec<Token>> {
        let line: Vec<Token> = std::iter::from_fn(|| self.lex_in_line()).collect();
        match line.last() {
            Some(&last) if last.kind == Kind::Unterminated && self.text(last).starts_with("/*") => {
                Err(self.cx.report.fail(super::stray::explain(last, &self.cx.names)))
            }
            _ => Ok(line),
        }
    }

    pub(super) fn spelt(&self, tokens: &[Token]) -> String {
        spell(tokens, &self.cx.names, |_, text| text.to_string())
    }

    fn condition(&mut self, directive: Token, line: &[Token]) -> Result<bool> {
        let wants_defined = match self.text(directive) {
            "ifdef" => true,
            "ifndef" => false,
            _ => return self.evaluate(directive, line),
        };
        let name = self.macro_name(directive, line)?;
        Ok(self.macros[name].is_some() == wants_defined)
    }

    /// Obeys `#elif`, `#else` or `#endif`, and tells whether the lines after it are compiled.
    fn next_group(&mut self, directive: Token, line: &[Token]) -> Result<bool> {
        let name = self.text(directive);
        let Some(mut open) = self.file().conditionals.pop() else {
            self.cx.report.error(directive.span, format!("`#{name}` without `#if`"));
            return Ok(true);
        };
        if name == "endif" {
            return Ok(true);
        }
        if open.seen_else {
            self.cx.report.error(directive.span, format!("`#{name}` after `#else`"));
        }
        open.seen_else = name == "else";
        if let (true, Some(extra)) = (open.seen_else, line.first()) {
            self.cx.report.warning(extra.span, "text after `#else` is ignored");
        }
        let chosen = !open.taken && (open.seen_else || self.evaluate(directive, line)?);
        open.taken |= chosen;
        self.file().conditionals.push(open);
        Ok(chosen)
    }

    /// Skips to the next group that is compiled, or past the `#endif`.
    fn skip_groups(&mut self) -> Result<()> {
        let mut depth = 0_usize;
        loop {
            let token = self.lex();
            if token.kind == Kind::End {
                return Ok(());
            }
            if token.kind != Kind::Hash || !token.starts_line {
                continue;
            }
            let Some(name) = self.lex_in_line() else { continue };
            match self.text(name) {
                "if" | "ifdef" | "ifndef" => depth += 1,
                "endif" if depth > 0 => depth -= 1,
                "elif" | "else" | "endif" if depth == 0 => {
                    let line = self.rest_of_line()?;
                    if self.next_group(name, &line)? {
                        return Ok(());
                    }
                }
                other @ ("elifdef" | "elifndef") if depth == 0 => {
                    return Err(self.cx.report.unsupported(name.span, &format!("`#{other}`")));
                }
                _ => {}
            }
        }
    }

    /// `# line number "name"?` changes `__LINE__` and `__FILE__`. Messages keep the true position.
    fn set_line(&mut self, span: Span, line: &[Token]) {
        let Some(number) = line.first().and_then(|&token| self.text(token).parse::<u32>().ok())
        else {
            self.cx.report.error(span, "`#line` needs a line number");
            return;
        };
        let next = i64::from(self.cx.sources.loc(span).line) + 1;
        self.file().line_shift = i64::from(number) - next;
        if let Some(name) = line.get(1).filter(|name| name.kind == Kind::String) {
            self.file().presumed_name = Some(name.text);
        }
    }

    fn pragma(&mut self, start: Token, line: &[Token]) -> Option<Token> {
        let words: Vec<&str> = line.iter().map(|&token| self.text(token)).collect();
        match words[..] {
            ["once"] => self.include_once(),
            ["push_macro", "(", name, ")"] => {
                let name = self.cx.names.intern(name.trim_matches('"'));
                self.saved_macros.entry(name).or_default().push(self.macros[name]);
            }
            ["pop_macro", "(", name, ")"] => {
                let name = self.cx.names.intern(name.trim_matches('"'));
                if let Some(saved) = self.saved_macros.get_mut(&name).and_then(Vec::pop) {
                    self.macros[name] = saved;
                }
            }
            _ => {
                let text = format!("#pragma {}", self.spelt(line));
                return Some(self.made(Kind::Pragma, &text, start));
            }
        }
        None
    }

    /// `_Pragma ( string )`
    pub(super) fn pragma_operator(&mut self, start: Token) -> Result<Option<Token>> {
        let mut text = String::new();
        for kind in [Kind::LParen, Kind::String, Kind::RParen] {
            let token = self.raw_token()?;
            if token.kind != kind {
                let message = "`_Pragma` needs a string in parentheses";
                return Err(self.cx.report.error(start.span, message));
            }
            if kind == Kind::String {
                let (_, quoted) = self.text(token).split_once('"').unwrap_or_default();
                text = quoted[..quoted.len() - 1].replace("\\\"", "\"").replace("\\\\", "\\");
            }
        }
        let mut lexer = Lexer::new(self.cx.arena, start.span.file, &text);
        let line: Vec<_> = std::iter::from_fn(|| lexer.next_in_line(&mut self.cx.names)).collect();
        Ok(self.pragma(start, &line))
    }
}
