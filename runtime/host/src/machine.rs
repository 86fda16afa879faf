//! What a driver can ask of any machine.

use std::time::Duration;

use crate::{Ending, Host};

/// A budget that is never used up. A machine may then save itself the counting.
pub const UNLIMITED: u64 = u64::MAX;

/// Under a time limit, the steps between looks at the clock. Fewer would cost speed; more would let
/// slow instructions, such as one that clears a huge array, overrun the limit for long.
pub const SLICE: u64 = 4096;

/// Something that runs a program, and owns it.
pub trait Machine {
    /// Runs at most `budget` instructions. After any pause, take what the host has
    /// [written](Host::take_written) before running on, or the streams lose their order.
    fn run(&mut self, budget: u64) -> Pause;

    fn host(&mut self) -> &mut Host;

    /// The most that a driver with a time limit should give as a budget.
    fn slice(&mut self) -> u64 {
        SLICE
    }
}

/// Why [`Machine::run`] returned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The budget is used up, or there is a time limit and the clock is due for a look.
    Budget,
    /// The host holds output that should be shown now.
    Output,
    /// The next instruction reads. Give the host some input, or end the input.
    Input,
    /// The program asked to wait this long before it goes on.
    Sleep(Duration),
    /// The next instruction has a breakpoint.
    Breakpoint,
    /// Running again gives the same answer.
    Ended(Ending),
}
