//! `hirc debug`: gives the debugger its commands, from files and from the terminal, and shows its events.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use hirc_debug::{Command, Completions, Debugger, Event, Transcript};
use hirc_mips::Target;
use hirc_source::{CleanInput, Sources};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Editor};

use super::{Checks, Launch, log};
use crate::console::{Bench, DeviceFlags};
use crate::log::Log;
use crate::{Error, Result, terminal};

/// Step through a program, forwards and backwards
#[derive(clap::Args)]
#[command(mut_arg("level", |level| level.default_value("0")))]
pub struct Args {
    /// Give the program this file as its input, in place of the terminal
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Carry out the commands in this file first
    #[arg(long, alias = "command", value_name = "FILE")]
    commands: Vec<PathBuf>,
    /// Carry out this command, after those files
    #[arg(long, short = 'e', value_name = "COMMAND")]
    ex: Vec<String>,
    /// Leave after those commands, or at the first that fails
    #[arg(long)]
    batch: bool,
    #[command(flatten)]
    checks: Checks,
    #[command(flatten)]
    launch: Launch,
    #[command(flatten)]
    console: DeviceFlags,
}

static INTERRUPT: AtomicBool = AtomicBool::new(false);

/// The steps between looks at [`INTERRUPT`]: a few milliseconds' worth.
const BUDGET: u64 = 1 << 21;

pub fn main(args: Args) -> Result<u8> {
    let (mut options, inputs) = (args.launch.options(), &args.launch.inputs);
    if inputs.flags.target == Some(Target::Linux) || options.limits.time.is_some() {
        return Err(Error::usage("the debugger runs on the simulator, with no time limit"));
    }
    let log = &mut Log::terminal();
    let mut settings = inputs.inner_settings();
    args.checks.prepare(&mut settings);
    let build = inputs.build(settings, log)?;
    log.check(build.need_main())?;
    args.console.check(&build.sources)?;
    let has_prompt = !args.batch && io::stdin().is_terminal();
    let bench = Bench::new(args.console, args.input.is_none(), has_prompt)?;
    let attach = bench.attacher();
    let linked = log.link(build.into())?;
    options.run.checks = args.checks.kinds();
    let mut setup = options.run.setup(&linked);
    setup.stop_at_findings = true;
    let debugger = Debugger::with_setup(linked.into(), setup, move || attach(options.host()));

    let mut queue = VecDeque::new();
    for path in &args.commands {
        queue.extend(commands_in(path)?);
    }
    queue.extend(args.ex.into_iter().map(|command| ("--ex".to_owned(), command)));
    let editor = has_prompt.then(|| editor(&debugger)).transpose()?;
    if editor.is_some() {
        // Without the handler, Ctrl-C would only end the debugger too.
        _ = ctrlc::set_handler(|| INTERRUPT.store(true, Ordering::Relaxed));
        println!("Type `help` for the commands. Ctrl-C stops the program, and Ctrl-D leaves.");
    }
    let (file, raw_input) = (args.input, args.launch.flags.raw_input);
    let input = open(file.as_deref(), raw_input).map_err(Error::input)?;
    let mut session =
        Session { debugger, transcript: Transcript::default(), input, file, raw_input, bench };
    session.converse(Terminal { queue, origin: None, batch: args.batch, editor }).map(|()| 0)
}

struct Session {
    debugger: Debugger,
    transcript: Transcript,
    /// What the program reads in this run, and the file that it comes from, if not the terminal.
    input: Box<dyn Read>,
    file: Option<PathBuf>,
    raw_input: bool,
    bench: Bench,
}

impl Session {
    fn converse(&mut self, mut terminal: Terminal) -> Result<()> {
        self.show_events()?;
        while let Some(line) = terminal.read()? {
            INTERRUPT.store(false, Ordering::Relaxed);
            let refusal = match self.debugger.parse(&line) {
                Ok(Some(Command::Quit)) => break,
                Ok(command) => command.and_then(|command| self.execute(command).err()),
                Err(error) => Some(error.to_string()),
            };
            self.show_events()?;
            refusal.map_or(Ok(()), |message| terminal.refuse(&message))?;
        }
        Ok(())
    }

    /// The error says why the command was refused.
    fn execute(&mut self, command: Command) -> std::result::Result<(), String> {
        if let Command::Restart { input, .. } = &command {
            let file = input.as_ref().map(PathBuf::from).or(self.file.clone());
            self.input = open(file.as_deref(), self.raw_input)?;
            self.bench.set_input(file.is_none());
            self.file = file;
        }
        self.debugger.execute(command).map_err(|error| error.to_string())
    }

