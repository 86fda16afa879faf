//! What happens as time passes, and interrupts.
//!
//! [`Simulator::due`] says when each event comes. Fast code runs up to the first, and the single step that
//! follows begins with it. So a run is the same wherever it is paused.

use super::{Devices, INTERRUPTING, Port, READY};
use crate::machine::Simulator;
use crate::machine::cpu::{
    CAUSE, COMPARE, COUNT, EPC, EXCEPTION_LEVEL, INTERRUPTS_ENABLED, STATUS,
};
use crate::machine::fault::Stop;
use crate::{Dialect, FaultKind};

/// The instructions of the user's text between two of the counter's interrupts.
pub const COUNTER_PERIOD: u64 = 30;
/// SPIM's timer ticks every ten milliseconds.
const TICK: u64 = 10 * super::STEPS_PER_MILLISECOND;

/// In the cause register, the interrupts that are pending; in the status register, those that are allowed.
const INTERRUPT_BITS: u32 = 0xff00;
/// The exception code and the bit for a delay slot. An interrupt has neither.
const EXCEPTION_BITS: u32 = 0x8000_007c;

#[derive(Clone, Copy)]
enum Event {
    DisplayReady,
    Tick,
    Counter,
    Release,
    Press,
}

const EVENTS: [Event; 5] =
    [Event::DisplayReady, Event::Tick, Event::Counter, Event::Release, Event::Press];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Keyboard,
    Display,
    Counter,
    Keypad,
    Timer,
}

impl Source {
    /// Its bit in the cause register.
    fn bit(self, dialect: Dialect) -> u32 {
        1 << match (self, dialect) {
            (Source::Keyboard, Dialect::Mars) => 8,
            (Source::Display, Dialect::Mars) => 9,
            (Source::Display, Dialect::Spim) | (Source::Counter, _) => 10,
            (Source::Keyboard, Dialect::Spim) | (Source::Keypad, _) => 11,
            (Source::Timer, _) => 15,
        }
    }

    /// SPIM holds an interrupt pending until it can be taken. MARS takes one at once or never.
    fn is_held(self, dialect: Dialect) -> bool {
        match self {
            Source::Keyboard | Source::Display => dialect == Dialect::Spim,
            Source::Counter | Source::Keypad => false,
            Source::Timer => true,
        }
    }
}

impl Simulator {
    /// How many steps may have run before a device needs the next.
    #[inline]
    pub(in crate::machine) fn next_event(&self) -> u64 {
        match &self.progress.devices {
            None => u64::MAX,
            Some(devices) if self.is_interrupt_wanted(devices) => 0,
            Some(_) => EVENTS.iter().filter_map(|&event| self.due(event)).min().unwrap_or(u64::MAX),
        }
    }

    /// The number of steps after which an event comes, as things stand.
    fn due(&self, event: Event) -> Option<u64> {
        let devices = self.progress.devices.as_ref()?;
        let as_step = |time: u64| time.saturating_sub(devices.slept);
        match event {
            Event::DisplayReady => devices.display_ready,
            Event::Tick => Some(as_step(devices.ticked + TICK)),
            Event::Counter => {
                devices.counter.filter(|_| !self.program.layout().is_kernel(self.progress.pc))
            }
            Event::Release => devices.presses.release().map(as_step),
            Event::Press => devices.presses.next().filter(|_| self.is_listening()).map(as_step),
        }
    }

    /// Begins a step, which has been counted. Returns whether an interrupt has taken the instruction's place.
    pub(in crate::machine) fn attend_devices(&mut self) -> Result<bool, Stop> {
        let (step, before) = (self.progress.steps, self.progress.steps - 1);
        let is_kernel = self.program.layout().is_kernel(self.progress.pc);
        let devices = self.devices();
        if is_kernel && std::mem::replace(&mut devices.uncounted, step) != step {
            devices.counter = devices.counter.map(|due| due + 1);
        }
        for event in EVENTS {
            if self.due(event).is_some_and(|due| due <= before) {
                self.happen(event, before)?;
            }
        }
        // Nothing may come between a jump and its delay slot.
        let is_wanted = self.progress.devices.as_ref().is_some_and(|d| self.is_interrupt_wanted(d));
        if !is_wanted || self.cpu.pending.is_some() {
            return Ok(false);
        }
        self.interrupt().map(|()| true)
    }

