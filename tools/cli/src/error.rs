//! Why a command could not do its job.

use std::fmt::Display;
use std::io;
use std::path::Path;

use hirc_source::{Diagnostic, Sources};

pub type Result<T> = std::result::Result<T, Error>;

/// The texts are ready to print, and end in a newline.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// A fault in the input, or a missing file or tool.
    #[error("{0}")]
    Input(String),
    /// Options that do not go together.
    #[error("{0}")]
    Usage(String),
    /// Whoever read the output has gone.
    #[error("")]
    ClosedPipe,
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Error {
        Diagnostic::error(message).into()
    }

    pub(crate) fn unreadable(path: &Path, cause: impl Display) -> Error {
        Error::input(format!("cannot read {}: {cause}", path.display()))
    }

    pub(crate) fn usage(message: impl Into<String>) -> Error {
        Error::Usage(Error::input(message).to_string())
    }

    pub(crate) fn rendered(error: &hirc_build::Error, colour: bool) -> Error {
        match error {
            hirc_build::Error::Input(messages) => Error::Input(messages.render(colour)),
            hirc_build::Error::Usage(messages) => Error::Usage(messages.render(colour)),
        }
    }

    /// The command's exit status.
    pub fn status(&self) -> u8 {
        match self {
            Error::Input(_) => 1,
            Error::Usage(_) => 2,
            Error::ClosedPipe => 0,
        }
    }
}

/// For a diagnostic that points at no source.
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::Input(diagnostic.render(&Sources::default()))
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Error::ClosedPipe,
            _ => Error::input(error.to_string()),
        }
    }
}
