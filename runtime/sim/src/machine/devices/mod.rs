//! The memory-mapped devices: a keyboard, a display, SPIM's timer and MARS's Digital Lab Sim.
//!
//! The host attaches them, brings their keys and shows their output: a client starts from
//! `runtime/host/src/panel.rs`. [`Simulator::picture`] and [`Simulator::digits`] give what is on show.
//!
//! Their registers are bytes of ordinary memory, as in MARS. That page is guarded, so that each load and
//! store there takes a single step and comes to [`ports`]. What happens of itself, as time passes, is
//! in [`events`]. Time is a count of instructions, and all state is in snapshots, so a run can be repeated.

mod bitmap;
mod events;
mod ports;
mod presses;

use hirc_host::Segments;

pub use bitmap::{Bitmap, Picture};

use super::Simulator;
use super::cpu::{INTERRUPTS_ENABLED, STATUS};
use super::fault::Stop;
use crate::{Dialect, layout};

/// A device's register, as its distance from the first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Port {
    KeyboardControl = 0,
    KeyboardData = 4,
    DisplayControl = 8,
    DisplayData = 12,
    RightDigit = 16,
    LeftDigit = 17,
    KeypadRow = 18,
    Counter = 19,
    KeypadCode = 20,
}

/// The bits of a control register.
const READY: u8 = 1;
const INTERRUPTING: u8 = 2;

/// MARS and SPIM run about a million instructions a second, so sleeping counts as this many.
const STEPS_PER_MILLISECOND: u64 = 1000;

#[derive(Clone, Default)]
pub struct Devices {
    /// The time spent asleep, in steps.
    slept: u64,
    /// The step at which the display is ready again.
    display_ready: Option<u64>,
    /// The step at which the counter next interrupts.
    counter: Option<u64>,
    /// The last step that was taken off the counter's count, being the kernel's.
    uncounted: u64,
    /// The time of the timer's last tick.
    ticked: u64,
    presses: presses::Presses,
    /// The bits for the cause register of one of MARS's interrupts, until it is taken.
    raised: u32,
    /// The step that went to the last interrupt.
    interrupted: Option<u64>,
}

impl Simulator {
    /// The address of the first device's first register.
    fn device_base(&self) -> u32 {
        self.program.layout().devices.start
    }

    pub(super) fn attach_devices(&mut self) -> Result<(), Stop> {
        if self.host.has_devices() {
            self.cpu.memory.guard(layout::split(self.device_base()).0);
            self.store_bytes(self.device_base() + Port::DisplayControl as u32, &[READY])?;
            self.progress.devices = Some(Box::default());
            if self.program.dialect == Dialect::Spim {
                self.cpu.registers.system[STATUS] &= !INTERRUPTS_ENABLED;
            }
        }
        Ok(())
    }

    /// Digital Lab Sim's left and right digit.
    pub fn digits(&self) -> [Segments; 2] {
        [Port::LeftDigit, Port::RightDigit].map(|port| Segments(self.port(port)))
    }

    /// The low byte of a register, which is all that a device looks at.
    fn port(&self, port: Port) -> u8 {
        self.byte(self.device_base() + port as u32).unwrap_or(0)
    }

    fn set_port<const N: usize>(&mut self, port: Port, bytes: [u8; N]) {
        let (page, offset) = layout::split(self.device_base() + port as u32);
        let page = self.cpu.memory.page_mut(page).expect("attaching made the page");
        page[offset..][..N].copy_from_slice(&bytes);
    }

    fn set_ready(&mut self, control: Port, is_ready: bool) {
        self.set_port(control, [self.port(control) & INTERRUPTING | u8::from(is_ready)]);
    }

    fn devices(&mut self) -> &mut Devices {
        self.progress.devices.as_mut().expect("the devices are attached")
    }

    pub(super) fn note_sleep(&mut self, milliseconds: u64) {
        if let Some(devices) = &mut self.progress.devices {
            devices.slept += milliseconds * STEPS_PER_MILLISECOND;
        }
    }

    /// The milliseconds since 1970. A game may wait by watching the clock, so with devices attached
    /// even a pretended one moves on as instructions run.
    pub(super) fn milliseconds(&mut self) -> u64 {
        let is_counted = self.host.has_devices() && self.host.is_time_pretended();
        let steps = if is_counted { self.progress.steps } else { 0 };
        self.host.now().as_millis() as u64 + steps / STEPS_PER_MILLISECOND
    }
}
