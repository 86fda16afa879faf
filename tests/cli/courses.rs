//! The course languages, through the command.

use std::fs;
use std::path::Path;

use hirc::Engine;
use hirc_courses::LANGUAGES;

use crate::Folder;
use crate::common::installed;

/// Each test program's listing must do what the program does. Only the lines of errors differ.
#[test]
fn emitted_listings_run_on_every_engine() {
    let folder = Folder::with(&[]);
    for [source, listing] in LANGUAGES.as_chunks().0 {
        for entry in fs::read_dir(Path::new("tests/programs").join(source.name)).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap();
            let text = fs::read_to_string(&path).unwrap();
            match name.rsplit_once('.').unwrap() {
                (stem, "err") => {
                    folder.write(&format!("{stem}.err"), &text[text.find(' ').unwrap()..])
                }
                (_, "in" | "out" | "status") => folder.write(name, text),
                (stem, language) => {
                    let emit = format!("- -x {language} --emit {0} -o {stem}.{0}", listing.name);
                    folder.hirc_with_input(&emit, text).ok();
                }
            }
        }
    }
    let engines = if installed(Engine::Spim) { "vm,sim,spim" } else { "vm,sim" };
    let ran = folder.hirc(&format!("test . --on {engines} -O 0,2"));
    assert_eq!(ran.status, 0, "{ran:?}");
}

#[test]
fn the_courses_machine_counts_limits_and_traces() {
    let folder = Folder::with(&[("a.infix", "1 + 2")]);
    assert_eq!(folder.hirc("run a.infix --on vm --stats").ends(0, "instructions: 5\n"), "3\n");
    folder.hirc("run a.infix --on vm --max-steps 2").ends(124, "a.infix:1: stopped");
    folder.hirc("run a.infix --on vm --trace").ends(0, "[1 2]");
}
