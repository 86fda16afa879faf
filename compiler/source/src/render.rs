//! Prints a diagnostic.

use crate::{Diagnostic, Severity, Sources};

impl Diagnostic {
    /// The text for a terminal, ending in a newline.
    pub fn render(&self, sources: &Sources) -> String {
        let severity = match self.severity {
            Severity::Warning => "warning",
            Severity::Error => "error",
        };
        let place = self.span.map_or("hirc".to_string(), |span| {
            format!("{}:{}", sources.file(span.file).name(), sources.loc(span).line)
        });
        let help = self.help.as_ref().map_or(String::new(), |help| format!("help: {help}\n"));
        format!("{place}: {severity}: {}\n{help}", self.message)
    }
}
