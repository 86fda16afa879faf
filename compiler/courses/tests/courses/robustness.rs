//! No text makes a parser panic or run out of stack, and whatever loads can be printed and run.

use std::sync::LazyLock;

use hirc_courses::LANGUAGES;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::harness::*;
use crate::simple::FIGURE_10_1;

const TINYC: &str = "int main ( ) { int i ; i = readint ( \"?\" ) ; while ( i < 3 ) {
    if ( i && ! f ( i ) ) { break ; } else { print ( \"%d\" , - i ) ; } i = i + 1 ; } }
    int f ( int n ) { return n % 2 ; }";

const INFIX: &str = "a := 1 ; while not a > 3 do begin a := ( a + 1 ) * - 2 div 1 ; a end ;
    for i := 1 to 2 do if i then i else 0 ; for ( ; 0 ; ) ; repeat a until 1";

const NUIYAP: &str = r#"( const N "=" ( 1 "+" 2 ) ) ( struct S ( x N ) ( "-" 1 ) ) ( var v S "=" 'a' main )
    ( function f ( a ) ( var ( b 1 ) ) ( b "=" ( let ( ( c 1 ) ) ( "-" ( L a ) ) ) ) ( return ( L b ) ) )
    ( function main ( ) ( while ( ( not TRUE ) or ( ( L v ) "<" 9 ) ) ( asm :l 1 DROP ) )
    ( if FALSE else ( block ( ) ( call out ( call f 1 ) ) ) ) )"#;

/// A right program in each language, in the order of the table.
static SAMPLES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let sources = [TINYC, FIGURE_10_1, INFIX, NUIYAP];
    let pairs = LANGUAGES
        .chunks(2)
        .zip(sources)
        .map(|(pair, text)| [text.to_string(), listing(pair[0].name, text, pair[1].name, O0)]);
    pairs.flatten().collect()
});

fn survives(name: &str, text: &str) {
    let (program, errors) = try_load(name, text, O1);
    let Some(program) = program else { return assert!(!errors.is_empty()) };
    for kind in LANGUAGES.iter().flat_map(|language| language.listings) {
        program.listing(kind);
    }
    on_machine(&*program, "1 2", 1000);
    hirc_hir::verify(&program.lower()).unwrap();
}

proptest! {
    #![proptest_config(cases(128))]

    #[test]
    fn mutated_programs(edits in prop::collection::vec(any::<(Index, Index, u8)>(), 1..4)) {
        let odd = ["2147483647 ", "-2147483648 ", "\"", "'", "\\", "é", "/*", "\n", "\0", "\"\" "];
        for (language, sample) in LANGUAGES.iter().zip(&*SAMPLES) {
            let mut pieces: Vec<_> = sample.split_inclusive([' ', '\n']).collect();
            for (at, from, kind) in &edits {
                let at = at.index(pieces.len());
                match kind % 4 {
                    0 => pieces[at] = "",
                    1 => pieces[at] = *from.get(&pieces),
                    2 => pieces.insert(at, *from.get(&pieces)),
                    _ => pieces[at] = *from.get(&odd),
                }
            }
            survives(language.name, &pieces.concat());
        }
    }

    #[test]
    fn token_soup(picks in prop::collection::vec(any::<Index>(), 0..30), noise in "\\PC{0,20}") {
        for (language, sample) in LANGUAGES.iter().zip(&*SAMPLES) {
            let pieces: Vec<_> = sample.split_inclusive([' ', '\n']).collect();
            survives(language.name, &picks.iter().map(|at| *at.get(&pieces)).collect::<String>());
            survives(language.name, &noise);
        }
    }
}

#[test]
fn nesting_is_limited() {
    for (name, before, open, middle, close, after) in [
        ("infix", "", "(", "1", ")", ""),
        ("infix", "", "- ", "1", "", ""),
        ("infix", "", "not ", "1", "", ""),
        ("infix", "", "for i := 1 to 1 do ", "1", "", ""),
        ("simple", "main() { write(", "(", "1", ")", "); }"),
        ("simple", "main() ", "{", "", "}", ""),
        ("simple", "main() {", "if true then ", "return;", "", "}"),
        ("nuiyap", "(function main () (return ", "(1 \"+\" ", "1", ")", "))"),
        ("nuiyap", "(function main () ", "(if TRUE ", "", ")", ")"),
    ] {
        let text = |n| [before, &open.repeat(n), middle, &close.repeat(n), after].concat();
        run(name, &text(250), "");
        refuses(name, &[(&text(100_000), "1: nesting is limited to 256 levels")]);
    }
}

#[test]
fn pasted_punctuation_is_named() {
    for (language, sample) in LANGUAGES.iter().zip(&*SAMPLES) {
        load(language.name, &sample.replace(' ', "\u{a0}"), O1);
        let (_, errors) = try_load(language.name, &format!("{sample} \u{2013}"), O1);
        assert!(errors[0].contains('\u{2013}') && errors[0].contains("`-`"), "{errors:?}");
    }
}

#[test]
fn many_variables_and_labels_fall_back_to_memory() {
    let each = |line: fn(usize) -> String| (0..2000).map(line).collect::<String>();
    let text = each(|n| format!("var v{n}\n"))
        + &each(|n| format!("push 1\njz l{n}\npush {n}\npop v{n}\nl{n}:\n"))
        + "exit v7";
    let program = load("pcode", &text, O1);
    assert!(program.lower().to_string().contains("store"));
    assert_eq!(as_hir(&*program, ""), "<7>");
}
