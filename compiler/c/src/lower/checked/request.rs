//! The requests that a checked program makes of the simulator. docs/check.md has the table.

use hirc_hir::{InstKind, Operand, Var, Width};

use crate::MacroOption;

/// A store here adds an argument, and a load from further on makes a request.
const PORT: u32 = 0xa000_0000;
const BYTES_PER_SITE: u32 = 128;
const BYTES_PER_REQUEST: u32 = 8;

/// The site of the requests that are about no variable.
pub const NO_SITE: usize = 0;

/// In the order of their numbers.
#[derive(Clone, Copy)]
pub enum Request {
    Unset,
    Declare,
    Renew,
    Confine,
    Leave,
    Finish,
    BadIndex,
    Allocate,
    Resize,
    Release,
    Overlap,
}

impl Request {
    fn address(self, site: usize) -> u32 {
        PORT.wrapping_add(site as u32 * BYTES_PER_SITE + self as u32 * BYTES_PER_REQUEST)
    }

    /// The instructions that make the request, and put its answer in `dst`.
    pub fn code(self, site: usize, arguments: &[Operand], dst: Var) -> Vec<InstKind> {
        let (width, offset, volatile) = (Width::Full, 0, true);
        let give = |&value| InstKind::Store {
            width,
            address: (PORT as i32).into(),
            offset,
            value,
            volatile,
        };
        let address = (self.address(site) as i32).into();
        let ask = InstKind::Load { width, dst, address, offset, volatile };
        arguments.iter().map(give).chain([ask]).collect()
    }
}

/// What the library's <hirc/check.h> needs to make its requests.
pub fn library_macros() -> impl Iterator<Item = MacroOption> {
    let addresses = [
        ("PORT", PORT),
        ("ALLOCATE", Request::Allocate.address(NO_SITE)),
        ("RESIZE", Request::Resize.address(NO_SITE)),
        ("RELEASE", Request::Release.address(NO_SITE)),
        ("OVERLAP", Request::Overlap.address(NO_SITE)),
    ];
    let define = |(name, address)| MacroOption::Define(format!("__HIRC_CHECK_{name}={address}U"));
    addresses.into_iter().map(define)
}
