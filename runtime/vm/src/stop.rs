//! How an operation says that it did not finish.

use hirc_host::Stop;

/// The error is boxed so that a result fits in registers.
pub type Result<T> = std::result::Result<T, Box<Stop>>;

#[cold]
pub fn error<T>(cause: impl ToString) -> Result<T> {
    Err(Stop::fault(cause.to_string()).into())
}
