//! Takes keys from the terminal as they are typed, with no echo and no wait for Enter.

use hirc_host::Host;

/// Dropping it gives the terminal back as it was, also in a panic.
#[derive(Default)]
pub struct Keyboard {
    held: Option<system::Held>,
}

impl Keyboard {
    /// Takes hold of the terminal, and gives the host what has been typed.
    pub fn gather(&mut self, host: &mut Host) {
        self.held = self.held.take().or_else(system::Held::new);
        match self.held.as_ref().and_then(system::Held::typed) {
            Some(bytes) => host.give_input(&bytes),
            None => host.end_input(),
        }
    }

    /// Gives the terminal back, so that a line can be typed and edited.
    pub fn release(&mut self) {
        self.held = None;
    }
}

#[cfg(unix)]
mod system {
    use std::io::stdin;

    use nix::errno::Errno;
    use nix::sys::termios::SpecialCharacterIndices::{VMIN, VTIME};
    use nix::sys::termios::{LocalFlags, SetArg, Termios, tcgetattr, tcsetattr};

    /// Holds the settings to go back to.
    pub struct Held(Termios);

    impl Held {
        pub fn new() -> Option<Held> {
            tcgetattr(stdin()).ok().map(Held)
        }

        /// `None` if the terminal has gone.
        pub fn typed(&self) -> Option<Vec<u8>> {
            // Set each time, because the shell puts its own back when the job is stopped with Ctrl-Z.
            let mut settings = self.0.clone();
            settings.local_flags.remove(LocalFlags::ICANON | LocalFlags::ECHO);
            // A read then gives what there is, and does not wait.
            settings.control_chars[VMIN as usize] = 0;
            settings.control_chars[VTIME as usize] = 0;
            let mut bytes = [0; 256];
            let read = tcsetattr(stdin(), SetArg::TCSANOW, &settings)
                .and_then(|()| nix::unistd::read(stdin(), &mut bytes));
            match read {
                Ok(count) => Some(bytes[..count].into()),
                Err(Errno::EINTR | Errno::EAGAIN) => Some(Vec::new()),
                Err(_) => None,
            }
        }
    }

    impl Drop for Held {
        fn drop(&mut self) {
            _ = tcsetattr(stdin(), SetArg::TCSANOW, &self.0);
        }
    }
}

#[cfg(windows)]
mod system {
    use std::time::Duration;

    use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
    use crossterm::terminal;

    pub struct Held;

    impl Held {
        pub fn new() -> Option<Held> {
            terminal::enable_raw_mode().ok().map(|()| Held)
        }

        /// `None` if the console has gone.
        pub fn typed(&self) -> Option<Vec<u8>> {
            let mut text = String::new();
            while event::poll(Duration::ZERO).ok()? {
                let Event::Key(key) = event::read().ok()? else { continue };
                match key.code {
                    _ if key.kind == KeyEventKind::Release => {}
                    // In this mode the console sends no signal itself.
                    KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => {
                        signal_hook::low_level::raise(signal_hook::consts::SIGINT).ok()?;
                    }
                    KeyCode::Char(character) => text.push(character),
                    KeyCode::Enter => text.push('\n'),
                    KeyCode::Tab => text.push('\t'),
                    KeyCode::Backspace => text.push('\x08'),
                    KeyCode::Esc => text.push('\x1b'),
                    _ => {}
                }
            }
            Some(text.into())
        }
    }

    impl Drop for Held {
        fn drop(&mut self) {
            _ = terminal::disable_raw_mode();
        }
    }
}
