//! The targets that the public API cannot reach: the strict assemblers, `--check` and test cases.

use std::sync::Arc;

use hirc_build::{Build, Settings};
use hirc_grade::{Case, Observed, Trial};
use hirc_host::native::{Driver, Streams};
use hirc_host::{Host, Limits};
use hirc_run::{Check, Options, Run, Runnable};
use hirc_sim::Dialect;
use hirc_source::Memory;

use crate::programs::INPUT;

pub const LIMITS: Limits =
    Limits { steps: Some(5_000), output: Some(1 << 16), memory: 4 << 20, ..Limits::DEFAULT };

thread_local! {
    /// What the cases are tried on.
    static SUBMISSIONS: [Runnable; 3] = [
        submission("sum.s", include_str!("../../examples/sum.s")),
        submission("catch.s", include_str!("../../examples/games/catch.s")),
        submission("sum.c", "int total[2]; double half(double x) { return x / 2; }
            int sum(int *a, int n) { while (n--) total[0] += *a++; return total[0]; }"),
    ];
}

/// `--strict`, which has an assembler of its own for each dialect.
pub fn strict(dialect: Dialect, bytes: &[u8]) {
    let mut settings = Settings { dialect, ..Settings::default() };
    settings.assembly.strict = true;
    if let Some(program) = load("fuzz.s", bytes, settings) {
        finish(&mut program.start(&Options::default(), host()));
    }
}

/// C under `--check`.
pub fn checked(bytes: &[u8]) {
    let mut settings = Settings::default();
    settings.c.checks_memory = true;
    if let Some(program) = load("fuzz.c", bytes, settings) {
        let options = Options { checks: Check::all(), ..Options::default() };
        finish(&mut program.start(&options, host()));
    }
}

/// A `NAME.toml`, which is then used to judge each submission.
pub fn case(bytes: &[u8]) {
    let case = match Case::from_toml("fuzz.toml", bytes) {
        Ok(case) => case,
        Err(message) => return assert!(message.render(false).contains("fuzz.toml")),
    };
    for program in SUBMISSIONS.with(Clone::clone) {
        let Ok(mut trial) = Trial::start(&case, &program, &Options::default(), host(), &|_| true)
        else {
            continue;
        };
        let observed = finish(&mut trial.run);
        assert!(!trial.judge(&observed, false).words().0.is_empty());
    }
}

fn submission(name: &str, text: &str) -> Runnable {
    load(name, text.as_bytes(), Settings { keep_names: true, ..Settings::default() }).unwrap()
}

fn load(name: &str, bytes: &[u8], settings: Settings) -> Option<Runnable> {
    let files = Arc::new(Memory::from_iter([(name, bytes)]));
    let build = Build::load(&[name.into()], files, settings);
    let program = build.and_then(|build| Runnable::on_simulator(build.into()));
    program.map_err(|error| crate::expect_refusal(&error.messages().render(false))).ok()
}

fn host() -> Host {
    Host::new(LIMITS).with_pretended_time()
}

fn finish(run: &mut Run) -> Observed {
    let (mut output, mut error) = (vec![], vec![]);
    let streams = Streams { input: &mut &*INPUT, output: &mut output, error: &mut error };
    let ending = Driver::new(streams).finish(run).unwrap();
    Observed { report: run.report(ending), output, error }
}
