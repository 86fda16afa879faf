//! Assembling and running a text in one call, and finding outside tools.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use hirc_sim::{
    Config, Dialect, Fault, Finding, Machine, Options, Outcome, Program, Source, Streams, assemble,
};

pub const SPIM: Options =
    Options { dialect: Dialect::Spim, delay_slots: false, entry: None, include: None };

/// Prints `$a0` and a space. It keeps every register but `$a0` and `$v0`.
pub const SHOW: &str = ".macro show(%r)\nmove $a0, %r\nli $v0, 1\nsyscall\nli $a0, ' '\nli $v0, 11\nsyscall\n.end_macro\n";

pub fn build_with(text: &str, options: &Options) -> Program {
    assemble(&[Source::new("test.s", text)], options).unwrap_or_else(|error| panic!("{error}"))
}

pub fn build(text: &str) -> Program {
    build_with(text, &Options::default())
}

/// Calls `drive` with a new machine, and returns its result and the program's standard output and error.
pub fn with_machine<T>(
    program: &Program,
    config: Config,
    input: &str,
    drive: impl FnOnce(&mut Machine) -> T,
) -> (T, Vec<u8>, Vec<u8>) {
    let (mut input, mut output, mut error) = (input.as_bytes(), Vec::new(), Vec::new());
    let streams = Streams { input: &mut input, output: &mut output, error: &mut error };
    let result = drive(&mut Machine::new(program, config, streams));
    (result, output, error)
}

#[derive(Debug)]
pub struct Run {
    pub outcome: Outcome,
    pub steps: u64,
    pub findings: Vec<Finding>,
    pub output: String,
}

impl Run {
    pub fn of(program: &Program, mut config: Config, input: &str) -> Self {
        config.limits.steps.get_or_insert(50_000_000);
        let drive =
            |machine: &mut Machine| (machine.run(), machine.steps(), machine.findings().to_vec());
        let ((outcome, steps, findings), output, _) = with_machine(program, config, input, drive);
        Self { outcome, steps, findings, output: String::from_utf8_lossy(&output).into_owned() }
    }

    #[track_caller]
    pub fn fault(self) -> Fault {
        let Outcome::Fault(fault) = self.outcome else { panic!("no fault: {self:?}") };
        fault
    }

    /// The output of a run that must have exited with status 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.outcome, Outcome::Exit(0), "{self:?}");
        self.output
    }
}

/// Runs `text`, which may use the macro `show`.
pub fn run_with(text: &str, options: &Options, input: &str) -> Run {
    Run::of(&build_with(&format!("{SHOW}{text}"), options), Config::default(), input)
}

#[track_caller]
pub fn output(text: &str) -> String {
    run_with(text, &Options::default(), "").success()
}

pub fn data_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

fn skip(what: &str) {
    // The test harness captures `eprintln!`, but not this.
    _ = writeln!(std::io::stderr(), "skipped: {what}");
}

/// The command for an outside tool, if it is installed.
pub fn tool(name: &str) -> Option<impl Fn() -> Command> {
    let Ok(path) = which::which(name) else {
        assert!(std::env::var_os("HIRC_REQUIRE_TOOLS").is_none(), "{name} is not installed");
        skip(&format!("{name} is not installed"));
        return None;
    };
    Some(move || Command::new(&path))
}

/// The command for MARS, without its banner and with its messages on standard error.
pub fn mars() -> Option<Command> {
    let Some(jar) = std::env::var_os("MARS_JAR") else {
        skip("MARS_JAR is not set");
        return None;
    };
    let mut command = Command::new("java");
    command.arg("-jar").arg(jar).args(["nc", "me", "ae1", "se1"]);
    Some(command)
}

/// The standard output of a command that must succeed.
pub fn output_of(command: &mut Command) -> Vec<u8> {
    let done = command.stdin(Stdio::null()).output().expect("the tool starts");
    assert!(done.status.success(), "{command:?}: {}", String::from_utf8_lossy(&done.stderr));
    done.stdout
}
