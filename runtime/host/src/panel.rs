//! What a machine shows besides its streams: the display, the digits, notes and dialogs.
//!
//! A host turns these into console text, unless it has a [panel](Host::with_panel): a client, such as
//! a web page, that shows them itself. Such a client needs only this:
//!
//! | To | Call |
//! |---|---|
//! | Attach the devices | [`Host::with_devices`], with [`Keys::Pressed`](crate::Keys::Pressed) |
//! | Press a key or a keypad button | [`Host::press`] |
//! | Get display output, digits, notes and messages | [`Host::take_signals`], after each pause or poll |
//! | See whether a wait for input is a dialog, and answer it | [`Host::question`], [`Host::answer`] |
//! | Draw the bitmap, or the digits after going backwards | `picture` and `digits` of the simulator |
//!
//! A `Run` and a `Debugger` each give their `host()` and their `simulator()`.

use crate::journal::{Reply, Topic};
use crate::{Host, Stop};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Signal {
    /// A character for the display.
    Character(u8),
    ClearDisplay,
    /// The display's next character goes here. The top left is (0, 0).
    MoveCursor {
        column: u32,
        row: u32,
    },
    /// The left and the right digit, when either has changed.
    Digits([Segments; 2]),
    Note(Note),
    /// A dialog that asks nothing.
    Message(Tone, String),
}

/// The lit segments of a digit. Bits 0 to 5 go clockwise from the top, 6 is the middle and 7 the point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Segments(pub u8);

/// The values are MIDI's, from 0 to 127.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// In semitones; 60 is middle C.
    pub pitch: u8,
    pub milliseconds: u32,
    pub instrument: u8,
    pub volume: u8,
}

/// The icon beside a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Error,
    Information,
    Warning,
    Question,
    Plain,
}

/// A dialog that waits for its answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub text: String,
    /// Whether it has buttons for yes and no, rather than a field to type in.
    pub is_yes_or_no: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    Text(Vec<u8>),
    Cancel,
}

#[derive(Default)]
pub(crate) struct Panel {
    signals: Vec<Signal>,
    /// Whether a signal has come since the machine last paused.
    pub has_news: bool,
    pub question: Option<Question>,
    answer: Option<Answer>,
}

/// For whoever drives the machine.
impl Host {
    /// Keeps signals and questions for the client, and writes none of them to the console.
    pub fn with_panel(mut self) -> Host {
        self.panel = Some(Panel::default());
        self
    }

    /// Like output, a signal is not given again when a run is rewound and repeated.
    pub fn take_signals(&mut self) -> Vec<Signal> {
        self.panel.as_mut().map(|panel| std::mem::take(&mut panel.signals)).unwrap_or_default()
    }

    /// The dialog that a pause for input is about, if it is about one and there is a panel.
    pub fn question(&self) -> Option<&Question> {
        self.panel.as_ref()?.question.as_ref()
    }

    pub fn answer(&mut self, answer: Answer) {
        if let Some(panel) = &mut self.panel {
            panel.answer = panel.question.take().map(|_| answer);
        }
    }
}

/// For the machine.
impl Host {
    pub fn signal(&mut self, signal: Signal) -> Result<(), Stop> {
        if self.panel.is_none() {
            return self.print(&signal.as_text());
        }
        self.ask_number(Topic::Panel, |host| {
            let panel = host.panel.as_mut()?;
            panel.signals.push(signal);
            panel.has_news = true;
            None
        });
        Ok(())
    }

    /// Shows a dialog, and gives its answer. On the console that is a line, and the end of the input cancels.
    pub fn put_question(&mut self, question: Question) -> Result<Answer, Stop> {
        if self.panel.is_some() {
            let reply = self.ask(Topic::Panel, |host| {
                let panel = host.panel.get_or_insert_default();
                panel.question = panel.answer.is_none().then_some(question);
                panel.answer.take().map(Reply::Answer).ok_or(Stop::NeedsInput)
            });
            return Ok(reply?.answer());
        }
        // The call is made again each time that input is lacking, but its prompt is written once.
        if !std::mem::replace(&mut self.has_prompted, true) {
            let choices = if question.is_yes_or_no { " (yes, no or cancel)" } else { "" };
            self.print(&line(&format!("{}{choices}", question.text.trim_end())))?;
        }
        let mut typed = self.read_line(u32::MAX)?;
        self.has_prompted = false;
        if typed.is_empty() {
            return Ok(Answer::Cancel);
        }
        typed.pop_if(|last| *last == b'\n');
        typed.pop_if(|last| *last == b'\r');
        if !question.is_yes_or_no {
            return Ok(Answer::Text(typed));
        }
        // The digits are the codes that the program gets.
        Ok(match &typed.trim_ascii().to_ascii_lowercase()[..] {
            b"y" | b"yes" | b"0" => Answer::Yes,
            b"n" | b"no" | b"1" => Answer::No,
            _ => Answer::Cancel,
        })
    }
}

fn line(text: &str) -> Vec<u8> {
    format!("{}\n", text.strip_suffix('\n').unwrap_or(text)).into()
}

impl Signal {
    /// What a console shows for it. The escape sequences are those of ECMA-48.
    pub fn as_text(&self) -> Vec<u8> {
        match self {
            Signal::Character(byte) => vec![*byte],
            Signal::ClearDisplay => "\x1b[2J\x1b[H".into(),
            Signal::MoveCursor { column, row } => {
                format!("\x1b[{};{}H", row + 1, column + 1).into()
            }
            Signal::Digits([left, right]) => line(&format!("digits: [{left}{right}]")),
            Signal::Note(_) => Vec::new(),
            Signal::Message(_, text) => line(text),
        }
    }
}

/// The character that the segments form, or else their bits.
impl std::fmt::Display for Segments {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const POINT: u8 = 0x80;
        // The last two are 7 with one segment more, and 9 with one fewer.
        const CHARACTERS: &str = "0123456789AbCdEF -79";
        const SHAPES: [u8; CHARACTERS.len()] = [
            0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e,
            0x79, 0x71, 0x00, 0x40, 0x27, 0x67,
        ];
        let point = if self.0 & POINT == 0 { "" } else { "." };
        match CHARACTERS.chars().zip(SHAPES).find(|&(_, shape)| shape == self.0 & !POINT) {
            Some((character, _)) => write!(f, "{character}{point}"),
            None => write!(f, "<{:#04x}>", self.0),
        }
    }
}
