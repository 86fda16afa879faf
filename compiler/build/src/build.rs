//! From files to HIR, and from HIR to assembly text.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hirc_hir::Program;
use hirc_mips::Listing;
use hirc_source::{Diagnostic, Diagnostics, FileId, Provider, Sources, bytes_from_text, is_space};
use hirc_support::asm;

use crate::compile::compile;
use crate::{Error, Language, Messages, Result, Settings, assemble};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The files of one program, read and checked.
pub struct Build {
    pub settings: Settings,
    pub sources: Arc<Sources>,
    /// Everything that is not assembly, with the parts of the C library that are reached.
    pub hir: Option<Arc<Program>>,
    /// The same program for its course's machine, if it is in a course language.
    pub course: Option<(&'static hirc_courses::Language, Box<dyn hirc_courses::Program>)>,
    pub assembly: Vec<hirc_sim::Source>,
    pub warnings: Messages,
}

impl Build {
    /// Reads and checks the files. The path `-` is standard input.
    pub fn load(
        paths: &[PathBuf],
        provider: Arc<dyn Provider>,
        settings: Settings,
    ) -> Result<Build> {
        let mut sources = Sources::new(provider, settings.charset);
        let (mut assembly, mut others) = (Vec::new(), Vec::new());
        for path in paths {
            match read(&mut sources, path, &settings)? {
                (Language::Assembly, file) => {
                    let file = sources.file(file);
                    let mut text = bytes_from_text(file.text());
                    if settings.assembly.strict && has_byte_order_mark(sources.provider(), path) {
                        text.splice(..0, BYTE_ORDER_MARK.bytes());
                    }
                    assembly.push(hirc_sim::Source::new(file.name(), text));
                }
                other => others.push(other),
            }
        }
        if settings.keep_names && assembly.is_empty() {
            // Every stage already keeps what assembly could name.
            assembly.push(hirc_sim::Source::new("<caller>", ""));
        }
        let (sources, warnings) = (sources.into(), Messages::default());
        let mut build = Build { settings, sources, hir: None, course: None, assembly, warnings };
        let mut diagnostics = Diagnostics::default();
        build.hir = build.front_end(&others, &mut diagnostics)?.map(Arc::new);
        build.warnings = build.settings.sift(&build.sources, diagnostics.iter())?;
        build.settings.back_end.opt.linked = !build.assembly.is_empty();
        if build.checked().is_some() {
            // An optimiser may drop a mistake, move it, or reach one object from another's address.
            let opt = &mut build.settings.back_end.opt;
            opt.level = hirc_opt::Level::O0;
            opt.disabled = hirc_opt::passes().into_iter().map(String::from).collect();
        }
        Ok(build)
    }

