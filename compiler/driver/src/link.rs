//! Assembles a build with the bundled assembler, and maps its instructions back to source lines.

use std::collections::HashSet;
use std::io::Write;
use std::path::Path;

use hirc_mips::Listing;
use hirc_sim::{AssemblyError, FileAccess, Location, Source};
use hirc_source::{Diagnostic, FileId, Loc, Sources, Span, bytes_from_text, text_from_bytes};

use crate::{Build, Error, Result, Settings};

/// A program that is ready for the simulator.
pub struct Linked {
    pub build: Build,
    /// What the compiler made of everything that is not assembly.
    pub listing: Option<Listing>,
    pub program: hirc_sim::Program,
    /// The files of the C library.
    library: HashSet<FileId>,
}

impl Linked {
    /// Compiles and assembles, writing warnings to `log`.
    pub fn new(build: Build, log: &mut dyn Write) -> Result<Linked> {
        let listing = build.listing(log)?;
        let program = assemble(&build.assembly_with(listing.as_ref()), &build.settings)
            .map_err(|error| refusal(&error, &build.settings))?;
        report(program.warnings(), program.sources(), &build.settings, log)?;
        let functions = build.hir.iter().flat_map(|hir| hir.functions.values());
        let library =
            functions.filter(|f| f.library && f.loc.line > 0).map(|f| f.loc.file).collect();
        Ok(Linked { build, listing, program, library })
    }

    /// The source line that a line of the listing was compiled from.
    pub fn origin(&self, location: Location) -> Option<Loc> {
        let listing =
            self.listing.as_ref().filter(|_| location.file == self.build.assembly.len())?;
        Some(listing.lines.get(location.line as usize - 1).copied().unwrap_or_default())
    }

    /// The file and line that the user wrote for the instruction at `pc`. The run-time routines and
    /// the C library have none.
    pub fn user_line(&self, pc: u32) -> Option<(&str, u32)> {
        let location = self.program.location(pc)?;
        match self.origin(location) {
            None => Some((&self.program.sources()[location.file].name, location.line)),
            Some(loc) if loc.line == 0 || self.library.contains(&loc.file) => None,
            Some(loc) => Some((self.build.sources.file(loc.file).name(), loc.line)),
        }
    }
}

/// The global labels of the assembly files, and the names that they leave undefined.
pub(crate) fn shared_names(build: &Build) -> Result<hirc_c::Assembly> {
    let (settings, mut sources) = (&build.settings, build.assembly.clone());
    let (program, needs) = match assemble(&sources, settings) {
        Ok(program) => (program, Vec::new()),
        Err(AssemblyError { undefined, .. }) => {
            // With stand-ins for the missing names, only the files' own errors are left.
            let labels = undefined.iter().map(|name| format!(".globl {name}\n{name}: nop\n"));
            sources.push(Source::new("<undefined>", labels.collect::<String>()));
            (assemble(&sources, settings).map_err(|error| refusal(&error, settings))?, undefined)
        }
    };
    let globals = program.symbols().iter().filter(|symbol| symbol.global);
    let defines =
        globals.map(|symbol| symbol.name.clone()).filter(|name| needs.binary_search(name).is_err());
    Ok(hirc_c::Assembly { defines: defines.collect(), needs })
}

fn assemble(
    sources: &[Source],
    settings: &Settings,
) -> std::result::Result<hirc_sim::Program, AssemblyError> {
    let include = |from: &str, name: &str| include(from, name, settings);
    let options = hirc_sim::Options {
        dialect: settings.dialect,
        delay_slots: settings.delay_slots,
        include: Some(&include),
        ..Default::default()
    };
    hirc_sim::assemble(sources, &options)
}

/// Finds the file for `.include`. An error would quote it, so a submission may only name what is
/// under its own folder or the current one.
pub(crate) fn include(
    from: &str,
    name: &str,
    settings: &Settings,
) -> std::result::Result<Source, String> {
    let from = hirc_source::path_named(from);
    let folder = from.parent().unwrap_or(Path::new(""));
    let beside = folder.join(name);
    let path = if beside.exists() { beside } else { name.into() };
    let mut sources = Sources::with_charset(settings.charset);
    let file = sources.add_path(&path).map_err(|error| error.message)?;
    let real = path.canonicalize().map_err(|error| error.to_string())?;
    let holds = |root: &Path| FileAccess::Within(Path::new(".").join(root)).resolve(&real).is_ok();
    let mut roots =
        settings.c.include_dirs.iter().map(|root| &**root).chain([folder, Path::new("")]);
    if !roots.any(holds) {
        return Err("it is outside this file's folder and the current one; allow it with -I".into());
    }
    Ok(Source::new(sources.file(file).name(), bytes_from_text(sources.file(file).text())))
}

fn refusal(error: &AssemblyError, settings: &Settings) -> Error {
    let reported = report(&error.diagnostics, &error.sources, settings, &mut std::io::sink());
    reported.err().unwrap_or_else(|| Error::Input(error.to_string()))
}

/// Shows the assembler's messages like the compiler's.
fn report(
    diagnostics: &[hirc_sim::Diagnostic],
    texts: &[Source],
    settings: &Settings,
    log: &mut dyn Write,
) -> Result<()> {
    if diagnostics.is_empty() {
        return Ok(());
    }
    let mut sources = Sources::default();
    let files: Vec<_> = texts
        .iter()
        .map(|source| sources.add(&source.name, text_from_bytes(&source.text)))
        .collect();
    let convert = |diagnostic: &hirc_sim::Diagnostic| {
        let hirc_sim::Diagnostic { severity, location, range, message, help } = diagnostic.clone();
        let span = texts.get(location.file).map(|Source { text, .. }| {
            let file = files[location.file];
            // A byte that is not UTF-8 takes more room as text.
            let same = sources.file(file).text().len() == text.len();
            let offset = |at: usize| {
                if same { at } else { text_from_bytes(&text[..at.min(text.len())]).len() }
            };
            Span::new(file, offset(range.start), offset(range.end))
        });
        let plain = match severity {
            hirc_sim::Severity::Error => Diagnostic::error(message),
            hirc_sim::Severity::Warning => Diagnostic::warning(message),
        };
        Diagnostic { span, help, ..plain }
    };
    settings.report(&sources, &diagnostics.iter().map(convert).collect::<Vec<_>>(), log)
}
