//! What the tests share.

mod skip;

use hirc::Engine;
pub use skip::skip;

/// Whether an engine's tools are installed. If not, the test is skipped.
pub fn installed(engine: Engine) -> bool {
    engine.check_installed().map_err(|_| skip(&engine.to_string())).is_ok()
}
