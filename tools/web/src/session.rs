//! One run of a program, under the debugger.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use hirc_build::Linked;
use hirc_debug::{Command, Debugger, Direction, Event, Location, Reason, Style};
use hirc_host::{Ending, Host, Keys, Limits};
use hirc_run::{Check, Finding, Options, Report};
use hirc_sim::Register;
use serde::{Deserialize, Serialize};

use crate::devices::Devices;
use crate::folder::Folder;
use crate::problem::Problems;
use crate::request::Result;
use crate::source::{Place, Source};
use crate::text::pack;

/// A slice ends when it has this many bytes of output, so that the page can draw them.
const MAX_OUTPUT: usize = 32 << 10;

thread_local! {
    /// The module has no clock. The page tells it the time with each slice.
    static NOW: Cell<Duration> = Cell::default();
}

#[derive(Deserialize)]
pub struct Launch {
    source: Source,
    /// Whether to run on, or to stop at the first line.
    run: bool,
    check: bool,
    /// Whether the check also looks for leaks.
    #[serde(default)]
    leaks: bool,
    arguments: Vec<String>,
    breakpoints: Vec<Place>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Motion {
    Step,
    Next,
    StepInstruction,
    NextInstruction,
    Finish,
    Continue,
}

/// What one slice of a motion did.
#[derive(Serialize)]
pub struct Progress {
    output: Vec<Output>,
    steps: u64,
    state: State,
    devices: Devices,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Output {
    is_error: bool,
    bytes: String,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
enum State {
    Running,
    NeedsInput,
    Sleep { milliseconds: f64 },
    Stopped { reason: &'static str },
}

pub struct Session {
    pub debugger: Debugger,
    pub linked: Arc<Linked>,
    pub folder: Folder,
    /// `$sp` at the start, where the outermost frame ends.
    pub stack_top: u32,
    /// The counts and findings. Going back does not rewind them, so from then on they stay as they were.
    pub tally: Option<Report>,
    has_gone_back: bool,
    options: Options,
    /// Why the motion under way has stopped, while its last events are taken.
    reason: Reason,
}

impl Session {
    pub fn start(launch: Launch) -> (Option<Session>, Problems) {
        let mut problems = Problems::default();
        let linked = link(&launch, &mut problems);
        (problems.check(linked).map(|linked| Session::new(linked.into(), launch)), problems)
    }

    fn new(linked: Arc<Linked>, launch: Launch) -> Session {
        let Launch { source, run, check, leaks, arguments, breakpoints } = launch;
        let checks = match (check, leaks) {
            (false, _) => Vec::new(),
            (true, false) => Check::usual(),
            (true, true) => Check::all(),
        };
        let options = Options { arguments, checks, stats: true, ..Options::default() };
        let folder = Folder::new(&source, |_| true);
        let files = folder.clone();
        let host = move || {
            let host = Host::new(Limits::DEFAULT).with_files(files.clone());
            host.with_clock(|| NOW.get()).with_devices(Keys::Pressed).with_panel()
        };
        let mut setup = options.setup(&linked);
        // A plain run lists its findings at the end.
        setup.stop_at_findings = !run;
        let debugger = Debugger::with_setup(linked.clone(), setup, host);
        let stack_top = debugger.simulator().register(Register::SP);
        let (tally, has_gone_back, reason) = (None, false, Reason::Arrived);
        let mut session =
            Session { debugger, linked, folder, stack_top, tally, has_gone_back, options, reason };
        _ = session.set_breakpoints(breakpoints);
        _ = session.debugger.execute(Command::Restart { run, arguments: Vec::new(), input: None });
        session
    }

    pub fn set_breakpoints(&mut self, places: Vec<Place>) -> Result<()> {
        self.debugger.execute(Command::Delete(Vec::new()))?;
        for Place { file, line } in places {
            let location = Location::Line { file: Some(file), number: line };
            // One that has no code after it is never reached, which needs no telling.
            _ = self.debugger.execute(Command::Break {
                location,
                condition: None,
                temporary: false,
            });
        }
        Ok(())
    }

    pub fn go(&mut self, motion: Motion, backwards: bool) -> Result<()> {
        let motion = match motion {
            Motion::Step => hirc_debug::Motion::Step,
            Motion::Next => hirc_debug::Motion::Next,
            Motion::StepInstruction => hirc_debug::Motion::StepInstruction,
            Motion::NextInstruction => hirc_debug::Motion::NextInstruction,
            Motion::Finish => hirc_debug::Motion::Finish,
            Motion::Continue => hirc_debug::Motion::Continue,
        };
        self.has_gone_back |= backwards;
        let direction = if backwards { Direction::Backward } else { Direction::Forward };
        Ok(self.debugger.execute(Command::Go(motion, direction, 1))?)
    }

    /// `None` ends the input.
    pub fn give_input(&mut self, text: Option<&str>) {
        match text {
            Some(text) => self.debugger.host().give_input(&hirc_source::bytes_from_text(text)),
            None => self.debugger.host().end_input(),
        }
    }

    pub fn select(&mut self, frame: usize) -> Result<()> {
        Ok(self.debugger.execute(Command::Frame(Some(frame)))?)
    }

    pub fn assign(&mut self, target: String, value: String) -> Result<()> {
        Ok(self.debugger.execute(Command::Set { style: Style::default(), target, value })?)
    }

    /// Goes on with the motion for about `budget` instructions. `now` is in milliseconds since 1970.
    pub fn advance(&mut self, budget: u64, now: u64) -> Progress {
        NOW.set(Duration::from_millis(now));
        let (mut output, mut size) = (Vec::new(), 0);
        let goal = self.debugger.simulator().steps().saturating_add(budget);
        let state = loop {
            let left = goal.saturating_sub(self.debugger.simulator().steps()).min(budget);
            match self.debugger.poll(left) {
                Some(Event::Output(written)) => {
                    let streams = [(false, written.output), (true, written.error)];
                    for (is_error, bytes) in streams.into_iter().filter(|it| !it.1.is_empty()) {
                        size += bytes.len();
                        output.push(Output { is_error, bytes: pack(&bytes) });
                    }
                    if size >= MAX_OUTPUT {
                        break State::Running;
                    }
                }
                Some(Event::Running) => break State::Running,
                Some(Event::NeedsInput) => break State::NeedsInput,
                Some(Event::Sleep(time)) => {
                    break State::Sleep { milliseconds: 1000.0 * time.as_secs_f64() };
                }
                // After a failed check, the debugger goes back by itself.
                Some(Event::Ended(_)) => self.count(),
                Some(Event::Found(finding)) => self.note(finding),
                Some(Event::Stopped(reason)) => {
                    self.has_gone_back |= matches!(reason, Reason::FailedLine | Reason::Finding);
                    self.count();
                    self.reason = reason;
                }
                Some(_) => {}
                None => break State::Stopped { reason: name_of(&self.reason) },
            }
        };
        let devices = Devices::take(&mut self.debugger);
        Progress { output, steps: self.debugger.simulator().steps(), state, devices }
    }

    /// How the run stands, as `hirc run` would tell it if it ended here.
    pub fn report(&self) -> Report {
        let machine = self.debugger.simulator();
        let ending = machine.ending().cloned().unwrap_or(Ending::Exit(0));
        Report::of_simulator(&self.linked, machine, ending, &self.options)
    }

    /// Keeps a finding that the debugger stops for, since it goes back to just before it.
    fn note(&mut self, finding: Finding) {
        self.count();
        let findings = self.tally.iter_mut().map(|tally| &mut tally.findings);
        findings.filter(|known| !known.contains(&finding)).for_each(|it| it.push(finding.clone()));
    }

    fn count(&mut self) {
        if !self.has_gone_back {
            self.tally = Some(self.report());
        }
    }
}

fn link(launch: &Launch, problems: &mut Problems) -> hirc_build::Result<Linked> {
    let mut settings = launch.source.settings();
    settings.c.checks_memory = launch.check;
    let build = launch.source.load(settings)?;
    problems.add(&build.warnings);
    let no_main =
        |_| hirc_build::Error::usage("the program has no `main`, so it has nowhere to start");
    build.need_main().map_err(no_main)?;
    Linked::new(build).inspect(|linked| problems.add(&linked.warnings))
}

fn name_of(reason: &Reason) -> &'static str {
    match reason {
        Reason::Arrived => "arrived",
        Reason::Points(_) => "breakpoint",
        Reason::Interrupted => "interrupted",
        Reason::Ended => "ended",
        Reason::Beginning => "beginning",
        Reason::FailedLine => "failedLine",
        Reason::Finding => "finding",
    }
}
