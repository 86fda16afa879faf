//! What a test does when an outside tool is missing.

use std::io::Write;

/// Says that a test is skipped for want of a tool or, when `HIRC_REQUIRE_TOOLS` is set, fails it.
/// MARS is never required: no package provides it.
pub fn skip(tool: &str) {
    let message = format!("skipped: a test that needs {tool}, which is not installed\n");
    assert!(tool == "mars" || std::env::var_os("HIRC_REQUIRE_TOOLS").is_none(), "{message}");
    // Unlike `eprintln!`, this is not captured.
    std::io::stderr().write_all(message.as_bytes()).unwrap();
}
