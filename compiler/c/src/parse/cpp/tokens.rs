//! Rewrites the tokens of C++ that are only another spelling of something that C has.
//!
//! | C++ | Becomes |
//! |---|---|
//! | `and`, `not`, `constexpr` | `&&`, `!`, `const` |
//! | `std::ios::fixed`, `operator +` | One name |
//! | `using Name = type;` | `typedef typeof(type) Name;` |
//! | `extern "C" { }`, `[[nodiscard]]`, `noexcept` | Nothing |

use rustc_hash::FxHashSet;

use super::{Facts, library};
use crate::names::{Name, Names};
use crate::preprocess::token::{Kind, Token};
use crate::report::Reporter;

fn other_spelling(word: &str) -> Option<Kind> {
    Some(match word {
        "and" => Kind::AmpAmp,
        "or" => Kind::PipePipe,
        "not" => Kind::Bang,
        "not_eq" => Kind::Ne,
        "bitand" => Kind::Amp,
        "bitor" => Kind::Pipe,
        "xor" => Kind::Caret,
        "compl" => Kind::Tilde,
        "and_eq" => Kind::AmpEq,
        "or_eq" => Kind::PipeEq,
        "xor_eq" => Kind::CaretEq,
        "constexpr" => Kind::Const,
        "static_assert" => Kind::StaticAssert,
        "alignof" => Kind::Alignof,
        "alignas" => Kind::Alignas,
        "thread_local" => Kind::ThreadLocal,
        _ => return None,
    })
}

/// The tokens end with `End`, before and after.
pub fn prepare(
    mut tokens: Vec<Token>,
    names: &mut Names,
    report: &Reporter,
) -> (Vec<Token>, Facts) {
    let own = own_words(&tokens, names);
    for token in tokens.iter_mut().filter(|token| token.kind == Kind::Identifier) {
        let kind = other_spelling(names.text(token.text)).filter(|_| !own.contains(&token.text));
        token.kind = kind.unwrap_or(Kind::Identifier);
    }
    let (out, facts, braces, alias) = Default::default();
    let mut rewriter = Rewriter { names, report, own, out, facts, braces, alias };
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        rest = &rest[rewriter.rewrite(rest)..];
    }
    (rewriter.out, rewriter.facts)
}

/// The keywords that this file declares as variables, as C may: `int xor;`, `char operator;`.
fn own_words(tokens: &[Token], names: &Names) -> FxHashSet<Name> {
    let declared = tokens.windows(4).filter(|four| {
        let after_type = (Kind::Void..=Kind::Unsigned).contains(&four[0].kind);
        match names.text(four[1].text) {
            "operator" => matches!(
                (four[2].kind, four[3].kind == Kind::LParen),
                (Kind::Semicolon | Kind::RParen, _) | (Kind::Comma | Kind::Eq, false)
            ),
            word => after_type && other_spelling(word).is_some() && four[2].kind < Kind::Identifier,
        }
    });
    declared.map(|four| four[1].text).collect()
}

struct Rewriter<'a, 'r> {
    names: &'r mut Names<'a>,
    report: &'r Reporter,
    own: FxHashSet<Name>,
    out: Vec<Token>,
    facts: Facts,
    /// For each open brace, whether it is that of an `extern "C"`.
    braces: Vec<bool>,
    /// The name that the present `using` declares, and how many braces are open around it.
    alias: Option<(Token, usize)>,
}

