//! What a program becomes: its listing, its machine code, and the stages on the way.

use hirc_build::{Build, Linked};
use hirc_explore::Stages;
use hirc_source::Loc;
use serde::Serialize;

use crate::problem::Problems;
use crate::request::Result;
use crate::source::{Place, Source};

/// The most instructions that are listed. More would take the browser too long to draw.
const MAX_WORDS: usize = 30_000;

#[derive(Serialize)]
pub struct Compiled {
    problems: Problems,
    listing: Option<Listing>,
}

#[derive(Serialize)]
struct Listing {
    text: String,
    /// The source line of each line, up to the end of the program's own functions.
    places: Vec<Option<Place>>,
}

pub fn compile(source: &Source) -> Compiled {
    let mut problems = Problems::default();
    let listing = try_compile(source, &mut problems);
    Compiled { listing: problems.check(listing).flatten(), problems }
}

fn try_compile(source: &Source, problems: &mut Problems) -> hirc_build::Result<Option<Listing>> {
    let build = source.load(source.settings())?;
    problems.add(&build.warnings);
    let listing = build.compile()?;
    let shown = listing.as_ref().map(|listing| shown(&build, listing));
    // Only assembly that the user wrote can fail to assemble.
    if !build.assembly.is_empty() {
        problems.add(&Linked::with_listing(build, listing)?.warnings);
    }
    Ok(shown)
}

fn shown(build: &Build, listing: &hirc_mips::Listing) -> Listing {
    let own = listing.functions.iter().filter(|function| !function.library);
    let count = own.map(|function| function.lines.end).max().unwrap_or(0);
    let place = |loc: &Loc| {
        (loc.line > 0).then(|| Place::new(build.sources.file(loc.file).name(), loc.line))
    };
    Listing {
        text: listing.text.clone(),
        places: listing.lines[..count].iter().map(place).collect(),
    }
}

/// A real instruction.
#[derive(Serialize)]
pub struct Word {
    address: u32,
    bits: u32,
    text: String,
    label: Option<String>,
    /// The line of assembly that it came from, if it is that line's first instruction.
    written: Option<String>,
    place: Option<Place>,
}

pub fn words(source: &Source) -> hirc_build::Result<Vec<Word>> {
    let linked = Linked::new(source.load(source.settings())?)?;
    let program = &linked.program;
    let texts: Vec<Vec<_>> = program.sources().iter().map(|it| it.lines().collect()).collect();
    let mut last = None;
    let word = |(address, location): (u32, hirc_sim::Location)| {
        let is_first = last.replace(location) != Some(location);
        let written = texts[location.file].get(location.line as usize - 1).filter(|_| is_first);
        Word {
            address,
            bits: program.encoding(address),
            text: program.disassemble(address).unwrap_or_default(),
            label: program.label_at(address).map(|symbol| symbol.name.clone()),
            written: written.map(|line| String::from_utf8_lossy(line).into()),
            place: linked.user_line(address).map(|(file, line)| Place::new(file, line)),
        }
    };
    Ok(program.locations().take(MAX_WORDS).map(word).collect())
}

pub fn stages(source: &Source) -> Result<Stages> {
    let level = source.settings().back_end.opt.level;
    let build = source.load(source.settings());
    let stages = build.and_then(|build| hirc_explore::stages(&build, &[level], None));
    stages.map_err(|error| error.messages().render(false).into())
}
