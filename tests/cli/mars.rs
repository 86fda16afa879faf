//! `hirc mars` against the real MARS, over the command lines in `tests/mars/commands.txt`.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Folder, Ran};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mars");
/// A longer dump is given by its first lines and its length.
const MAX_DUMP_LINES: usize = 64;

fn copy_into(folder: &Folder, part: &str) {
    for entry in fs::read_dir(Path::new(CASES).join(part)).unwrap().map(Result::unwrap) {
        if let Ok(bytes) = fs::read(entry.path()) {
            folder.write(&format!("{part}{}", entry.file_name().display()), bytes);
        }
    }
}

/// All that one command line prints and dumps, and its status.
fn transcript(line: &str, mut command: Command) -> String {
    let folder = Folder::with(&[]);
    ["", "project/"].into_iter().for_each(|part| copy_into(&folder, part));
    let (arguments, input) = line.split_once(" < ").unwrap_or((line, ""));
    command.args(arguments.split(' ')).current_dir(folder.path(""));
    let Ran { status, output, error } = Ran::of(command, input.replace('|', "\n") + "\n");
    // Of a failure of Java's, only the class is copied.
    let error = match error.starts_with("Exception in thread") {
        true => error.split([':', '\n']).next().unwrap(),
        false => &error,
    };
    let mut text = format!("$ {line}\n{output}[error]\n{error}[status {status}]\n");
    for name in arguments.split(' ').filter(|word| word.ends_with(".dump")) {
        let Ok(bytes) = fs::read(folder.path(name)) else { continue };
        writeln!(text, "[{name}, {} bytes]", bytes.len()).unwrap();
        match str::from_utf8(&bytes).ok().filter(|dump| !dump.contains('\0')) {
            Some(dump) => text.extend(dump.split_inclusive('\n').take(MAX_DUMP_LINES)),
            None => writeln!(text, "{:02x?}", &bytes[..bytes.len().min(MAX_DUMP_LINES)]).unwrap(),
        }
    }
    if cfg!(windows) {
        // MARS names files as the system does.
        let folder = format!("{}\\", folder.0.path().display());
        return text.replace(&folder, "FOLDER/").replace("project\\", "project/") + "\n";
    }
    text.replace(folder.0.path().canonicalize().unwrap().to_str().unwrap(), "FOLDER") + "\n"
}

fn transcripts(command: impl Fn() -> Command) -> String {
    let table = fs::read_to_string(Path::new(CASES).join("commands.txt")).unwrap();
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| transcript(line, command())).collect()
}

#[test]
fn hirc_prints_what_mars_printed() {
    let ours = transcripts(|| Folder::with(&[]).command("mars"));
    let expected = fs::read_to_string(Path::new(CASES).join("expected.txt")).unwrap();
    let cases = |text: &str| text.split("\n$ ").map(String::from).collect::<Vec<_>>();
    let pairs = cases(&ours).into_iter().zip(cases(&expected));
    let wrong = pairs.filter(|(ours, theirs)| ours != theirs);
    let wrong: Vec<_> =
        wrong.map(|(ours, theirs)| format!("hirc: {ours}\nMARS: {theirs}")).collect();
    assert!(ours == expected, "{}", wrong.join("\n"));
}

/// Only the real MARS writes the expected text, under `UPDATE_GOLDENFILES=1`.
#[test]
fn mars_still_prints_that() {
    let Some(jar) = std::env::var_os("MARS_JAR") else {
        return eprintln!("skipped: MARS_JAR is not set");
    };
    let java = || {
        let mut java = Command::new("java");
        java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar"]).arg(&jar);
        java
    };
    if !transcript("ic", java()).contains("MARS 4.6") {
        return eprintln!("skipped: the expected text is that of MARS 4.6");
    }
    let real = transcripts(java);
    let mut mint = goldenfile::Mint::new(CASES);
    fs::write(mint.new_goldenpath("expected.txt").unwrap(), real).unwrap();
}

#[test]
fn the_last_release_can_be_chosen() {
    let folder = Folder::with(&[("a.s", "syscall")]);
    let mut command = folder.command("mars a a.s dump .text HexText a.dump");
    command.env("HIRC_MARS", "4.5");
    assert!(Ran::of(command, "").ok().starts_with("MARS 4.5  Copyright"));
    assert_eq!(folder.read("a.dump"), "0000000c\n");
}