    fn happen(&mut self, event: Event, steps: u64) -> Result<(), Stop> {
        let time = steps + self.devices().slept;
        match event {
            Event::DisplayReady => {
                self.devices().display_ready = None;
                self.become_ready(Source::Display, Port::DisplayControl);
            }
            Event::Tick => {
                let ticks = (time - self.devices().ticked) / TICK;
                self.devices().ticked += ticks * TICK;
                let system = &mut self.cpu.registers.system;
                let ticks_between = system[COMPARE].wrapping_sub(system[COUNT]).wrapping_sub(1);
                system[COUNT] = system[COUNT].wrapping_add(ticks as u32);
                if ticks > ticks_between.into() {
                    self.raise(Source::Timer);
                }
            }
            Event::Counter => {
                // The interrupt has a step of its own.
                self.devices().counter = Some(steps + 1 + COUNTER_PERIOD);
                self.raise(Source::Counter);
            }
            Event::Release => self.release_button(time),
            Event::Press => self.next_press(time)?,
        }
        Ok(())
    }

    pub(super) fn become_ready(&mut self, source: Source, control: Port) {
        self.set_ready(control, true);
        if self.port(control) & INTERRUPTING != 0 {
            self.raise(source);
        }
    }

    /// In SPIM, a device's interrupt is pending while it is both ready and enabled.
    pub(super) fn follow_control(&mut self, source: Source, control: Port) {
        let (dialect, both) = (self.program.dialect, READY | INTERRUPTING);
        if source.is_held(dialect) {
            self.cpu.registers.system[CAUSE] &= !source.bit(dialect);
            if self.port(control) & both == both {
                self.raise(source);
            }
        }
    }

    /// Follows a write to a register of coprocessor 0.
    pub(in crate::machine) fn follow_system_write(&mut self, number: u8) {
        if number == COMPARE && self.progress.devices.is_some() {
            self.cpu.registers.system[CAUSE] &= !Source::Timer.bit(self.program.dialect);
        }
    }

    pub(super) fn raise(&mut self, source: Source) {
        let dialect = self.program.dialect;
        if source.is_held(dialect) {
            self.cpu.registers.system[CAUSE] |= source.bit(dialect);
        } else if self.may_interrupt(source) {
            self.devices().raised |= source.bit(dialect);
        }
    }

    /// Digital Lab Sim does not ask whether interrupts are enabled.
    pub(super) fn may_interrupt(&self, source: Source) -> bool {
        let status = self.cpu.registers.system[STATUS];
        let is_enabled =
            status & INTERRUPTS_ENABLED != 0 || matches!(source, Source::Counter | Source::Keypad);
        is_enabled && status & EXCEPTION_LEVEL == 0
    }

    fn is_interrupt_wanted(&self, devices: &Devices) -> bool {
        let (system, dialect) = (&self.cpu.registers.system, self.program.dialect);
        let held =
            if dialect == Dialect::Spim { INTERRUPT_BITS } else { Source::Timer.bit(dialect) };
        (devices.raised != 0 && system[STATUS] & EXCEPTION_LEVEL == 0)
            || (system[CAUSE] & system[STATUS] & held != 0 && self.may_interrupt(Source::Timer))
    }

    fn interrupt(&mut self) -> Result<(), Stop> {
        let handler = self.program.layout().exception_handler;
        if self.program.text.get(handler).is_none() {
            let message = format!("an interrupt came, but there is no handler at {handler:#010x}");
            return Err(Stop::fault(FaultKind::Trap, message));
        }
        // A handler written for MARS expects one cause at a time, so a second waits for its return.
        let raised = self.devices().raised;
        let first = raised & raised.wrapping_neg();
        self.devices().raised ^= first;
        self.devices().interrupted = Some(self.progress.steps);
        self.note_activity();
        self.forget_interrupt();
        let system = &mut self.cpu.registers.system;
        system[CAUSE] = system[CAUSE] & !EXCEPTION_BITS | first;
        system[EPC] = std::mem::replace(&mut self.progress.pc, handler);
        system[STATUS] |= EXCEPTION_LEVEL;
        Ok(())
    }

    /// MARS clears these two bits on the way into the handler, and leaves Digital Lab Sim's to the program.
    pub(in crate::machine) fn forget_interrupt(&mut self) {
        if let dialect @ Dialect::Mars = self.program.dialect {
            let bits = Source::Keyboard.bit(dialect) | Source::Display.bit(dialect);
            self.cpu.registers.system[CAUSE] &= !bits;
        }
    }

    /// Whether the last step went to an interrupt.
    pub(in crate::machine) fn was_interrupted(&self) -> bool {
        let devices = self.progress.devices.as_ref();
        devices.is_some_and(|devices| devices.interrupted == Some(self.progress.steps))
    }
}
