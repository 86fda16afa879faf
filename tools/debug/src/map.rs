//! Ties each instruction to the line and function that the user wrote, whether in assembly or in a
//! compiled language, and finds the instructions that a name or line number means.

use std::path::Path;
use std::sync::Arc;

use hirc_build::Linked;
use hirc_mips::{FunctionMap, Part};
use hirc_sim::Program;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result, unknown};
use crate::event::{Address, Instruction, Place, SourceLine};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    /// An index into [`Map::files`].
    pub file: usize,
    pub number: u32,
}

pub struct File {
    pub name: String,
    pub lines: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Spot {
    /// The run-time routines and the C library have none.
    pub line: Option<Line>,
    /// The compiled function that holds the instruction, as an index into the listing's.
    pub function: Option<usize>,
    /// Whether the function's frame is half built or half undone here, so that its variables are not in place.
    pub unsettled: bool,
}

impl Spot {
    /// The line, if stepping may stop here.
    pub fn stop(&self) -> Option<Line> {
        self.line.filter(|_| !self.unsettled)
    }
}

pub struct Map {
    pub linked: Arc<Linked>,
    pub files: Vec<File>,
    spots: FxHashMap<u32, Spot>,
}

impl Map {
    /// `None` for a program in assembly alone.
    pub fn hir(&self) -> Option<&hirc_hir::Program> {
        self.linked.build.hir.as_deref()
    }

    pub fn program(&self) -> &Program {
        &self.linked.program
    }

