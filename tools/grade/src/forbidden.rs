//! What a course does not allow. Instructions are looked for in the text, and system calls as they
//! are made, since only then is their number known.

use hirc_build::Linked;
use hirc_run::Place;
use hirc_sim::Simulator;
use hirc_source::Diagnostic;

use crate::{Cause, Verdict};

/// The most uses that a verdict lists.
const MAX_LISTED: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Forbidden {
    /// Whether it is written, or a pseudo-instruction becomes it.
    Instruction(String),
    PseudoInstructions,
    SystemCall(u32),
}

/// Tells the student's own files, by name, from those that the course gave.
pub type IsOwn<'a> = &'a dyn Fn(&str) -> bool;

impl Forbidden {
    /// Reads `mul`, `pseudo`, or `syscall:9`.
    pub fn named(name: &str) -> Result<Forbidden, Diagnostic> {
        let name = name.trim().to_ascii_lowercase();
        let number = name.strip_prefix("syscall").map(|rest| rest.trim_start_matches([':', ' ']));
        let known = hirc_sim::mnemonics();
        match number.map(str::parse) {
            Some(Ok(number)) => Ok(Forbidden::SystemCall(number)),
            _ if name == "pseudo" => Ok(Forbidden::PseudoInstructions),
            _ if known.contains(&&*name) => Ok(Forbidden::Instruction(name)),
            _ => Err(Diagnostic::error(format!("unknown instruction `{name}`"))
                .help(
                    "name an instruction such as `mul`, or `pseudo`, or a call such as `syscall:9`",
                )
                .suggest(&name, known.into_iter().chain(["pseudo"]))),
        }
    }

    pub(crate) fn system_call(&self) -> Option<u32> {
        if let Forbidden::SystemCall(number) = self { Some(*number) } else { None }
    }
}

/// Looks through the assembly that the student wrote. What a compiler chose is not their doing.
pub fn check_text(rules: &[Forbidden], linked: &Linked, is_own: IsOwn) -> Result<(), Verdict> {
    if rules.is_empty() {
        return Ok(());
    }
    let files = linked.program.sources();
    let own: Vec<bool> = files.iter().map(|file| is_own(&file.name)).collect();
    let forbids = |name: &str| rules.contains(&Forbidden::Instruction(name.into()));
    let uses = linked.program.instructions().filter_map(|instruction| {
        let (at, real) = (instruction.location, &instruction.name);
        let what = match instruction.pseudo {
            _ if linked.origin(at).is_some() || !own[instruction.written_in] => return None,
            Some(pseudo) if forbids(pseudo) => format!("`{pseudo}` is forbidden"),
            Some(pseudo) if rules.contains(&Forbidden::PseudoInstructions) => {
                format!("`{pseudo}`, as written here, is a pseudo-instruction; those are forbidden")
            }
            Some(pseudo) if forbids(real) => {
                format!("`{pseudo}` becomes `{real}`, which is forbidden")
            }
            None if forbids(real) => format!("`{real}` is forbidden"),
            _ => return None,
        };
        Some(format!("{}: {what}", Place::new(&files[at.file].name, at.line)))
    });
    verdict(uses.collect())
}

/// A call that the C library makes is blamed on the line that called the library.
pub fn check_calls(simulator: &Simulator, linked: &Linked, is_own: IsOwn) -> Result<(), Verdict> {
    let uses = simulator.watched_calls().filter_map(|(number, sites)| {
        let (file, line) = sites.iter().find_map(|&pc| linked.user_line(pc))?;
        is_own(file)
            .then(|| format!("{}: system call {number} is forbidden", Place::new(file, line)))
    });
    verdict(uses.collect())
}

fn verdict(mut uses: Vec<String>) -> Result<(), Verdict> {
    uses.dedup();
    if uses.len() > MAX_LISTED {
        let more = uses.split_off(MAX_LISTED).len();
        uses.push(format!("and {more} more"));
    }
    if uses.is_empty() { Ok(()) } else { Err(Verdict::Failed(Cause::Forbidden, uses.join("\n"))) }
}
