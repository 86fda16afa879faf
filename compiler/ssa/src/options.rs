//! What the user may choose, and what follows from it for each function.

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

impl Options {
    /// Whether the pass with this name may run.
    pub fn allows(&self, pass: &str) -> bool {
        !self.disabled.iter().any(|name| name == pass)
    }
}

/// How one function is to be compiled. The passes and the back end ask this, and never where the
/// function came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Policy {
    pub level: Level,
    /// Whether its divisions, indices and results are checked.
    pub checks: bool,
    /// Its size matters more than its speed, so no pass copies code in it.
    pub stays_small: bool,
    /// It has no source that the user could read. A fault in it is blamed on the line that called it,
    /// and a listing shows it last, without source lines.
    pub is_hidden: bool,
}

impl Policy {
    /// For the user's code.
    pub(crate) fn plain(options: &Options) -> Policy {
        Policy {
            level: options.level,
            checks: options.checks,
            stays_small: false,
            is_hidden: false,
        }
    }

    /// For a function of HIR. One marked `library` came with the compiler: it is trusted, and at `-O0`
    /// it would crowd the user's code out of the simulators.
    pub(crate) fn of(function: &hirc_hir::Function, options: &Options) -> Policy {
        let level = options.level.max(Level::O1);
        let library = Policy { level, checks: false, stays_small: true, is_hidden: true };
        if function.library { library } else { Policy::plain(options) }
    }
}
