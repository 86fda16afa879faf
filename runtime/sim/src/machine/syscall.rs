//! The system calls: 1 to 17, which both simulators have, and those of MARS.

use std::time::Duration;

use hirc_host::{Descriptor, Limit, Signal};

use super::fault::Stop;
use super::random::Random;
use super::{Register, Simulator, console};
use crate::isa::SystemCall;
use crate::isa::register::{A0, A1, A2, A3, V0};
use crate::{Dialect, FaultKind, layout};

/// The floating-point registers for a result and an argument.
const F0: u8 = 0;
const F12: u8 = 12;

const MAX_FILE_NAME: u32 = 4096;
/// The result of a call on a file that has failed.
const FAILED: u32 = -1_i32 as u32;

impl Simulator {
    pub(super) fn system_call(&mut self) -> Result<(), Stop> {
        use SystemCall::*;
        let (dialect, number) = (self.program.dialect, self.argument(V0));
        self.note_activity();
        self.note_system_call(number);
        self.check_spim_call(number)?;
        match SystemCall::numbered(number).ok_or_else(|| unknown_call(number))? {
            PrintInt => self.print_word(|word| (word as i32).to_string())?,
            PrintFloat => {
                let value = self.single_argument();
                self.print(console::show_single(value, dialect).as_bytes())?;
            }
            PrintDouble => {
                let value = self.double_argument();
                self.print(console::show_double(value, dialect).as_bytes())?;
            }
            PrintString => {
                let address = self.argument(A0);
                let text = self.load_bytes(address, u32::MAX, Some(0))?;
                self.print(&text)?;
            }
            ReadInt => {
                let value = self.read_number("an integer", console::read_integer)?;
                self.result(V0, value as u32);
            }
            ReadFloat => {
                let value: f32 = self.read_number("a number", console::read_real)?;
                self.float_result(&[value.to_bits()]);
            }
            ReadDouble => {
                let value = self.read_number("a number", console::read_real)?;
                self.double_result(value);
            }
            ReadString => self.read_string()?,
            Sbrk => self.extend_heap()?,
            Exit => return Err(Stop::exit(0)),
            PrintChar => {
                let byte = self.argument(A0) as u8;
                self.print(&[byte])?;
            }
            ReadChar => self.read_character()?,
            Open => {
                let (address, flags) = (self.argument(A0), self.argument(A1));
                let name = self.load_bytes(address, MAX_FILE_NAME, Some(0))?;
                let file = self.open(name, flags);
                self.result(V0, file.map_or(FAILED, |Descriptor(number)| number));
            }
            Read => self.read()?,
            Write => self.write()?,
            Close => {
                let descriptor = self.argument(A0);
                self.close(Descriptor(descriptor));
            }
            ExitWithStatus => return Err(Stop::exit(self.argument(A0) as u8)),
            Time => {
                let milliseconds = self.milliseconds();
                self.result(A0, milliseconds as u32);
                self.result(A1, (milliseconds >> 32) as u32);
            }
            Note => _ = self.play_note()?,
            Sleep => {
                let milliseconds = (self.argument(A0) as i32).max(0);
                self.sleep(milliseconds as u32);
            }
            NoteAndWait => {
                let milliseconds = self.play_note()?;
                self.sleep(milliseconds);
            }
            PrintHex => self.print_word(|word| format!("{word:#010x}"))?,
            PrintBinary => self.print_word(|word| format!("{word:032b}"))?,
            PrintUnsigned => self.print_word(|word| word.to_string())?,
            call @ (SetSeed | RandomInt | RandomBelow | RandomFloat | RandomDouble) => {
                self.random(call)?
            }
            Confirm => self.confirm()?,
            call @ (AskInt | AskFloat | AskDouble | AskString) => self.ask(call)?,
            call @ (Tell | TellInt | TellFloat | TellDouble | TellString) => self.tell(call)?,
        }
        Ok(())
    }

    pub(super) fn argument(&mut self, number: u8) -> u32 {
        if let Some(checker) = &mut self.checker {
            checker.use_register(&self.program, Register::Integer(number));
        }
        self.track_argument(Register::Integer(number));
        self.cpu.registers.integer[number]
    }

    fn float_argument(&mut self, number: u8) -> u32 {
        if let Some(checker) = &mut self.checker {
            checker.use_register(&self.program, Register::Float(number));
        }
        self.track_argument(Register::Float(number));
        self.cpu.registers.float[number]
    }

    pub(super) fn single_argument(&mut self) -> f32 {
        f32::from_bits(self.float_argument(F12))
    }

    pub(super) fn double_argument(&mut self) -> f64 {
        let (low, high) = (self.float_argument(F12), self.float_argument(F12 + 1));
        f64::from_bits(u64::from(high) << 32 | u64::from(low))
    }

    pub(super) fn result(&mut self, number: u8, value: u32) {
        if let Some(checker) = &mut self.checker {
            checker.set_register(Register::Integer(number));
        }
        self.set_register(Register::Integer(number), value);
    }

    pub(super) fn float_result(&mut self, words: &[u32]) {
        for (number, &word) in (F0..).zip(words) {
            if let Some(checker) = &mut self.checker {
                checker.set_register(Register::Float(number));
            }
            self.set_register(Register::Float(number), word);
        }
    }

    pub(super) fn double_result(&mut self, value: f64) {
        self.float_result(&[value.to_bits() as u32, (value.to_bits() >> 32) as u32]);
    }

    fn print_word(&mut self, show: impl Fn(u32) -> String) -> Result<(), Stop> {
        let text = show(self.argument(A0));
        self.print(text.as_bytes())
    }

