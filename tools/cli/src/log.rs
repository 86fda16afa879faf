//! The edge at which the stages' messages become text.

use std::io::Write;
use std::sync::Arc;

use hirc_build::{Build, Linked, Messages};
use hirc_mips::Listing;

use crate::{Error, Result};

/// Where warnings and dumps go.
pub struct Log<'a> {
    out: Box<dyn Write + 'a>,
    colour: bool,
}

impl<'a> Log<'a> {
    pub fn new(out: impl Write + 'a, colour: bool) -> Log<'a> {
        Log { out: Box::new(out), colour }
    }

    /// Standard error, with colours if a terminal shows it.
    pub fn terminal() -> Log<'a> {
        Log::new(anstream::stderr(), has_colour())
    }

    /// Renders a stage's error.
    pub fn check<T>(&self, result: hirc_build::Result<T>) -> Result<T> {
        result.map_err(|error| Error::rendered(&error, self.colour))
    }

    pub fn warn(&mut self, warnings: &Messages) -> Result<()> {
        Ok(self.out.write_all(warnings.render(self.colour).as_bytes())?)
    }

    pub fn dump<'d>(
        &mut self,
        dumps: impl IntoIterator<Item = &'d hirc_opt::Snapshot>,
    ) -> Result<()> {
        let write = |dump: &hirc_opt::Snapshot| {
            writeln!(self.out, "# after {}\n{}", dump.pass, dump.module)
        };
        Ok(dumps.into_iter().try_for_each(write)?)
    }

    /// Compiles, with the dumps.
    pub fn compile(&mut self, build: &Build) -> Result<Option<Listing>> {
        let listing = self.check(build.compile())?;
        self.dump(listing.iter().flat_map(|listing| &listing.dumps))?;
        Ok(listing)
    }

    /// Compiles and assembles, with the dumps and the assembler's warnings.
    pub fn link(&mut self, build: Arc<Build>) -> Result<Linked> {
        let listing = self.compile(&build)?;
        let linked = self.check(Linked::with_listing(build, listing))?;
        self.warn(&linked.warnings)?;
        Ok(linked)
    }
}

pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&std::io::stderr()) != anstream::ColorChoice::Never
}
