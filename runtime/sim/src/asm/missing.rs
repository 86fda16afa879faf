//! Names that are defined nowhere. SPIM minds one only when it comes to an instruction that uses it, so
//! a half-written program runs there. Here it does too, unless the name looks like a slip.

use super::expr::Unknown;
use super::flow::{self, Route};
use super::lexer::{Name, Span};
use super::link::{Fixup, MAX_COMPARISONS, Target};
use super::symbols::UNIQUE;
use super::{Assembler, Flavor, Problem};
use crate::program::{Convention, Start};

impl Assembler<'_> {
    fn missing_name(&self, fixup: &Fixup) -> Option<(Name, Span)> {
        match fixup.value.evaluate(&|name| self.symbols.lookup(fixup.unit, name)) {
            Err(Unknown::Undefined(name, span)) => Some((name, span)),
            _ => None,
        }
    }

    /// Whether `fixup` needs an undefined name that [`excuse`](Self::excuse) should judge.
    pub(super) fn may_be_missing(&self, fixup: &Fixup) -> bool {
        let is_plain = |(name, _): (Name, Span)| {
            self.symbols.provider(fixup.unit, name).is_none()
                && !self.names[name].contains(['$', UNIQUE])
        };
        self.rules.for_running
            && self.flavors[fixup.unit] != Flavor::Gnu
            && self.missing_name(fixup).is_some_and(is_plain)
    }

    /// Makes a warning of each of `missing`, and a fault of its instruction. Does nothing and returns
    /// false if they should be errors.
    pub(super) fn excuse(&mut self, missing: &[Fixup], start: Start) -> bool {
        let is_for_spim = start.convention == Convention::Assembly;
        let may_run = !missing.is_empty() && is_for_spim && !self.report.has_errors();
        if !may_run || !self.rules.strict && self.has_slip(missing, start.address) {
            return false;
        }
        for fixup in missing {
            let Some((name, span)) = self.missing_name(fixup) else { continue };
            let cause = format!("`{}` is not defined", self.spelling(name));
            let help = "SPIM runs the program until it needs this; MARS refuses it";
            self.report.warn(Problem::new(span, &*cause).help(help));
            if let Target::Immediate(address) = fixup.target {
                self.set_trap(address, cause);
            }
        }
        true
    }

    /// Whether the run is sure to need one of the names, or may need one that is nearly right. If there
    /// are too many to compare with every label, it is taken to.
    fn has_slip(&self, missing: &[Fixup], start: u32) -> bool {
        if missing.len() * self.symbols.order.len() > MAX_COMPARISONS {
            return true;
        }
        let [certain, possible] = [Route::Certain, Route::Possible]
            .map(|route| flow::reached(&self.segments.text, start, route));
        let is_near = |fixup: &Fixup| {
            self.missing_name(fixup).is_some_and(|(name, span)| {
                self.explain_undefined(Problem::new(span, ""), fixup.unit, name).help.is_some()
            })
        };
        missing.iter().any(|fixup| match fixup.target {
            Target::Immediate(pc) => {
                certain.contains(&pc) || possible.contains(&pc) && is_near(fixup)
            }
            Target::Data { .. } => is_near(fixup),
            Target::TableEntry(_) | Target::Number => true,
        })
    }
}
