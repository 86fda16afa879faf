//! What the devices do when the program loads from their registers, or stores to them.

use hirc_host::Signal;

use super::events::{COUNTER_PERIOD, Source};
use super::{INTERRUPTING, Port, READY};
use crate::Dialect;
use crate::isa::Inst;
use crate::machine::Simulator;
use crate::machine::fault::{Access, Stop};

/// The instructions that run before the display is ready again. MARS's delay of 5 ends as the fifth is
/// fetched.
const MARS_DISPLAY_DELAY: u64 = 4;
const SPIM_DISPLAY_DELAY: u64 = 10_000;

/// The two characters that MARS's display takes as commands.
const FORM_FEED: u8 = 12;
const BELL: u8 = 7;

impl Simulator {
    /// Finishes a load or store whose page exists.
    pub(in crate::machine) fn access_page(
        &mut self,
        inst: Inst,
        address: u32,
        size: u32,
        access: Access,
    ) -> Result<(), Stop> {
        let offset = address.wrapping_sub(self.device_base());
        let is_device = offset <= Port::KeypadCode as u32;
        let execute = |this: &mut Simulator| {
            this.cpu.memory.swap_guarded();
            let result = this.execute(inst);
            this.cpu.memory.swap_guarded();
            result.map_err(|_| this.bad_address(address, access))
        };
        if !is_device {
            return execute(self);
        } else if self.progress.devices.is_none() {
            self.host.miss_device(address);
            return execute(self);
        }
        let touches = |port| (offset..offset + size).contains(&(port as u32));
        if access == Access::Load {
            if touches(Port::KeyboardControl) || touches(Port::KeyboardData) {
                self.look_at_keyboard()?;
            }
            execute(self)?;
            if touches(Port::KeyboardData) {
                self.take_key();
            }
            return Ok(());
        }
        // Whatever may have to wait for input comes before the store, which can then be made again.
        if touches(Port::KeypadRow) {
            self.look_at_keypad()?;
        }
        let (keyboard, display) =
            (self.port(Port::KeyboardControl), self.port(Port::DisplayControl));
        let digits = self.digits();
        execute(self)?;
        if touches(Port::KeyboardControl) {
            self.control_keyboard(keyboard);
        }
        if touches(Port::DisplayControl) {
            self.set_ready(Port::DisplayControl, display & READY != 0);
            self.follow_control(Source::Display, Port::DisplayControl);
        }
        // A display that is not ready loses the character.
        if touches(Port::DisplayData) && display & READY != 0 {
            self.transmit()?;
        }
        if touches(Port::KeypadRow) {
            self.scan_keypad();
        }
        if touches(Port::Counter) {
            // The store itself is the first of the count.
            let due = self.progress.steps + COUNTER_PERIOD - 1;
            self.devices().counter = (self.port(Port::Counter) != 0).then_some(due);
        }
        if self.digits() != digits {
            self.host.signal(Signal::Digits(self.digits()))?;
        }
        Ok(())
    }

    /// MARS lets a program clear the ready bit, and SPIM does not.
    fn control_keyboard(&mut self, old: u8) {
        let new = self.port(Port::KeyboardControl);
        if self.program.dialect == Dialect::Spim {
            self.set_ready(Port::KeyboardControl, old & READY != 0);
        } else if old & !new & READY != 0 {
            self.make_room_for_key();
        }
        if new & !old & INTERRUPTING != 0 {
            self.begin_listening();
        }
        self.follow_control(Source::Keyboard, Port::KeyboardControl);
    }

    fn transmit(&mut self) -> Result<(), Stop> {
        let word = self.word_at(self.device_base() + Port::DisplayData as u32);
        let is_mars = self.program.dialect == Dialect::Mars;
        let delay = if is_mars { MARS_DISPLAY_DELAY } else { SPIM_DISPLAY_DELAY };
        self.devices().display_ready = Some(self.progress.steps + delay);
        self.note_activity();
        self.set_ready(Port::DisplayControl, false);
        self.follow_control(Source::Display, Port::DisplayControl);
        Ok(self.host.signal(match word as u8 {
            FORM_FEED if is_mars => Signal::ClearDisplay,
            BELL if is_mars => Signal::MoveCursor { column: word >> 20, row: word >> 8 & 0xfff },
            character => Signal::Character(character),
        })?)
    }
}
