//! Splits one line of assembly into tokens.

use std::borrow::Cow;
use std::ops::{Index, Range};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Flavor, Parsed, Problem, literal};
use crate::Location;
use crate::isa::{Bank, register};

/// Some bytes of one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub file: u32,
    pub line: u32,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn location(self) -> Location {
        Location { file: self.file as usize, line: self.line }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// From here to the end of `last`, unless a macro brought the two together from different places.
    pub fn to(self, last: Self) -> Self {
        if self.location() == last.location() {
            Self { end: self.end.max(last.end), ..self }
        } else {
            self
        }
    }
}

/// An interned identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32);

#[derive(Default)]
pub struct Names {
    texts: Vec<Rc<str>>,
    index: FxHashMap<Rc<str>, Name>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        self.find(text).unwrap_or_else(|| {
            let (name, text) = (Name(self.texts.len() as u32), Rc::<str>::from(text));
            self.texts.push(text.clone());
            self.index.insert(text, name);
            name
        })
    }

    pub fn find(&self, text: &str) -> Option<Name> {
        self.index.get(text).copied()
    }

    /// The name in lower case: mnemonics and directives may be written in either.
    pub fn lower_case(&self, name: Name) -> Rc<str> {
        let text = &self.texts[name.0 as usize];
        if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
            text.to_ascii_lowercase().into()
        } else {
            text.clone()
        }
    }
}

impl Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.texts[name.0 as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A label, mnemonic or directive.
    Name(Name),
    /// `%name`: a macro's parameter, or an operator such as `%hi`.
    Percent(Name),
    Register(Bank, u8),
    Integer(i64),
    Real(f64),
    /// The span holds the text, quotes included.
    String,
    /// `1b` or `1f`.
    Numbered {
        number: i64,
        forward: bool,
    },
    /// Any other mark. `<<` and `>>` are `<` and `>`.
    Mark(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether white space comes before it.
    pub spaced: bool,
}

/// Replaces `tokens` with those of `text[line]`. After an error it holds those that came before.
pub fn tokenize(
    text: &[u8],
    line: Range<usize>,
    location: Location,
    flavor: Flavor,
    names: &mut Names,
    tokens: &mut Vec<Token>,
) -> Parsed<()> {
    tokens.clear();
    let mut start = line.start;
    loop {
        let blank = blank_length(&text[start..line.end]);
        start += blank;
        let rest = &text[start..line.end];
        if matches!(rest.first(), None | Some(b'#')) {
            return Ok(());
        }
        let (length, kind) = token(rest, flavor, names);
        let span =
            Span { file: location.file as u32, line: location.line, start, end: start + length };
        let kind = kind.map_err(|(message, help)| Problem { span, message, help })?;
        tokens.push(Token { kind, span, spaced: blank > 0 });
        start += length;
    }
}

/// White space includes a byte-order mark and the no-break space of text copied from a web page, in
/// UTF-8 or Latin-1.
fn blank_length(text: &[u8]) -> usize {
    let mut rest = text;
    while let [b' ' | b'\t' | 0x0b | 0x0c | 0xa0, after @ ..]
    | [0xc2, 0xa0, after @ ..]
    | [0xef, 0xbb, 0xbf, after @ ..] = rest
    {
        rest = after;
    }
    text.len() - rest.len()
}

/// A message and its help.
type Complaint = (String, Option<String>);

/// The length and meaning of the token that `text` starts with.
fn token(text: &[u8], flavor: Flavor, names: &mut Names) -> (usize, Result<Kind, Complaint>) {
    let plain = |message: String| (message, None);
    let name = word(text);
    match *text {
        // `.5` is a number, and `.4byte` is not.
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]
            if text[0] != b'.' || spelling(number(text)).parse::<f64>().is_ok() =>
        {
            let digits = number(text);
            (digits.len(), literal::number(&spelling(digits), flavor).map_err(plain))
        }
        [b'%', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let name = word(&text[1..]);
            (1 + name.len(), Ok(Kind::Percent(names.intern(&spelling(name)))))
        }
        _ if !name.is_empty() => {
            let spelt = spelling(name);
            let register = spelt.strip_prefix('$').and_then(named_register);
            (name.len(), Ok(register.unwrap_or_else(|| Kind::Name(names.intern(&spelt)))))
        }
        [b'"', ..] => match literal::quoted_length(text) {
            Some(length) => (length, Ok(Kind::String)),
            // MARS takes the last character of the line for the quote.
            None if flavor == Flavor::Mars && text.len() > 1 => (text.len(), Ok(Kind::String)),
            None => (text.len(), Err(plain("this string has no closing quote".to_owned()))),
        },
        [b'\'', ..] => {
            let length = literal::quoted_length(text).unwrap_or(1);
            (length, literal::character(&text[..length]).map(Kind::Integer).map_err(plain))
        }
        [mark @ (b'<' | b'>'), second, ..] if mark == second => (2, Ok(Kind::Mark(mark))),
        [mark, ..] if b",:;()+-*/%&|^~=@".contains(&mark) => (1, Ok(Kind::Mark(mark))),
        _ => {
            let character = first_character(text);
            (character.map_or(1, char::len_utf8), Err(stray(character, text[0])))
        }
    }
}

