//! The standard streams, files, and the services that reach them.

use std::fs::{File, OpenOptions};
use std::io::{BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;

use hirc_hir::{Service, Type};

use crate::memory::{Memory, Region};
use crate::outcome::{Result, Stop, error};
use crate::{Limit, Options, Resolver, Streams};

const STDOUT: u32 = 1;
const STDERR: u32 = 2;
const FIRST_FILE: u32 = 3;
const MAX_FILES: usize = 64;

pub struct Io<'a> {
    input: BufReader<&'a mut dyn Read>,
    /// A terminal reports the end of input only once.
    input_ended: bool,
    put_back: Option<u8>,
    output: BufWriter<&'a mut dyn Write>,
    error: &'a mut dyn Write,
    /// How many more bytes the program may write.
    allowance: u64,
    files: Vec<Option<File>>,
    resolve: Resolver<'a>,
}

impl<'a> Io<'a> {
    pub fn new<'s: 'a>(streams: Streams<'s>, options: &Options<'a>) -> Self {
        Io {
            input: BufReader::new(streams.input),
            input_ended: false,
            put_back: None,
            output: BufWriter::new(streams.output),
            error: streams.error,
            allowance: options.max_output.unwrap_or(u64::MAX),
            files: Vec::new(),
            resolve: options.files,
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        Ok(self.output.flush()?)
    }

    pub fn print(&mut self, bytes: &[u8]) -> Result<()> {
        self.write(STDOUT, bytes).map(drop)
    }

    /// Writes to standard error, in order with the output so far.
    pub fn report(&mut self, bytes: &[u8]) -> Result<()> {
        self.flush()?;
        Ok(self.error.write_all(bytes)?)
    }

    /// Gives the number of bytes written, or -1.
    fn write(&mut self, descriptor: u32, bytes: &[u8]) -> Result<i32> {
        let allowed = &bytes[..self.allowance.min(bytes.len() as u64) as usize];
        self.allowance -= allowed.len() as u64;
        match descriptor {
            STDOUT => self.output.write_all(allowed)?,
            STDERR => self.report(allowed)?,
            _ if self.file(descriptor).is_some_and(|file| file.write_all(allowed).is_ok()) => {}
            _ => return Ok(-1),
        }
        if allowed.len() < bytes.len() { Err(Limit::Output.into()) } else { Ok(bytes.len() as i32) }
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        if self.put_back.is_some() || self.input_ended {
            return Ok(self.put_back);
        }
        if self.input.buffer().is_empty() {
            // The prompt must show before the program waits.
            self.flush()?;
        }
        let next = self.input.fill_buf().ok().and_then(|bytes| bytes.first().copied());
        self.input_ended = next.is_none();
        Ok(next)
    }

    fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>> {
        let next = self.peek()?.filter(|&byte| wanted(byte));
        if next.is_some() && self.put_back.take().is_none() {
            self.input.consume(1);
        }
        Ok(next)
    }

    /// The `read` instruction.
    pub fn read_integer(&mut self) -> Result<i32> {
        let is_space = |byte| matches!(byte, b' ' | 9..=13);
        while self.next_if(is_space)?.is_some() {}
        if self.peek()?.is_none() {
            return error("end of input");
        }
        let negative = self.next_if(|byte| matches!(byte, b'+' | b'-'))? == Some(b'-');
        let mut magnitude = None;
        while let Some(digit) = self.next_if(|byte| byte.is_ascii_digit())? {
            let more = magnitude.unwrap_or(0i64) * 10 + i64::from(digit - b'0');
            magnitude = Some(more.min(u32::MAX.into()));
        }
        let value = magnitude.map(|magnitude| if negative { -magnitude } else { magnitude });
        match value.map(i32::try_from) {
            Some(Ok(value)) if self.peek()?.is_none_or(is_space) => Ok(value),
            _ => error("invalid input"),
        }
    }

    /// The `read` instruction for an `f32` or `f64`. It gives the number's bits.
    pub fn read_real(&mut self, ty: Type) -> Result<u64> {
        while self.next_if(|byte| byte.is_ascii_whitespace())?.is_some() {}
        let mut word = String::new();
        while let Some(byte) = self.next_if(|byte| !byte.is_ascii_whitespace())? {
            word.push(byte.into());
        }
        let bits = match ty {
            _ if word.is_empty() => return error("end of input"),
            Type::F32 => word.parse().map(|real: f32| real.to_bits().into()),
            _ => word.parse().map(f64::to_bits),
        };
        bits.or_else(|_| error("invalid input"))
    }

    /// Performs a service. One that has no result gives 0.
    pub fn serve(&mut self, service: Service, args: &[u64], memory: &mut Memory) -> Result<i32> {
        let [a, b, c] = std::array::from_fn(|at| args.get(at).map_or(0, |&cell| cell as u32));
        match service {
            Service::PutChar => self.print(&[a as u8])?,
            Service::PutStr => self.print(memory.c_string(a)?)?,
            Service::GetChar => return Ok(self.next_if(|_| true)?.map_or(-1, i32::from)),
            Service::UngetChar if a as i32 == -1 => {}
            Service::UngetChar => self.put_back = Some(a as u8),
            Service::Open => {
                return Ok(self.open(memory.c_string(a)?, b).map_or(-1, |fd| fd as i32));
            }
            Service::Read => {
                let buffer = memory.bytes_mut(b, c, 1)?;
                let count = self.file(a).and_then(|file| file.read(buffer).ok());
                return Ok(count.map_or(-1, |count| count as i32));
            }
            Service::Write => return self.write(a, memory.bytes(b, c, 1)?),
            Service::Close => drop(self.slot(a).map(Option::take)),
            Service::Sbrk => return Ok(memory.grow(Region::Static, a.into(), 8)? as i32),
            Service::Exit => return Err(Stop::Exit(a as u8).into()),
        }
        Ok(0)
    }

    fn open(&mut self, name: &[u8], mode: u32) -> Option<u32> {
        let path = (self.resolve)(Path::new(str::from_utf8(name).ok()?))?;
        let mut options = OpenOptions::new();
        match mode {
            0 => options.read(true),
            1 => options.write(true).create(true).truncate(true),
            2 => options.append(true).create(true),
            _ => return None,
        };
        self.files.resize_with(MAX_FILES, || None);
        let free = self.files.iter().position(Option::is_none)?;
        self.files[free] = Some(options.open(path).ok()?);
        Some(FIRST_FILE + free as u32)
    }

    fn slot(&mut self, descriptor: u32) -> Option<&mut Option<File>> {
        self.files.get_mut(descriptor.checked_sub(FIRST_FILE)? as usize)
    }

    fn file(&mut self, descriptor: u32) -> Option<&mut File> {
        self.slot(descriptor)?.as_mut()
    }
}
