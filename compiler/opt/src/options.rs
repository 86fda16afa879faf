//! What the user may choose.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// Follows the source line by line, and keeps each variable in one place.
    O0,
    /// Tidy code that a student can still read. Every function stays callable under o32.
    #[default]
    O1,
    /// Anything that keeps the program's behaviour.
    O2,
}

/// When to keep a copy of the SSA form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Dump {
    #[default]
    None,
    /// After each run of the pass with this name.
    After(String),
    /// After every pass that changes it.
    All,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub level: Level,
    /// Whether to check for division by zero, array bounds and missing return values.
    pub checks: bool,
    /// Assembly files are linked in, and may use whatever is not private.
    pub linked: bool,
    /// Whether passes may make the code larger to make it faster.
    pub grow: bool,
    /// The names of passes to leave out.
    pub disabled: Vec<String>,
    pub dump: Dump,
    /// Check the compiler's own work after every step, and panic if it is wrong. For tests.
    pub verify: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            level: Level::default(),
            checks: true,
            linked: false,
            grow: true,
            disabled: vec![],
            dump: Dump::None,
            verify: false,
        }
    }
}
