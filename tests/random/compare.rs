//! Runs one program on the VM, and compiled on the simulator.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use hirc_hir::Program;
use hirc_host::native::{self, Driver};
use hirc_host::{Ending, Host};
use hirc_opt::Level;
use hirc_source::{Diagnostics, Severity, Sources};
use hirc_vm::Vm;

pub const INPUT: &str = "5 -3 17 2147483647 0 1 -2147483648 12 7 65536 -1 3 100 2 -32769 9 \
    4 31 -8 6 1000003 8 15 -77 11 255 16 2 -5 13 32768 1 21 -2 10 33 14 3 -600 19 7 0\n";

/// HIR instructions. The simulator gets many times as many.
const MAX_STEPS: u64 = 1_000_000;

/// The run-time errors that compiled code must raise just as the VM does.
const EXCEPTIONS: [&str; 5] = [
    "division by zero",
    "array index out of bounds",
    "missing return value",
    "negative array length",
    "not an array",
];

#[derive(Clone, Copy, Debug)]
pub enum Language {
    Hir,
    SimpleC,
    C,
}

impl Language {
    pub fn extension(self) -> &'static str {
        match self {
            Language::Hir => "hir",
            Language::SimpleC | Language::C => "c",
        }
    }
}

pub struct Build {
    pub flags: &'static str,
    level: Level,
    checks: bool,
}

pub const BUILDS: [Build; 4] = [
    Build { flags: "-O0", level: Level::O0, checks: true },
    Build { flags: "-O1", level: Level::O1, checks: true },
    Build { flags: "-O2", level: Level::O2, checks: true },
    Build { flags: "-O2 --no-checks", level: Level::O2, checks: false },
];

/// Why a program cannot be compared.
pub enum Unfit {
    TooLong,
    Invalid(String),
}

#[derive(Default)]
pub struct Failure {
    /// What must stay the same while the program is reduced.
    pub kind: String,
    pub detail: String,
}

#[derive(Debug, Default, PartialEq)]
struct Behaviour {
    status: u8,
    errors: String,
    output: String,
}

/// A valid program, and what it should do.
pub struct Subject {
    sources: Sources,
    program: Program,
    expected: Behaviour,
}

impl Subject {
    pub fn new(language: Language, text: &str) -> Result<Subject, Unfit> {
        let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
        let file = sources.add("random", text);
        let program = match language {
            Language::Hir => hirc_hir::parse(&sources, file, &mut diagnostics),
            Language::SimpleC | Language::C => {
                hirc_c::compile(&mut sources, &[file], &Default::default(), &mut diagnostics)
            }
        };
        let Some(program) = program else {
            let errors = diagnostics.iter().filter(|d| d.severity == Severity::Error);
            return Err(Unfit::Invalid(errors.map(|d| d.render(&sources)).collect()));
        };
        hirc_hir::verify(&program).map_err(|error| Unfit::Invalid(error.to_string()))?;
        let expected = interpret(&program)?;
        Ok(Subject { sources, program, expected })
    }

    /// What the VM printed.
    pub fn output(&self) -> &str {
        &self.expected.output
    }

    pub fn raises(&self) -> bool {
        !self.expected.errors.is_empty()
    }

    /// What this build gets wrong, if anything.
    pub fn check(&self, build: &Build) -> Option<Failure> {
        if self.raises() && !build.checks {
            return None;
        }
        let (kind, detail) = match catching_panics(|| simulate(self.compile(build))) {
            Ok(Ok(actual)) if actual == self.expected => return None,
            Ok(Ok(actual)) => (
                format!("status {} for {}", actual.status, self.expected.status),
                format!("VM:        {:?}\nsimulator: {actual:?}", self.expected),
            ),
            Ok(Err(detail)) => ("fault".to_owned(), detail),
            Err(failure) => return Some(failure),
        };
        Some(Failure { kind: format!("{kind} at {}", build.flags), detail })
    }

    fn compile(&self, build: &Build) -> String {
        let mut options = hirc_mips::Options::default();
        options.opt.level = build.level;
        options.opt.checks = build.checks;
        // To verify, the optimiser takes its passes in other batches, so one build goes the way that users' do.
        options.opt.verify = build.checks;
        hirc_build::compile(&self.program, &self.sources, &options).text
    }
}

/// A panic inside `work` is not printed, since the reducer provokes it hundreds of times.
fn catching_panics<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    thread_local!(static CAUGHT: RefCell<Option<Failure>> = const { RefCell::new(None) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let kind = format!("panic at {}", info.location().unwrap());
            let failure = Failure { kind, detail: info.to_string() };
            if CAUGHT.take().is_some() { CAUGHT.set(Some(failure)) } else { usual(info) }
        }));
    });
    CAUGHT.set(Some(Failure::default()));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let caught = CAUGHT.take();
    result.map_err(|_| caught.unwrap())
}

fn interpret(program: &Program) -> Result<Behaviour, Unfit> {
    let mut output = vec![];
    let host =
        Host::new(hirc_host::Limits { steps: Some(MAX_STEPS), ..hirc_host::Limits::DEFAULT });
    let mut vm = Vm::new(program.clone().into(), Default::default(), host);
    let (input, error) = (&mut INPUT.as_bytes(), &mut vec![]);
    let ending = Driver::new(native::Streams { input, output: &mut output, error }).finish(&mut vm);
    let (status, errors) = match ending.unwrap() {
        Ending::Exit(status) => (status, String::new()),
        Ending::Fault(cause) if EXCEPTIONS.iter().any(|e| cause.starts_with(e)) => {
            (70, format!("random:{}: runtime error: {cause}\n", vm.place().line))
        }
        Ending::Limit(_) => return Err(Unfit::TooLong),
        other => return Err(Unfit::Invalid(format!("{other:?}"))),
    };
    Ok(Behaviour { status, errors, output: String::from_utf8(output).unwrap() })
}

fn simulate(assembly: String) -> Result<Behaviour, String> {
    use hirc_sim::{Config, Limits, Machine, Outcome, Source, Streams};
    let source = Source::new("random.s", assembly);
    let program = hirc_sim::assemble(&[source], &Default::default())
        .map_err(|error| format!("{:?}", error.diagnostics))?;
    let (mut output, mut errors) = (vec![], vec![]);
    let limits = Limits { steps: Some(100 * MAX_STEPS), ..Limits::default() };
    let streams = Streams { input: &mut INPUT.as_bytes(), output: &mut output, error: &mut errors };
    let outcome = Machine::new(&program, Config { limits, ..Config::default() }, streams).run();
    let [output, errors] =
        [output, errors].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    match outcome {
        Outcome::Exit(status) => Ok(Behaviour { status, errors, output }),
        other => Err(format!("{other:?}")),
    }
}
