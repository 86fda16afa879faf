//! Loads a program from text, and runs it both on its machine and as HIR.

use hirc_courses::{End, LANGUAGES, Language, Options, Program, Run};
use hirc_source::{Diagnostics, Sources};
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

/// The output, followed by `<status>` unless it is 0, or by `<LINE: ERROR>`.
fn transcript(output: &[u8], end: Result<u8, (u32, String)>) -> String {
    String::from_utf8_lossy(output).into_owned()
        + &match end {
            Ok(0) => String::new(),
            Ok(status) => format!("<{status}>"),
            Err((line, message)) => format!("<{line}: {message}>"),
        }
}

/// Gives nothing if the program takes more steps.
pub fn on_machine(program: &dyn Program, input: &str, max_steps: u64) -> Option<String> {
    let (input, mut output, max_steps) = (&mut input.as_bytes(), Vec::new(), Some(max_steps));
    let run = Run { input, output: &mut output, trace: None, max_steps, deadline: None };
    let end = match program.run(run).end {
        End::Exit(status) => Ok(status as u8),
        End::Error { loc, message } => Err((loc.line, message)),
        _ => return None,
    };
    Some(transcript(&output, end))
}

pub fn as_hir(program: &dyn Program, input: &str) -> String {
    let hir = program.lower();
    hirc_hir::verify(&hir).unwrap_or_else(|error| panic!("{error:?}\n{hir}"));
    let (input, mut output, error) = (&mut input.as_bytes(), Vec::new(), &mut Vec::new());
    let options = hirc_vm::Options { max_steps: Some(100_000_000), ..Default::default() };
    let streams = hirc_vm::Streams { input, output: &mut output, error };
    let end = match hirc_vm::run(&hir, &options, streams).end {
        hirc_vm::End::Exit(status) => Ok(status),
        hirc_vm::End::Error(message, loc) => Err((loc.line, message)),
        other => panic!("{other:?}"),
    };
    transcript(&output, end)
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
    let (input, output, mut trace) = (&mut input.as_bytes(), &mut Vec::new(), Vec::new());
    let run = Run { input, output, trace: Some(&mut trace), max_steps: None, deadline: None };
    load(name, text, O1).run(run);
    String::from_utf8(trace).unwrap().lines().map(words).collect()
}