    fn print(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        Ok(self.host.print(bytes)?)
    }

    /// A whole line without its ending, as MARS reads for every call. Only SPIM can read past the end of the input.
    fn read_line(&mut self, what: &str) -> Result<Vec<u8>, Stop> {
        let mut line = self.host.read_line(u32::MAX)?;
        if line.is_empty() && self.program.dialect == Dialect::Mars {
            self.progress.is_starved = true;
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
            Dialect::Spim => {
                self.host.read_line(1)?.first().map_or(b'\n'.into(), |&byte| byte as i8 as u32)
            }
        };
        self.result(V0, code);
        Ok(())
    }

    fn read_string(&mut self) -> Result<(), Stop> {
        let (address, size) = (self.argument(A0), self.argument(A1) as i32);
        let room = size.max(1) as u32 - 1;
        let mut text = match self.program.dialect {
            Dialect::Mars => [self.read_line("a line")?, vec![b'\n']].concat(),
            Dialect::Spim => self.host.read_line(room)?,
        };
        text.truncate(room as usize);
        text.extend((size > 0).then_some(0));
        self.store_bytes(address, &text)
    }

    fn extend_heap(&mut self) -> Result<(), Stop> {
        let size = self.argument(A0);
        if (size as i32) < 0 {
            return Err(bad_call(format!(
                "`sbrk` cannot give memory back, but was asked for {} bytes",
                size as i32
            )));
        }
        let start = self.grow_heap(size)?;
        self.result(V0, start);
        Ok(())
    }

    /// Gives the start of the fresh memory.
    pub(super) fn grow_heap(&mut self, size: u32) -> Result<u32, Stop> {
        let start = self.progress.heap_end;
        let end = u64::from(start) + u64::from(size.next_multiple_of(4));
        self.fit_strict_heap(end)?;
        let limit = self.host.limits().memory.min((layout::DATA_END - self.program.heap).into());
        if end - u64::from(self.program.heap) > limit {
            return Err(Limit::Memory(limit).into());
        }
        self.progress.heap_end = end as u32;
        Ok(start)
    }

    fn read(&mut self) -> Result<(), Stop> {
        let (descriptor, address, size) = (self.argument(A0), self.argument(A1), self.argument(A2));
        if (size as i32) < 0 {
            return Err(bad_call(format!("cannot read {} bytes", size as i32)));
        }
        let bytes = self.host.read(Descriptor(descriptor), size)?;
        self.store_bytes(address, bytes.as_deref().unwrap_or_default())?;
        self.result(V0, bytes.map_or(FAILED, |bytes| bytes.len() as u32));
        Ok(())
    }

    fn write(&mut self) -> Result<(), Stop> {
        let (descriptor, address, size) = (self.argument(A0), self.argument(A1), self.argument(A2));
        if (size as i32) < 0 {
            return Err(bad_call(format!("cannot write {} bytes", size as i32)));
        }
        // A file may well be given a structure with padding that was never set.
        let checker = self.checker.take_if(|_| descriptor > Descriptor::ERROR.0);
        let bytes = self.load_bytes(address, size, None);
        self.checker = self.checker.take().or(checker);
        let count = self.host.write(Descriptor(descriptor), &bytes?)?;
        self.result(V0, count.map_or(FAILED, |count| count as u32));
        Ok(())
    }

    fn sleep(&mut self, milliseconds: u32) {
        self.note_sleep(milliseconds.into());
        self.host.sleep(Duration::from_millis(milliseconds.into()));
    }

    /// Gives the note's length. A value that is out of range is replaced by MARS's default.
    fn play_note(&mut self) -> Result<u32, Stop> {
        let [pitch, length, instrument, volume] =
            [A0, A1, A2, A3].map(|number| self.cpu.registers.integer[number]);
        let midi = |value: u32, default| if value < 128 { value as u8 } else { default };
        let note = hirc_host::Note {
            pitch: midi(pitch, 60),
            milliseconds: if (length as i32) < 0 { 1000 } else { length },
            instrument: midi(instrument, 0),
            volume: midi(volume, 100),
        };
        self.host.signal(Signal::Note(note))?;
        Ok(note.milliseconds)
    }

    /// `$a0` names a stream of numbers. One that was never seeded starts from the clock.
    fn random(&mut self, call: SystemCall) -> Result<(), Stop> {
        use SystemCall::*;
        const MAX_STREAMS: usize = 1 << 16;
        // Programs rarely set `$a0`, since any stream will do, so it is not checked.
        let stream = self.cpu.registers.integer[A0];
        let known = self.progress.random.get(&stream).cloned();
        let mut random = known.unwrap_or_else(|| {
            // In a test, how long a program has slept must not change its numbers.
            let now = if self.host.is_time_pretended() { Duration::ZERO } else { self.host.now() };
            Random::new(now.as_nanos() as u64 ^ u64::from(stream))
        });
        match call {
            SetSeed => random = Random::new(self.argument(A1) as i32 as u64),
            RandomInt => self.result(A0, random.bits(32)),
            RandomBelow => match self.argument(A1) as i32 {
                bound @ 1.. => self.result(A0, random.below(bound as u32)),
                bound => {
                    return Err(bad_call(format!(
                        "the bound of a random number must be positive, not {bound}"
                    )));
                }
            },
            RandomFloat => self.float_result(&[random.single().to_bits()]),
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

fn unknown_call(number: u32) -> Stop {
    bad_call(format!("there is no system call {} (the number is in `$v0`)", number as i32))
}

fn bad_call(message: String) -> Stop {
    Stop::fault(FaultKind::BadSystemCall, message)
}