impl Rewriter<'_, '_> {
    /// Passes on the first token, or a few that belong together, and tells how many it took.
    fn rewrite(&mut self, rest: &[Token]) -> usize {
        let first = rest[0];
        let kind = |ahead: usize| rest.get(ahead).map_or(Kind::End, |token| token.kind);
        let text = |ahead: usize| rest.get(ahead).map_or("", |token| self.names.text(token.text));
        let fixed = |kind| Token { origin: first.origin, ..Token::fixed(kind, first.span) };
        match (first.kind, text(0)) {
            (Kind::Extern, _) if matches!(text(1), "\"C\"" | "\"C++\"") => {
                if kind(2) == Kind::LBrace {
                    self.braces.push(true);
                    return 3;
                }
                self.out.push(first);
                return 2;
            }
            (Kind::LBrace, _) => self.braces.push(false),
            (Kind::RBrace, _) if self.braces.pop_if(|is_extern| *is_extern).is_some() => return 1,
            (Kind::RBrace, _) => _ = self.braces.pop(),
            (Kind::LBracket, _) if kind(1) == Kind::LBracket => {
                let inside =
                    |token: &&Token| !matches!(token.kind, Kind::LBracket | Kind::RBracket);
                let end = 2 + rest[2..].iter().take_while(inside).count();
                if (kind(end), kind(end + 1)) == (Kind::RBracket, Kind::RBracket) {
                    return end + 2;
                }
            }
            (Kind::Dot | Kind::Arrow, _) if kind(2) == Kind::LParen => {
                self.facts.formats |= library::is_formatting_member(text(1));
            }
            (Kind::Semicolon, _) => {
                if let Some((name, _)) = self.alias.take_if(|alias| alias.1 == self.braces.len()) {
                    self.out.extend([fixed(Kind::RParen), name]);
                }
            }
            (Kind::Identifier, "noexcept")
                if self.out.last().is_some_and(|last| last.kind == Kind::RParen)
                    && matches!(kind(1), Kind::LBrace | Kind::Semicolon) =>
            {
                return 1;
            }
            (Kind::Identifier, "using") if (kind(1), kind(2)) == (Kind::Identifier, Kind::Eq) => {
                let typedef = Token { starts_line: first.starts_line, ..fixed(Kind::Typedef) };
                self.out.extend([typedef, fixed(Kind::Typeof), fixed(Kind::LParen)]);
                self.alias = Some((rest[1], self.braces.len()));
                return 3;
            }
            (Kind::Identifier, "using") if let Some(length) = self.using_std(rest) => {
                self.facts.opens_std |= !self.report.is_builtin(first.span.file);
                // The C parser reads these token by token, and knows no list of names.
                for &token in &rest[..length] {
                    match token.kind {
                        Kind::Comma => self.out.extend([fixed(Kind::Semicolon), first]),
                        _ => self.out.push(token),
                    }
                }
                return length;
            }
            (Kind::Identifier, "operator")
                if !self.own.contains(&first.text)
                    && can_be_overloaded(kind(1))
                    && kind(2) == Kind::LParen =>
            {
                self.push_name(&format!("operator{}", kind(1).spelling()), &rest[..2]);
                return 2;
            }
            (Kind::Identifier, _) if starts_with_scope(&rest[1..]) => {
                return self.qualified(rest, 1);
            }
            (Kind::Colon, _) if starts_with_scope(rest) => return self.qualified(rest, 0),
            _ => {}
        }
        self.out.push(first);
        1
    }

    /// The length of `using namespace std` or of `using std::a, std::b`, if that is what starts here.
    fn using_std(&self, rest: &[Token]) -> Option<usize> {
        let is = |at: usize, text| rest.get(at).is_some_and(|it| self.names.text(it.text) == text);
        let is_name = |at: usize| is(at, "std") && starts_with_scope(&rest[at + 1..]);
        let mut length =
            if is_name(1) { 5 } else { (is(1, "namespace") && is(2, "std")).then_some(3)? };
        while is(length, ",") && is_name(length + 1) {
            length += 5;
        }
        (!is(length, ":")).then_some(length)
    }

    /// Joins a name with each `::name` that follows its first `length` tokens.
    fn qualified(&mut self, rest: &[Token], mut length: usize) -> usize {
        while starts_with_scope(&rest[length..]) {
            length += 3;
        }
        let whole: String = rest[..length].iter().map(|it| self.names.text(it.text)).collect();
        let whole = if whole.starts_with("::std::") { &whole[2..] } else { &whole[..] };
        let inner = whole.strip_prefix("std::").unwrap_or(whole);
        let name = match inner.split_once("::") {
            // Each kind of stream has the same constants.
            Some(("ios" | "ios_base" | "istream" | "ostream", member)) => format!("ios::{member}"),
            None if is_library_type(inner) => inner.to_string(),
            _ => whole.to_string(),
        };
        self.push_name(&name, &rest[..length]);
        length
    }

    fn push_name(&mut self, name: &str, parts: &[Token]) {
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        let text = self.names.intern(name);
        self.out.push(Token { kind: Kind::Identifier, text, span, ..parts[0] });
    }
}

/// `::name`. The lexer is C's, so it gives two colons.
fn starts_with_scope(tokens: &[Token]) -> bool {
    matches!(
        tokens,
        [
            Token { kind: Kind::Colon, .. },
            Token { kind: Kind::Colon, spaced: false, .. },
            Token { kind: Kind::Identifier, .. },
            ..
        ]
    )
}

fn is_library_type(name: &str) -> bool {
    name.ends_with("_t")
        || library::lists("FILE tm va_list jmp_buf", name)
        || library::lists(library::TYPES, name)
}

/// The others can be overloaded only by member functions, if at all.
fn can_be_overloaded(kind: Kind) -> bool {
    (Kind::Plus..=Kind::ShrEq).contains(&kind) && kind != Kind::Eq
}
