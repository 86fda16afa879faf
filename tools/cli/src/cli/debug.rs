//! `hirc debug`: gives the debugger its commands, from files and from the terminal.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use hirc_mips::Target;
use hirc_source::Sources;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Editor};

use super::{Launch, log};
use crate::debug::{self, Completions, Console};
use crate::{Error, Linked, Result};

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
    launch: Launch,
}

static INTERRUPT: AtomicBool = AtomicBool::new(false);

pub fn main(args: Args) -> Result<u8> {
    let config = hirc_sim::Config {
        arguments: args.launch.arguments.clone(),
        ..args.launch.flags.options(Default::default()).config()
    };
    if args.launch.inputs.flags.target == Some(Target::Linux) || config.limits.time.is_some() {
        return Err(Error::usage("the debugger runs on the simulator, with no time limit"));
    }
    let build = args.launch.inputs.load()?;
    build.need_main()?;
    let linked = Linked::new(build, &mut log())?;

    let mut queue = VecDeque::new();
    for path in &args.commands {
        queue.extend(commands_in(path)?);
    }
    queue.extend(args.ex.into_iter().map(|command| ("--ex".to_owned(), command)));
    let editor = (!args.batch && io::stdin().is_terminal()).then(|| editor(&linked)).transpose()?;
    if editor.is_some() {
        // Without the handler, Ctrl-C would only end the debugger too.
        _ = ctrlc::set_handler(|| INTERRUPT.store(true, Ordering::Relaxed));
        println!("Type `help` for the commands. Ctrl-C stops the program, and Ctrl-D leaves.");
    }
    let options = debug::Options {
        config,
        input: args.input,
        raw_input: args.launch.flags.raw_input,
        interrupt: &INTERRUPT,
    };
    let mut console = Terminal { queue, origin: None, batch: args.batch, editor };
    debug::debug(&linked, options, &mut console, &mut io::stdout()).map(|()| 0)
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

fn editor(linked: &Linked) -> Result<Editor<Helper, DefaultHistory>> {
    let config = rustyline::Config::builder()
        .completion_type(CompletionType::List)
        .auto_add_history(true)
        .build();
    let mut editor =
        Editor::with_config(config).map_err(|error| Error::input(error.to_string()))?;
    editor.set_helper(Some(Helper(Completions::new(linked))));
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

impl Console for Terminal {
    fn read(&mut self) -> Result<Option<String>> {
        let queued;
        (self.origin, queued) = self.queue.pop_front().unzip();
        if queued.is_some() || self.batch {
            return Ok(queued);
        }
        let Some(editor) = &mut self.editor else {
            let mut line = Vec::new();
            let length = io::stdin().lock().take(MAX_LINE).read_until(b'\n', &mut line)?;
            return Ok((length > 0).then(|| String::from_utf8_lossy(&line).into_owned()));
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

    fn input(&self) -> Box<dyn Read> {
        Box::new(OneLine)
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
