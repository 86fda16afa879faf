//! What the tests share.

use std::io::Write;

use hirc::Engine;

/// Whether an engine's tools are installed. If not, this says that the test is skipped or, when
/// `HIRC_REQUIRE_TOOLS` is set, fails it. MARS is never required: no package provides it.
pub fn installed(engine: Engine) -> bool {
    let Err(error) = engine.check_installed() else { return true };
    assert!(engine == Engine::Mars || std::env::var_os("HIRC_REQUIRE_TOOLS").is_none(), "{error}");
    // Unlike `eprintln!`, this is not captured.
    writeln!(std::io::stderr(), "skipped: a test on {engine}, which is not installed").unwrap();
    false
}
