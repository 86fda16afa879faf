//! What a compilation is asked for.

use crate::target::{Io, Target};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub opt: hirc_ssa::Options,
    pub target: Target,
    pub io: Io,
    /// Fill in [`crate::FunctionMap::chart`].
    pub charts: bool,
}
