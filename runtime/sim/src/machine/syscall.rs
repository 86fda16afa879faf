//! The system calls: 1 to 17, which both simulators have, and those of MARS that need no window.

use std::time::Duration;

use super::fault::Stop;
use super::host::Stream;
use super::random::Random;
use super::{Machine, Register, console, files};
use crate::isa::register::{A0, A1, A2, V0};
use crate::{Dialect, FaultKind, Limit, Outcome, layout};

/// The floating-point registers for a result and an argument.
const F0: u8 = 0;
const F12: u8 = 12;

const MAX_FILE_NAME: u32 = 4096;

impl Machine<'_> {
    pub(super) fn system_call(&mut self) -> Result<(), Stop> {
        let dialect = self.program.dialect;
        match self.argument(V0) {
            1 => self.print_word(|word| (word as i32).to_string())?,
            2 => {
                let value = f32::from_bits(self.float_argument(F12));
                self.print(console::show_single(value, dialect).as_bytes())?;
            }
            3 => {
                let bits = u64::from(self.float_argument(F12))
                    | u64::from(self.float_argument(F12 + 1)) << 32;
                self.print(console::show_double(f64::from_bits(bits), dialect).as_bytes())?;
            }
            4 => {
                let address = self.argument(A0);
                let text = self.load_bytes(address, u32::MAX, Some(0))?;
                self.print(&text)?;
            }
            5 => {
                let value = self.read_number("an integer", console::read_integer)?;
                self.result(V0, value as u32);
            }
            6 => {
                let value: f32 = self.read_number("a number", console::read_real)?;
                self.float_result(&[value.to_bits()]);
            }
            7 => {
                let value = self.read_number("a number", console::read_real)?;
                self.double_result(value);
            }
            8 => self.read_string()?,
            9 => self.extend_heap()?,
            10 => return Err(Outcome::Exit(0).into()),
            11 => {
                let byte = self.argument(A0) as u8;
                self.print(&[byte])?;
            }
            12 => self.read_character()?,
            13 => {
                let (address, flags) = (self.argument(A0), self.argument(A1));
                let name = self.load_bytes(address, MAX_FILE_NAME, Some(0))?;
                let descriptor = self.host.open(&name, files::open_options(flags, dialect));
                self.result(V0, descriptor as u32);
            }
            14 => self.read()?,
            15 => self.write()?,
            16 => {
                let descriptor = self.argument(A0);
                self.host.close(descriptor);
            }
            17 => return Err(Outcome::Exit(self.argument(A0) as u8).into()),
            30 => {
                let milliseconds = self.host.now() / 1_000_000;
                self.result(A0, milliseconds as u32);
                self.result(A1, (milliseconds >> 32) as u32);
            }
            // A note is played, and the program goes on: without a sound device there is nothing to do.
            31 => {}
            32 => self.sleep(A0)?,
            33 => self.sleep(A1)?,
            34 => self.print_word(|word| format!("{word:#010x}"))?,
            35 => self.print_word(|word| format!("{word:032b}"))?,
            36 => self.print_word(|word| word.to_string())?,
            number @ 40..=44 => self.random(number)?,
            number @ 50..=59 => {
                return Err(bad_call(format!("system call {number} needs MARS's dialog windows")));
            }
            number => {
                return Err(bad_call(format!(
                    "there is no system call {} (the number is in `$v0`)",
                    number as i32
                )));
            }
        }
        Ok(())
    }

    fn argument(&mut self, number: u8) -> u32 {
        if let Some(checker) = &mut self.checker {
            checker.use_register(self.program, Register::Integer(number));
        }
        self.cpu.registers.integer[number]
    }

    fn float_argument(&mut self, number: u8) -> u32 {
        if let Some(checker) = &mut self.checker {
            checker.use_register(self.program, Register::Float(number));
        }
        self.cpu.registers.float[number]
    }

    pub(super) fn result(&mut self, number: u8, value: u32) {
        if let Some(checker) = &mut self.checker {
            checker.set_register(Register::Integer(number));
        }
        self.cpu.registers.integer[number] = value;
    }

    fn float_result(&mut self, words: &[u32]) {
        for (number, &word) in (F0..).zip(words) {
            if let Some(checker) = &mut self.checker {
                checker.set_register(Register::Float(number));
            }
            self.cpu.registers.float[number] = word;
        }
    }

    fn double_result(&mut self, value: f64) {
        self.float_result(&[value.to_bits() as u32, (value.to_bits() >> 32) as u32]);
    }

    fn print_word(&mut self, show: impl Fn(u32) -> String) -> Result<(), Stop> {
        let text = show(self.argument(A0));
        self.print(text.as_bytes())
    }

    fn print(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.send(1, bytes).map(drop)
    }

    /// Writes as much as the limit on output allows. Returns the count, or -1.
    fn send(&mut self, descriptor: u32, bytes: &[u8]) -> Result<i64, Stop> {
        let limit = self.limits.output.unwrap_or(u64::MAX);
        let allowed = &bytes[..(bytes.len() as u64).min(limit - self.progress.output) as usize];
        self.progress.output += allowed.len() as u64;
        let mut count = allowed.len() as i64;
        match descriptor {
            1 => self.host.print(Stream::Output, allowed, self.progress.steps)?,
            2 => self.host.print(Stream::Error, allowed, self.progress.steps)?,
            _ => count = self.host.write_file(descriptor, allowed),
        }
        if allowed.len() < bytes.len() { Err(Limit::Output(limit).into()) } else { Ok(count) }
    }

    /// A whole line without its ending, as MARS reads for every call. Only SPIM can read past the end of the input.
    fn read_line(&mut self, what: &str) -> Result<Vec<u8>, Stop> {
        let mut line = self.host.read_line(None)?;
        if line.is_empty() && self.program.dialect == Dialect::Mars {
            return Err(Stop::fault(
                FaultKind::BadInput,
                format!("expected {what}, but the input has ended"),
            ));
        }
        line.pop_if(|last| *last == b'\n');
        line.pop_if(|last| *last == b'\r');
        Ok(line)
    }

    fn read_number<N>(
        &mut self,
        what: &str,
        parse: fn(&str, Dialect) -> Option<N>,
    ) -> Result<N, Stop> {
        let line = self.read_line(what)?;
        let line = String::from_utf8_lossy(&line);
        parse(line.trim(), self.program.dialect).ok_or_else(|| {
            let shown: String = line.chars().take(40).collect();
            Stop::fault(
                FaultKind::BadInput,
                format!("expected {what} alone on a line, but read {shown:?}"),
            )
        })
    }

    fn read_character(&mut self) -> Result<(), Stop> {
        let code = match self.program.dialect {
            Dialect::Mars => {
                let first = String::from_utf8_lossy(&self.read_line("a character")?).chars().next();
                first
                    .ok_or_else(|| {
                        Stop::fault(
                            FaultKind::BadInput,
                            "expected a character, but the line is empty",
                        )
                    })?
                    .into()
            }
            Dialect::Spim => self
                .host
                .read_line(Some(1))?
                .first()
                .map_or(b'\n'.into(), |&byte| byte as i8 as u32),
        };
        self.result(V0, code);
        Ok(())
    }

    fn read_string(&mut self) -> Result<(), Stop> {
        let (address, size) = (self.argument(A0), self.argument(A1) as i32);
        let room = size.max(1) as u32 - 1;
        let mut text = match self.program.dialect {
            Dialect::Mars => [self.read_line("a line")?, vec![b'\n']].concat(),
            Dialect::Spim => self.host.read_line(Some(room))?,
        };
        text.truncate(room as usize);
        text.extend((size > 0).then_some(0));
        self.store_bytes(address, &text)
    }

    fn extend_heap(&mut self) -> Result<(), Stop> {
        let (size, start) = (self.argument(A0), self.progress.heap_end);
        if (size as i32) < 0 {
            return Err(bad_call(format!(
                "`sbrk` cannot give memory back, but was asked for {} bytes",
                size as i32
            )));
        }
        let end = u64::from(start) + u64::from(size.next_multiple_of(4));
        let limit = self.limits.memory.min((layout::DATA_END - self.program.heap).into());
        if end - u64::from(self.program.heap) > limit {
            return Err(Limit::Memory(limit).into());
        }
        self.progress.heap_end = end as u32;
        self.result(V0, start);
        Ok(())
    }

    fn read(&mut self) -> Result<(), Stop> {
        let (descriptor, address, size) = (self.argument(A0), self.argument(A1), self.argument(A2));
        let reply = match descriptor {
            _ if (size as i32) < 0 => {
                return Err(bad_call(format!("cannot read {} bytes", size as i32)));
            }
            0 => self.host.read_input(size)?,
            _ => self.host.read_file(descriptor, self.limits.memory.min(size.into())),
        };
        self.store_bytes(address, &reply.bytes)?;
        self.result(V0, reply.number as u32);
        Ok(())
    }

    fn write(&mut self) -> Result<(), Stop> {
        let (descriptor, address, size) = (self.argument(A0), self.argument(A1), self.argument(A2));
        if (size as i32) < 0 {
            return Err(bad_call(format!("cannot write {} bytes", size as i32)));
        }
        // A file may well be given a structure with padding that was never set.
        let checker = self.checker.take_if(|_| descriptor > 2);
        let bytes = self.load_bytes(address, size, None);
        self.checker = self.checker.take().or(checker);
        let count = self.send(descriptor, &bytes?)?;
        self.result(V0, count as u32);
        Ok(())
    }

    fn sleep(&mut self, register: u8) -> Result<(), Stop> {
        let wanted = Duration::from_millis((self.argument(register) as i32).max(0) as u64);
        let left =
            self.limits.time.map_or(wanted, |time| time.saturating_sub(self.started.elapsed()));
        self.host.sleep(wanted.min(left))?;
        self.check_clock()
    }

    /// `$a0` names a stream of numbers. One that was never seeded starts from the clock.
    fn random(&mut self, call: u32) -> Result<(), Stop> {
        const MAX_STREAMS: usize = 1 << 16;
        // Programs rarely set `$a0`, since any stream will do, so it is not checked.
        let stream = self.cpu.registers.integer[A0];
        let known = self.progress.random.get(&stream).cloned();
        let mut random = known.unwrap_or_else(|| Random::new(self.host.now() ^ u64::from(stream)));
        match call {
            40 => random = Random::new(self.argument(A1) as i32 as u64),
            41 => self.result(A0, random.bits(32)),
            42 => match self.argument(A1) as i32 {
                bound @ 1.. => self.result(A0, random.below(bound as u32)),
                bound => {
                    return Err(bad_call(format!(
                        "the bound of a random number must be positive, not {bound}"
                    )));
                }
            },
            43 => self.float_result(&[random.single().to_bits()]),
            _ => self.double_result(random.double()),
        }
        self.progress.random.insert(stream, random);
        // The result replaces `$a0`, so a careless loop names a new stream each time.
        if self.progress.random.len() > MAX_STREAMS {
            self.progress.random.pop_last();
        }
        Ok(())
    }
}

fn bad_call(message: String) -> Stop {
    Stop::fault(FaultKind::BadSystemCall, message)
}