    /// Does what the debugger asks, until it is ready for a command.
    fn show_events(&mut self) -> Result<()> {
        while let Some(event) = self.debugger.poll(BUDGET) {
            terminal::output().write_all(&self.transcript.render(&event))?;
            io::stdout().flush()?;
            self.bench.follow(&event, &mut self.debugger)?;
            match event {
                Event::NeedsInput => hirc_host::native::feed(&mut self.input, self.debugger.host()),
                Event::Sleep(time) => std::thread::sleep(time),
                _ => {}
            }
            if INTERRUPT.swap(false, Ordering::Relaxed) {
                self.debugger.interrupt();
            }
        }
        Ok(())
    }
}

/// The program's input: a file, or else the terminal.
fn open(file: Option<&Path>, is_raw: bool) -> std::result::Result<Box<dyn Read>, String> {
    let input: Box<dyn Read> = match file.map(|path| (path.display(), File::open(path))) {
        Some((name, file)) => Box::new(file.map_err(|why| format!("cannot read {name}: {why}"))?),
        None => Box::new(OneLine),
    };
    Ok(if is_raw { input } else { Box::new(CleanInput::new(input)) })
}

/// Each command of a file, with its place.
fn commands_in(path: &Path) -> Result<Vec<(String, String)>> {
    let mut sources = Sources::new(std::sync::Arc::new(crate::disk::Disk), None);
    let id = sources.add_path(path)?;
    let file = sources.file(id);
    // A blank line in a file repeats nothing.
    let lines = (1..)
        .map_while(|number| Some((number, file.line(number)?)))
        .filter(|(_, line)| !line.trim().is_empty());
    Ok(lines.map(|(number, line)| (format!("{}:{number}", file.name()), line.to_owned())).collect())
}

fn editor(debugger: &Debugger) -> Result<Editor<Helper, DefaultHistory>> {
    let config = rustyline::Config::builder()
        .completion_type(CompletionType::List)
        .auto_add_history(true)
        .build();
    let mut editor =
        Editor::with_config(config).map_err(|error| Error::input(error.to_string()))?;
    editor.set_helper(Some(Helper(Completions::new(debugger))));
    Ok(editor)
}

struct Terminal {
    /// The commands from files and flags that are still to come, each with its place.
    queue: VecDeque<(String, String)>,
    /// The place of the last command, if it was one of those.
    origin: Option<String>,
    batch: bool,
    editor: Option<Editor<Helper, DefaultHistory>>,
}

impl Terminal {
    /// The next command, or `None` to quit.
    fn read(&mut self) -> Result<Option<String>> {
        let queued;
        (self.origin, queued) = self.queue.pop_front().unzip();
        if queued.is_some() || self.batch {
            return Ok(queued);
        }
        let Some(editor) = &mut self.editor else {
            let mut line = Vec::new();
            let length = io::stdin().lock().take(MAX_LINE).read_until(b'\n', &mut line)?;
            // A script that is piped in may start with a byte-order mark.
            let line = String::from_utf8_lossy(&line);
            return Ok((length > 0).then(|| line.trim_start_matches('\u{FEFF}').to_owned()));
        };
        loop {
            match editor.readline("(hirc) ") {
                Ok(line) => return Ok(Some(line)),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(Error::input(error.to_string())),
            }
        }
    }

    /// Tells why the last command was refused.
    fn refuse(&mut self, message: &str) -> Result<()> {
        // As in GDB, the commands after one that failed are not tried.
        self.queue.clear();
        let error = Error::input(
            self.origin
                .as_ref()
                .map_or(message.to_owned(), |origin| format!("{origin}: {message}")),
        );
        if self.batch { Err(error) } else { Ok(write!(log(), "{error}")?) }
    }
}

/// A longer line on standard input is taken as several commands.
const MAX_LINE: u64 = 1 << 16;

/// Standard input, a line at a time, so that the program does not take the commands that follow its input.
struct OneLine;

impl Read for OneLine {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut line = Vec::new();
        io::stdin().lock().take(buffer.len() as u64).read_until(b'\n', &mut line)?;
        (&line[..]).read(buffer)
    }
}

struct Helper(Completions);

impl rustyline::completion::Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.0.complete(&line[..at]))
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Helper {}
impl rustyline::validate::Validator for Helper {}
impl rustyline::Helper for Helper {}
