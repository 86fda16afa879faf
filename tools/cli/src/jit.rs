//! The user's choice of when the simulator translates code to the host's.

use clap::ValueEnum;
use hirc_sim::accelerate::NewAccelerator;

use crate::{Error, Result};

/// What a command goes by when it is given no `--jit`.
pub const VARIABLE: &str = "HIRC_JIT";

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Jit {
    /// Once it has run often, where the system allows that
    #[default]
    Auto,
    /// Never: only interpret
    Off,
    /// Before it first runs, which is slow, and is for testing hirc
    #[cfg(feature = "jit")]
    Always,
}

impl Jit {
    /// For `hirc mars`, which has no flags of its own.
    pub fn from_environment() -> Result<Jit> {
        let Ok(text) = std::env::var(VARIABLE) else { return Ok(Jit::Auto) };
        Jit::from_str(&text, false)
            .map_err(|_| Error::usage(format!("{VARIABLE} must be auto, off or always")))
    }

    pub fn accelerator(self) -> Option<NewAccelerator> {
        match self {
            #[cfg(feature = "jit")]
            Jit::Auto => Some(hirc_jit::when_hot),
            #[cfg(feature = "jit")]
            Jit::Always => Some(hirc_jit::always),
            _ => None,
        }
    }
}
