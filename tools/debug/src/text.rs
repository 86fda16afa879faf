//! Events in words, in the manner of GDB.

use std::fmt::{self, Display, Formatter};

use hirc_host::Ending;

use crate::command::Group;
use crate::event::*;

/// The output that the program and the debugger share. Each starts on a fresh line when it takes over.
#[derive(Default)]
pub struct Transcript {
    /// Who left the last line unfinished.
    unfinished: Option<Writer>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Writer {
    Output,
    Error,
    Debugger,
}

impl Transcript {
    /// The bytes to show for an event.
    pub fn render(&mut self, event: &Event) -> Vec<u8> {
        let mut shown = Vec::new();
        let mut write = |writer, bytes: &[u8]| {
            let Some(&last) = bytes.last() else { return };
            shown.extend(self.unfinished.filter(|&other| other != writer).map(|_| b'\n'));
            shown.extend(bytes);
            self.unfinished = (last != b'\n').then_some(writer);
        };
        if let Event::Output(written) = event {
            write(Writer::Output, &written.output);
            write(Writer::Error, &written.error);
        }
        for line in event.lines() {
            // Source text and file names must not be able to drive the terminal.
            let line = line.replace(|c: char| c.is_control() && c != '\t', "\u{fffd}") + "\n";
            write(Writer::Debugger, line.as_bytes());
        }
        shown
    }
}

impl Event {
    /// What the debugger itself has to say. The program's output is not part of it.
    pub fn lines(&self) -> Vec<String> {
        let mark = |is_current: &bool| if *is_current { "=>" } else { "  " };
        vec![match self {
            Self::Running | Self::Output(_) | Self::NeedsInput | Self::Sleep(_) => return vec![],
            Self::Found(finding) => return finding.to_string().lines().map(String::from).collect(),
            Self::Ended(Ending::Exit(status)) => {
                format!("The program exited with status {status}.")
            }
            Self::Ended(Ending::Fault(cause)) => format!("Run-time error: {cause}"),
            Self::Ended(Ending::Limit(limit)) => format!("Stopped: {limit}"),
            Self::Stopped(Reason::Arrived | Reason::Ended | Reason::Finding) => return vec![],
            Self::Stopped(Reason::Points(hits)) => return hits.iter().flat_map(hit).collect(),
            Self::Stopped(Reason::Interrupted) => "Interrupted.".into(),
            Self::Stopped(Reason::Beginning) => "This is the start of the program.".into(),
            Self::Stopped(Reason::FailedLine) => "Going back to the line that failed.".into(),
            Self::Returned(reading) => format!("Returned with {reading}"),
            Self::Value(reading) => reading.to_string(),
            Self::Displayed(number, reading) => format!("{number}: {reading}"),
            Self::Variables(_, all) if !all.is_empty() => return each(all),
            Self::Variables(Group::Locals, _) => "There are no local variables here.".into(),
            Self::Variables(Group::Arguments, _) => "There are no arguments here.".into(),
            Self::Variables(Group::Globals, _) => "There are no global variables here.".into(),
            Self::Register(RegisterValue { register, bits, natural, double }) => match double {
                Some(double) => {
                    format!("{register:<7} {bits:#010x}  {natural:<16} double {double}")
                }
                None => format!("{register:<7} {bits:#010x}  {natural}"),
            },
            Self::Memory(address, items) => format!("{address}:\t{}", items.join("\t")),
            Self::Frame(frame) => frame.to_string(),
            Self::MoreFrames(count) => format!("({count} more)"),
            Self::Line(line) => return quote(line).into_iter().collect(),
            Self::Listed(line, here) => {
                format!("{} {}", mark(here), quote(line).unwrap_or_default())
            }
            Self::Instruction(it, here) => format!("{} {}:\t{}", mark(here), it.address, it.text),
            Self::PointSet(point) => placed(point),
            Self::Points(points) if !points.is_empty() => return each(points),
            Self::Points(_) => "There are no breakpoints or watchpoints.".into(),
            Self::Steps(steps) => format!("Instructions run: {steps}"),
            Self::Help { usage, meaning } => format!("{usage:<34} {meaning}"),
        }]
    }
}

fn each(items: &[impl Display]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

/// The line with its number, as listings show it.
fn quote(line: &SourceLine) -> Option<String> {
    Some(format!("{}\t{}", line.number, line.text.as_ref()?))
}

fn hit(Hit { point, cause }: &Hit) -> Vec<String> {
    let (title, number) = (title(point), point.number);
    match cause {
        Cause::Reached => vec![title],
        Cause::Changed { old, new } => {
            vec![title, format!("Old value = {old}"), format!("New value = {new}")]
        }
        Cause::Expired => {
            vec![format!("Watchpoint {number} is deleted, because its function has returned.")]
        }
        Cause::Failed(error) => vec![format!("{title}: its condition failed: {error}")],
    }
}

fn title(Point { number, kind, .. }: &Point) -> String {
    match kind {
        PointKind::Break { temporary: true, .. } => format!("Temporary breakpoint {number}"),
        PointKind::Break { .. } => format!("Breakpoint {number}"),
        PointKind::Watch(expression) => format!("Watchpoint {number}: {expression}"),
    }
}

fn placed(point: &Point) -> String {
    match &point.kind {
        PointKind::Break { place, .. } => format!("{} in {place}", title(point)),
        PointKind::Watch(_) => title(point),
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let notes = [
            self.condition.as_ref().map(|text| format!(" if {text}")),
            (!self.enabled).then(|| ", disabled".to_owned()),
            (self.hits > 0).then(|| format!(", hits: {}", self.hits)),
            (self.ignore > 0).then(|| format!(", to ignore: {}", self.ignore)),
        ];
        write!(f, "{}{}", placed(self), notes.into_iter().flatten().collect::<String>())
    }
}

/// `#1  fact (n=3) at fact.c:6`
impl Display for Frame {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "#{}  {}", self.number, self.place.function)?;
        let Some(line) = &self.place.line else { return f.write_str(" in the library") };
        if let Some(arguments) = &self.arguments {
            let brief =
                |it: &Reading| format!("{}={}", it.name, it.value.as_deref().unwrap_or("?"));
            write!(f, " ({})", arguments.iter().map(brief).collect::<Vec<_>>().join(", "))?;
        }
        write!(f, " at {line}")
    }
}

/// `fact at fact.c:6`
impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.function)?;
        self.line.iter().try_for_each(|line| write!(f, " at {line}"))
    }
}

impl Display for SourceLine {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.number)
    }
}

impl Display for Reading {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.value {
            Ok(value) => write!(f, "{} = {value}", self.name),
            Err(why) => write!(f, "{} = <{why}>", self.name),
        }
    }
}

impl Display for Address {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.label {
            None => write!(f, "{:#x}", self.value),
            Some((name, 0)) => write!(f, "{:#x} <{name}>", self.value),
            Some((name, offset)) => write!(f, "{:#x} <{name}+{offset}>", self.value),
        }
    }
}
