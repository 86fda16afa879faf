//! What the stages have to say, as values. Whoever shows them to a person renders them.

use std::sync::Arc;

use hirc_source::{Diagnostic, Severity, Sources};

/// Errors after this many are counted, but not rendered.
const MAX_SHOWN: usize = 50;

pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no artefact.
#[derive(Clone, Debug)]
pub enum Error {
    /// A fault in the input. The warnings of the same stage are among the errors.
    Input(Messages),
    /// Files or settings that do not go together.
    Usage(Messages),
}

impl Error {
    pub fn usage(message: impl Into<String>) -> Error {
        Error::Usage(Diagnostic::error(message).into())
    }

    pub fn messages(&self) -> &Messages {
        let (Error::Input(messages) | Error::Usage(messages)) = self;
        messages
    }
}

/// For a diagnostic that points at no source.
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::Input(diagnostic.into())
    }
}

/// A diagnostic, with the files that its spans point into.
#[derive(Clone, Debug)]
pub struct Message {
    pub diagnostic: Diagnostic,
    pub sources: Arc<Sources>,
}

/// Errors and warnings, in the order found.
#[derive(Clone, Debug, Default)]
pub struct Messages(pub Vec<Message>);

impl From<Diagnostic> for Messages {
    fn from(diagnostic: Diagnostic) -> Messages {
        Messages(vec![Message { diagnostic, sources: Arc::default() }])
    }
}

impl Messages {
    /// The text for a terminal, with or without its colours.
    pub fn render(&self, colour: bool) -> String {
        let (mut text, mut errors) = (String::new(), 0);
        let render = if colour { Diagnostic::render_coloured } else { Diagnostic::render };
        for Message { diagnostic, sources } in &self.0 {
            errors += usize::from(diagnostic.severity == Severity::Error);
            if errors <= MAX_SHOWN {
                text += &render(diagnostic, sources);
            }
        }
        if errors > MAX_SHOWN {
            text += &format!("hirc: and {} more errors\n", errors - MAX_SHOWN);
        }
        text
    }
}
