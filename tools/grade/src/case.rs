//! A test case as data: what to give a program, and what to expect of it.

use std::fmt::{self, Display, Formatter};

use hirc_host::Limits;
use hirc_run::Check;
use hirc_sim::Register;

use crate::{Devices, Forbidden, Observed, Value};

#[derive(Clone, Debug)]
pub struct Case {
    pub input: Vec<u8>,
    /// Without it, any output is right.
    pub output: Option<Vec<u8>>,
    pub status: Option<u8>,
    /// Each of its lines must end a line on standard error.
    pub error: String,
    /// What to run in place of the program's start.
    pub call: Option<Call>,
    pub before: Vec<(Target, Value)>,
    pub after: Vec<(Target, Value)>,
    /// How far off a floating-point result may be, as a share of the expected one.
    pub tolerance: f64,
    /// The most instructions that a right run takes.
    pub budget: Option<u64>,
    pub forbidden: Vec<Forbidden>,
    /// The kinds of mistake to look for, in place of those that the caller asks for.
    pub checks: Option<Vec<Check>>,
    pub devices: Devices,
    pub points: f64,
    pub visibility: Visibility,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub function: String,
    pub arguments: Vec<Value>,
}

/// Something that a case sets first, or looks at afterwards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// What the function returns.
    Result,
    /// The memory of an argument, counted from 0.
    Argument(usize),
    Register(Register),
    Label(String),
}

/// When Gradescope shows the case to the student.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    #[default]
    Visible,
    AfterDueDate,
    AfterPublished,
    Hidden,
}

impl Visibility {
    /// Gradescope's names, in the order of the variants.
    pub const NAMES: [(&str, Visibility); 4] = [
        ("visible", Visibility::Visible),
        ("after_due_date", Visibility::AfterDueDate),
        ("after_published", Visibility::AfterPublished),
        ("hidden", Visibility::Hidden),
    ];
}

impl Default for Case {
    fn default() -> Case {
        Case {
            input: Vec::new(),
            output: None,
            status: None,
            error: String::new(),
            call: None,
            before: Vec::new(),
            after: Vec::new(),
            // About eight roundings of a float, so that the order of a short sum does not matter.
            tolerance: 1e-6,
            budget: None,
            forbidden: Vec::new(),
            checks: None,
            devices: Devices::default(),
            points: 1.0,
            visibility: Visibility::default(),
        }
    }
}

impl Case {
    /// Whether it names functions, registers or labels. Only the simulator can run such a case, and
    /// the program must be built with [`hirc_build::Settings::keep_names`].
    pub fn reaches_inside(&self) -> bool {
        self.call.is_some() || !self.before.is_empty() || !self.after.is_empty()
    }

    /// Whether it has rules that only the simulator can hold a program to.
    pub fn has_rules(&self) -> bool {
        let is_checked = self.checks.as_ref().is_some_and(|kinds| !kinds.is_empty());
        self.budget.is_some() || !self.forbidden.is_empty() || is_checked
    }

    /// Takes a run on the reference engine as the expected one.
    pub fn expect(&mut self, reference: Observed) {
        self.output = Some(reference.output);
        self.status.get_or_insert(reference.report.ending.status());
    }

    /// `limits`, with room for the whole budget. A run may go on past that, to tell by how much.
    pub fn limits(&self, limits: Limits) -> Limits {
        Limits { steps: limits.steps.map(|steps| steps.max(self.budget.unwrap_or(0))), ..limits }
    }

    /// For example `sum([3, 4], 2) with $s0 = 7`.
    pub(crate) fn heading(&self) -> Option<String> {
        let settings = self.before.iter().map(|(target, value)| format!("{target} = {value}"));
        let settings = settings.collect::<Vec<_>>().join(", ");
        let settings = (!settings.is_empty()).then(|| format!("with {settings}"));
        let parts: Vec<_> = self.call.iter().map(Call::to_string).chain(settings).collect();
        (!parts.is_empty()).then(|| parts.join(" "))
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let arguments: Vec<_> = self.arguments.iter().map(Value::to_string).collect();
        write!(f, "{}({})", self.function, arguments.join(", "))
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Target::Result => f.write_str("result"),
            Target::Argument(index) => write!(f, "arg{index}"),
            Target::Register(register) => register.fmt(f),
            Target::Label(name) => f.write_str(name),
        }
    }
}