fn named_register(name: &str) -> Option<Kind> {
    let integer = register::integer(name).map(|number| Kind::Register(Bank::Integer, number));
    integer
        .or_else(|| register::float(name).map(|number| Kind::Register(Bank::Single, number)))
        .or_else(|| register::flag(name).map(|number| Kind::Register(Bank::Flag, number)))
}

/// As in MARS, a name may have letters of any alphabet. Full-width ones are taken for a slip.
fn word(text: &[u8]) -> &[u8] {
    let is_part = |c: &char| {
        c.is_alphanumeric() && !('\u{ff00}'..='\u{ffef}').contains(c) || "_.$".contains(*c)
    };
    let mut length = 0;
    while let Some(&byte) = text.get(length) {
        match first_character(&text[length..]) {
            Some(next) if is_part(&next) => length += next.len_utf8(),
            None if char::from(byte).is_alphabetic() => length += 1,
            _ => break,
        }
    }
    &text[..length]
}

/// A word that is not UTF-8 is read as Latin-1, which MARS on Windows saves.
pub fn spelling(word: &[u8]) -> Cow<'_, str> {
    str::from_utf8(word)
        .map_or_else(|_| word.iter().copied().map(char::from).collect(), Cow::Borrowed)
}

fn first_character(text: &[u8]) -> Option<char> {
    match *text.first()? {
        ascii @ ..0x80 => Some(ascii.into()),
        _ => text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next(),
    }
}

/// A word, which goes on past the sign of an exponent.
fn number(text: &[u8]) -> &[u8] {
    let first = word(text);
    let is_decimal = !first.iter().any(|byte| b"xX".contains(byte));
    match text[first.len()..] {
        [b'+' | b'-', b'0'..=b'9', ..] if is_decimal && matches!(first, [.., b'e' | b'E']) => {
            let length = first.len() + 1 + word(&text[first.len() + 1..]).len();
            &text[..length]
        }
        _ => first,
    }
}

fn stray(character: Option<char>, byte: u8) -> Complaint {
    let Some(character) = character.filter(|character| !character.is_control()) else {
        return (format!("unexpected byte {byte:#04x}"), Some("is this a text file?".to_owned()));
    };
    let plain = match character {
        '\u{2018}' | '\u{2019}' | '\u{b4}' | '`' => Some('\''),
        '\u{201c}' | '\u{201d}' | '\u{201e}' => Some('"'),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '\u{3001}' => Some(','),
        // The full-width forms are ASCII again, at a fixed distance.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(character as u32 - 0xfee0),
        _ => None,
    };
    let code =
        if character.is_ascii() { String::new() } else { format!(" (U+{:04X})", character as u32) };
    (
        format!("unexpected character `{character}`{code}"),
        plain.map(|plain| format!("replace it with `{plain}`")),
    )
}
