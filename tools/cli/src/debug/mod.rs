//! A debugger with GDB's commands, for assembly and for compiled programs, that also runs backwards.
//!
//! It knows nothing of terminals: [`debug`] takes its commands from a [`Console`].
//!
//! - [`map`] ties instructions to lines and functions, and [`timeline`] moves the machine through time.
//! - [`syntax`] and [`variables`] read expressions, [`evaluate`] and [`operators`] give each a [`value`], and
//!   [`format`] prints it.
//! - [`command`] names the commands, which [`motion`], [`points`] and [`show`] carry out.

mod command;
mod evaluate;
mod format;
mod map;
mod motion;
mod operators;
mod points;
mod screen;
mod show;
mod syntax;
mod timeline;
mod value;
mod variables;

use std::fs::File;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use hirc_sim::{Config, Machine, Streams};
use hirc_source::CleanInput;

pub use command::Completions;

use crate::{Error, Linked, Result};
use map::{Line, Map};
use points::Points;
use screen::{Screen, Writer};
use timeline::Timeline;

/// Why a command was refused, for the user.
type Answer<T> = std::result::Result<T, String>;

/// Where commands come from.
pub trait Console {
    /// The next command, or `None` to quit.
    fn read(&mut self) -> Result<Option<String>>;
    /// Tells why the last command was refused.
    fn refuse(&mut self, message: &str) -> Result<()>;
    /// Standard input, for a program that has no input file.
    fn input(&self) -> Box<dyn Read>;
}

pub struct Options<'a> {
    pub config: Config,
    /// The file that the program reads, if not the console.
    pub input: Option<PathBuf>,
    /// Whether input is passed on byte for byte.
    pub raw_input: bool,
    /// Set from outside to stop a program that is running.
    pub interrupt: &'a AtomicBool,
}

/// What to do after a command.
enum Next {
    Stay,
    /// Start afresh, and either stop at the first line or run on.
    Restart {
        run: bool,
    },
    Quit,
}

/// Debugs `linked` until the commands end. The debugger and the program both write to `output`.
pub fn debug(
    linked: &Linked,
    mut options: Options,
    console: &mut dyn Console,
    output: &mut dyn Write,
) -> Result<()> {
    let map = Map::new(linked);
    let screen = Screen::new(output);
    let (mut points, mut run) = (Points::default(), false);
    loop {
        let mut input = match &options.input {
            Some(path) => {
                Box::new(File::open(path).map_err(|error| Error::unreadable(path, error))?)
            }
            None => console.input(),
        };
        if !options.raw_input {
            input = Box::new(CleanInput::new(input));
        }
        let streams = Streams {
            input: &mut input,
            output: &mut screen.channel(Writer::Output),
            error: &mut screen.channel(Writer::Error),
        };
        let timeline =
            Timeline::new(Machine::new(&linked.program, options.config.clone(), streams));
        let say = |line: &str| screen.say(line);
        let mut session = Session::new(&map, timeline, &mut points, &mut options, &say);
        session.begin(run);
        run = loop {
            screen.check()?;
            let Some(line) = console.read()? else { return Ok(()) };
            session.options.interrupt.store(false, Ordering::Relaxed);
            match session.execute(&line) {
                Ok(Next::Stay) => {}
                Ok(Next::Restart { run }) => break run,
                Ok(Next::Quit) => return Ok(()),
                Err(message) => console.refuse(&message)?,
            }
        };
    }
}

/// One run of the program under the debugger.
struct Session<'a, 'o> {
    map: &'a Map<'a>,
    timeline: Timeline<'a>,
    points: &'a mut Points,
    options: &'a mut Options<'o>,
    say: &'a dyn Fn(&str),
    /// The selected frame; 0 is the innermost.
    frame: usize,
    /// Where `list` goes on from.
    listed: Option<Line>,
    /// What an empty line repeats.
    repeat: Option<String>,
    /// Whether the run has reached its end before.
    has_ended: bool,
}

impl<'a, 'o> Session<'a, 'o> {
    fn new(
        map: &'a Map,
        timeline: Timeline<'a>,
        points: &'a mut Points,
        options: &'a mut Options<'o>,
        say: &'a dyn Fn(&str),
    ) -> Self {
        Self {
            map,
            timeline,
            points,
            options,
            say,
            frame: 0,
            listed: None,
            repeat: None,
            has_ended: false,
        }
    }

    fn say(&self, line: impl AsRef<str>) {
        (self.say)(line.as_ref());
    }
}
