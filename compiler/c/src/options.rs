//! What the caller can choose.

use std::path::PathBuf;

/// The settings of one compilation.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `-I`: folders searched by `#include` before the built-in headers.
    pub include_dirs: Vec<PathBuf>,
    /// `-D` and `-U`, in the order given.
    pub macros: Vec<MacroOption>,
    /// `-include`: files read before each source file.
    pub forced_includes: Vec<PathBuf>,
    pub warnings: Warnings,
    /// `--io classic`: if the program reads nothing but numbers, each is read by HIR's `read`.
    pub classic_input: bool,
    /// `--check`: the program announces its objects to the bundled simulator, and runs nowhere else.
    pub checks_memory: bool,
    /// Set when assembly files are linked with the C files.
    pub assembly: Option<Assembly>,
}

/// A macro set on the command line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MacroOption {
    /// The text after `-D`: `NAME`, `NAME=value` or `NAME(x)=value`.
    Define(String),
    /// The name after `-U`.
    Undefine(String),
}

impl MacroOption {
    /// The macro that every file of C++ has. As an option it is `-x c++`: it makes each file C++.
    pub fn cpp() -> MacroOption {
        MacroOption::Define("__cplusplus=201703L".into())
    }
}

/// Which warnings are given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Warnings {
    /// `-w`
    None,
    /// Old habits and likely mistakes.
    #[default]
    Default,
    /// `-Wall`: also code that is merely untidy.
    All,
}

/// The names that linked assembly files share with C.
#[derive(Clone, Debug, Default)]
pub struct Assembly {
    /// Their labels. One that C uses without defining it becomes an `extern`.
    pub defines: Vec<String>,
    /// The names that they use without defining them. Those of the C library are compiled in.
    pub needs: Vec<String>,
}
