//! Uses the libraries as code written for the first release does: with every field named, and every
//! variant matched. A type that gains either no longer compiles here.

use std::io::sink;
use std::time::Duration;

use hirc::test::{Case, Cause, Plan, Program, Run, Summary, Verdict};
use hirc::{Build, Ending, Engine, Error, Executable, Language, Linked, Report, RunOptions};
use hirc::{Settings, Stats, Streams};
use hirc_sim::{Config, Dialect, Fault, FaultKind, FileAccess, Limit, Limits, Machine, Outcome};

use crate::Folder;

const LIMITS: Limits =
    Limits { steps: Some(1000), memory: 1 << 20, stack: 1 << 20, output: None, time: None };

fn settings() -> Settings {
    Settings {
        language: Some(Language::C),
        charset: None,
        c: Default::default(),
        back_end: Default::default(),
        dialect: Dialect::Mars,
        delay_slots: false,
        memory_words: None,
        listing_only: false,
        warnings_are_errors: false,
        colour: false,
    }
}

fn options() -> RunOptions {
    RunOptions {
        limits: LIMITS,
        folder: None,
        any_file: false,
        arguments: vec![],
        tool_arguments: vec![],
        stats: true,
        weights: Default::default(),
        profile: false,
        check: false,
        trace: false,
    }
}

fn load(text: &str) -> hirc::Result<Build> {
    let folder = Folder::with(&[("a.c", text)]);
    let Build { settings, sources, hir, course, assembly } =
        Build::load(&[folder.path("a.c")], settings(), &mut sink())?;
    Ok(Build { settings, sources, hir, course, assembly })
}

/// How the run ended, and the end of what it wrote to standard error.
fn run(text: &str, engine: Engine) -> (String, String) {
    let executable = Executable::new(load(text).unwrap(), engine, &mut sink()).unwrap();
    let mut error = Vec::new();
    let streams = Streams { input: Box::new(&b"0"[..]), output: &mut sink(), error: &mut error };
    let Report { ending, stats } = executable.run(&options(), streams).unwrap();
    let Stats { instructions, cost, counts } = stats.unwrap();
    assert!(instructions > 0 && !counts.is_empty() && cost.is_some() == (engine == Engine::Sim));
    let ending = match ending {
        Ending::Exit(status) => format!("exit {status}"),
        Ending::Fault => "fault".into(),
        Ending::Limit(Limit::Steps(steps)) => format!("{steps} steps"),
        Ending::Limit(Limit::Memory(_) | Limit::Output(_) | Limit::Time(_)) => "limit".into(),
    };
    (ending, String::from_utf8(error).unwrap().rsplit("a.c").next().unwrap().into())
}

#[test]
fn a_run_ends_and_complains_as_it_did() {
    let divides = "int main() { int n; cin >> n; return 6 / n; }";
    let complaint = ":1: runtime error: division by zero\n";
    assert_eq!(run(divides, Engine::Vm), ("fault".into(), complaint.into()));
    assert_eq!(run(divides, Engine::Sim), ("exit 70".into(), complaint.into()));
    let stopped = ":1: stopped: the limit of 1000 steps was reached\n";
    assert_eq!(run("int main() { for (;;); }", Engine::Sim), ("1000 steps".into(), stopped.into()));
}

#[test]
fn an_error_is_text() {
    match load("int main() { return m; }").err().unwrap() {
        Error::Input(text) => assert!(text.contains("a.c:1:21: error: `m` is not declared")),
        Error::Usage(_) | Error::ClosedPipe => panic!(),
    }
}

#[test]
fn a_linked_program_runs_on_a_machine() {
    let linked =
        Linked::new(load("int main() {\nreturn *(int *)0; }").unwrap(), &mut sink()).unwrap();
    let files = FileAccess::Denied;
    let config = Config { limits: LIMITS, files, arguments: vec![], profile: true, check: false };
    let (input, output, error) = (&mut &b""[..], &mut sink(), &mut sink());
    let mut machine =
        Machine::new(&linked.program, config, hirc_sim::Streams { input, output, error });
    match machine.run() {
        Outcome::Fault(Fault { kind, message: _, pc, calls: _, depth: _ }) => {
            assert_eq!((kind, linked.user_line(pc).unwrap().1), (FaultKind::NullPointer, 2));
        }
        Outcome::Exit(_) | Outcome::Limit(_) | Outcome::OutputFailed(_) => panic!(),
    }
    assert_eq!(machine.profile().unwrap().instructions(), machine.steps());
}

#[test]
fn a_plan_grades() {
    let folder = Folder::with(&[("a.c", "int main() { cout << 1; }"), ("a.out", "2")]);
    let output = Some(folder.path("a.out"));
    let case = Case { name: None, input: None, output, status: None, error: None };
    let plan = Plan {
        engines: vec![Engine::Vm],
        levels: vec![],
        settings: settings(),
        options: options(),
        raw_input: false,
        ignore_trailing_space: false,
        threads: None,
    };
    let runs = plan.run(&[Program { files: vec![folder.path("a.c")], cases: vec![case] }], &|_| {});
    let Run { program, case, engine, level, verdict, status, stats, time: _ } = runs[0].clone();
    assert!(matches!(verdict, Verdict::Failed(Cause::WrongOutput, _)));
    let runs = [Run { program, case, engine, level, verdict, status, stats, time: Duration::ZERO }];
    let Summary { passed, failed, skipped } = Summary::of(&runs);
    assert_eq!((passed, failed, skipped), (0, 1, 0));
    assert!(hirc::test::json(&runs).contains(r#""result": "wrong output""#));
}
