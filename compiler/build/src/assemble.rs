//! Calls the bundled assembler: finds its included files, and words its messages like the compiler's.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hirc_sim::{AssemblyError, Program, Rules, Source};
use hirc_source::{Diagnostic, Provider, Sources, Span, bytes_from_text, text_from_bytes};

use crate::{Error, Messages, Result, Settings};

/// What a file outside the usual folders must be called for `.include` to reach it.
const SHARED_EXTENSIONS: [&str; 5] = ["s", "asm", "mips", "inc", "mac"];

/// The program, and the assembler's warnings.
pub fn program(
    texts: &[Source],
    has_listing: bool,
    provider: &Arc<dyn Provider>,
    settings: &Settings,
) -> Result<(Program, Messages)> {
    let mut rules = settings.assembly;
    rules.has_listing = has_listing;
    let program =
        assemble(texts, provider, settings, rules).map_err(|error| refusal(&error, settings))?;
    let warnings = messages(program.warnings(), program.sources(), settings)?;
    Ok((program, warnings))
}

/// The global labels of the assembly files, and the names that they leave undefined.
pub fn shared_names(
    texts: &[Source],
    provider: &Arc<dyn Provider>,
    settings: &Settings,
) -> Result<hirc_c::Assembly> {
    let (mut sources, mut rules) = (texts.to_vec(), settings.assembly);
    // These files are not the whole program yet.
    (rules.strict, rules.for_running) = (false, false);
    let (program, needs) = match assemble(&sources, provider, settings, rules) {
        Ok(program) => (program, Vec::new()),
        Err(AssemblyError { undefined, .. }) => {
            // With stand-ins for the missing names, only the files' own errors are left.
            let labels = undefined.iter().map(|name| format!(".globl {name}\n{name}: nop\n"));
            sources.push(Source::new("<undefined>", labels.collect::<String>()));
            (
                assemble(&sources, provider, settings, rules)
                    .map_err(|error| refusal(&error, settings))?,
                undefined,
            )
        }
    };
    let globals = program.symbols().iter().filter(|symbol| symbol.global);
    let defines =
        globals.map(|symbol| symbol.name.clone()).filter(|name| needs.binary_search(name).is_err());
    Ok(hirc_c::Assembly { defines: defines.collect(), needs })
}

fn assemble(
    sources: &[Source],
    provider: &Arc<dyn Provider>,
    settings: &Settings,
    rules: Rules,
) -> std::result::Result<hirc_sim::Program, AssemblyError> {
    let include = |from: &str, name: &str| include(from, name, provider, settings);
    let options = hirc_sim::Options {
        dialect: settings.dialect,
        delay_slots: settings.delay_slots,
        include: Some(&include),
        ..Default::default()
    };
    hirc_sim::assemble_by(sources, &options, rules)
}

/// Finds the file for `.include`. An error would quote it, so unless the provider has a rule of its
/// own, it must be under the includer's folder, the current one or one of `-I`, or be shared assembly.
pub fn include(
    from: &str,
    name: &str,
    provider: &Arc<dyn Provider>,
    settings: &Settings,
) -> std::result::Result<Source, String> {
    let (from, shared) = (
        &*hirc_source::path_named(from, &**provider),
        settings.c.include_dirs.iter().map(|root| &**root),
    );
    let roots: Vec<_> =
        [from.parent().unwrap_or(Path::new("")), Path::new("")].into_iter().chain(shared).collect();
    // MARS looks only beside the includer.
    let searched = if settings.assembly.strict { &roots[..1] } else { &roots };
    let mut paths = searched.iter().map(|root| root.join(name));
    let Some(path) = paths.find(|path| provider.offers(path, Some(from))) else {
        return Err(provider.rule().unwrap_or("there is no such file").into());
    };
    let holds = |root: &&Path| {
        let real = provider.identity(root).zip(provider.identity(&path));
        real.is_some_and(|(root, real)| real.starts_with(root))
    };
    let is_assembly = |real: PathBuf| {
        real.extension().is_some_and(|its| {
            SHARED_EXTENSIONS.iter().any(|known| its.eq_ignore_ascii_case(known))
        })
    };
    let is_shared = settings.shares_assembly
        && Path::new(name).is_relative()
        && provider.identity(&path).is_some_and(is_assembly);
    if provider.rule().is_none() && !is_shared && !roots.iter().any(holds) {
        return Err("it is outside this file's folder and the current one; allow it with -I".into());
    }
    let mut sources = Sources::new(provider.clone(), settings.charset);
    let file = sources.add_path(&path).map_err(|error| error.message)?;
    Ok(Source::new(sources.file(file).name(), bytes_from_text(sources.file(file).text())))
}

fn refusal(error: &AssemblyError, settings: &Settings) -> Error {
    let reported = messages(&error.diagnostics, &error.sources, settings);
    reported.map_or_else(|error| error, Error::Input)
}

fn messages(
    diagnostics: &[hirc_sim::Diagnostic],
    texts: &[Source],
    settings: &Settings,
) -> Result<Messages> {
    if diagnostics.is_empty() {
        return Ok(Messages::default());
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
    let diagnostics: Vec<_> = diagnostics.iter().map(convert).collect();
    settings.sift(&sources.into(), &diagnostics)
}
