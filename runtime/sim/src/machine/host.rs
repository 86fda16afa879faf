//! The world outside the machine: streams, files and the clock. Its answers can be recorded, so that a
//! run which is rewound sees the same ones again and repeats none of its effects.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::time::{SystemTime, UNIX_EPOCH};

use super::fault::Stop;
use super::files::Files;
use crate::{FileAccess, Outcome, Streams};

/// The longest line that is read at once. The rest of it counts as the next line.
const MAX_LINE: u64 = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// An answer from outside: a number, which is negative for a failure, and any bytes read.
#[derive(Clone, Default)]
pub struct Reply {
    pub number: i64,
    pub bytes: Vec<u8>,
}

impl Reply {
    fn from_number(result: io::Result<u64>) -> Self {
        Self { number: result.map_or(-1, |number| number as i64), bytes: Vec::new() }
    }

    fn from_reading(read: impl FnOnce(&mut Vec<u8>) -> io::Result<usize>) -> Self {
        let mut bytes = Vec::new();
        let number = read(&mut bytes).map_or(-1, |count| count as i64);
        Self { number, bytes }
    }
}

#[derive(Default)]
pub struct Journal {
    replies: Vec<Reply>,
    /// How many of the replies the run has had.
    pub position: usize,
    /// The last step that wrote to a standard stream.
    last_write: u64,
}

pub struct Host<'a> {
    input: BufReader<&'a mut dyn Read>,
    output: BufWriter<&'a mut dyn Write>,
    error: &'a mut dyn Write,
    files: Files,
    pub journal: Option<Journal>,
}

fn output_failed(error: io::Error) -> Stop {
    Outcome::OutputFailed(error.kind()).into()
}

impl<'a> Host<'a> {
    pub fn new(streams: Streams<'a>, access: FileAccess) -> Self {
        let (input, output) = (BufReader::new(streams.input), BufWriter::new(streams.output));
        Self { input, output, error: streams.error, files: Files::new(access), journal: None }
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.output.flush().map_err(output_failed)
    }

    /// Writes for the system call that is instruction number `step` of the run.
    pub fn print(&mut self, stream: Stream, bytes: &[u8], step: u64) -> Result<(), Stop> {
        if let Some(journal) = &mut self.journal {
            if step <= journal.last_write {
                return Ok(());
            }
            journal.last_write = step;
        }
        if stream == Stream::Output {
            return self.output.write_all(bytes).map_err(output_failed);
        }
        self.flush()?;
        self.error.write_all(bytes).map_err(output_failed)
    }

    fn ask(&mut self, question: impl FnOnce(&mut Self) -> Reply) -> Reply {
        let recorded = self
            .journal
            .as_ref()
            .and_then(|journal| journal.replies.get(journal.position))
            .cloned();
        let reply = recorded.unwrap_or_else(|| question(self));
        if let Some(journal) = &mut self.journal {
            if journal.position == journal.replies.len() {
                journal.replies.push(reply.clone());
            }
            journal.position += 1;
        }
        reply
    }

    /// A prompt must be seen before the program waits for its answer.
    fn before_input(&mut self) -> Result<(), Stop> {
        if self.input.buffer().contains(&b'\n') { Ok(()) } else { self.flush() }
    }

    /// A line of standard input with its newline, or the first `most` bytes of one.
    pub fn read_line(&mut self, most: Option<u32>) -> Result<Vec<u8>, Stop> {
        self.before_input()?;
        let most = most.map_or(MAX_LINE, u64::from).min(MAX_LINE);
        Ok(self
            .ask(|host| {
                Reply::from_reading(|line| (&mut host.input).take(most).read_until(b'\n', line))
            })
            .bytes)
    }

    /// What standard input has ready, up to `most` bytes.
    pub fn read_input(&mut self, most: u32) -> Result<Reply, Stop> {
        self.before_input()?;
        Ok(self.ask(|host| {
            Reply::from_reading(|bytes| {
                bytes.resize(u64::from(most).min(MAX_LINE) as usize, 0);
                let count = host.input.read(bytes);
                bytes.truncate(*count.as_ref().unwrap_or(&0));
                count
            })
        }))
    }

    pub fn open(&mut self, name: &[u8], options: Option<std::fs::OpenOptions>) -> i64 {
        self.ask(|host| Reply::from_number(host.files.open(name, options))).number
    }

    pub fn read_file(&mut self, descriptor: u32, most: u64) -> Reply {
        self.ask(|host| {
            Reply::from_reading(|bytes| host.files.get(descriptor)?.take(most).read_to_end(bytes))
        })
    }

    pub fn write_file(&mut self, descriptor: u32, bytes: &[u8]) -> i64 {
        let write = |host: &mut Self| {
            host.files.get(descriptor)?.write_all(bytes).map(|()| bytes.len() as u64)
        };
        self.ask(|host| Reply::from_number(write(host))).number
    }

    pub fn close(&mut self, descriptor: u32) {
        self.ask(|host| Reply::from_number(host.files.close(descriptor).map(|()| 0)));
    }

    /// Nanoseconds since 1970.
    pub fn now(&mut self) -> u64 {
        let elapsed = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        self.ask(|_| Reply::from_number(Ok(elapsed().as_nanos() as u64))).number as u64
    }

    pub fn sleep(&mut self, time: std::time::Duration) -> Result<(), Stop> {
        self.flush()?;
        self.ask(|_| {
            std::thread::sleep(time);
            Reply::default()
        });
        Ok(())
    }
}
