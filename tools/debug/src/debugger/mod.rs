//! The debugger's state, and what each command does to it. [`journey`] has the commands that run the
//! program, [`show`] those that look at it, and [`query`] what a window asks.

mod journey;
mod query;
mod show;

use std::collections::VecDeque;
use std::sync::Arc;

use hirc_build::Linked;
use hirc_host::{Host, Machine};
use hirc_sim::{Setup, Simulator};

use crate::command::{Command, Direction, Location, Motion, Style};
use crate::debuggee::Debuggee;
use crate::error::{Error, Result};
use crate::evaluate::Context;
use crate::event::{Event, PointKind};
use crate::map::{Line, Map};
use crate::parse;
use crate::points::{Points, Watch};
use crate::timeline::Timeline;
use crate::variables::Scope;
use journey::Journey;

pub struct Debugger {
    debuggee: Debuggee,
    setup: Setup,
    new_host: Box<dyn Fn() -> Host>,
    /// The motion that is under way.
    journey: Option<Journey>,
    /// What the client has yet to be told.
    events: VecDeque<Event>,
    /// The selected frame; 0 is the innermost.
    frame: usize,
    /// The expressions that are shown at each stop, with their numbers.
    displays: Vec<(usize, Style, String)>,
    /// Where `list` goes on from.
    listed: Option<Line>,
    /// What an empty line repeats.
    repeat: Option<Command>,
    /// Whether this run has reached its end before.
    has_ended: bool,
    /// The step that makes the finding which the program stands just before.
    stopped_for: Option<u64>,
}

impl Debugger {
    /// Sets out for the program's first line: [`poll`](Self::poll) gets there. Each run has a new host.
    pub fn new(
        linked: Arc<Linked>,
        arguments: Vec<String>,
        new_host: impl Fn() -> Host + 'static,
    ) -> Self {
        let mut setup = Setup::default();
        setup.arguments = arguments;
        Self::with_setup(linked, setup, new_host)
    }

    /// The same for runs that also count or check. Going back does not rewind counts.
    pub fn with_setup(
        linked: Arc<Linked>,
        mut setup: Setup,
        new_host: impl Fn() -> Host + 'static,
    ) -> Self {
        setup.keep_callers = true;
        let timeline = Timeline::new(Simulator::new(linked.program.clone(), &setup, new_host()));
        let mut debugger = Self {
            debuggee: Debuggee { map: Map::new(linked), timeline, points: Points::default() },
            setup,
            new_host: Box::new(new_host),
            journey: None,
            events: VecDeque::new(),
            frame: 0,
            displays: Vec::new(),
            listed: None,
            repeat: None,
            has_ended: false,
            stopped_for: None,
        };
        debugger.begin(false);
        debugger
    }

    /// The host of this run, to give input to.
    pub fn host(&mut self) -> &mut Host {
        self.debuggee.timeline.machine.host()
    }

    /// The machine as it stands: its steps, ending, registers, calls and devices.
    pub fn simulator(&self) -> &Simulator {
        &self.debuggee.timeline.machine
    }

    /// Reads a line that the user typed. An empty one repeats the last motion, or goes on with a listing.
    pub fn parse(&mut self, line: &str) -> Result<Option<Command>> {
        match (line.trim(), self.repeat.take()) {
            ("", last) => Ok(last),
            (line, _) => (!line.starts_with('#')).then(|| parse::command(line)).transpose(),
        }
    }

