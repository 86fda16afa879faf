//! A program's files, read and checked, and the same program assembled.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use hirc_hir::Program;
use hirc_mips::Listing;
use hirc_sim::Location;
use hirc_source::{Loc, Sources};

use super::Settings;
use crate::disk::Disk;
use crate::log::Log;
use crate::stack::on_deep_stack;
use crate::{Error, Result};

/// The files of one program, read and checked.
pub struct Build {
    pub settings: Settings,
    pub sources: Sources,
    /// Everything that is not assembly, with the parts of the C library that are reached.
    pub hir: Option<Program>,
    /// The same program for its course's machine, if it is in a course language.
    pub course: Option<(&'static hirc_courses::Language, Box<dyn hirc_courses::Program>)>,
    pub assembly: Vec<hirc_sim::Source>,
}

impl Build {
    /// Reads and checks the files, writing warnings to `log`. The path `-` is standard input.
    pub fn load(paths: &[PathBuf], settings: Settings, log: &mut dyn Write) -> Result<Build> {
        let mut log = Log::new(log, settings.colour);
        let load = || Ok(hirc_build::Build::load(paths, Arc::new(Disk), settings.inner()));
        let build = log.check(on_deep_stack(load)?)?;
        log.warn(&build.warnings)?;
        Ok(Build {
            settings: Settings::released(build.settings, settings.colour),
            sources: Arc::unwrap_or_clone(build.sources),
            hir: build.hir.map(Arc::unwrap_or_clone),
            course: build.course,
            assembly: build.assembly,
        })
    }

    /// A copy for the stages, without the course's program.
    pub(crate) fn inner(&self) -> hirc_build::Build {
        hirc_build::Build {
            settings: self.settings.inner(),
            sources: self.sources.clone().into(),
            hir: self.hir.clone().map(Arc::new),
            course: None,
            assembly: self.assembly.clone(),
            warnings: Default::default(),
        }
    }

    /// The HIR, or an error that says that `purpose` needs some.
    pub fn need_hir(&self, purpose: &str) -> Result<&Program> {
        self.hir.as_ref().ok_or_else(|| Error::usage(format!("{purpose} cannot take assembly")))
    }

    /// Fails unless there is something to run.
    pub fn need_main(&self) -> Result<()> {
        self.inner().need_main().map_err(|error| Error::rendered(&error, false))
    }

    /// Compiles the HIR, if there is any, writing the dumps that were asked for to `log`.
    pub fn listing(&self, log: &mut dyn Write) -> Result<Option<Listing>> {
        Log::new(log, self.settings.colour).compile(&self.inner())
    }

    /// The name of the first file, for messages about the whole program.
    pub fn name(&self) -> &str {
        self.sources.iter().next().map_or("hirc", |(_, file)| file.name())
    }
}

/// A program that is ready for the simulator.
pub struct Linked {
    pub build: Build,
    /// What the compiler made of everything that is not assembly.
    pub listing: Option<Listing>,
    pub program: hirc_sim::Program,
    inner: hirc_build::Linked,
}

impl Linked {
    /// Compiles and assembles, writing warnings to `log`.
    pub fn new(build: Build, log: &mut dyn Write) -> Result<Linked> {
        let inner = Log::new(log, build.settings.colour).link(build.inner().into())?;
        let (listing, program) = (inner.listing.clone(), (*inner.program).clone());
        Ok(Linked { build, listing, program, inner })
    }

    /// The source line that a line of the listing was compiled from.
    pub fn origin(&self, location: Location) -> Option<Loc> {
        self.inner.origin(location)
    }

    /// The file and line that the user wrote for the instruction at `pc`. The run-time routines and
    /// the C library have none.
    pub fn user_line(&self, pc: u32) -> Option<(&str, u32)> {
        self.inner.user_line(pc)
    }
}
