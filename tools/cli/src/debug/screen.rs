//! The output that the program and the debugger share. Each starts on a fresh line when it takes over.

use std::cell::RefCell;
use std::io::{self, Write};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Writer {
    /// The program's standard output.
    Output,
    /// The program's standard error.
    Error,
    Debugger,
}

pub struct Screen<'a>(RefCell<State<'a>>);

struct State<'a> {
    output: &'a mut dyn Write,
    /// Who left the last line unfinished.
    unfinished: Option<Writer>,
    failure: Option<io::Error>,
}

impl<'a> Screen<'a> {
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self(RefCell::new(State { output, unfinished: None, failure: None }))
    }

    pub fn channel(&self, writer: Writer) -> Channel<'_, 'a> {
        Channel { screen: self, writer }
    }

    /// Writes a line for the debugger. A failure waits for [`Screen::check`].
    pub fn say(&self, line: &str) {
        // Source text and file names must not be able to drive the terminal.
        let line = line.replace(|c: char| c.is_control() && c != '\t', "\u{fffd}");
        if let Err(error) = writeln!(self.channel(Writer::Debugger), "{line}") {
            self.0.borrow_mut().failure.get_or_insert(error);
        }
    }

    pub fn check(&self) -> io::Result<()> {
        let state = &mut *self.0.borrow_mut();
        state.failure.take().map_or_else(|| state.output.flush(), Err)
    }
}

pub struct Channel<'s, 'a> {
    screen: &'s Screen<'a>,
    writer: Writer,
}

impl Write for Channel<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(&last) = bytes.last() else { return Ok(0) };
        let state = &mut *self.screen.0.borrow_mut();
        if state.unfinished.is_some_and(|other| other != self.writer) {
            state.output.write_all(b"\n")?;
        }
        state.unfinished = (last != b'\n').then_some(self.writer);
        state.output.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.screen.0.borrow_mut().output.flush()
    }
}