    /// Carries out a command, or only sets out if it is a motion. Either way, [`poll`](Self::poll)
    /// gives the answer. A command that fails may have made some events first.
    pub fn execute(&mut self, command: Command) -> Result<()> {
        let points = &mut self.debuggee.points;
        match command {
            Command::Restart { run, arguments, .. } => self.restart(run, arguments),
            Command::Go(motion, direction, count) => {
                self.repeat = Some(command);
                self.go(motion, direction, count)?;
            }
            Command::Until(to) => {
                self.go(Motion::Until(self.locate(&to)?), Direction::Forward, 1)?
            }
            Command::Break { location, condition, temporary } => {
                let place = self.map().place(self.locate(&location)?);
                self.add_point(PointKind::Break { place, temporary }, None, condition)?;
            }
            Command::Watch { expression, condition } => {
                let watch = Watch::new(&expression, self.context())?;
                self.add_point(PointKind::Watch(expression), Some(watch), condition)?;
            }
            Command::Condition(number, condition) => {
                let (pc, Debuggee { map, points, .. }) = (self.pc(), &mut self.debuggee);
                points.get(number)?.set_condition(condition, Scope { map, pc })?;
            }
            Command::Ignore { number, count } => points.get(number)?.point.ignore = count,
            Command::Delete(numbers) => {
                let is_chosen = points.chooser(numbers)?;
                points.list.retain(|entry| !is_chosen(entry));
            }
            Command::Enable(numbers, enabled) => {
                let is_chosen = points.chooser(numbers)?;
                let chosen = points.list.iter_mut().filter(|entry| is_chosen(entry));
                chosen.for_each(|entry| entry.point.enabled = enabled);
            }
            Command::Clear(location) => self.clear(self.locate(&location)?)?,
            Command::Print(style, text) => self.tell(Event::Value(self.read(style, &text)?)),
            Command::Set { style, target, value } => self.set(style, &target, &value)?,
            Command::Examine(style, text) => self.examine(style, &text)?,
            Command::Display(style, text) => {
                self.read(style, &text)?;
                let number = self.displays.last().map_or(1, |(number, ..)| number + 1);
                self.displays.push((number, style, text));
                self.show_displays();
            }
            Command::Undisplay(gone) => {
                self.displays.retain(|(number, ..)| !gone.is_empty() && !gone.contains(number));
            }
            Command::Backtrace(most) => self.backtrace(most),
            Command::Frame(frame) => self.select(frame.or(Some(self.frame)))?,
            Command::Up(count) => self.select(self.frame.checked_add(count))?,
            Command::Down(count) => self.select(self.frame.checked_sub(count))?,
            Command::List(location, last) => self.list(&location, last)?,
            Command::Disassemble(location) => self.disassemble(self.locate(&location)?),
            Command::Registers(registers) => {
                for register in registers {
                    self.tell(Event::Register(self.register(register)?));
                }
            }
            Command::Variables(group) => {
                self.tell(Event::Variables(group, self.variables(self.frame, group)))
            }
            Command::Points => self.tell(Event::Points(self.points().cloned().collect())),
            Command::Displays => self.show_displays(),
            Command::Steps => self.tell(Event::Steps(self.debuggee.timeline.now())),
            Command::Help(name) => self.help(&name)?,
            Command::Quit => {}
        }
        Ok(())
    }

    pub(crate) fn map(&self) -> &Map {
        &self.debuggee.map
    }

    /// The selected frame.
    fn context(&self) -> Context<'_> {
        Context { map: self.map(), machine: &self.debuggee.timeline.machine, frame: self.frame }
    }

    fn pc(&self) -> u32 {
        self.context().pc().unwrap_or_default()
    }

    fn tell(&mut self, event: Event) {
        self.events.push_back(event);
    }

    fn restart(&mut self, run: bool, arguments: Vec<String>) {
        if !arguments.is_empty() {
            self.setup.arguments = arguments;
        }
        let program = self.map().linked.program.clone();
        self.debuggee.timeline =
            Timeline::new(Simulator::new(program, &self.setup, (self.new_host)()));
        self.debuggee.points.forget_locals();
        (self.frame, self.has_ended, self.stopped_for) = (0, false, None);
        self.begin(run);
    }

    fn set(&mut self, style: Style, target: &str, value: &str) -> Result<()> {
        if self.is_running() {
            return Err(Error::Running);
        } else if self.debuggee.timeline.has_ended() {
            return Err(Error::Ended);
        }
        let changes = self.context().assign(style, target, value)?;
        self.debuggee.timeline.change(changes)?;
        self.has_ended = false;
        self.events.extend(self.read(style, target).map(Event::Value));
        Ok(())
    }

    /// The instruction that a location means.
    fn locate(&self, location: &Location) -> Result<u32> {
        let (map, context) = (self.map(), self.context());
        match location {
            Location::Here => Ok(self.pc()),
            Location::Line { file, number } => {
                map.locate_line(map.line_in(file.as_deref(), *number, map.spot(self.pc()).line)?)
            }
            Location::Name(name) => map.locate_name(name),
            Location::Address(text) => {
                Ok(map.instruction(context.address(&context.value_of(text)?)?)?.address.value)
            }
        }
    }

    fn add_point(
        &mut self,
        kind: PointKind,
        watch: Option<Watch>,
        when: Option<String>,
    ) -> Result<()> {
        let (pc, Debuggee { map, points, .. }) = (self.pc(), &mut self.debuggee);
        let point = points.add(kind, watch, when, Scope { map, pc })?;
        self.tell(Event::PointSet(point));
        Ok(())
    }

    fn clear(&mut self, pc: u32) -> Result<()> {
        let missing =
            Error::NotFound(format!("there is no breakpoint in {}", self.map().place(pc)));
        let cleared = self.debuggee.points.list.extract_if(.., |entry| entry.pc() == Some(pc));
        cleared.last().map(drop).ok_or(missing)
    }
}
