//! Fails if a test program makes a system call that the window of QtSpim or MARS would lose or spoil.
//!
//! Each program runs on the bundled simulator, and each of its calls is held against what that
//! window does with it. docs/windows.md gives the rules.

use std::path::{Path, PathBuf};

use hirc::{Build, Settings};
use hirc_opt::Level;
use hirc_sim::{Config, Dialect, Machine, Options, Outcome, Register, Source, Streams, assemble};

/// Like SPIM's start-up code, this opens with the instruction by which a program knows it.
const SPIM_START: &str = ".globl __start\n__start: lw $a0, 0($sp)\njal main\nli $v0, 10\nsyscall\n";
const LONGEST_IN_QTSPIM: usize = 9_999;
const MAX_STEPS: u64 = 100_000_000;

/// A system call that reads or writes the console or a standard stream.
struct Call {
    number: u32,
    /// For calls 14 and 15.
    descriptor: Option<u32>,
    /// What calls 4, 11 and 15 write.
    bytes: Vec<u8>,
}

impl Call {
    fn about_to_be_made(machine: &Machine) -> Option<Call> {
        let [number, a0, a1, a2] =
            ["v0", "a0", "a1", "a2"].map(|name| machine.register(Register::named(name).unwrap()));
        let from = |start: u32| (start..).map_while(|address| machine.byte(address));
        let bytes = match number {
            4 => from(a0).take_while(|&byte| byte != 0).collect(),
            11 => vec![a0 as u8],
            15 => from(a1).take(a2 as usize).collect(),
            _ => vec![],
        };
        let descriptor = matches!(number, 14 | 15).then_some(a0);
        descriptor.is_none_or(|descriptor| descriptor <= 2).then_some(Call {
            number,
            descriptor,
            bytes,
        })
    }

    /// What the window would do wrong. A character can only be spoilt if the output `is_text`.
    fn harm(&self, window: Dialect, is_text: bool) -> Option<&'static str> {
        let is_split = is_text && str::from_utf8(&self.bytes).is_err();
        match (window, self.number) {
            (Dialect::Spim, 14 | 15) => Some("does not reach the console"),
            (Dialect::Spim, 4) if self.bytes.len() > LONGEST_IN_QTSPIM => Some("is cut short"),
            (Dialect::Mars, 4 | 11) if !self.bytes.is_ascii() => Some("is garbled"),
            (Dialect::Mars, 8 | 12) => Some("loses input"),
            (Dialect::Mars, 15) if self.descriptor == Some(1) && self.bytes.is_ascii() => {
                Some("leaves a needless box")
            }
            _ => is_split.then_some("splits a character"),
        }
    }
}

struct Run {
    calls: Vec<Call>,
    output: Vec<u8>,
    error: Vec<u8>,
}

fn listing(path: &Path, level: Level) -> Option<String> {
    let mut settings = Settings::default();
    settings.back_end.opt.level = level;
    let build = Build::load(&[path.into()], settings, &mut Vec::new()).ok()?;
    Some(build.listing(&mut Vec::new()).unwrap()?.text)
}

fn run(listing: &str, window: Dialect, mut input: &[u8]) -> Run {
    let start = (window == Dialect::Spim).then(|| Source::new("start.s", SPIM_START));
    let sources: Vec<_> = start.into_iter().chain([Source::new("listing.s", listing)]).collect();
    let program = assemble(&sources, &Options { dialect: window, ..Options::default() }).unwrap();
    let is_call = |pc| program.disassemble(pc).is_some_and(|text| text == "syscall");
    let sites: Vec<bool> = program.locations().map(|(pc, _)| is_call(pc)).collect();
    let (first, _) = program.locations().next().unwrap();

    let (mut calls, mut output, mut error) = (vec![], vec![], vec![]);
    let streams = Streams { input: &mut input, output: &mut output, error: &mut error };
    let mut config = Config::default();
    config.limits.steps = Some(MAX_STEPS);
    let mut machine = Machine::new(&program, config, streams);
    let outcome = loop {
        if sites[(machine.pc() - first) as usize / 4] {
            calls.extend(Call::about_to_be_made(&machine));
        }
        if let Some(outcome) = machine.step() {
            break outcome;
        }
    };
    assert!(matches!(outcome, Outcome::Exit(_)), "{outcome:?}");
    drop(machine);
    Run { calls, output, error }
}

fn check_all(level: Level) {
    let folders = ["tests/programs", "examples"].map(PathBuf::from);
    let mut checked = 0;
    for program in hirc::test::find(&folders, None, &[]).unwrap() {
        let (path, case) = (&program.files[0], &program.cases[0]);
        // Some are assembly already, and some are meant not to compile.
        let Some(listing) = listing(path, level) else { continue };
        let mut input = Vec::new();
        if let Some(file) = &case.input {
            let mut cleaned = hirc_source::CleanInput::new(std::fs::File::open(file).unwrap());
            std::io::copy(&mut cleaned, &mut input).unwrap();
        }
        let (mars, qtspim) =
            (run(&listing, Dialect::Mars, &input), run(&listing, Dialect::Spim, &input));
        let is_text = [&mars.output, &mars.error].iter().all(|bytes| str::from_utf8(bytes).is_ok());
        for (window, run) in [(Dialect::Mars, &mars), (Dialect::Spim, &qtspim)] {
            for call in &run.calls {
                let (number, text) = (call.number, call.bytes.escape_ascii());
                if let Some(harm) = call.harm(window, is_text) {
                    panic!(
                        "{} -{level:?}, {window:?}: call {number} of \"{text}\" {harm}",
                        path.display()
                    );
                }
            }
        }
        // The console has both streams, in the order in which they were written.
        let mut both = [&mars.output[..], &mars.error].concat();
        let mut console = qtspim.output;
        if mars.calls.iter().filter(|call| call.descriptor == Some(2)).count() > 1 {
            both.sort_unstable();
            console.sort_unstable();
        }
        assert!(console == both, "{} -{level:?}: QtSpim's console differs", path.display());
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
fn plain_listings_suit_both_windows() {
    check_all(Level::O0);
}

#[test]
fn tidy_listings_suit_both_windows() {
    check_all(Level::O1);
}

#[test]
fn optimised_listings_suit_both_windows() {
    check_all(Level::O2);
}

#[test]
fn a_line_of_other_text_and_an_error_each_take_one_write_in_mars() {
    let listing = listing(Path::new("tests/programs/windows/printing.c"), Level::O1).unwrap();
    let calls = run(&listing, Dialect::Mars, b"").calls;
    let writes = calls.iter().filter(|call| call.number == 15);
    let writes: Vec<_> = writes.map(|call| String::from_utf8_lossy(&call.bytes)).collect();
    let error = "tests/programs/windows/printing.c:13: runtime error: \
        array index out of bounds: index 2, length 2\n";
    assert_eq!(writes, ["é\n", error]);
}

/// Call 15 gives one more than the length there, which is all that tells the window from the terminal.
#[test]
fn ascii_on_standard_error_draws_only_one_box_in_mars() {
    let listing = listing(Path::new("tests/programs/windows/errors.c"), Level::O1).unwrap();
    let write = "li      $v0, 15\n        syscall\n";
    let in_window = listing.replace(write, &format!("{write}addiu $v0, $v0, 1\n"));
    let calls = run(&in_window, Dialect::Mars, b"").calls;
    let writes = calls.iter().filter(|call| call.number == 15);
    let writes: Vec<_> = writes.map(|call| String::from_utf8_lossy(&call.bytes)).collect();
    assert_eq!(writes, ["warning 2\n", "ỗi: Invalid argument\n"]);
}
