//! Takes a file as far as it will go: reads it, compiles it and runs it.

use std::io::sink;
use std::path::Path;
use std::time::Duration;

use hirc::{Build, Ending, Engine, Executable, Language, RunOptions, Settings, Streams};
use hirc_opt::Level;
use hirc_sim::{Dialect, Limits};
use hirc_source::{Diagnostics, Sources};

pub const INPUT: &[u8] = b"3 0 -2147483648\n2.5 x\n";

pub fn limits(steps: u64) -> Limits {
    let (steps, output) = (Some(steps), Some(1 << 16));
    // A program may ask to sleep.
    let time = Some(Duration::from_millis(200));
    Limits { steps, output, time, memory: 4 << 20, ..Limits::default() }
}

/// The options vary with the length of the input, which leaves all its bytes for the file.
struct Choices(usize);

impl Choices {
    fn of<T: Copy>(&mut self, options: &[T]) -> T {
        let chosen = options[self.0 % options.len()];
        self.0 /= options.len();
        chosen
    }
}

pub fn file(language: Language, is_cpp: bool, bytes: &[u8]) {
    let mut choices = Choices(bytes.len());
    // Compiling takes far longer than parsing, so only some programs get that far.
    let goes_on = choices.of(&[true, false, false, false]);
    let mut settings = Settings { language: Some(language), ..Settings::default() };
    settings.c.warnings = hirc_c::Warnings::All;
    settings.c.macros.extend(is_cpp.then(hirc_c::MacroOption::cpp));
    settings.memory_words = Some(1024);
    settings.back_end.opt.verify = true;
    settings.back_end.opt.level = choices.of(&[Level::O0, Level::O1, Level::O2]);
    if let Language::Assembly = language {
        return assembly(bytes, settings);
    }
    let folder = tempfile::tempdir().unwrap();
    let load = || load(folder.path(), bytes, settings.clone());
    let Some(build) = load() else { return };
    let is_course = build.course.is_some();
    print_and_read_back(&build);
    let Some(expected) = run(build, Engine::Vm, options(folder.path(), 2_000)) else { return };
    if goes_on && let Some(found) = load().and_then(|build| compiled(build, folder.path())) {
        // Only the course languages leave nothing unspecified.
        let untranslatable = ["store into code", "computed jump"];
        if is_course && !untranslatable.iter().any(|cause| found.error.contains(cause)) {
            assert_eq!(found, expected);
        }
    }
}

fn compiled(build: Build, folder: &Path) -> Option<Behaviour> {
    run(build, Engine::Sim, options(folder, 100_000))
}

fn assembly(bytes: &[u8], mut settings: Settings) {
    let mut choices = Choices(bytes.len());
    settings.dialect = choices.of(&[Dialect::Mars, Dialect::Spim]);
    settings.delay_slots = choices.of(&[false, true]);
    let folder = tempfile::tempdir().unwrap();
    let mut options = options(folder.path(), 2_000);
    (options.check, options.profile, options.trace) = choices.of(&[
        (false, false, false),
        (true, false, false),
        (false, true, false),
        (false, false, true),
    ]);
    if let Some(build) = load(folder.path(), bytes, settings) {
        run(build, Engine::Sim, options);
    }
}

/// Runs the bytes as instructions, under a handler that skips those that fault.
pub fn machine_code(bytes: &[u8]) {
    const HANDLER: &str =
        ".ktext 0x80000180\nmfc0 $k0, $14\naddiu $k0, $k0, 4\nmtc0 $k0, $14\neret";
    let words = bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word));
    let code: String = words.map(|word| format!(".word {word}\n")).collect();
    let settings = Settings { language: Some(Language::Assembly), ..Settings::default() };
    assembly(format!(".globl main\nmain:\n{code}{HANDLER}").as_bytes(), settings);
}

pub fn load(folder: &Path, bytes: &[u8], settings: Settings) -> Option<Build> {
    let path = folder.join("fuzz");
    std::fs::write(&path, bytes).unwrap();
    let loaded = Build::load(&[path], settings, &mut sink());
    loaded.map_err(|error| crate::expect_refusal(&error.to_string())).ok()
}

/// Every listing can be printed, and printed HIR reads back as itself.
fn print_and_read_back(build: &Build) {
    if let Some((language, program)) = &build.course {
        assert!(language.listings.iter().all(|kind| program.listing(kind).is_some()));
    }
    let text = build.hir.as_ref().unwrap().to_string();
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("printed", &*text);
    let again = hirc_hir::parse(&sources, file, &mut diagnostics);
    assert_eq!(again.map(|program| program.to_string()), Some(text), "{diagnostics:?}");
}

#[derive(Debug, PartialEq)]
struct Behaviour {
    status: u8,
    output: Vec<u8>,
    error: String,
}

/// The program may open files only in `folder`.
fn options(folder: &Path, steps: u64) -> RunOptions {
    RunOptions { limits: limits(steps), folder: Some(folder.into()), ..RunOptions::default() }
}

/// `None` if the program is refused, or reaches a limit.
fn run(build: Build, engine: Engine, options: RunOptions) -> Option<Behaviour> {
    let is_compiled = build.assembly.is_empty();
    let executable = Executable::new(build, engine, &mut sink()).inspect_err(|error| {
        assert!(!is_compiled || !error.to_string().contains("<compiled>"), "{error}");
    });
    let (mut output, mut error) = (vec![], vec![]);
    let streams = Streams { input: Box::new(INPUT), output: &mut output, error: &mut error };
    let ending = executable.ok()?.run(&options, streams).unwrap().ending;
    let error = String::from_utf8_lossy(&error).into_owned();
    (!matches!(ending, Ending::Limit(_))).then(|| Behaviour {
        status: ending.status(),
        output,
        error,
    })
}
