//! Presses of keys and buttons, for the simulator's keyboard and keypad.

use std::collections::VecDeque;
use std::time::Duration;

use crate::{Host, Stop};

/// Where keys come from, once those given to [`Host::press`] are used up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keys {
    /// From standard input. The machine waits for each byte, so a run repeats exactly.
    Piped,
    /// From standard input as someone types it. The machine runs on meanwhile.
    Typed,
    /// From nowhere else. The machine runs on until the next is pressed.
    Pressed,
    /// From nowhere else, and no more will be pressed.
    Scripted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Press {
    /// A character on the keyboard.
    Key(u8),
    /// A button of the keypad, from 0 to 15.
    Button(u8),
    /// A character that is a button if it is a hexadecimal digit and the program uses the keypad.
    Either(u8),
}

/// What a look at the keys finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Pressed(Press),
    NothingYet,
    NeverAgain,
}

/// A program may look millions of times, so the record for a rewound run holds only what it found.
#[derive(Default)]
pub(crate) struct Presses {
    source: Option<Keys>,
    waiting: VecDeque<Press>,
    /// How many looks the run has had, and the most that it had before any rewinding.
    pub looks: u64,
    most_looks: u64,
    /// Each look that found something, by its number.
    found: Vec<(u64, Look)>,
    /// What to tell the user if the program turns to a device that is not attached.
    advice: Option<&'static str>,
    missed: Option<u32>,
}

impl Presses {
    /// Makes the presses that a rewound run has yet to find the next to come.
    pub fn forget_future(&mut self) {
        let past = self.found.partition_point(|&(number, _)| number < self.looks);
        for (_, look) in self.found.drain(past..).rev() {
            if let Look::Pressed(press) = look {
                self.waiting.push_front(press);
            }
        }
        self.most_looks = self.looks;
    }
}

/// For whoever drives the machine.
impl Host {
    /// Attaches the keyboard, the display, the timer and Digital Lab Sim.
    pub fn with_devices(mut self, keys: Keys) -> Host {
        self.presses.source = Some(keys);
        self
    }

    /// `advice` goes to standard error when a program first uses a device that is not attached.
    pub fn with_advice(mut self, advice: &'static str) -> Host {
        self.presses.advice = Some(advice);
        self
    }

    /// The address of the first device that the program used although it was not attached.
    pub fn missed_device(&self) -> Option<u32> {
        self.presses.missed
    }

    /// Presses wait their turn, so none is lost.
    pub fn press(&mut self, press: Press) {
        self.presses.waiting.push_back(press);
    }
}

/// For the machine.
impl Host {
    pub fn has_devices(&self) -> bool {
        self.presses.source.is_some()
    }

    pub fn miss_device(&mut self, address: u32) {
        self.presses.missed.get_or_insert(address);
        if let Some(advice) = self.presses.advice.take() {
            let note = format!("note: the program uses the device at {address:#010x}; {advice}\n");
            self.held.error.extend(note.bytes());
        }
    }

    /// The next press. If it is still to come, the driver is asked to wait for the `idle` time, so that a
    /// program which does nothing but look does not keep the processor busy.
    pub fn look_at_keys(&mut self, idle: Duration) -> Result<Look, Stop> {
        let Presses { looks, most_looks, ref found, .. } = self.presses;
        let look = if looks < most_looks {
            let recorded = found.binary_search_by_key(&looks, |&(number, _)| number);
            recorded.map_or(Look::NothingYet, |index| found[index].1)
        } else {
            let look = self.next_press()?;
            if look != Look::NothingYet {
                self.presses.found.push((looks, look));
            } else if !idle.is_zero() {
                self.sleep = Some(idle);
            }
            self.presses.most_looks += 1;
            look
        };
        self.presses.looks += 1;
        Ok(look)
    }

    fn next_press(&mut self) -> Result<Look, Stop> {
        if let Some(press) = self.presses.waiting.pop_front() {
            return Ok(Look::Pressed(press));
        }
        match self.presses.source {
            None | Some(Keys::Scripted) => Ok(Look::NeverAgain),
            Some(Keys::Pressed) => Ok(Look::NothingYet),
            Some(source) => match self.read_byte() {
                Err(Stop::NeedsInput) if source == Keys::Typed => Ok(Look::NothingYet),
                byte => Ok(byte?.map(Press::Either).map_or(Look::NeverAgain, Look::Pressed)),
            },
        }
    }
}
