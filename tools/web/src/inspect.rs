//! Looks at the stopped program: its calls, its registers and its variables.

use hirc_debug::{Debugger, Format, Group, Style};
use hirc_sim::Register;
use serde::{Deserialize, Serialize};

use crate::session::Session;
use crate::source::Place;

/// The most calls that are listed. Endless recursion makes millions.
pub const MAX_FRAMES: usize = 100;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Radix {
    Decimal,
    Hex,
    Text,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Snapshot {
    ending: Option<Ending>,
    findings: Vec<Finding>,
    cost: u64,
    counts: Vec<(String, u64)>,
    frames: Vec<Frame>,
    depth: usize,
    selected: usize,
    pc: u32,
    listing_line: Option<u32>,
    registers: Vec<RegisterValue>,
    labels: Vec<String>,
}

#[derive(Serialize)]
struct Ending {
    status: u8,
    /// The line that tells of a fault or a limit.
    complaint: Option<String>,
}

#[derive(Serialize)]
struct Finding {
    message: String,
    place: Option<Place>,
    notes: Vec<Note>,
}

/// It reads as its text, and then its place if it has one.
#[derive(Serialize)]
struct Note {
    text: String,
    place: Option<Place>,
}

#[derive(Serialize)]
struct Frame {
    function: String,
    place: Option<Place>,
    arguments: Option<Vec<Reading>>,
}

#[derive(Serialize)]
struct RegisterValue {
    name: String,
    bits: u32,
    /// What a floating-point register holds, as a float and as the start of a double.
    float: Option<String>,
    double: Option<String>,
}

/// Without a value, the text says why there is none.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reading {
    name: String,
    text: String,
    has_value: bool,
}

#[derive(Serialize)]
pub struct Variables {
    locals: Vec<Reading>,
    globals: Vec<Reading>,
}

impl From<hirc_debug::Reading> for Reading {
    fn from(hirc_debug::Reading { name, value }: hirc_debug::Reading) -> Reading {
        Reading {
            name,
            has_value: value.is_ok(),
            text: value.unwrap_or_else(|why| why.to_string()),
        }
    }
}

pub fn snapshot(session: &Session) -> Snapshot {
    let Session { debugger, linked, tally, .. } = session;
    let (machine, pc) = (debugger.simulator(), debugger.place().pc);
    let line = |place: &hirc_run::Place| place.line.map(|line| Place::new(&place.file, line));
    let findings = tally.iter().flat_map(|it| &it.findings).map(|finding| Finding {
        message: finding.message.clone(),
        place: line(&finding.place),
        notes: (finding.notes.iter())
            .map(|note| Note { text: note.text.clone(), place: note.place.as_ref().and_then(line) })
            .collect(),
    });
    let stats = tally.as_ref().and_then(|it| it.stats.clone()).unwrap_or_default();
    let frames = debugger.frames().take(MAX_FRAMES.max(debugger.selected() + 1)).map(|it| Frame {
        function: it.place.function,
        place: it.place.line.map(|line| Place::new(&line.file, line.number)),
        arguments: it.arguments.map(|all| all.into_iter().map(Reading::from).collect()),
    });
    let registers = Register::all().filter_map(|register| debugger.register(register).ok());
    let registers = registers.map(|it| RegisterValue {
        name: it.register.to_string(),
        bits: it.bits,
        float: matches!(it.register, Register::Float(_)).then_some(it.natural),
        double: it.double,
    });
    // The library's data and the compiler's strings would bury the user's own.
    let globals = debugger.variables(0, Group::Globals);
    let labels = debugger.labels().filter(|label| {
        let is_written = label.file < linked.build.assembly.len() || linked.listing.is_none();
        is_written || globals.iter().any(|global| global.name == label.name)
    });
    // The page shows the ordinary listing, whose lines are not those of a checked build.
    let is_shown = |&at: &_| linked.origin(at).is_some() && linked.build.checked().is_none();
    let compiled = linked.program.location(pc).filter(is_shown);
    Snapshot {
        ending: (machine.ending()).map(|ending| Ending {
            status: ending.status(),
            complaint: session.report().complaint(),
        }),
        findings: findings.collect(),
        cost: stats.cost.unwrap_or(0),
        counts: stats.counts,
        frames: frames.collect(),
        depth: machine.depth() + 1,
        selected: debugger.selected(),
        pc,
        listing_line: compiled.map(|location| location.line - 1),
        registers: registers.collect(),
        labels: labels.map(|label| label.name.clone()).collect(),
    }
}

/// An expression's value in the selected frame.
pub fn evaluate(debugger: &Debugger, expression: &str, radix: Radix) -> Reading {
    let format = match radix {
        Radix::Decimal => Format::Natural,
        Radix::Hex => Format::Hexadecimal,
        Radix::Text => Format::Character,
    };
    let value = debugger.read(Style { format, ..Style::default() }, expression);
    hirc_debug::Reading { name: expression.into(), value: value.and_then(|it| it.value) }.into()
}

pub fn variables(debugger: &Debugger, radix: Radix) -> Variables {
    let group = |group| {
        let readings = debugger.variables(debugger.selected(), group).into_iter();
        readings.map(move |reading| match radix {
            Radix::Hex | Radix::Text if reading.value.is_ok() => {
                evaluate(debugger, &reading.name, radix)
            }
            _ => reading.into(),
        })
    };
    let locals = group(Group::Arguments).chain(group(Group::Locals)).collect();
    Variables { locals, globals: group(Group::Globals).collect() }
}
