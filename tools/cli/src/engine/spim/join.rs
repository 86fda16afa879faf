//! Joins sources into the one file that SPIM reads, keeping each one's private names apart.

use std::collections::{BTreeSet, HashMap};

use hirc_sim::Source;

use crate::engine::scan::{tokens, without_comment};
use crate::{Error, Result};

type Name<'a> = &'a [u8];

/// The names that one source defines.
#[derive(Default)]
struct Names<'a> {
    defined: BTreeSet<Name<'a>>,
    global: BTreeSet<Name<'a>>,
    has_handler: bool,
}

impl<'a> Names<'a> {
    fn of(source: &'a Source) -> Names<'a> {
        let mut names = Names::default();
        for line in source.lines() {
            let words: Vec<Name> = tokens(line).map(|token| &line[token]).collect();
            words.split(|word| *word == b";").for_each(|statement| names.note(statement));
        }
        names
    }

    fn note(&mut self, mut statement: &[Name<'a>]) {
        while let [label, b":", rest @ ..] = statement {
            self.defined.extend(Some(*label).filter(|label| !label[0].is_ascii_digit()));
            statement = rest;
        }
        match statement {
            [name, b"=", ..] | [b".lcomm", name, ..] => self.defined.extend([name]),
            [b".globl", names @ ..] => self.global.extend(names),
            [b".ktext", ..] => self.has_handler = true,
            _ => {}
        }
    }
}

pub struct Joined {
    pub text: Vec<u8>,
    /// For each source, how many lines come before it.
    pub lines_before: Vec<usize>,
    /// Whether the program handles its own exceptions.
    pub has_handler: bool,
}

pub fn join(sources: &[Source]) -> Result<Joined> {
    let names: Vec<Names> = sources.iter().map(Names::of).collect();
    // A name stays as it is in the file that shares it, or else in the first that has it.
    let mut owners: HashMap<Name, usize> = HashMap::new();
    for (file, names) in names.iter().enumerate() {
        for &name in &names.defined {
            let owner = owners.entry(name).or_insert(file);
            if names.global.contains(name) {
                *owner = file;
            }
        }
    }
    if !owners.contains_key(&b"main"[..]) {
        let name = sources.first().map_or("", |source| &source.name);
        return Err(Error::input(format!("{name} has no label `main`, where SPIM starts")));
    }

    let has_handler = names.iter().any(|names| names.has_handler);
    let mut joined = Joined { text: vec![], lines_before: vec![], has_handler };
    let mut lines = 0;
    for (file, (source, names)) in sources.iter().zip(&names).enumerate() {
        let clashing = names.defined.iter().filter(|&name| owners[name] != file);
        let renamed = clashing.map(|&name| (name, fresh_name(name, file, &owners))).collect();
        joined.lines_before.push(lines);
        for (line, number) in source.lines().zip(1..) {
            let code = without_comment(line);
            if !code.is_ascii() {
                let place = format!("{}:{number}", source.name);
                return Err(Error::input(format!("{place}: SPIM hangs on text that is not ASCII")));
            }
            append(&mut joined.text, code, &renamed);
            lines += 1;
        }
        append(&mut joined.text, b".text", &renamed);
        lines += 1;
    }
    Ok(joined)
}

fn fresh_name(name: Name, file: usize, taken: &HashMap<Name, usize>) -> Vec<u8> {
    let mut fresh = [name, format!(".file{}", file + 1).as_bytes()].concat();
    while taken.contains_key(&fresh[..]) {
        fresh.push(b'_');
    }
    fresh
}

fn append(text: &mut Vec<u8>, line: &[u8], renamed: &HashMap<Name, Vec<u8>>) {
    let mut copied = 0;
    for token in tokens(line) {
        if let Some(fresh) = renamed.get(&line[token.clone()]) {
            text.extend(line[copied..token.start].iter().chain(fresh));
            copied = token.end;
        }
    }
    text.extend(line[copied..].iter().chain(b"\n"));
}
