//! Shrinks a failing program without giving it undefined behaviour.
//!
//! A generator brackets the parts that can go. A statement can be dropped, an expression can become
//! `1`, and either can give way to a part of its own kind inside it. What keeps a program defined,
//! such as the mask on an address, is not bracketed, and goes only with the part that needs it.

use std::ops::Range;

pub const STATEMENT: char = '⟦';
/// A statement whose inner statements are defined only inside it.
pub const SEALED: char = '⟪';
pub const EXPRESSION: char = '⟨';
pub const END: char = '⟧';

pub fn statement(text: &str) -> String {
    format!("{STATEMENT}{text}{END}")
}

pub fn expression(text: &str) -> String {
    format!("{EXPRESSION}{text}{END}")
}

/// The program's text.
pub fn without_brackets(marked: &str) -> String {
    marked.replace([STATEMENT, SEALED, EXPRESSION, END], "")
}

struct Part {
    kind: char,
    range: Range<usize>,
    parent: Option<usize>,
}

/// In the order of their starts.
fn parts(marked: &str) -> Vec<Part> {
    let (mut parts, mut open) = (Vec::<Part>::new(), None::<usize>);
    for (at, kind) in marked.match_indices([STATEMENT, SEALED, EXPRESSION, END]) {
        let kind = kind.chars().next().unwrap();
        if kind == END {
            let part = &mut parts[open.unwrap()];
            part.range.end = at + END.len_utf8();
            open = part.parent;
        } else {
            parts.push(Part { kind, range: at..at, parent: open });
            open = Some(parts.len() - 1);
        }
    }
    parts
}

/// The smaller programs that come of changing one part.
fn candidates(marked: &str, parts: &[Part], index: usize) -> Vec<String> {
    let part = &parts[index];
    let inner = parts.iter().filter(|inner| {
        inner.parent == Some(index) && (inner.kind == EXPRESSION) == (part.kind == EXPRESSION)
    });
    let inner: Vec<_> = inner.map(|inner| &marked[inner.range.clone()]).collect();
    let mut texts = vec![];
    match part.kind {
        EXPRESSION => texts.extend(["1"].iter().chain(&inner).map(|text| text.to_string())),
        STATEMENT if !inner.is_empty() => texts.extend([String::new(), inner.concat()]),
        _ => texts.push(String::new()),
    }
    let (before, after) = (&marked[..part.range.start], &marked[part.range.end..]);
    texts.iter().map(|text| format!("{before}{text}{after}")).collect()
}

/// Simplifies until no single change leaves a program that `fails`.
pub fn reduce(marked: &str, mut fails: impl FnMut(&str) -> bool) -> String {
    let mut best = marked.to_owned();
    // Statements go first, since each takes many expressions with it.
    for with_expressions in [false, true] {
        loop {
            let length = best.len();
            let (mut index, mut all) = (0, parts(&best));
            while index < all.len() {
                let wanted = with_expressions || all[index].kind != EXPRESSION;
                let tries = if wanted { candidates(&best, &all, index) } else { vec![] };
                match tries.into_iter().find(|text| fails(&without_brackets(text))) {
                    Some(smaller) => (all, best) = (parts(&smaller), smaller),
                    None => index += 1,
                }
            }
            if best.len() == length {
                break;
            }
        }
    }
    without_brackets(&best)
}

#[test]
fn keeps_only_what_the_failure_needs() {
    let program = "⟦a;⟧⟦if ⟨x⟧ {⟦b = ⟨⟨bad⟧ + ⟨2⟧⟧;⟧⟦c;⟧}⟧⟪for ⟨n⟧ {⟦d;⟧⟦worse;⟧}⟧";
    let reduced = reduce(program, |text| text.contains("bad") && text.contains("worse"));
    assert_eq!(reduced, "b = bad;for 1 {worse;}");
}
