//! Why a command is refused, or a value cannot be shown.

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// A command or an expression is badly written.
    #[error("{0}")]
    Syntax(String),
    /// An operator or a command does not apply to its value.
    #[error("{0}")]
    Operand(&'static str),
    /// An operator has no result for these values.
    #[error("{0}")]
    Arithmetic(&'static str),
    #[error("there is no {what} named `{name}`{}", hint(.nearest))]
    Unknown { what: &'static str, name: String, nearest: Option<String> },
    #[error("which {what}: {}?", .choices.join(", "))]
    Ambiguous { what: &'static str, choices: Vec<&'static str> },
    #[error("`{0}` is not supported; `set` changes a variable, a register or memory")]
    Unsupported(String),
    /// A location or a number names nothing. The text says what is missing.
    #[error("{0}")]
    NotFound(String),
    #[error("there is no memory at {0:#010x}")]
    NoMemory(u32),
    #[error("there is no instruction at {0:#010x}")]
    NoInstruction(u32),
    #[error("there is no such frame")]
    NoFrame,
    #[error("nothing called the outermost frame")]
    Outermost,
    #[error("the program has ended; go back with `reverse-step`, or start again with `run`")]
    Ended,
    #[error("the program is running")]
    Running,
    #[error("`{0}` is optimised; compile with -O0 to see it")]
    Optimised(String),
    #[error("`{0}` is never used, so it has no place")]
    Unused(String),
    #[error("variables are not in place while a function is being entered or left")]
    Unsettled,
    #[error("the registers of a call this far out were not kept")]
    NotKept,
    #[error("at most {0} bytes can be watched; name a part")]
    TooLarge(u32),
    #[error("there is no memory to write at {0:#010x}")]
    ReadOnly(u32),
    #[error(
        "the program went on to use a file, which cannot be undone; `run` to here again, then change it"
    )]
    FilesUsed,
    #[error("not in scope when the run ended")]
    OutOfScope,
}

fn hint(nearest: &Option<String>) -> String {
    nearest.iter().map(|near| format!("; did you mean `{near}`?")).collect()
}

/// The error for a name that is not known, with the nearest that is.
pub fn unknown<'a>(
    what: &'static str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Error {
    let nearest = hirc_source::nearest(name, known).map(String::from);
    Error::Unknown { what, name: name.into(), nearest }
}