    pub fn new(linked: Arc<Linked>) -> Self {
        let mut map =
            Self { linked: linked.clone(), files: Vec::new(), spots: FxHashMap::default() };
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
                bodies[index].push((pc, row));
            }
            map.spots
                .insert(pc, Spot { line, function: function.map(|_| index), unsettled: false });
        }
        for (function, body) in functions.iter().zip(bodies) {
            map.unsettle(function, &body);
        }
        map
    }

    fn file_index(&mut self, name: &str) -> usize {
        self.files.iter().position(|file| file.name == name).unwrap_or_else(|| {
            let assembly = self.program().sources().iter().find(|source| source.name == name);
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
            self.files.push(File { name: name.into(), lines });
            self.files.len() - 1
        })
    }

    /// Marks where a function's variables are not in place. `code` has each of its instructions, with
    /// its row in the listing.
    fn unsettle(&mut self, function: &FunctionMap, code: &[(u32, usize)]) {
        let declared = self.hir().and_then(|hir| hir.functions.get(function.id));
        let heading = declared.map_or(0, |function| function.loc.line);
        let part = |row| function.parts.get(function.parts.partition_point(|it| it.1.end <= row));
        // All that stands on the heading's line is set-up, unless the whole function does.
        let is_later = |&(pc, _): &_| self.spot(pc).line.is_some_and(|it| it.number != heading);
        let is_work = |&(_, row): &_| !matches!(part(row), Some((Part::Prologue, _)));
        let set_up = code.iter().position(is_later).or(code.iter().position(is_work)).unwrap_or(0);
        for (index, &(pc, row)) in code.iter().enumerate() {
            // Before an epilogue's first instruction has run, nothing is undone yet.
            let is_undone = matches!(part(row), Some((Part::Epilogue, rows)) if row > rows.start);
            self.spots.entry(pc).or_default().unsettled = index < set_up || is_undone;
        }
    }

    pub fn spot(&self, pc: u32) -> Spot {
        self.spots.get(&pc).copied().unwrap_or_default()
    }

    /// The compiled function that holds an instruction.
    pub fn function(&self, pc: u32) -> Option<&FunctionMap> {
        self.linked.listing.as_ref()?.functions.get(self.spot(pc).function?)
    }

    pub fn place(&self, pc: u32) -> Place {
        let compiled = self.function(pc).map(|function| &function.name);
        let name = compiled.or(self.program().function_at(pc).map(|symbol| &symbol.name));
        let line = self.spot(pc).line.map(|line| self.source(line));
        Place { pc, function: name.map_or("??", |name| name).into(), line }
    }

    pub fn source(&self, Line { file, number }: Line) -> SourceLine {
        let File { name, lines } = &self.files[file];
        let text = (number as usize).checked_sub(1).and_then(|index| lines.get(index));
        SourceLine { file: name.clone(), number, text: text.cloned() }
    }

    pub fn instruction(&self, pc: u32) -> Result<Instruction> {
        let text = self.program().disassemble(pc).ok_or(Error::NoInstruction(pc))?;
        Ok(Instruction { address: self.address(pc), text })
    }

    pub fn address(&self, value: u32) -> Address {
        /// Static data is smaller than this, as a rule, and the heap starts further off.
        const REACH: u32 = 1 << 16;
        let before = self.program().symbols().iter().rfind(|symbol| symbol.address <= value);
        let near = before.filter(|symbol| value - symbol.address < REACH);
        let symbol = self.program().function_at(value).or(near);
        Address { value, label: symbol.map(|symbol| (symbol.name.clone(), value - symbol.address)) }
    }

    pub fn instructions(&self) -> impl Iterator<Item = (u32, Spot)> {
        self.program().locations().map(|(pc, _)| (pc, self.spot(pc)))
    }

    /// The names that a breakpoint can be set on.
    pub fn code_names(&self) -> impl Iterator<Item = &str> {
        let functions = self
            .linked
            .listing
            .iter()
            .flat_map(|listing| &listing.functions)
            .map(|function| &*function.name);
        let is_written =
            |address| self.spot(address).line.is_some() && self.spot(address).function.is_none();
        functions.chain(
            self.program()
                .symbols()
                .iter()
                .filter(move |symbol| is_written(symbol.address))
                .map(|symbol| &*symbol.name),
        )
    }

    /// The address of a compiled function, by its name in the source, or of any label.
    pub fn address_of(&self, name: &str) -> Option<u32> {
        let mut functions = self.linked.listing.iter().flat_map(|listing| &listing.functions);
        self.program().address_of(
            functions
                .find(|function| function.name == name)
                .map_or(name, |function| &function.label),
        )
    }

    /// A line of the file whose path ends in `name`. Without a name it is in the file of `current`.
    pub fn line_in(&self, name: Option<&str>, number: u32, current: Option<Line>) -> Result<Line> {
        let file = match name {
            Some(name) => {
                let is_tail = |file: &File| Path::new(&file.name).ends_with(name);
                let exact = self.files.iter().position(|file| file.name == name);
                exact.or(self.files.iter().position(is_tail))
            }
            None => current.map(|line| line.file).or((!self.files.is_empty()).then_some(0)),
        };
        let missing = format!("no code comes from a file named `{}`", name.unwrap_or_default());
        file.map(|file| Line { file, number }).ok_or(Error::NotFound(missing))
    }

    /// Where to stop for a line: on it, or on the next that has code.
    pub fn locate_line(&self, wanted: Line) -> Result<u32> {
        let lines = self.instructions().filter_map(|(pc, spot)| Some((spot.line?, pc)));
        let first = lines.filter(|(line, _)| line.file == wanted.file && *line >= wanted).min();
        let missing = format!("there is no code at or after {}", self.source(wanted));
        first.and_then(|(_, pc)| self.settle(pc)).ok_or(Error::NotFound(missing))
    }

    /// Where to stop for a function or a label.
    pub fn locate_name(&self, name: &str) -> Result<u32> {
        let unknown = || unknown("function or label", name, self.code_names());
        let missing = Error::NotFound(format!("there is no instruction at `{name}`"));
        self.settle(self.address_of(name).ok_or_else(unknown)?).ok_or(missing)
    }

    /// The first instruction from `address` on that is not part of a prologue or an epilogue.
    fn settle(&self, address: u32) -> Option<u32> {
        let settled = (address..u32::MAX).step_by(4).find(|&pc| !self.spot(pc).unsettled);
        settled.filter(|&pc| self.program().location(pc).is_some())
    }
}
