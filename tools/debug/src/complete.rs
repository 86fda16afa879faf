//! The words that the Tab key offers.

use std::collections::BTreeSet;

use hirc_sim::Register;

use crate::debugger::Debugger;
use crate::parse::{COMMANDS, TOPICS, find_command, split_word};

pub struct Completions {
    locations: BTreeSet<String>,
    values: BTreeSet<String>,
}

impl Completions {
    pub fn new(debugger: &Debugger) -> Self {
        let (map, linked) = (debugger.map(), &debugger.map().linked);
        let files = map.files.iter().map(|file| format!("{}:", file.name));
        let locations = map.code_names().map(String::from).chain(files).collect();
        let declared = linked
            .build
            .hir
            .iter()
            .flat_map(|hir| &hir.debug.variables)
            .map(|variable| variable.name.clone());
        let written = linked.program.symbols().iter().filter(|symbol| {
            linked.listing.is_none() || symbol.file != linked.build.assembly.len()
        });
        let registers = Register::all().map(|register| register.to_string());
        Self {
            locations,
            values: declared
                .chain(written.map(|symbol| symbol.name.clone()))
                .chain(registers)
                .collect(),
        }
    }

    /// Where the last word of `line` starts, and what it could become.
    pub fn complete(&self, line: &str) -> (usize, Vec<String>) {
        let (first, _) = split_word(line.trim_start());
        let is_first = line.trim_start() == first;
        let head = line.trim_end_matches(|c: char| {
            c.is_alphanumeric() || "_$.".contains(c) || is_first && c == '-'
        });
        let commands = || COMMANDS.iter().map(|command| command.names[0]).collect();
        let candidates: Vec<&str> =
            match find_command(first).map(|command| (command.names[0], command.arguments)) {
                _ if is_first => commands(),
                Ok(("help", _)) => commands(),
                Ok(("info", _)) => TOPICS.iter().map(|&(name, _)| name).collect(),
                Ok((_, arguments)) if arguments.contains("LOCATION") && !line.contains(" if ") => {
                    self.locations.iter().map(String::as_str).collect()
                }
                _ => self.values.iter().map(String::as_str).collect(),
            };
        let word = &line[head.len()..];
        (
            head.len(),
            candidates
                .into_iter()
                .filter(|candidate| candidate.starts_with(word))
                .map(String::from)
                .collect(),
        )
    }
}