    fn front_end(
        &mut self,
        files: &[(Language, FileId)],
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Program>> {
        let program = match *files {
            [(Language::Hir, file)] => {
                return Ok(hirc_hir::parse(&self.sources, file, diagnostics));
            }
            [(Language::Course(language), file)] if self.assembly.is_empty() => {
                let options = hirc_courses::Options {
                    optimise: self.settings.back_end.opt.level != hirc_opt::Level::O0,
                    memory_words: self.settings.memory_words,
                    listing_only: self.settings.listing_only,
                };
                let program = language.load(&self.sources, file, &options, diagnostics);
                self.course = program.map(|program| (language, program));
                self.course.as_ref().map(|(_, program)| program.lower())
            }
            _ if files
                .iter()
                .all(|(language, _)| matches!(language, Language::C | Language::Cpp)) =>
            {
                let files: Vec<_> = files.iter().map(|&(_, file)| file).collect();
                self.compile_c(&files, diagnostics)?
            }
            _ => {
                let rule = "these files cannot be linked: a program is C files and assembly, \
                    one HIR file and assembly, or one file in a course language";
                return Err(Error::usage(rule));
            }
        };
        // The later stages trust the verifier, so a front end's slip must not get past it.
        if let Some(Err(error)) = program.as_ref().map(hirc_hir::verify) {
            for fault in error.diagnostics(&self.sources) {
                diagnostics.push(fault.help("this is a fault in hirc: it made invalid HIR"));
            }
        }
        Ok(program)
    }

    fn compile_c(
        &mut self,
        files: &[FileId],
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Program>> {
        let mut options = self.settings.c_options();
        let hirc_mips::Options { io, target, .. } = self.settings.back_end;
        options.classic_input =
            io == hirc_mips::Io::Classic && target == hirc_mips::Target::Simulators;
        options.checks_memory &= !files.is_empty();
        if files.is_empty() && self.settings.assembly.strict {
            // The real simulators have no C library to link.
            return Ok(None);
        } else if !self.assembly.is_empty() {
            let mut names =
                assemble::shared_names(&self.assembly, self.sources.provider(), &self.settings)?;
            let is_setjmp = |name: &mut String| asm::SETJMP_NAMES.contains(&name.as_str());
            let setjmp: Vec<_> = names.needs.extract_if(.., is_setjmp).collect();
            if !setjmp.is_empty() {
                self.assembly.push(hirc_sim::Source::new("<setjmp>", asm::setjmp(&setjmp)));
            }
            if files.is_empty() {
                names.needs.retain(|name| hirc_support::libc::unit_defining(name).is_some());
                if names.needs.is_empty() {
                    return Ok(None);
                }
            }
            // A C compiler's `main` returns to `exit`, which flushes the library's buffers.
            let defines = |name| names.defines.iter().any(|label| label == name);
            if defines("main") && !defines("exit") {
                names.needs.push("exit".into());
            }
            options.assembly = Some(names);
        }
        Ok(hirc_c::compile(Arc::make_mut(&mut self.sources), files, &options, diagnostics))
    }

    /// What the simulator must be told, if this is C that was compiled to have its memory checked.
    pub fn checked(&self) -> Option<&hirc_hir::checked::Info> {
        self.hir.as_ref()?.debug.checked.as_ref()
    }

    /// The HIR, or an error that says that `purpose` needs some.
    pub fn need_hir(&self, purpose: &str) -> Result<&Program> {
        self.hir.as_deref().ok_or_else(|| Error::usage(format!("{purpose} cannot take assembly")))
    }

    /// Fails unless there is something to run.
    pub fn need_main(&self) -> Result<()> {
        if self.assembly.is_empty() && self.hir.as_ref().is_none_or(|hir| hir.entry.is_none()) {
            let message = format!("{} has no `main`, so it cannot be run", self.name());
            return Err(Diagnostic::error(message).help("compile it to functions with -S").into());
        }
        Ok(())
    }

    /// The listing, if there is any HIR to compile.
    pub fn compile(&self) -> Result<Option<Listing>> {
        self.compile_with(&self.settings.back_end)
    }

    /// The same at another level, or with other options than those of the settings.
    pub fn compile_with(&self, options: &hirc_mips::Options) -> Result<Option<Listing>> {
        let Some(program) = &self.hir else { return Ok(None) };
        let listing = compile(program, &self.sources, options);
        self.settings.sift(&self.sources, &listing.errors)?;
        Ok(Some(listing))
    }

    /// The default limits of SPIM and MARS that a listing exceeds. The bundled simulator has room.
    pub fn exceeded_limits(&self, listing: Option<&Listing>) -> Result<Messages> {
        self.settings.sift(&self.sources, listing.iter().flat_map(|listing| &listing.warnings))
    }

    /// The assembly files followed by the listing, which is last because its zeroed data must be.
    pub fn assembly_with(&self, listing: Option<&Listing>) -> Vec<hirc_sim::Source> {
        let generated = listing.map(|listing| hirc_sim::Source::new("<compiled>", &*listing.text));
        self.assembly.iter().cloned().chain(generated).collect()
    }

    /// What `.include "name"` reads in the file named `from`, or why it may not.
    pub fn include(&self, from: &str, name: &str) -> std::result::Result<hirc_sim::Source, String> {
        assemble::include(from, name, self.sources.provider(), &self.settings)
    }

    /// The name of the first file, for messages about the whole program.
    pub fn name(&self) -> &str {
        self.sources.iter().next().map_or("hirc", |(_, file)| file.name())
    }
}

/// What `-E` makes of C files.
pub struct Preprocessed {
    pub text: Vec<u8>,
    pub sources: Arc<Sources>,
    pub warnings: Messages,
}

pub fn preprocess(
    paths: &[PathBuf],
    provider: Arc<dyn Provider>,
    settings: &Settings,
) -> Result<Preprocessed> {
    let mut sources = Sources::new(provider, settings.charset);
    let (mut diagnostics, mut text) = (Diagnostics::default(), Vec::new());
    for path in paths {
        let (Language::C | Language::Cpp, file) = read(&mut sources, path, settings)? else {
            return Err(Error::usage(format!("-E needs C, which {} is not", path.display())));
        };
        let part = hirc_c::preprocess(&mut sources, file, &settings.c_options(), &mut diagnostics);
        text.extend(part.unwrap_or_default());
    }
    let sources = Arc::new(sources);
    Ok(Preprocessed { text, warnings: settings.sift(&sources, diagnostics.iter())?, sources })
}

/// Decoding drops the mark, but neither real simulator takes a file that has one.
fn has_byte_order_mark(provider: &Arc<dyn Provider>, path: &Path) -> bool {
    let mut start = [0; 3];
    let read = provider.is_file(path)
        && provider.open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    read && matches!(start, [0xef, 0xbb, 0xbf] | [0xff, 0xfe, _] | [0xfe, 0xff, _])
}

/// Reads one input, and tells its language.
fn read(sources: &mut Sources, path: &Path, settings: &Settings) -> Result<(Language, FileId)> {
    let (file, language) = if path == "-" {
        (sources.add_standard_input()?, Some(Language::C))
    } else {
        (sources.add_path(path)?, Language::of(path))
    };
    let name = sources.file(file).name();
    // Whether a real simulator would take an empty file is for the assembler to say.
    let is_strict = settings.assembly.strict
        && matches!(settings.language.or(language), Some(Language::Assembly));
    if !is_strict && sources.file(file).text().chars().all(is_space) {
        return Err(Diagnostic::error(format!("{name} is empty")).into());
    }
    let unknown = || {
        let names: Vec<_> = Language::all().map(Language::name).collect();
        Diagnostic::error(format!("the extension of {name} does not tell its language"))
            .help(format!("name it with -x: {}", names.join(", ")))
    };
    Ok((settings.language.or(language).ok_or_else(unknown)?, file))
}
