//! MARS's dialog calls, 50 to 59. The host shows them, on the console or in a window of its client's.

use hirc_host::{Answer, Question, Signal, Tone};

use super::fault::Stop;
use super::{Simulator, console};
use crate::Dialect;
use crate::isa::SystemCall;
use crate::isa::register::{A0, A1, A2};

/// What an input dialog leaves in `$a1`.
#[derive(Clone, Copy)]
enum Status {
    Done = 0,
    NotANumber = -1,
    Cancelled = -2,
    Empty = -3,
    TooLong = -4,
}

impl Simulator {
    fn text_argument(&mut self, register: u8) -> Result<String, Stop> {
        let address = self.argument(register);
        Ok(String::from_utf8_lossy(&self.load_bytes(address, u32::MAX, Some(0))?).into_owned())
    }

    fn put_question(&mut self, is_yes_or_no: bool) -> Result<Answer, Stop> {
        let text = self.text_argument(A0)?;
        Ok(self.host.put_question(Question { text, is_yes_or_no })?)
    }

    pub(super) fn confirm(&mut self) -> Result<(), Stop> {
        let code = match self.put_question(true)? {
            Answer::Yes => 0,
            Answer::No => 1,
            Answer::Text(_) | Answer::Cancel => 2,
        };
        self.result(A0, code);
        Ok(())
    }

    pub(super) fn ask(&mut self, call: SystemCall) -> Result<(), Stop> {
        let typed = match self.put_question(false)? {
            Answer::Text(bytes) if bytes.is_empty() => Err(Status::Empty),
            Answer::Text(bytes) => Ok(bytes),
            _ => Err(Status::Cancelled),
        };
        // A number that could not be read is zero.
        let text = String::from_utf8_lossy(typed.as_deref().unwrap_or_default());
        let is_number = match call {
            SystemCall::AskInt => {
                let value = console::read_integer(&text, Dialect::Mars);
                self.result(A0, value.unwrap_or(0) as u32);
                value.is_some()
            }
            SystemCall::AskFloat => {
                let value = console::read_real::<f32>(text.trim(), Dialect::Mars);
                self.float_result(&[value.unwrap_or(0.0).to_bits()]);
                value.is_some()
            }
            SystemCall::AskDouble => {
                let value = console::read_real(text.trim(), Dialect::Mars);
                self.double_result(value.unwrap_or(0.0));
                value.is_some()
            }
            _ => false,
        };
        let status = match typed {
            Err(status) => status,
            Ok(bytes) if call == SystemCall::AskString => self.store_answer(bytes)?,
            Ok(_) if is_number => Status::Done,
            Ok(_) => Status::NotANumber,
        };
        self.result(A1, status as i32 as u32);
        Ok(())
    }

    /// Stores as much as fits, with a newline if that fits too.
    fn store_answer(&mut self, mut bytes: Vec<u8>) -> Result<Status, Stop> {
        let (address, size) = (self.argument(A1), self.argument(A2) as i32);
        let room = size.max(1) as usize - 1;
        let status = if bytes.len() > room { Status::TooLong } else { Status::Done };
        bytes.push(b'\n');
        bytes.truncate(room);
        bytes.extend((size > 0).then_some(0));
        self.store_bytes(address, &bytes).map(|()| status)
    }

    pub(super) fn tell(&mut self, call: SystemCall) -> Result<(), Stop> {
        const TONES: [Tone; 4] = [Tone::Error, Tone::Information, Tone::Warning, Tone::Question];
        let (mut text, mut tone) = (self.text_argument(A0)?, Tone::Information);
        match call {
            SystemCall::TellInt => text += &(self.argument(A1) as i32).to_string(),
            SystemCall::TellFloat => {
                text += &console::show_single(self.single_argument(), Dialect::Mars)
            }
            SystemCall::TellDouble => {
                text += &console::show_double(self.double_argument(), Dialect::Mars)
            }
            SystemCall::TellString => text += &self.text_argument(A1)?,
            _ => tone = TONES.get(self.argument(A1) as usize).copied().unwrap_or(Tone::Plain),
        }
        Ok(self.host.signal(Signal::Message(tone, text))?)
    }
}
