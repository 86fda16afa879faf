//! What to write instead of something that MARS refuses.

use super::forms::{self, Form};
use super::token::{DIRECTIVES, Kind, Token};
use crate::asm::report::nearest;

/// Instructions of SPIM, mipsy and later processors, and their replacements.
const REPLACEMENTS: &[(&str, &str)] = &[
    ("li.s", "store the number with `.float`, and load it with `l.s`"),
    ("li.d", "store the number with `.double`, and load it with `l.d`"),
    ("bal", "write `jal`"),
    (
        "beql bnel blezl bgtzl bltzl bgezl beqzl bnezl bc1fl bc1tl",
        "write the branch without its last `l`",
    ),
    ("seb seh", "shift left with `sll`, and back with `sra`"),
    ("ext ins wsbh", "use shifts and masks"),
    ("rotr rotrv", "write `ror`"),
    ("sync ssnop ehb pref cache", "write `nop`"),
    ("rfe", "write `eret`"),
    ("push", "write `addiu $sp, $sp, -4`, and store with `sw` at `($sp)`"),
    ("pop", "load with `lw` from `($sp)`, and write `addiu $sp, $sp, 4`"),
    ("begin end", "save and restore `$fp` with `sw` and `lw`; a label needs a colon"),
];

/// For a word that is no token.
pub fn invalid(word: &str) -> &'static str {
    match word {
        _ if word.starts_with('\'') => {
            "put one character, or one of `\\n \\t \\r \\0`, between single quotes"
        }
        _ if word.contains(['+', '-']) => {
            "MARS takes a sign after `e` for an exponent's: put a space before it"
        }
        _ if word.contains('=') => "write `.eqv NAME value` for `NAME = value`",
        _ if word.contains(';') || word.starts_with("//") => {
            "write one statement on each line, and start a comment with `#`"
        }
        _ if word.starts_with('\u{feff}') => "save the file without a byte-order mark",
        _ if !word.is_ascii() => "retype it with plain ASCII characters and spaces",
        _ if word.contains(['*', '/', '<', '>', '&', '|', '^', '~', '%']) => {
            "MARS has no expressions: write the value"
        }
        _ if word.starts_with(|first: char| first.is_ascii_digit()) => {
            "write a number in decimal or after `0x`, and start a label with a letter"
        }
        _ => "a name has only letters, digits, `_`, `.` and `$`",
    }
}

/// For a statement that starts with `word`, which is no instruction.
pub fn operator(word: &str, operands: &[Token]) -> String {
    let listed = REPLACEMENTS.iter().find(|(names, _)| names.split(' ').any(|name| name == word));
    match (listed, operands.first().map(|next| next.kind), nearest(word, forms::names())) {
        (_, Some(Kind::Mark(b':')), _) => {
            "write one label on each line, and start it with a letter".into()
        }
        (Some((_, advice)), ..) => (*advice).into(),
        (.., Some(near)) => format!("did you mean `{near}`?"),
        _ => "a label needs a colon, and a macro must be defined before its use".into(),
    }
}

/// For operands that fit none of `forms`.
pub fn operands(word: &str, forms: &[Form]) -> String {
    let examples =
        forms.iter().map(|form| format!("`{}`", format!("{word} {}", form.example).trim_end()));
    format!("MARS takes only {}", examples.collect::<Vec<_>>().join(", "))
}

pub fn directive(word: &str) -> Option<String> {
    let known = match word {
        ".rdata" | ".sdata" | ".rodata" | ".bss" => ".data",
        ".string" | ".asciz" => ".asciiz",
        _ => nearest(word, DIRECTIVES.split(' '))?,
    };
    Some(format!("write `{known}`"))
}

pub fn undefined(name: &str, labels: &[String]) -> String {
    match nearest(name, labels.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "MARS needs every label to be defined, even where nothing runs".into(),
    }
}
