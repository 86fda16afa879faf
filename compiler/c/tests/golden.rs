//! Each `.c` or `.cpp` file in the folders beside this one, against the text that it should give.
//!
//! `UPDATE_GOLDENFILES=1 cargo test -p hirc-c` rewrites those texts.

mod common;

use std::io::Write;
use std::path::Path;

use goldenfile::Mint;
use hirc_c::{Options, Warnings};
use hirc_source::{Diagnostics, Sources};

fn each_file(folder: &str, extension: &str, produce: impl Fn(&str, &[u8]) -> Vec<u8>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
    let mut mint = Mint::new(&folder);
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "c" || it == "cpp")).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let name = path.file_name().unwrap().to_str().unwrap();
        let text = produce(name, &std::fs::read(&path).unwrap());
        mint.new_goldenfile(Path::new(name).with_extension(extension))
            .unwrap()
            .write_all(&text)
            .unwrap();
    }
}

#[test]
fn diagnostics() {
    let options = Options { warnings: Warnings::All, ..Options::default() };
    each_file("diagnostics", "txt", |name, text| {
        common::compile(&[(name, text)], &options).messages.into()
    });
}

#[test]
fn hir() {
    each_file("hir", "hir", |name, text| {
        let outcome = common::compile(&[(name, text)], &Options::default());
        assert_eq!(outcome.messages, "");
        outcome.program.unwrap().to_string().into()
    });
}

#[test]
fn preprocess() {
    each_file("preprocess", "i", |name, text| {
        let mut sources = Sources::default();
        let file = sources.add_bytes(name, text).unwrap();
        hirc_c::preprocess(&mut sources, file, &Options::default(), &mut Diagnostics::default())
            .unwrap()
    });
}
