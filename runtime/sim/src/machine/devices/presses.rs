//! The keyboard and the keypad, and the unhurried typist who works them.
//!
//! A press comes only when the program looks for one or has asked to be interrupted, so the rest of the
//! input is left to the system calls. The next comes a while after the program has taken the last.

use std::time::Duration;

use hirc_host::{Look, Press};

use super::events::Source;
use super::{INTERRUPTING, Port, READY, STEPS_PER_MILLISECOND};
use crate::FaultKind;
use crate::machine::Simulator;
use crate::machine::fault::Stop;

/// The time between presses, and for which a button stays down once it has been seen. Without it, a game
/// that empties the keyboard before each frame would take all its keys at once.
const GAP_MILLISECONDS: u64 = 10;
const GAP: u64 = GAP_MILLISECONDS * STEPS_PER_MILLISECOND;
/// How long a press that the program ignores may hold up the next.
const PATIENCE: u64 = 2000 * STEPS_PER_MILLISECOND;

/// A program that looks this often in a row, with the same registers and no system call, can only be waiting.
const HOPELESS_LOOKS: u32 = 100_000;

/// In the keypad's row register, the bits that choose a row. Any other enables the interrupt.
const ROWS: u8 = 0x0f;

/// The times here include sleep.
#[derive(Clone, Default)]
pub struct Presses {
    /// The earliest time for the next.
    next: u64,
    has_ended: bool,
    /// How long the run goes on once the last has been taken, if not until it exits.
    afterwards: Option<u64>,
    /// Whether the run stops when the next would be due.
    is_stopping: bool,
    /// The button that is down, and the time at which it comes up.
    button: Option<(u8, u64)>,
    uses_keyboard: bool,
    uses_keypad: bool,
    /// Whether the keypad's interrupt has ever been enabled.
    has_listened: bool,
    /// The time that the program had slept, when the host was last asked.
    slept: u64,
    /// Once no more can come: the registers at the last look, and how many looks in a row had them.
    vain_looks: ([u32; 32], u32),
}

impl Presses {
    pub fn next(&self) -> Option<u64> {
        (!self.has_ended && self.button.is_none()).then_some(self.next)
    }

    pub fn release(&self) -> Option<u64> {
        self.button.map(|(_, time)| time)
    }
}

impl Simulator {
    /// Makes the run exit when it looks for a key this long after its last. That is the same moment in the
    /// game for a quick program and a slow one, which a count of steps is not.
    pub fn stop_after_keys(&mut self, milliseconds: u32) {
        if let Some(devices) = &mut self.progress.devices {
            devices.presses.afterwards = Some(u64::from(milliseconds) * STEPS_PER_MILLISECOND);
        }
    }

    /// Whether the program has turned to the keyboard, and to the keypad.
    pub fn keys_in_use(&self) -> (bool, bool) {
        let Some(devices) = &self.progress.devices else { return (false, false) };
        let is_interrupting = self.port(Port::KeyboardControl) & INTERRUPTING != 0;
        let Presses { uses_keyboard, uses_keypad, has_listened, .. } = devices.presses;
        (uses_keyboard || is_interrupting, uses_keypad || has_listened)
    }

    fn presses(&mut self) -> &mut Presses {
        &mut self.devices().presses
    }

    fn time(&mut self) -> u64 {
        self.progress.steps + self.devices().slept
    }

    /// Whether a press would interrupt the program.
    pub(super) fn is_listening(&self) -> bool {
        (self.port(Port::KeyboardControl) & INTERRUPTING != 0
            && self.may_interrupt(Source::Keyboard))
            || (self.port(Port::KeypadRow) & !ROWS != 0 && self.may_interrupt(Source::Keypad))
    }

    /// The program has time to finish setting up before the first interrupt.
    pub(super) fn begin_listening(&mut self) {
        let soonest = self.time() + GAP;
        let presses = self.presses();
        presses.next = presses.next.max(soonest);
    }

    pub(super) fn look_at_keyboard(&mut self) -> Result<(), Stop> {
        self.presses().uses_keyboard = true;
        if self.port(Port::KeyboardControl) & READY == 0 { self.look() } else { Ok(()) }
    }

    pub(super) fn look_at_keypad(&mut self) -> Result<(), Stop> {
        // The first store may be the one that enables the interrupt, which a press would then miss.
        if std::mem::replace(&mut self.presses().uses_keypad, true) { self.look() } else { Ok(()) }
    }

