//! Draws the bitmap at the top of the terminal, two pixels to a character. Text scrolls beneath it.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use hirc_sim::Picture;

/// The least time between two drawings.
const FRAME: Duration = Duration::from_millis(30);
/// The lines that are left for text, at least.
const TEXT_LINES: u32 = 4;

/// The escape sequences of ECMA-48 and the VT100.
const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";
const HOME: &str = "\x1b[H";
const CLEAR: &str = "\x1b[2J";
const SCROLL_ALL: &str = "\x1b[r";
const PLAIN: &str = "\x1b[m";

/// Dropping it lets the whole terminal scroll again, and leaves the last picture there.
pub struct Screen {
    shown: Option<(Picture, Instant)>,
}

impl Screen {
    /// There is one only if standard output is a terminal.
    pub fn new() -> Option<Screen> {
        // A Windows console obeys escape sequences only once it is asked to, which this does.
        #[cfg(windows)]
        if !crossterm::ansi_support::supports_ansi() {
            return None;
        }
        io::stdout().is_terminal().then_some(Screen { shown: None })
    }

    /// Prints a picture in line with the text.
    pub fn print(picture: &Picture) {
        send(&(lines(picture).join("\n") + "\n"));
    }

    pub fn is_due(&self) -> bool {
        self.shown.as_ref().is_none_or(|(_, when)| when.elapsed() >= FRAME)
    }

    pub fn draw(&mut self, picture: Picture) {
        if self.shown.as_ref().is_none_or(|(shown, _)| *shown != picture) {
            let lines = lines(&picture);
            let below = lines.len() + 1;
            let opening = match self.shown {
                None => format!("{CLEAR}\x1b[{below}r\x1b[{below}H"),
                Some(_) => String::new(),
            };
            send(&format!("{opening}{SAVE_CURSOR}{HOME}{}{RESTORE_CURSOR}", lines.join("\r\n")));
        }
        self.shown = Some((picture, Instant::now()));
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if self.shown.is_some() {
            send(&format!("{SAVE_CURSOR}{SCROLL_ALL}{RESTORE_CURSOR}"));
        }
    }
}

/// A terminal that has gone is no reason to stop: the screenshot is still wanted.
fn send(text: &str) {
    _ = io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush());
}

/// A picture that is too large for the terminal loses rows and columns at even spaces.
fn lines(Picture { columns, rows, pixels }: &Picture) -> Vec<String> {
    let (height, width) = console::Term::stdout().size();
    let room = 2 * u32::from(height).saturating_sub(TEXT_LINES).max(1);
    let stride = columns.div_ceil(width.max(1).into()).max(rows.div_ceil(room));
    let colour = |column, row| {
        let pixel = pixels.get((row * columns + column) as usize);
        let [red, green, blue] = pixel.copied().unwrap_or_default();
        format!("2;{red};{green};{blue}")
    };
    let line = |row| {
        let cell = |column| {
            format!("\x1b[38;{};48;{}m\u{2580}", colour(column, row), colour(column, row + stride))
        };
        (0..*columns).step_by(stride as usize).map(cell).collect::<String>() + PLAIN
    };
    (0..*rows).step_by(2 * stride as usize).map(line).collect()
}
