//! Reads MARS's command line. A word is tried as an option, a register, a file, a count of steps and a
//! range of addresses, in that order.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use hirc_sim::mars::{self, Switches};
use hirc_sim::{MemoryLayout, Register, Rules};

use super::display::Format;
use super::dump::Dump;

/// Addresses as MARS has them: signed, so that the kernel's come before the user's.
pub type Addresses = RangeInclusive<i32>;

#[derive(Default)]
pub struct Request {
    /// What to say about the words that are wrong.
    pub complaints: Vec<String>,
    /// Whether to go on in spite of them.
    pub is_valid: bool,
    pub files: Vec<PathBuf>,
    pub is_project: bool,
    pub delay_slots: bool,
    pub rules: Rules,
    pub switches: Switches,
    pub runs: bool,
    /// No limit unless it is positive.
    pub max_steps: i32,
    pub arguments: Vec<String>,
    /// The exit statuses for an error in assembly, and for one in the run.
    pub assembly_status: u8,
    pub fault_status: u8,
    pub counts: bool,
    pub format: Format,
    pub is_brief: bool,
    pub registers: Vec<(String, Register)>,
    pub ranges: Vec<Addresses>,
    pub dumps: Vec<Dump>,
}

impl Request {
    /// The error is for what MARS has no message of its own for.
    pub fn parse(mut words: &[String]) -> Result<Request, &'static str> {
        let mut request =
            Request { is_valid: true, runs: true, max_steps: -1, ..Request::default() };
        while let [word, rest @ ..] = words {
            words = rest;
            match (&*word.to_lowercase(), rest) {
                ("pa", _) => request.arguments = std::mem::take(&mut words).to_vec(),
                ("dump", [part, format, file, rest @ ..]) => {
                    request.dumps.push(Dump {
                        part: part.clone(),
                        format: format.clone(),
                        file: file.clone(),
                    });
                    words = rest;
                }
                ("dump", _) => request
                    .refuse("Dump command line argument requires a segment, format and file name."),
                ("mc", [name, rest @ ..]) => {
                    request.choose_layout(name);
                    words = rest;
                }
                ("mc", []) => return Err("`mc` needs the name of a memory configuration"),
                ("d" | "ad" | "da", _) => {
                    return Err("`d`, which traces MARS's own workings, is not supported");
                }
                ("me" | "nc", _) => {}
                ("a", _) => request.runs = false,
                ("p", _) => request.is_project = true,
                ("dec", _) => request.format = Format::Decimal,
                ("hex", _) => request.format = Format::Hexadecimal,
                ("ascii", _) => request.format = Format::Ascii,
                ("b", _) => request.is_brief = true,
                ("db", _) => request.delay_slots = true,
                ("np" | "ne", _) => request.switches.basic_only = true,
                ("we", _) => request.switches.warnings_are_errors = true,
                ("sm", _) => request.switches.start_at_main = true,
                ("smc", _) => request.rules.self_modifying = true,
                ("ic", _) => request.counts = true,
                (lower, _) => request.operand(word, lower),
            }
        }
        Ok(request)
    }

    fn refuse(&mut self, complaint: impl Into<String>) {
        self.complaints.push(complaint.into());
        self.is_valid = false;
    }

    fn choose_layout(&mut self, name: &str) {
        self.rules.layout = match name {
            "Default" => MemoryLayout::Default,
            "CompactDataAtZero" => MemoryLayout::DataAtZero,
            "CompactTextAtZero" => MemoryLayout::TextAtZero,
            _ => return self.refuse(format!("Invalid memory configuration: {name}")),
        };
    }

    /// A word that is no plain option.
    fn operand(&mut self, word: &str, lower: &str) {
        let status = |prefix| Some(mars::decode(lower.strip_prefix(prefix)?)? as u8);
        let name = if word.starts_with('$') { word.to_owned() } else { format!("${word}") };
        if let Some(status) = status("ae") {
            self.assembly_status = status;
        } else if let Some(status) = status("se") {
            self.fault_status = status;
        } else if let Some(register) = mars::register(&name) {
            self.registers.push((name, register));
        } else if word.starts_with('$') {
            self.complaints.push(format!("Invalid Register Name: {word}"));
        } else if Path::new(word).exists() {
            self.files.push(word.into());
        } else if let Some(steps) = mars::decode(word) {
            self.max_steps = steps;
        } else if let Some(range) = addresses(word) {
            self.ranges.push(range);
        } else if ends_of(word).is_some() {
            self.refuse(format!("Invalid/unaligned address or invalid range: {word}"));
        } else {
            self.refuse(format!("Invalid Command Argument: {word}"));
        }
    }
}

fn ends_of(word: &str) -> Option<(&str, &str)> {
    word.split_once('-').filter(|(first, last)| !first.is_empty() && !last.is_empty())
}

/// `M-N`: the addresses of a first and a last word.
pub fn addresses(word: &str) -> Option<Addresses> {
    let (first, last) = ends_of(word)?;
    let (first, last) = (mars::integer(first)?, mars::integer(last)?);
    (first <= last && first % 4 == 0 && last % 4 == 0).then_some(first..=last)
}
