//! What a listing says of its lines agrees with their text.

use hirc_mips::{LineKind, Listing, Options, Part, Target};
use hirc_opt::Level;
use hirc_source::{Diagnostics, Sources};

/// `twice` calls itself, so it has a frame, and it returns in two places.
const PROGRAM: &str = r#"str "n = "
entry main, 0
func twice
funci 0, 1
    jneq %0_n, 0, ~0
    retf twice, 1
~0:
    sub &0, %0_n, 1
    arg &0, 0
    callf &0, twice, 1
    div &0, %0_n, &0
    retf twice, &0
efunc twice
func main
funci 1, 1
    write ?0
    read @0_n
    arg @0_n, 0
    callf &0, twice, 1
    write &0
efunc main
"#;

fn compile(level: Level, target: Target) -> Listing {
    let mut sources = Sources::default();
    let file = sources.add("twice.hir", PROGRAM);
    let program = hirc_hir::parse(&sources, file, &mut Diagnostics::default()).unwrap();
    let opt = hirc_opt::Options { level, ..Default::default() };
    hirc_build::compile(&program, &sources, &Options { opt, target, ..Default::default() })
}

fn every_listing() -> impl Iterator<Item = Listing> {
    let both = |level| [Target::Simulators, Target::Linux].map(|target| compile(level, target));
    [Level::O0, Level::O1, Level::O2].into_iter().flat_map(both)
}

#[test]
fn each_line_has_its_kind() {
    let kind = |line: &str| match line.trim_start().chars().next() {
        None => LineKind::Blank,
        Some('#') => LineKind::Comment,
        Some('.') => LineKind::Directive,
        Some(_) if line.starts_with(' ') => LineKind::Instruction,
        Some(_) => LineKind::Label,
    };
    for listing in every_listing() {
        assert_eq!(listing.kinds, listing.text.lines().map(kind).collect::<Vec<_>>());
    }
}

#[test]
fn each_instruction_of_a_function_is_in_one_part() {
    for listing in every_listing() {
        let is_instruction = |&line: &usize| listing.kinds[line] == LineKind::Instruction;
        for function in &listing.functions {
            let in_parts = function.parts.iter().flat_map(|(_, lines)| lines.clone());
            assert!(
                in_parts.filter(is_instruction).eq(function.lines.clone().filter(is_instruction))
            );
        }
    }
}

#[test]
fn the_prologue_and_epilogue_hold_what_makes_and_unmakes_the_frame() {
    let listing = compile(Level::O0, Target::Simulators);
    let lines: Vec<&str> = listing.text.lines().collect();
    let twice = listing.functions.iter().find(|function| function.name == "twice").unwrap();
    let mnemonics = |wanted: Part| {
        let parts = twice.parts.iter().filter(|(part, _)| *part == wanted);
        let all = parts.flat_map(|(_, lines)| lines.clone());
        let code = all.filter(|&line| listing.kinds[line] == LineKind::Instruction);
        code.filter_map(|line| lines[line].split_whitespace().next()).collect::<Vec<_>>()
    };
    // It saves `$ra` and the register that it moves `n` to.
    assert_eq!(mnemonics(Part::Prologue), ["addiu", "sw", "sw", "move"]);
    assert_eq!(mnemonics(Part::Epilogue), ["lw", "lw", "addiu", "jr"]);
}
