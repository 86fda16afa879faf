//! Standard output and error, for bytes that a program chose.
//!
//! A file, a pipe and a Unix terminal take any bytes. On a Windows console, Rust refuses those that are not
//! UTF-8. There each such byte is shown as the console itself shows it by default, in code page 437, so
//! that `putchar(219)` draws the block that its author saw.

use std::io::{self, IsTerminal, Stderr, Stdout, Write};

/// The characters of code page 437, from byte 128 on.
const CODE_PAGE_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»\
    ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
    αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

pub fn output() -> AnyBytes<Stdout> {
    AnyBytes::new(io::stdout(), cfg!(windows) && io::stdout().is_terminal())
}

pub fn error() -> AnyBytes<Stderr> {
    AnyBytes::new(io::stderr(), cfg!(windows) && io::stderr().is_terminal())
}

pub struct AnyBytes<W: Write> {
    inner: W,
    takes_only_text: bool,
    /// The start of what may be a UTF-8 character, which waits for its rest.
    waiting: Vec<u8>,
}

impl<W: Write> AnyBytes<W> {
    fn new(inner: W, takes_only_text: bool) -> AnyBytes<W> {
        AnyBytes { inner, takes_only_text, waiting: Vec::new() }
    }

    fn write_stray(&mut self, bytes: &[u8]) -> io::Result<()> {
        let glyph = |&byte: &u8| CODE_PAGE_437.chars().nth(usize::from(byte & 0x7f));
        self.inner.write_all(bytes.iter().filter_map(glyph).collect::<String>().as_bytes())
    }
}

impl<W: Write> Write for AnyBytes<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.takes_only_text {
            return self.inner.write(bytes);
        }
        let all = [std::mem::take(&mut self.waiting).as_slice(), bytes].concat();
        let mut chunks = all.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            self.inner.write_all(chunk.valid().as_bytes())?;
            let is_cut_short =
                str::from_utf8(chunk.invalid()).is_err_and(|e| e.error_len().is_none());
            if is_cut_short && chunks.peek().is_none() {
                self.waiting = chunk.invalid().to_vec();
            } else {
                self.write_stray(chunk.invalid())?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

impl<W: Write> Drop for AnyBytes<W> {
    fn drop(&mut self) {
        if !self.waiting.is_empty() {
            let waiting = std::mem::take(&mut self.waiting);
            _ = self.write_stray(&waiting).and_then(|()| self.inner.flush());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(pieces: &[&[u8]], takes_only_text: bool) -> Vec<u8> {
        let mut shown = Vec::new();
        let mut console = AnyBytes::new(&mut shown, takes_only_text);
        pieces.iter().for_each(|piece| console.write_all(piece).unwrap());
        drop(console);
        shown
    }

    #[test]
    fn a_console_gets_only_text() {
        let text = |pieces| String::from_utf8(shown(pieces, true)).unwrap();
        assert_eq!(text(&[&[219], &[219], b"a", &[128, 255], &[219]]), "██aÇ\u{a0}█");
        assert_eq!(text(&[&[0xe1], &[0xbb], &[0x87, b'!']]), "ệ!");
    }

    #[test]
    fn anything_else_gets_the_bytes() {
        assert_eq!(shown(&[&[219], b"a"], false), [219, b'a']);
    }
}
