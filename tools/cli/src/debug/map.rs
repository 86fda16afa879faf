//! Ties each instruction to the line and function that the user wrote, whether in assembly or in a
//! compiled language, and finds the instructions that a name or line number means.

use std::path::Path;

use hirc_mips::FunctionMap;
use hirc_sim::Program;
use hirc_source::nearest;
use rustc_hash::FxHashMap;

use super::Answer;
use crate::Linked;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    /// An index into [`Map::files`].
    pub file: usize,
    pub number: u32,
}

pub struct File<'a> {
    pub name: &'a str,
    pub lines: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Spot<'a> {
    /// The run-time routines and the C library have none.
    pub line: Option<Line>,
    /// The compiled function that holds the instruction.
    pub function: Option<&'a FunctionMap>,
    /// Whether the function's frame is half built or half undone here, so that its variables are not in place.
    pub unsettled: bool,
}

impl Spot<'_> {
    /// The line, if stepping may stop here.
    pub fn stop(&self) -> Option<Line> {
        self.line.filter(|_| !self.unsettled)
    }
}

pub struct Map<'a> {
    pub linked: &'a Linked,
    pub program: &'a Program,
    pub files: Vec<File<'a>>,
    spots: FxHashMap<u32, Spot<'a>>,
}

impl<'a> Map<'a> {
    /// `None` for a program in assembly alone.
    pub fn hir(&self) -> Option<&'a hirc_hir::Program> {
        self.linked.build.hir.as_ref()
    }

    pub fn new(linked: &'a Linked) -> Self {
        let mut map = Self {
            linked,
            program: &linked.program,
            files: Vec::new(),
            spots: FxHashMap::default(),
        };
        let functions = linked.listing.as_ref().map_or(&[][..], |listing| &listing.functions);
        let mut bodies = vec![Vec::new(); functions.len()];
        for (pc, location) in linked.program.locations() {
            let line = linked
                .user_line(pc)
                .map(|(name, number)| Line { file: map.file_index(name), number });
            let row = location.line as usize - 1;
            let index = functions.partition_point(|function| function.lines.end <= row);
            let function = functions.get(index).filter(|function| {
                function.lines.contains(&row) && linked.origin(location).is_some()
            });
            if function.is_some_and(|function| !function.library) {
                bodies[index].push(pc);
            }
            map.spots.insert(pc, Spot { line, function, unsettled: false });
        }
        for (function, body) in functions.iter().zip(bodies) {
            for pc in map
                .prologue(function, &body)
                .iter()
                .copied()
                .chain(map.epilogues(function, &body))
                .collect::<Vec<_>>()
            {
                map.spots.entry(pc).or_default().unsettled = true;
            }
        }
        map
    }

    fn file_index(&mut self, name: &'a str) -> usize {
        self.files.iter().position(|file| file.name == name).unwrap_or_else(|| {
            let assembly = self.program.sources().iter().find(|source| source.name == name);
            let compiled = self.linked.build.sources.iter().find(|(_, file)| file.name() == name);
            let lines = match (assembly, compiled) {
                (Some(source), _) => {
                    source.lines().map(|line| String::from_utf8_lossy(line).into_owned()).collect()
                }
                (_, Some((_, file))) => {
                    (1..).map_while(|number| file.line(number)).map(String::from).collect()
                }
                _ => Vec::new(),
            };
            self.files.push(File { name, lines });
            self.files.len() - 1
        })
    }

    /// The instructions that belong to the function's heading. If the whole function is on that line, they
    /// are those that make the frame and put the arguments away.
    fn prologue<'b>(&self, function: &FunctionMap, body: &'b [u32]) -> &'b [u32] {
        let declared = self.hir().and_then(|hir| hir.functions.get(function.id));
        let heading = declared.map_or(0, |function| function.loc.line);
        let is_later = |&pc: &u32| self.spot(pc).line.is_some_and(|line| line.number != heading);
        let is_work = |&pc: &u32| {
            let text = self.program.disassemble(pc).unwrap_or_default();
            let is_save = text.starts_with('s') && text.ends_with("($sp)");
            !(is_save
                || text.starts_with("addiu $sp")
                || text.starts_with("addu $s") && text.contains("$zero, $a"))
        };
        &body[..body.iter().position(is_later).or(body.iter().position(is_work)).unwrap_or(0)]
    }

    /// The instructions that follow the restoring of a register or the release of the frame.
    fn epilogues(&self, function: &FunctionMap, body: &[u32]) -> Vec<u32> {
        let load = |float| if float { "ldc1" } else { "lw" };
        let restores = function
            .saved
            .iter()
            .map(|(reg, offset)| format!("{} {reg}, {offset}($sp)", load(reg.is_float())));
        let undoing: Vec<_> =
            restores.chain([format!("addiu $sp, $sp, {}", function.frame_size)]).collect();
        let undoes = |pc| self.program.disassemble(pc).is_some_and(|text| undoing.contains(&text));
        body.windows(2).filter(|pair| undoes(pair[0])).map(|pair| pair[1]).collect()
    }

    pub fn spot(&self, pc: u32) -> Spot<'a> {
        self.spots.get(&pc).copied().unwrap_or_default()
    }

    pub fn function_name(&self, pc: u32) -> &'a str {
        let compiled = self.spot(pc).function.map(|function| &function.name);
        compiled
            .or(self.program.function_at(pc).map(|symbol| &symbol.name))
            .map_or("??", |name| name)
    }

    /// `file:line`.
    pub fn place(&self, line: Line) -> String {
        format!("{}:{}", self.files[line.file].name, line.number)
    }

    /// The line with its number, as listings show it.
    pub fn quote(&self, line: Line) -> Option<String> {
        let text = self.files[line.file].lines.get((line.number as usize).checked_sub(1)?)?;
        Some(format!("{}\t{text}", line.number))
    }

    pub fn instructions(&self) -> impl Iterator<Item = (u32, Spot<'a>)> {
        self.program.locations().map(|(pc, _)| (pc, self.spot(pc)))
    }

    /// The names that a breakpoint can be set on.
    pub fn code_names(&self) -> impl Iterator<Item = &'a str> {
        let functions = self
            .linked
            .listing
            .iter()
            .flat_map(|listing| &listing.functions)
            .map(|function| &*function.name);
        let is_written =
            |address| self.spot(address).line.is_some() && self.spot(address).function.is_none();
        functions.chain(
            self.program
                .symbols()
                .iter()
                .filter(move |symbol| is_written(symbol.address))
                .map(|symbol| &*symbol.name),
        )
    }

    /// The address of a compiled function, by its name in the source, or of any label.
    pub fn address_of(&self, name: &str) -> Option<u32> {
        let mut functions = self.linked.listing.iter().flat_map(|listing| &listing.functions);
        self.program.address_of(
            functions
                .find(|function| function.name == name)
                .map_or(name, |function| &function.label),
        )
    }

    /// The line that `LINE` or `FILE:LINE` means. Without a file it is in `current`.
    pub fn line_named(&self, text: &str, current: Option<Line>) -> Option<Answer<Line>> {
        let (name, number) =
            text.rsplit_once(':').map_or((None, text), |(name, number)| (Some(name), number));
        let number = number.trim().parse().ok()?;
        let file = match name {
            Some(name) => self.files.iter().position(|file| Path::new(file.name).ends_with(name)),
            None => current.map(|line| line.file).or((!self.files.is_empty()).then_some(0)),
        };
        let missing = || format!("no code comes from a file named `{}`", name.unwrap_or_default());
        Some(file.map(|file| Line { file, number }).ok_or_else(missing))
    }

    /// Where to stop for a function, a label or a line: past a prologue, or on the next line that has code.
    pub fn locate(&self, text: &str, current: Option<Line>) -> Answer<u32> {
        let address = match self.line_named(text, current).transpose()? {
            Some(wanted) => {
                let lines = self.instructions().filter_map(|(pc, spot)| Some((spot.line?, pc)));
                let first = lines
                    .filter(|(line, _)| line.file == wanted.file && line.number >= wanted.number)
                    .min();
                first
                    .ok_or_else(|| format!("there is no code at or after {}", self.place(wanted)))?
                    .1
            }
            None => self
                .address_of(text)
                .ok_or_else(|| unknown("function or label", text, self.code_names()))?,
        };
        let settled = (address..u32::MAX).step_by(4).find(|&pc| !self.spot(pc).unsettled);
        settled
            .filter(|&pc| self.program.location(pc).is_some())
            .ok_or_else(|| format!("there is no instruction at `{text}`"))
    }
}

/// The message for a name that is not known, with the nearest that is.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let hint = nearest(name, known).map(|near| format!("; did you mean `{near}`?"));
    format!("there is no {what} named `{name}`{}", hint.unwrap_or_default())
}
