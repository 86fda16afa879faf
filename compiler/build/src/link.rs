//! Joins a build's listing and assembly files into one program, and maps its instructions back to
//! source lines.

use std::collections::HashSet;
use std::sync::Arc;

use hirc_mips::Listing;
use hirc_sim::Location;
use hirc_source::{FileId, Loc};

use crate::{Build, Messages, Result, assemble};

/// A program that is ready for the simulator.
pub struct Linked {
    pub build: Arc<Build>,
    /// What the compiler made of everything that is not assembly.
    pub listing: Option<Listing>,
    pub program: Arc<hirc_sim::Program>,
    /// The assembler's.
    pub warnings: Messages,
    /// The files of the C library.
    library: HashSet<FileId>,
}

impl Linked {
    /// Compiles and assembles.
    pub fn new(build: Arc<Build>) -> Result<Linked> {
        let listing = build.compile()?;
        Linked::with_listing(build, listing)
    }

    /// Assembles a listing that was compiled from `build`.
    pub fn with_listing(build: Arc<Build>, listing: Option<Listing>) -> Result<Linked> {
        let texts = build.assembly_with(listing.as_ref());
        let (program, warnings) = assemble::program(
            &texts,
            listing.is_some(),
            build.sources.provider(),
            &build.settings,
        )?;
        let functions = build.hir.iter().flat_map(|hir| hir.functions.values());
        let library =
            functions.filter(|f| f.library && f.loc.line > 0).map(|f| f.loc.file).collect();
        Ok(Linked { build, listing, program: program.into(), warnings, library })
    }

    /// The source line that a line of the listing was compiled from.
    pub fn origin(&self, location: Location) -> Option<Loc> {
        let listing =
            self.listing.as_ref().filter(|_| location.file == self.build.assembly.len())?;
        Some(listing.lines.get(location.line as usize - 1).copied().unwrap_or_default())
    }

    /// Whether a line is in the C library.
    pub fn is_library(&self, loc: Loc) -> bool {
        loc.line == 0 || self.library.contains(&loc.file)
    }

    /// The file and line that the user wrote for the instruction at `pc`. The run-time routines and
    /// the C library have none.
    pub fn user_line(&self, pc: u32) -> Option<(&str, u32)> {
        let location = self.program.location(pc)?;
        match self.origin(location) {
            None => Some((&self.program.sources()[location.file].name, location.line)),
            Some(loc) if self.is_library(loc) => None,
            Some(loc) => Some((self.build.sources.file(loc.file).name(), loc.line)),
        }
    }
}
