//! `--check`: the kinds of mistake, and the findings in terms of the user's source.

mod names;
mod plan;
mod words;

use std::fmt::{self, Display, Formatter};

use hirc_build::Linked;
use hirc_sim::objects::Kind;
use hirc_sim::{FindingKind, Setup, Simulator};

use crate::report::write_callers;
use crate::simulated::{place, places};
use crate::{Options, Place};

/// A kind of mistake that checking finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    UnsetRegister,
    UnsetMemory,
    NotRestored,
    Clobbered,
    Bounds,
    Dangling,
    BadPointer,
    BadFree,
    Overlap,
    Leaks,
}

/// The kinds by the names that users choose them with.
pub const CHECKS: [(&str, Check); 10] = [
    ("unset-register", Check::UnsetRegister),
    ("unset-memory", Check::UnsetMemory),
    ("not-restored", Check::NotRestored),
    ("clobbered", Check::Clobbered),
    ("bounds", Check::Bounds),
    ("dangling", Check::Dangling),
    ("bad-pointer", Check::BadPointer),
    ("bad-free", Check::BadFree),
    ("overlap", Check::Overlap),
    ("leaks", Check::Leaks),
];

/// What the simulator calls those that it finds in any code.
const OF_REGISTERS: [(Check, FindingKind); 4] = [
    (Check::UnsetRegister, FindingKind::UnsetRegister),
    (Check::UnsetMemory, FindingKind::UnsetMemory),
    (Check::NotRestored, FindingKind::NotRestored),
    (Check::Clobbered, FindingKind::ClobberedByCall),
];

/// And those that need a checked build of C.
const OF_OBJECTS: [(Check, Kind); 7] = [
    (Check::UnsetMemory, Kind::Unset),
    (Check::Bounds, Kind::Bounds),
    (Check::Dangling, Kind::Dangling),
    (Check::BadPointer, Kind::BadPointer),
    (Check::BadFree, Kind::BadFree),
    (Check::Overlap, Kind::Overlap),
    (Check::Leaks, Kind::Leak),
];

impl Check {
    pub fn all() -> Vec<Check> {
        CHECKS.map(|(_, kind)| kind).into()
    }

    /// What a plain `--check` looks for. Many a right program leaves its last blocks to the system.
    pub fn usual() -> Vec<Check> {
        Check::all().into_iter().filter(|&kind| kind != Check::Leaks).collect()
    }

    /// Whether C must be compiled with `checks_memory` for any of these to be found.
    pub fn need_checked_build(kinds: &[Check]) -> bool {
        OF_OBJECTS.iter().any(|(kind, _)| kinds.contains(kind))
    }
}

/// Those of the simulator's kinds that are, or are not, among the chosen.
fn select<K: Copy>(table: &[(Check, K)], chosen: &[Check], is_chosen: bool) -> Vec<K> {
    table.iter().filter(|(kind, _)| chosen.contains(kind) == is_chosen).map(|it| it.1).collect()
}

impl Options {
    /// Sets the simulator up to look for the chosen kinds.
    pub(crate) fn set_up_checks(&self, linked: &Linked, setup: &mut Setup) {
        let kinds = select(&OF_OBJECTS, &self.checks, true);
        setup.objects = plan::of(linked, kinds).map(Into::into);
        setup.unchecked = select(&OF_REGISTERS, &self.checks, false);
        // Following registers takes single steps, and finds nothing more in a checked build's own code.
        let has_assembly = linked.build.assembly.iter().any(|source| !source.text.is_empty());
        setup.check =
            setup.unchecked.len() < OF_REGISTERS.len() && (has_assembly || setup.objects.is_none());
    }
}

/// A mistake that checking found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub message: String,
    pub place: Place,
    /// Other places that bear on it, such as where a block was freed.
    pub notes: Vec<Note>,
    /// The calls that led to it, innermost first. A finding about registers does not know them.
    pub callers: Option<Vec<Place>>,
}

/// Reads as its text, followed by its place if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub text: String,
    pub place: Option<Place>,
}

impl Display for Note {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        self.place.as_ref().map_or(Ok(()), |place| write!(f, " at {place}"))
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: check: {}", self.place, self.message)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  {note}"))?;
        write_callers(f, self.callers.as_deref().unwrap_or_default(), 0)
    }
}

impl Finding {
    /// What a simulator has found since its `finding_counts` were `known`: first about registers, then
    /// about objects.
    pub fn since(linked: &Linked, simulator: &Simulator, known: [usize; 2]) -> Vec<Finding> {
        let of_objects = simulator.memory_findings();
        let of_registers = simulator.findings().iter().zip(simulator.finding_origins());
        // Both halves of the simulator see a variable of C that is unset, and one of them knows its name.
        let is_news = |&(finding, _): &(&hirc_sim::Finding, _)| {
            let is_compiled =
                linked.program.location(finding.pc).is_some_and(|at| linked.origin(at).is_some());
            finding.kind != FindingKind::UnsetMemory
                || !of_objects.iter().any(|other| {
                    other.mistake.kind() == Kind::Unset
                        && (is_compiled || other.blame.pc == finding.pc)
                })
        };
        let of_registers = of_registers.skip(known[0]).filter(is_news).map(|(finding, &origin)| {
            let read = |place| Note { text: "the value was read".into(), place: Some(place) };
            Finding {
                message: finding.message.clone(),
                place: place(linked, [finding.pc]),
                notes: places(linked, origin).map(read).collect(),
                callers: None,
            }
        });
        let mut findings: Vec<Finding> = of_registers.collect();
        if let Some(names) = names::Names::new(linked).filter(|_| !of_objects.is_empty()) {
            let new = of_objects.iter().skip(known[1]);
            let mut worded: Vec<_> = new.map(|it| words::describe(&names, it)).collect();
            // One line may make the same mistake with several instructions.
            worded.dedup();
            findings.append(&mut worded);
        }
        findings
    }
}
