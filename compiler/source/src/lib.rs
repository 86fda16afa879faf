//! Source files, spans and diagnostics for hirc.
