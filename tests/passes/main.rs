//! Text-in, text-out tests of the optimiser's passes.
//!
//! `PASS.c` or `PASS_CASE.c` tests that pass. Its first line lists the other passes to run, where `tidy`
//! stands for the four that clean up. `NAME.ssa` holds the SSA form without the pass and with it.
//! `UPDATE_GOLDENFILES=1` rewrites those files.

use std::io::Write;
use std::path::{Path, PathBuf};

use hirc_opt::{Level, Options};
use hirc_source::{Diagnostics, Sources};

const TIDY: &str = "simplify branches numbering dead-code";

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/passes")
}

/// Each case's name and text.
fn cases() -> Vec<(String, String)> {
    let paths = std::fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    let name = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_string();
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "c"))
        .map(|path| (name(&path), std::fs::read_to_string(&path).unwrap()))
        .collect()
}

fn pass_of(case: &str) -> &str {
    case.split('_').next().unwrap()
}

fn ssa(text: &str, passes: &[&str]) -> String {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("case.c", text);
    let program = hirc_c::compile(&mut sources, &[file], &Default::default(), &mut diagnostics);
    let off = hirc_opt::passes().into_iter().filter(|pass| !passes.contains(pass));
    let options = Options {
        level: Level::O2,
        checks: !passes.contains(&"--no-checks"),
        disabled: off.map(String::from).collect(),
        verify: true,
        ..Options::default()
    };
    let program = program.unwrap_or_else(|| panic!("{diagnostics:?}"));
    let mut module = hirc_opt::optimise(&program, &options).module;
    // The library's code is not what a case is about.
    module.functions.values_mut().filter(|f| f.policy.is_hidden).for_each(|f| f.blocks.clear());
    module.to_string()
}

#[test]
fn each_pass_gives_its_golden_text() {
    let mut mint = goldenfile::Mint::new(folder());
    for (name, text) in cases() {
        let others = text.lines().next().unwrap().strip_prefix("// with:").unwrap();
        let others = others.replace("tidy", TIDY);
        let mut passes: Vec<&str> = others.split_whitespace().collect();
        let before = ssa(&text, &passes);
        passes.push(pass_of(&name));
        let after = ssa(&text, &passes);
        let mut golden = mint.new_goldenfile(format!("{name}.ssa")).unwrap();
        // A case named `..._not` shows what the pass must leave alone.
        assert_eq!(before == after, name.ends_with("_not") || pass_of(&name) == "ssa", "{name}");
        if before != after {
            write!(golden, "; before\n{before}\n; after\n").unwrap();
        }
        write!(golden, "{after}").unwrap();
    }
}

#[test]
fn every_pass_has_a_case() {
    let cases = cases();
    for pass in hirc_opt::passes() {
        assert!(cases.iter().any(|(name, _)| pass_of(name) == pass), "no case tests `{pass}`");
    }
}
