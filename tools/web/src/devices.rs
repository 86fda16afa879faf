//! The simulator's devices, as the page shows and works them.

use hirc_host::{Answer, Host, Press, Tone};
use hirc_sim::Simulator;
use serde::{Deserialize, Serialize};

use crate::request::Result;

/// Something that the program did to a device, or a dialog that asks nothing.
#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
enum Signal {
    Character { code: u8 },
    Clear,
    Cursor { column: u32, row: u32 },
    Note { pitch: u8, milliseconds: u32, instrument: u8, volume: u8 },
    Message { title: &'static str, text: String },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Question {
    text: String,
    is_yes_or_no: bool,
}

/// What there is to show after a slice of a run.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Devices {
    signals: Vec<Signal>,
    question: Option<Question>,
    /// The lit segments of Digital Lab Sim's left and right digit.
    digits: [u8; 2],
    uses_keyboard: bool,
    uses_keypad: bool,
}

/// Something that the user did to a device or a dialog.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Action {
    Key(u8),
    Button(u8),
    Yes,
    No,
    Cancel,
    Text(String),
}

impl Devices {
    pub fn take(debugger: &mut hirc_debug::Debugger) -> Devices {
        let signals = debugger.host().take_signals().into_iter().filter_map(signal).collect();
        let question = debugger.host().question().cloned();
        let (uses_keyboard, uses_keypad) = debugger.simulator().keys_in_use();
        Devices {
            signals,
            question: question.map(|it| Question { text: it.text, is_yes_or_no: it.is_yes_or_no }),
            digits: debugger.simulator().digits().map(|segments| segments.0),
            uses_keyboard,
            uses_keypad,
        }
    }
}

fn signal(signal: hirc_host::Signal) -> Option<Signal> {
    Some(match signal {
        hirc_host::Signal::Character(code) => Signal::Character { code },
        hirc_host::Signal::ClearDisplay => Signal::Clear,
        hirc_host::Signal::MoveCursor { column, row } => Signal::Cursor { column, row },
        hirc_host::Signal::Note(hirc_host::Note { pitch, milliseconds, instrument, volume }) => {
            Signal::Note { pitch, milliseconds, instrument, volume }
        }
        hirc_host::Signal::Message(tone, text) => Signal::Message { title: title(tone), text },
        // The digits are read from the machine, so that they follow it backwards.
        hirc_host::Signal::Digits(_) => return None,
    })
}

fn title(tone: Tone) -> &'static str {
    match tone {
        Tone::Error => "The program reports an error",
        Tone::Warning => "The program warns",
        Tone::Question => "The program asks",
        Tone::Information | Tone::Plain => "The program says",
    }
}

pub fn act(host: &mut Host, action: Action) {
    match action {
        Action::Key(code) => host.press(Press::Key(code)),
        Action::Button(number) => host.press(Press::Button(number)),
        Action::Yes => host.answer(Answer::Yes),
        Action::No => host.answer(Answer::No),
        Action::Cancel => host.answer(Answer::Cancel),
        Action::Text(text) => host.answer(Answer::Text(text.into())),
    }
}

/// The pixels as pairs of a count and a colour, `0xRRGGBB`. Games draw in large patches, so this is short.
pub fn picture(machine: &Simulator, bitmap: &str) -> Result<Vec<(usize, u32)>> {
    let pixels = machine.picture(bitmap.parse()?).pixels;
    let colour = |[red, green, blue]: [u8; 3]| u32::from_be_bytes([0, red, green, blue]);
    Ok(pixels.chunk_by(|a, b| a == b).map(|run| (run.len(), colour(run[0]))).collect())
}
