//! The devices under the debugger, which shares the terminal with them.

use std::cell::Cell;
use std::rc::Rc;

use hirc_debug::{Debugger, Event};
use hirc_host::Host;
use hirc_sim::Picture;

use super::{DeviceFlags, Keyboard, Screen, Signals};
use crate::Result;

pub struct Bench {
    flags: DeviceFlags,
    /// Whether this run's keys are typed. Each run can have another input.
    is_typed: Rc<Cell<bool>>,
    keyboard: Keyboard,
    /// Present if there is something to do before the process ends.
    signals: Option<Signals>,
    /// The bitmap at the last stop.
    picture: Option<Picture>,
}

impl Bench {
    /// At a prompt, Ctrl-C is the debugger's own and ends nothing.
    pub fn new(flags: DeviceFlags, reads_standard_input: bool, has_prompt: bool) -> Result<Bench> {
        let except = has_prompt.then_some(signal_hook::consts::SIGINT);
        let signals = flags.first().map(|_| Signals::new(except)).transpose()?;
        let (is_typed, keyboard) = Default::default();
        let bench = Bench { flags, is_typed, keyboard, signals, picture: None };
        bench.set_input(reads_standard_input);
        Ok(bench)
    }

    pub fn set_input(&self, is_standard_input: bool) {
        self.is_typed.set(is_standard_input && self.flags.is_typed());
    }

    /// What attaches the devices to the host of each run.
    pub fn attacher(&self) -> impl Fn(Host) -> Host + use<> {
        let (flags, is_typed) = (self.flags.clone(), self.is_typed.clone());
        move |host| flags.attach(host, is_typed.get())
    }

    /// The keyboard is taken only once a motion has run for a while, so that a short one leaves commands
    /// that are typed ahead to the debugger.
    pub fn follow(&mut self, event: &Event, debugger: &mut Debugger) -> Result<()> {
        let Some(signals) = &self.signals else { return Ok(()) };
        let status = signals.status();
        let is_running = match event {
            _ if status.is_some() => false,
            Event::Running | Event::Sleep(_) => true,
            Event::NeedsInput | Event::Stopped(_) => false,
            _ => return Ok(()),
        };
        if is_running {
            signals.set_away(false);
            if self.is_typed.get() {
                self.keyboard.gather(debugger.host());
            }
            return Ok(());
        }
        self.keyboard.release();
        signals.set_away(true);
        let picture = self.flags.bitmap.map(|bitmap| debugger.simulator().picture(bitmap));
        if let Some(picture) = picture.filter(|picture| self.picture.as_ref() != Some(picture)) {
            self.flags.save(&picture)?;
            if self.picture.is_some() && Screen::new().is_some() {
                Screen::print(&picture);
            }
            self.picture = Some(picture);
        }
        status.map_or(Ok(()), |status| std::process::exit(status.into()))
    }
}
