//! What `scripts/fuzz.py` runs: each parser and the simulator, on any bytes.
//!
//! With `--cfg fuzzing` this is a libFuzzer program, and `HIRC_FUZZ` names its target. Otherwise it
//! tries one input: `cargo run --example fuzz TARGET FILE`.

#![cfg_attr(fuzzing, no_main)]

mod bundled;
mod debugger;
#[path = "../../tools/cli/src/grade/export.rs"]
mod export;
mod programs;

use std::io::Read;

use hirc::Language;
use hirc_sim::Dialect;
use hirc_source::{Charset, CleanInput, Sources};

fn target(name: &str, bytes: &[u8]) {
    match (name, Language::named(name)) {
        (_, Some(language)) => programs::file(language, false, bytes),
        ("cpp", _) => programs::file(Language::C, true, bytes),
        ("check", _) => bundled::checked(bytes),
        ("mars", _) => bundled::strict(Dialect::Mars, bytes),
        ("spim", _) => bundled::strict(Dialect::Spim, bytes),
        ("toml", _) => bundled::case(bytes),
        ("export", _) => exported(bytes),
        ("machine", _) => programs::machine_code(bytes),
        ("debugger", _) => debugger::commands(bytes),
        ("text", _) => text(bytes),
        _ => panic!("there is no target `{name}`"),
    }
}

/// Bad input is the user's error, and never hirc's.
fn expect_refusal(message: &str) {
    assert!(message.contains("error") && !message.contains("a fault in hirc"), "{message}");
}

/// Reads the bytes as Gradescope's list of students, and each line as the name of an exported file.
fn exported(bytes: &[u8]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(export::ROSTER), bytes).unwrap();
    assert!(export::roster(folder.path()).values().all(|group| !group.is_empty()));
    for name in String::from_utf8_lossy(bytes).lines() {
        export::is_submission_folder(name);
        let Some(file) = export::Exported::named(name) else { continue };
        assert!(name.starts_with(&file.student.name) && name.ends_with(file.original));
        assert!(file.without_repeat().is_none_or(|short| short.len() < file.original.len()));
    }
}

/// Decodes the bytes as a source file in several encodings, and as a program's input.
fn text(bytes: &[u8]) {
    assert_eq!(hirc_source::bytes_from_text(&hirc_source::text_from_bytes(bytes)), bytes);
    for charset in ["", "shift_jis", "gbk", "windows-1251", "utf-16le"] {
        let provider = std::sync::Arc::new(hirc_source::Memory::default());
        let mut sources = Sources::new(provider, charset.parse::<Charset>().ok());
        let Ok(id) = sources.add_bytes("fuzz", bytes) else { continue };
        let file = sources.file(id);
        let lines = (1..).map_while(|number| file.line(number));
        assert!(lines.map(str::len).sum::<usize>() <= file.text().len());
    }
    // Input arrives in pieces of any size, which must not change it.
    let clean = |input: &mut dyn Read| {
        let mut cleaned = vec![];
        CleanInput::new(input).read_to_end(&mut cleaned).map(|_| cleaned).unwrap()
    };
    let (first, rest) = bytes.split_at(bytes.len() / 2);
    assert_eq!(clean(&mut first.chain(rest)), clean(&mut &*bytes));
}

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    target(&std::env::var("HIRC_FUZZ").expect("HIRC_FUZZ should name a target"), bytes)
});

#[cfg(not(fuzzing))]
fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, name, path] = &arguments[..] else { panic!("give a target and a file") };
    target(name, &std::fs::read(path).unwrap());
}

/// `findings/TARGET` holds the inputs that once broke each target.
#[test]
fn findings_stay_mended() {
    let list = |folder: &std::path::Path| folder.read_dir().unwrap().map(|entry| entry.unwrap());
    let mut count = 0;
    for folder in list("tests/fuzz/findings".as_ref()) {
        for finding in list(&folder.path()) {
            println!("{}", finding.path().display());
            target(folder.file_name().to_str().unwrap(), &std::fs::read(finding.path()).unwrap());
            count += 1;
        }
    }
    assert!(count > 0);
}
