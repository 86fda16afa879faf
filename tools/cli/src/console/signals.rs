//! Puts off the signals that end a process, so that it can first write its screenshot and restore the terminal.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::flag;

/// A shell gives a command that a signal ended this status, plus the signal's number.
const SIGNAL_STATUS: u8 = 128;

#[cfg(unix)]
const SIGNALS: &[i32] = {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    &[SIGINT, SIGTERM, SIGHUP, SIGQUIT]
};
#[cfg(not(unix))]
const SIGNALS: &[i32] = signal_hook::consts::TERM_SIGNALS;

pub struct Signals {
    signal: Arc<AtomicUsize>,
    /// While this is set, a signal has its usual effect.
    is_away: Arc<AtomicBool>,
}

impl Signals {
    pub fn new(except: Option<i32>) -> io::Result<Signals> {
        let signals = Signals { signal: Arc::default(), is_away: Arc::default() };
        for &signal in SIGNALS.iter().filter(|&&signal| Some(signal) != except) {
            flag::register_conditional_default(signal, signals.is_away.clone())?;
            flag::register_usize(signal, signals.signal.clone(), signal as usize)?;
        }
        Ok(signals)
    }

    pub fn set_away(&self, is_away: bool) {
        self.is_away.store(is_away, Ordering::SeqCst);
    }

    /// The status to exit with, if a signal has come.
    pub fn status(&self) -> Option<u8> {
        let signal = self.signal.load(Ordering::SeqCst);
        (signal != 0).then_some(SIGNAL_STATUS + signal as u8)
    }
}
