//! Tools that passes use to change a function.

pub mod algebra;
pub mod conditions;
mod copy;
mod cursor;
pub mod fold;
pub mod induction;
mod joins;
pub mod linear;
mod nest;
mod pieces;
pub mod prune;
pub mod span;
mod sweep;
pub mod variables;
pub mod wide;

pub use copy::Copier;
pub use cursor::Cursor;
pub use nest::Nest;
pub use pieces::pieces;
pub use sweep::sweep;
