//! `hirc FILE...`: writes assembly, an executable, or an earlier stage.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::PossibleValuesParser;
use hirc_build::{Build, Settings};
use hirc_mips::Target;
use hirc_sim::Segment;
use hirc_source::Diagnostic;

use super::Inputs;
use crate::disk::Disk;
use crate::log::Log;
use crate::{Error, Result, linux, output};

#[derive(clap::Args)]
pub struct Args {
    /// Write assembly, even for the Linux target
    #[arg(short = 'S')]
    assembly: bool,
    /// Only preprocess
    #[arg(short = 'E', conflicts_with_all = ["assembly", "emit"])]
    preprocess: bool,
    /// Where to write; `-` is standard output [default: FILE.s, or standard output for --emit]
    #[arg(short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write this in place of assembly
    #[arg(long, value_name = "KIND", value_parser = PossibleValuesParser::new(kinds()))]
    emit: Option<String>,
    #[command(flatten)]
    inputs: Inputs,
}

fn kinds() -> Vec<&'static str> {
    let mut kinds = vec!["asm", "hir", "ssa", "dot", "hex", "bin"];
    for kind in hirc_courses::LANGUAGES.iter().flat_map(|language| language.listings) {
        if !kinds.contains(kind) {
            kinds.push(kind);
        }
    }
    kinds
}

pub fn main(args: Args) -> Result<()> {
    let log = &mut Log::terminal();
    if args.preprocess {
        return preprocess(&args, log);
    }
    let listing_only = args.emit.as_deref() == Some("model");
    let mut settings = Settings { listing_only, ..args.inputs.inner_settings() };
    settings.assembly.for_running = false;
    let build = args.inputs.build(settings, log)?;
    let text = match args.emit.as_deref() {
        // The process is about to end, which frees a large program sooner than dropping it would.
        None | Some("asm") => return assembly(&args, &ManuallyDrop::new(build), log),
        Some(kind @ ("hex" | "bin")) => return segments(&args, build, kind, log),
        Some("hir") => log.check(build.need_hir("--emit hir"))?.to_string(),
        Some(kind @ ("ssa" | "dot")) => {
            let hir = log.check(build.need_hir(&format!("--emit {kind}")))?;
            let optimised = hirc_opt::optimise(hir, &build.settings.back_end.opt);
            log.dump(&optimised.dumps)?;
            if kind == "dot" {
                hirc_explore::dot(&optimised.module)
            } else {
                optimised.module.to_string()
            }
        }
        Some(kind) => {
            let listing = build.course.as_ref().and_then(|(_, program)| program.listing(kind));
            listing.ok_or_else(|| {
                Error::usage(format!("the language of {} has no `{kind}` listing", build.name()))
            })?
        }
    };
    output::write(args.output_or_stdout(), &hirc_source::bytes_from_text(&text), &build.sources)
}

impl Args {
    fn output_or_stdout(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }

    fn output_or(&self, suffix: &str) -> PathBuf {
        self.output.clone().unwrap_or_else(|| self.inputs.named_after(suffix))
    }
}

fn preprocess(args: &Args, log: &mut Log) -> Result<()> {
    let settings = args.inputs.inner_settings();
    let result =
        log.check(hirc_build::preprocess(&args.inputs.files, Arc::new(Disk), &settings))?;
    log.warn(&result.warnings)?;
    output::write(args.output_or_stdout(), &result.text, &result.sources)
}

fn assembly(args: &Args, build: &Build, log: &mut Log) -> Result<()> {
    let listing = log.compile(build)?;
    log.warn(&log.check(build.exceeded_limits(listing.as_ref()))?)?;
    if build.settings.back_end.target == Target::Linux && !args.assembly && args.emit.is_none() {
        if build.assembly.is_empty() && build.hir.as_ref().is_some_and(|hir| hir.entry.is_none()) {
            let error = Diagnostic::error(format!("{} has no `main`", build.name()));
            return Err(error.help("compile it to functions with -S").into());
        }
        let folder = tempfile::tempdir()?;
        let executable = linux::link(&build.assembly_with(listing.as_ref()), folder.path())?;
        return output::copy(&executable, &args.output_or(""), &build.sources);
    }
    let nothing = || {
        Error::usage(format!("{} is assembly already: use `hirc run`, or --emit hex", build.name()))
    };
    output::write(
        &args.output_or(".s"),
        listing.ok_or_else(nothing)?.text.as_bytes(),
        &build.sources,
    )
}

/// Writes the text segment to the output, and the data segment, if there is one, beside it.
fn segments(args: &Args, build: Build, kind: &str, log: &mut Log) -> Result<()> {
    if build.settings.back_end.target == Target::Linux {
        return Err(Error::usage(format!("--emit {kind} is not for the Linux target")));
    }
    let linked = log.link(build.into())?;
    let text = args.output_or(&format!(".{kind}"));
    let data = text.with_extension(format!("data.{kind}"));
    let contents = |segment| {
        let image = linked.program.image(segment);
        if kind == "hex" { image.hex().into_bytes() } else { image.bytes() }
    };
    let mut files = vec![(&text, contents(Segment::Text)), (&data, contents(Segment::Data))];
    if files[1].1.is_empty() || output::is_stream(&text) {
        files.pop();
    }
    // Only the assembler knows the files that `.include` read.
    let sources = linked.program.sources().iter();
    let read: Vec<_> =
        sources.map(|source| hirc_source::path_named(&source.name, &crate::disk::Disk)).collect();
    let assembled = || read.iter().map(|path| path.as_path());
    files.iter().try_for_each(|(path, _)| output::refuse_input(path, assembled()))?;
    files.iter().try_for_each(|(path, bytes)| output::write(path, bytes, &linked.build.sources))
}
