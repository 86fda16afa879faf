//! Errors and warnings, and the limits on what the assembler takes.

use std::io::Write;

use hirc_sim::{Options, Source, assemble};

use crate::support::data_file;

#[test]
fn every_mistake_is_reported_in_one_run() {
    let text = std::fs::read(data_file("mistakes.s")).unwrap();
    let error =
        assemble(&[Source::new("mistakes.s", text.clone())], &Options::default()).unwrap_err();
    let mut mint = goldenfile::Mint::new(data_file(""));
    let mut golden = mint.new_goldenfile("mistakes.err").unwrap();
    for diagnostic in &error.diagnostics {
        let marked = String::from_utf8_lossy(&text[diagnostic.range.clone()]);
        writeln!(
            golden,
            "{} {:?} [{marked}] {}",
            diagnostic.location.line, diagnostic.severity, diagnostic.message
        )
        .unwrap();
        diagnostic.help.iter().for_each(|help| writeln!(golden, "    {help}").unwrap());
    }
}

fn errors(texts: &[&str]) -> String {
    let include =
        |_: &str, name: &str| Ok(Source::new(name, ".include \"again\"\n.include \"again\""));
    let sources: Vec<_> =
        texts.iter().zip(["a.s", "b.s"]).map(|(text, name)| Source::new(name, *text)).collect();
    assemble(&sources, &Options { include: Some(&include), ..Options::default() })
        .unwrap_err()
        .to_string()
}

#[test]
fn linking_mistakes_name_the_other_file() {
    assert!(errors(&["jal f", "f: nop"]).contains("b.s defines it, but needs `.globl f`"));
    assert!(
        errors(&[".globl f\nf: nop", ".globl f\nf: nop"])
            .contains("the first definition is at a.s:2")
    );
}

#[test]
fn texts_past_a_limit_are_refused() {
    let doubling = |level| format!(".macro m{}\nm{level}\nm{level}\n.end_macro\n", level + 1);
    let macros = format!(".macro m0\n.end_macro\n{}m40", (0..40).map(doubling).collect::<String>());
    let equivalents: String =
        (0..40).map(|level| format!(".eqv e{} e{level} e{level}\n", level + 1)).collect();
    let cases = [
        (".macro m\nm\n.end_macro\nm", "nest 64 deep"),
        (".include \"again\"", "nest 64 deep"),
        (&macros, "4000000 tokens"),
        (&equivalents, "4000000 tokens"),
        (&format!("li $t0, {}", "(".repeat(100_000)), "256 terms"),
        (&format!("li $t0, {}1", "x+".repeat(100_000)), "256 terms"),
        (&format!(".macro m{}", " %a".repeat(65)), "64 parameters"),
        ("li $t0, LATER\nLATER = 0x100000005", "does not fit in 32 bits"),
        (".word 1:300000", "1 MiB of data"),
        (".data\n.space 4000000000", "does not fit"),
        (".word 0:5000000", "does not fit"),
        (".data\n.word 1:2000000000", "not in the range"),
        (&format!(".data\n{}", ".double 1:16000000\n".repeat(100)), "256 MiB"),
    ];
    for (text, words) in cases {
        assert!(errors(&[text]).contains(words), "{words}");
    }
    assert_eq!(errors(&[&"?\n".repeat(1000)]).lines().count(), 100);
}
