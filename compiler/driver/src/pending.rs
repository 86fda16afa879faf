//! The interface of the optimiser and the back end, until those crates have it.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    O0,
    #[default]
    O1,
    O2,
}
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    #[default]
    Simulators,
    Linux,
}
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Io {
    #[default]
    Buffered,
    Classic,
}
#[derive(Clone, Debug, Default)]
pub enum Dump {
    #[default]
    None,
    After(String),
    All,
}
#[derive(Clone, Default)]
pub struct OptOptions {
    pub level: Level,
    pub checks: bool,
    pub linked: bool,
    pub verify: bool,
    pub disabled: Vec<String>,
    pub dump: Dump,
}
#[derive(Clone, Default)]
pub struct Options {
    pub opt: OptOptions,
    pub target: Target,
    pub io: Io,
}
pub struct Dumped {
    pub pass: String,
    pub text: String,
}
#[derive(Default)]
pub struct Listing {
    pub text: String,
    pub lines: Vec<hirc_source::Loc>,
    pub warnings: Vec<hirc_source::Diagnostic>,
    pub dumps: Vec<Dumped>,
    pub module: String,
}
pub fn passes() -> impl Iterator<Item = &'static str> {
    std::iter::empty()
}
pub fn compile(
    _: &hirc_hir::Program,
    _: &hirc_source::Sources,
    _: &Options,
) -> crate::Result<Listing> {
    Err(crate::Error::input("the MIPS back end is not there yet: use `run --on vm`"))
}
pub fn optimise(_: &hirc_hir::Program, _: &OptOptions) -> Listing {
    Listing::default()
}