    fn look(&mut self) -> Result<(), Stop> {
        let time = self.time();
        if self.presses().has_ended {
            return self.look_in_vain();
        }
        let is_due = self.presses().next().is_some_and(|next| next <= time);
        if is_due { self.next_press(time) } else { Ok(()) }
    }

    /// Ends a run that would wait for ever. One with a limit is left to reach it.
    fn look_in_vain(&mut self) -> Result<(), Stop> {
        let (registers, limits) = (self.cpu.registers.integer.real(), *self.host.limits());
        let (last, count) = &mut self.presses().vain_looks;
        *count = if std::mem::replace(last, registers) == registers {
            count.saturating_add(1)
        } else {
            0
        };
        if *count >= HOPELESS_LOOKS && limits.steps.is_none() && limits.time.is_none() {
            let message = "the program waits for a key, but the input has ended";
            return Err(Stop::fault(FaultKind::BadInput, message));
        }
        Ok(())
    }

    /// The program has done something other than wait for a key.
    pub(in crate::machine) fn note_activity(&mut self) {
        if let Some(devices) = &mut self.progress.devices {
            devices.presses.vain_looks.1 = 0;
        }
    }

    pub(super) fn next_press(&mut self, time: u64) -> Result<(), Stop> {
        if self.presses().is_stopping {
            return Err(Stop::exit(0));
        }
        // A program that sleeps sets its own pace.
        let slept = self.devices().slept;
        let idle = if slept == self.presses().slept { GAP_MILLISECONDS } else { 0 };
        let look = self.host.look_at_keys(Duration::from_millis(idle))?;
        let is_interrupting = self.port(Port::KeyboardControl) & INTERRUPTING != 0;
        let presses = self.presses();
        (presses.slept, presses.next) = (slept, time + GAP);
        let (has_keyboard, has_keypad) =
            (presses.uses_keyboard || is_interrupting, presses.uses_keypad);
        match look {
            Look::NothingYet => {}
            Look::NeverAgain => match presses.afterwards {
                None => presses.has_ended = true,
                Some(0) => return Err(Stop::exit(0)),
                Some(wait) => (presses.next, presses.is_stopping) = (time + wait, true),
            },
            Look::Pressed(Press::Key(key)) => self.press_key(key, time),
            Look::Pressed(Press::Button(button)) => self.press_button(button % 16, time),
            Look::Pressed(Press::Either(key)) => match char::from(key).to_digit(16) {
                Some(button) if has_keypad => self.press_button(button as u8, time),
                _ if has_keyboard => self.press_key(key, time),
                _ => {}
            },
        }
        Ok(())
    }

    fn press_key(&mut self, key: u8, time: u64) {
        self.presses().next = time + PATIENCE;
        self.set_port(Port::KeyboardData, u32::from(key).to_le_bytes());
        self.become_ready(Source::Keyboard, Port::KeyboardControl);
    }

    /// The program has read the keyboard's data.
    pub(super) fn take_key(&mut self) {
        if self.port(Port::KeyboardControl) & READY != 0 {
            self.set_ready(Port::KeyboardControl, false);
            self.follow_control(Source::Keyboard, Port::KeyboardControl);
            self.make_room_for_key();
        }
    }

    pub(super) fn make_room_for_key(&mut self) {
        self.presses().next = self.time() + GAP;
    }

    fn press_button(&mut self, button: u8, time: u64) {
        self.presses().button = Some((button, time + PATIENCE));
        if self.port(Port::KeypadRow) & !ROWS != 0 {
            self.raise(Source::Keypad);
        }
    }

    pub(super) fn release_button(&mut self, time: u64) {
        let presses = self.presses();
        (presses.button, presses.next) = (None, time + GAP);
    }

    /// The program has chosen a row. A button that is down there gives one bit for its column and one for its row.
    pub(super) fn scan_keypad(&mut self) {
        let (row, time) = (self.port(Port::KeypadRow), self.time());
        if row & !ROWS != 0 && !std::mem::replace(&mut self.presses().has_listened, true) {
            self.begin_listening();
        }
        let code = match &mut self.presses().button {
            Some((button, release)) if 1 << (*button / 4) == row & ROWS => {
                *release = (*release).min(time + GAP);
                0x10 << (*button % 4) | row & ROWS
            }
            _ => 0,
        };
        self.set_port(Port::KeypadCode, [code]);
    }
}
