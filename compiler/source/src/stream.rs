//! Cleans a program's input as it arrives, so that a file saved by any editor reads alike.

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::{Decoder, UTF_8};

use crate::decode::detect;

const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
/// In UTF-8: no-break space, figure space and narrow no-break space.
const SPACES: [&[u8]; 3] = [b"\xC2\xA0", b"\xE2\x80\x87", b"\xE2\x80\xAF"];

/// Drops a byte-order mark, turns UTF-16 into UTF-8, CRLF and CR into LF, and no-break spaces into
/// spaces. Other bytes pass unchanged.
///
/// It waits for more input only in the middle of a character, so a dialogue on a terminal works.
pub struct CleanInput<R> {
    inner: R,
    encoding: State,
    /// Bytes that may be the start of a mark or a space.
    held: Vec<u8>,
    after_cr: bool,
    ready: VecDeque<u8>,
    ended: bool,
}

enum State {
    Unknown,
    Bytes,
    Utf16(Decoder),
}

impl<R: Read> CleanInput<R> {
    pub fn new(inner: R) -> Self {
        let (held, ready) = (Vec::new(), VecDeque::new());
        CleanInput { inner, encoding: State::Unknown, held, after_cr: false, ready, ended: false }
    }

    fn refill(&mut self) -> io::Result<()> {
        let mut chunk = [0; 8192];
        let count = self.inner.read(&mut chunk)?;
        self.ended = count == 0;
        let mut bytes = std::mem::take(&mut self.held);
        bytes.extend_from_slice(&chunk[..count]);
        if let State::Unknown = self.encoding {
            // UTF-16 with no mark shows in its first two characters.
            let may_be_wide = !self.ended && bytes.len() < 4 && bytes.contains(&0);
            if may_be_wide || self.is_unfinished(&bytes, &BYTE_ORDER_MARKS) {
                self.held = bytes;
                return Ok(());
            }
            let (encoding, mark) = detect(&bytes).unwrap_or((UTF_8, 0));
            bytes.drain(..mark);
            self.encoding = if encoding == UTF_8 {
                State::Bytes
            } else {
                State::Utf16(encoding.new_decoder_without_bom_handling())
            };
        }
        if let State::Utf16(decoder) = &mut self.encoding {
            let mut text = String::with_capacity(3 * bytes.len() + 16);
            let _ = decoder.decode_to_string(&bytes, &mut text, self.ended);
            bytes = text.into_bytes();
        }
        // `ready` is empty; this also rewinds it, so that one `read` can take a whole line.
        self.ready.clear();
        self.clean(&bytes);
        Ok(())
    }

    fn clean(&mut self, mut rest: &[u8]) {
        while let [first, ..] = *rest {
            let (mut byte, mut length) = (first, 1);
            if !first.is_ascii() {
                if self.is_unfinished(rest, &SPACES) {
                    return self.held.extend_from_slice(rest);
                } else if let Some(space) = SPACES.iter().find(|space| rest.starts_with(space)) {
                    (byte, length) = (b' ', space.len());
                }
            }
            match byte {
                b'\n' if self.after_cr => {}
                b'\r' => self.ready.push_back(b'\n'),
                _ => self.ready.push_back(byte),
            }
            self.after_cr = byte == b'\r';
            rest = &rest[length..];
        }
    }

    fn is_unfinished(&self, bytes: &[u8], patterns: &[&[u8]]) -> bool {
        !self.ended
            && patterns.iter().any(|whole| whole.len() > bytes.len() && whole.starts_with(bytes))
    }
}

impl<R: Read> Read for CleanInput<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() && !self.ended {
            self.refill()?;
        }
        self.ready.read(buffer)
    }
}
