//! The editor's help. The names and their operands are the simulator's own; the meanings are in the
//! text files beside this one.

use std::collections::BTreeMap;

use hirc_build::Language;
use hirc_sim::{Register, Term, TermKind};
use serde::Serialize;

const INSTRUCTIONS: &str = include_str!("instructions.txt");
const DIRECTIVES: &str = include_str!("directives.txt");
const REGISTERS: &str = include_str!("registers.txt");
const CALLS: &str = include_str!("calls.txt");

const REMARK: &str = "Describes the code for other tools, and changes nothing here.";

#[derive(Serialize)]
pub struct Reference {
    entries: Vec<Entry>,
    /// The language of each extension.
    languages: BTreeMap<&'static str, &'static str>,
}

#[derive(Serialize)]
struct Entry {
    kind: &'static str,
    name: String,
    forms: Vec<String>,
    meaning: String,
}

pub fn reference() -> Reference {
    let extensions = |language: Language| {
        language.extensions().iter().map(move |&extension| (extension, language.name()))
    };
    Reference { entries: entries(), languages: Language::all().flat_map(extensions).collect() }
}

/// What follows the names on the line that has `name` among them.
fn look_up(table: &'static str, name: &str) -> &'static str {
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    let mut rows = lines.filter_map(|line| line.split_once(" | "));
    rows.find(|(names, _)| names.split(' ').any(|known| known == name)).map_or("", |row| row.1)
}

fn entries() -> Vec<Entry> {
    let entry = |Term { kind, name, mut operands }| {
        let (kind, meaning) = match kind {
            TermKind::Instruction => ("instruction", look_up(INSTRUCTIONS, &name)),
            TermKind::Pseudo => ("pseudo", look_up(INSTRUCTIONS, &name)),
            TermKind::SystemCall => ("call", look_up(CALLS, &name)),
            TermKind::Remark => ("remark", REMARK),
            TermKind::Directive => {
                let (example, meaning) = look_up(DIRECTIVES, &name).split_once("| ").unzip();
                operands.extend(example.map(String::from));
                ("directive", meaning.unwrap_or_default())
            }
        };
        let forms = operands.iter().map(|operands| format!("{name} {operands}").trim_end().into());
        Entry { kind, forms: forms.collect(), name, meaning: meaning.into() }
    };
    hirc_sim::vocabulary()
        .into_iter()
        .map(entry)
        .chain(Register::all().flat_map(register))
        .collect()
}

/// An integer register has an entry under its number too.
fn register(register: Register) -> Vec<Entry> {
    let name = register.to_string();
    let meaning = look_up(REGISTERS, &name);
    let entry = |name, meaning| Entry { kind: "register", name, forms: Vec::new(), meaning };
    match register {
        Register::Integer(number) if !meaning.is_empty() => vec![
            entry(format!("${number}"), format!("`{name}`. {meaning}")),
            entry(name, format!("{meaning} It is register {number}.")),
        ],
        _ => vec![entry(name, meaning.into())],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_that_the_simulator_knows_has_a_meaning() {
        let entries = entries().into_iter();
        let bare: Vec<_> = entries.filter(|it| it.meaning.is_empty()).map(|it| it.name).collect();
        assert!(bare.is_empty(), "describe these in tools/web/src/reference: {bare:?}");
    }

    #[test]
    fn nothing_is_described_that_the_simulator_lacks() {
        let (entries, tables) = (entries(), [INSTRUCTIONS, DIRECTIVES, REGISTERS, CALLS].concat());
        let lines = tables.lines().filter(|line| !line.starts_with('#'));
        let names = lines.filter_map(|line| line.split_once(" |")).flat_map(|row| row.0.split(' '));
        let unknown: Vec<_> =
            names.filter(|&name| entries.iter().all(|it| it.name != name)).collect();
        assert!(unknown.is_empty(), "{unknown:?}");
    }
}
