//! Tools that passes use to change a function.

pub(crate) mod algebra;
pub(crate) mod conditions;
mod copy;
mod cursor;
pub(crate) mod fold;
mod joins;
mod nest;
pub(crate) mod variables;

pub(crate) use copy::Copier;
pub(crate) use cursor::Cursor;
pub(crate) use nest::Nest;
