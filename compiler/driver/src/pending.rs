//! The interface of the back end, until that crate has it.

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
#[derive(Clone, Default)]
pub struct Options {
    pub opt: hirc_opt::Options,
    pub target: Target,
    pub io: Io,
}
pub struct Listing {
    pub text: String,
    pub lines: Vec<hirc_source::Loc>,
    pub warnings: Vec<hirc_source::Diagnostic>,
    pub dumps: Vec<hirc_opt::Snapshot>,
}
pub fn compile(
    _: &hirc_hir::Program,
    _: &hirc_source::Sources,
    _: &Options,
) -> crate::Result<Listing> {
    Err(crate::Error::input("the MIPS back end is not there yet: use `run --on vm`"))
}
