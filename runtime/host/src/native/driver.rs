//! Drives a machine with real streams, and does the waiting that the machine may not.

use std::io::{self, ErrorKind, Read, Write};
use std::time::{Duration, Instant};

use crate::{Ending, Host, Limit, Machine, Pause, UNLIMITED, Written};

/// The most bytes of input that are read at once.
const CHUNK: usize = 8 << 10;

/// The program's standard streams. A trace goes to `error` too.
pub struct Streams<'a> {
    pub input: &'a mut dyn Read,
    pub output: &'a mut dyn Write,
    pub error: &'a mut dyn Write,
}

/// One run's streams and time. Its errors are those of writing, as when a pipe is closed.
pub struct Driver<'a> {
    streams: Streams<'a>,
    started: Instant,
}

impl<'a> Driver<'a> {
    /// The time limit counts from here.
    pub fn new(streams: Streams<'a>) -> Driver<'a> {
        Driver { streams, started: Instant::now() }
    }

    /// Runs a machine to its end.
    pub fn finish(&mut self, machine: &mut dyn Machine) -> io::Result<Ending> {
        loop {
            if let Some(ending) = self.advance(machine, UNLIMITED)? {
                return Ok(ending);
            }
        }
    }

    /// Runs a machine to its next pause, at most `budget` steps away, and gives it what it asks for.
    pub fn advance(
        &mut self,
        machine: &mut dyn Machine,
        budget: u64,
    ) -> io::Result<Option<Ending>> {
        let limit = machine.host().limits().time;
        let left = limit.map_or(Duration::MAX, |time| time.saturating_sub(self.started.elapsed()));
        let pause = match limit {
            Some(time) if left.is_zero() => Pause::Ended(Ending::Limit(Limit::Time(time))),
            Some(_) => {
                let slice = machine.slice();
                machine.run(budget.min(slice))
            }
            None => machine.run(budget),
        };
        // Above all, a prompt must be seen before the program waits for its answer.
        if pause != Pause::Budget {
            self.show(machine.host().take_written())?;
        }
        match pause {
            Pause::Input => feed(self.streams.input, machine.host()),
            Pause::Sleep(time) => std::thread::sleep(time.min(left)),
            Pause::Ended(ending) => return Ok(Some(ending)),
            Pause::Budget | Pause::Output | Pause::Breakpoint => {}
        }
        Ok(None)
    }

    /// Sends what a program has written to the streams.
    pub fn show(&mut self, Written { trace, output, error }: Written) -> io::Result<()> {
        let send = |stream: &mut dyn Write, bytes: &[u8]| match bytes {
            [] => Ok(()),
            _ => stream.write_all(bytes).and_then(|()| stream.flush()),
        };
        send(self.streams.error, &trace)?;
        send(self.streams.output, &output)?;
        send(self.streams.error, &error)
    }
}

/// Waits for input, and gives it to the host. A stream that cannot be read has ended.
pub fn feed(input: &mut dyn Read, host: &mut Host) {
    let mut chunk = [0; CHUNK];
    match input.read(&mut chunk) {
        Ok(count @ 1..) => host.give_input(&chunk[..count]),
        Err(error) if error.kind() == ErrorKind::Interrupted => {}
        Ok(0) | Err(_) => host.end_input(),
    }
}
