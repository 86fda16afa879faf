//! Loads a program from text, and runs it both on its machine and as HIR.

use hirc_courses::{LANGUAGES, Language, Options, Program, Setup};
use hirc_host::{Ending, Host, Limits, Machine, Pause, UNLIMITED, Written};
use hirc_source::{Diagnostics, Loc, Sources};
use proptest::test_runner::Config;

pub const O0: Options = Options { optimise: false, memory_words: None, listing_only: false };
pub const O1: Options = Options { optimise: true, ..O0 };

/// A few cases, or as many as `PROPTEST_CASES` asks for.
pub fn cases(default: u32) -> Config {
    let config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_some() {
        config
    } else {
        Config { cases: default, ..config }
    }
}

fn language(name: &str) -> &'static Language {
    LANGUAGES.iter().find(|language| language.name == name).unwrap()
}

/// The program, and its diagnostics as `LINE: MESSAGE (HELP)`.
pub fn try_load(
    name: &str,
    text: &str,
    options: Options,
) -> (Option<Box<dyn Program>>, Vec<String>) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("test", text);
    let program = language(name).load(&sources, file, &options, &mut diagnostics);
    let lines = diagnostics.iter().map(|diagnostic| {
        assert!(diagnostic.render(&sources).ends_with('\n'));
        let line = diagnostic.span.map_or(0, |span| sources.loc(span).line);
        let help = diagnostic.help.as_ref().map_or(String::new(), |help| format!(" ({help})"));
        format!("{line}: {}{help}", diagnostic.message)
    });
    (program, lines.collect())
}

#[track_caller]
pub fn load(name: &str, text: &str, options: Options) -> Box<dyn Program> {
    let (program, errors) = try_load(name, text, options);
    program.unwrap_or_else(|| panic!("{errors:#?}"))
}

#[track_caller]
pub fn listing(name: &str, text: &str, kind: &str, options: Options) -> String {
    load(name, text, options).listing(kind).unwrap()
}

/// The text with every run of white space as one space.
pub fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Checks that each text is refused, with errors that start so.
#[track_caller]
pub fn refuses(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let (program, errors) = try_load(name, text, O1);
        let errors = errors.join("\n");
        assert!(program.is_none() && errors.starts_with(expected), "{text}\ngave: {errors}");
    }
}

fn host(max_steps: u64) -> Host {
    Host::new(Limits { steps: Some(max_steps), ..Limits::DEFAULT })
}

/// Runs a machine to its end. Input comes a byte at a time, so that every read has to pause.
fn finish(machine: &mut dyn Machine, input: &str) -> (Ending, Written) {
    let (mut input, mut all) = (input.bytes(), Written::default());
    loop {
        let pause = machine.run(UNLIMITED);
        let written = machine.host().take_written();
        all.output.extend(written.output);
        all.trace.extend(written.trace);
        match pause {
            Pause::Ended(ending) => return (ending, all),
            Pause::Input => match input.next() {
                Some(byte) => machine.host().give_input(&[byte]),
                None => machine.host().end_input(),
            },
            _ => {}
        }
    }
}

/// The output, followed by `<status>` unless it is 0, or by `<LINE: ERROR>`. Nothing for a limit.
fn transcript((ending, written): (Ending, Written), place: Loc) -> Option<String> {
    let end = match ending {
        Ending::Exit(0) => String::new(),
        Ending::Exit(status) => format!("<{status}>"),
        Ending::Fault(cause) => format!("<{}: {cause}>", place.line),
        Ending::Limit(_) => return None,
    };
    Some(String::from_utf8_lossy(&written.output).into_owned() + &end)
}

/// Gives nothing if the program takes more steps.
pub fn on_machine(program: &dyn Program, input: &str, max_steps: u64) -> Option<String> {
    let mut machine = program.start(host(max_steps), Setup::default());
    transcript(finish(&mut *machine, input), machine.place())
}

pub fn as_hir(program: &dyn Program, input: &str) -> String {
    let hir = program.lower();
    hirc_hir::verify(&hir).unwrap_or_else(|error| panic!("{error:?}\n{hir}"));
    let mut vm = hirc_vm::Vm::new(hir.into(), Default::default(), host(100_000_000));
    transcript(finish(&mut vm, input), vm.place()).expect("the HIR ends")
}

/// Runs a program in every way: at both levels, on its machine and as HIR, and from its listing.
#[track_caller]
pub fn run(name: &str, text: &str, input: &str) -> String {
    let without_line = |text: &str| {
        text.rsplit_once('<').map_or(text.to_string(), |(output, end)| {
            format!("{output}<{}", end.trim_start_matches(|c: char| c.is_ascii_digit()))
        })
    };
    let both = |program: &dyn Program| {
        let result = on_machine(program, input, 10_000_000).expect("the program ends");
        assert_eq!(as_hir(program, input), result, "HIR and the machine differ on\n{text}");
        result
    };
    let [plain, optimised] = [O0, O1].map(|options| {
        let program = load(name, text, options);
        let result = both(&*program);
        let kind = language(name).listings.last().unwrap();
        let printed = program.listing(kind).unwrap();
        let read_back = load(kind, &printed, options);
        assert_eq!(without_line(&both(&*read_back)), without_line(&result), "{printed}");
        assert_eq!(words(&read_back.listing(kind).unwrap()), words(&printed));
        result
    });
    assert_eq!(plain, optimised);
    plain
}

/// Checks the transcript of each program, whose lines are split at `|`.
#[track_caller]
pub fn gives(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(run(name, &text.replace(" | ", "\n"), ""), *expected, "{text}");
    }
}

/// The state after each step.
pub fn trace(name: &str, text: &str, input: &str) -> Vec<String> {
    let trace = finish(
        &mut *load(name, text, O1).start(host(UNLIMITED), Setup { count: false, trace: true }),
        input,
    )
    .1
    .trace;
    String::from_utf8(trace).unwrap().lines().map(words).collect()
}
