//! Whatever the input, the front end gives errors or HIR that verifies. It never panics.
//!
//! `PROPTEST_CASES` sets the number of cases.

mod common;

use proptest::prelude::*;
use proptest::sample::{Index, select};

const PROGRAMS: [&str; 8] = [
    include_str!("hir/arrays.c"),
    include_str!("hir/control.c"),
    include_str!("hir/library_calls.c"),
    include_str!("hir/memory.c"),
    include_str!("hir/numbers.c"),
    include_str!("hir/structures.c"),
    include_str!("hir/unusual.c"),
    include_str!("preprocess/macros.c"),
];

const WORDS: &str = "( ) [ ] { } ; , : ? . -> ... * & + - / % ! ~ << >> < == = += <<= && || ++ # ## \\ \n \" ' \
    0 1 -1 0x80000000 1LL 1.5 2.f 'a' \"s\" \"%d\" L\"w\" “ é x f main cin cout endl printf scanf exit \
    void char int long unsigned double bool const static extern typedef inline struct union enum \
    if else for while do switch case default break continue goto return sizeof typeof _Generic \
    __builtin_va_arg __attribute__((packed)) \n#define \n#if \n#else \n#endif defined __LINE__ _Pragma";

const CPP_PROGRAMS: [&str; 8] = [
    include_str!("../../../tests/programs/cpp/algorithms.cpp"),
    include_str!("../../../tests/programs/cpp/declarations.cpp"),
    include_str!("../../../tests/programs/cpp/heap.cpp"),
    include_str!("../../../tests/programs/cpp/input.cpp"),
    include_str!("../../../tests/programs/cpp/operators.cpp"),
    include_str!("../../../tests/programs/cpp/output.cpp"),
    include_str!("../../../tests/programs/cpp/overloading.cpp"),
    include_str!("../../../tests/programs/cpp/references.cpp"),
];

const CPP_WORDS: &str = ":: std:: new delete auto decltype using operator class nullptr and not {} [[ ]] \
    R\"( )\" 1'0 static_cast<int&> ostream cerr setw(1) fixed cin.get() swap max sort greater<int>()";

fn word() -> impl Strategy<Value = &'static str> {
    select(WORDS.split(' ').chain(CPP_WORDS.split(' ')).collect::<Vec<_>>())
}

/// Names, numbers, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c| !is_word(c)).unwrap_or(rest.len()).max(first.len_utf8());
        pieces.push(&rest[..length]);
        rest = &rest[length..];
    }
    pieces
}

/// Most edits put one of the program's own words for another, so that it still parses.
fn mutate(program: &str, edits: &[(u8, Index, Index, &str)]) -> String {
    let mut pieces = pieces(program);
    let words: Vec<usize> =
        (0..pieces.len()).filter(|&at| pieces[at].starts_with(char::is_alphanumeric)).collect();
    for &(kind, first, second, word) in edits {
        let anywhere = first.index(pieces.len());
        match kind {
            0 => pieces[anywhere] = "",
            1 => pieces[anywhere] = word,
            2 => pieces[*first.get(&words)] = word,
            _ => pieces[*first.get(&words)] = pieces[*second.get(&words)],
        }
    }
    pieces.concat()
}

fn survives(name: &str, text: &str) {
    let outcome = common::compile(&[(name, text.as_bytes())], &Default::default());
    assert!(outcome.program.is_some() || outcome.messages.contains("error"));
    let mut sources = hirc_source::Sources::default();
    let (file, mut diagnostics) = (sources.add(name, text), Default::default());
    let printed = hirc_c::preprocess(&mut sources, file, &Default::default(), &mut diagnostics);
    assert_eq!(printed.is_none(), diagnostics.has_errors());
    hirc_c::syntax::parse(&sources, file, &mut diagnostics, |_, _, _| ());
}

proptest! {
    #[test]
    fn mutated_programs(
        program in select(&PROGRAMS[..]),
        edits in prop::collection::vec((0..8_u8, any::<Index>(), any::<Index>(), word()), 1..4),
    ) {
        survives("a.c", &mutate(program, &edits));
    }

    #[test]
    fn mutated_cpp(
        program in select(&CPP_PROGRAMS[..]),
        edits in prop::collection::vec((0..8_u8, any::<Index>(), any::<Index>(), word()), 1..3),
    ) {
        survives("a.cpp", &mutate(program, &edits));
    }

    #[test]
    fn token_soup(words in prop::collection::vec(word(), 0..30), in_function: bool) {
        let soup = words.join(" ");
        let text = if in_function { format!("int f(int x) {{ {soup}; }}") } else { soup };
        survives("a.c", &text);
        survives("a.cpp", &text);
    }

    #[test]
    fn any_text(text in "[ -~\n\té“\u{10FF95}]{0,40}") {
        survives("a.c", &text);
        survives("a.cpp", &text);
    }
}
