//! Finds the source's names for what the simulator knows by addresses.

use hirc_build::Linked;
use hirc_hir::checked::{self, Info, Named};
use hirc_hir::debug::{SourceType, TypeId};
use hirc_hir::{InstKind, Operand, Program, Symbol};
use hirc_sim::objects::{Blame, Origin};
use hirc_source::Loc;
use hirc_support::libc::CHECKED_PREFIX;

use super::plan::symbol_at;
use crate::Place;
use crate::simulated::{place, places};

/// The compiler turns some calls into calls of inner functions. These are parts of those functions' names,
/// each with what the user may have written instead.
const EXPANDED: [(&str, &[&str]); 8] = [
    ("delete", &["delete"]),
    ("new", &["new"]),
    ("scan", &["scanf", "cin"]),
    ("extract", &["cin"]),
    ("insert", &["cout", "cerr"]),
    ("stream", &["cin", "cout", "cerr"]),
    ("print", &["printf", "cout"]),
    ("put", &["printf", "puts", "putchar", "cout"]),
];

pub struct Names<'a> {
    pub linked: &'a Linked,
    hir: &'a Program,
    info: &'a Info,
}

/// What the source calls a load or store, as far as that can be told.
#[derive(Default)]
pub struct Spelt<'a> {
    pub text: Option<&'a str>,
    pub pointer: Option<&'a str>,
}

/// The one value that they all have.
fn common<'a>(mut values: impl Iterator<Item = Option<&'a str>>) -> Option<&'a str> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first?)
}

impl<'a> Names<'a> {
    pub fn new(linked: &'a Linked) -> Option<Names<'a>> {
        Some(Names { linked, hir: linked.build.hir.as_deref()?, info: linked.build.checked()? })
    }

    pub fn place(&self, blame: Blame) -> Place {
        place(self.linked, [blame.pc])
    }

    /// Whether an instruction is in the function that the compiler has added to start `main`.
    pub fn is_start(&self, pc: u32) -> bool {
        let entry = self.hir.entry.filter(|&id| self.hir.functions[id].private);
        let mut functions = self.linked.listing.iter().flat_map(|listing| &listing.functions);
        let start = functions.find(|it| Some(it.id) == entry);
        start
            .zip(self.linked.program.function_at(pc))
            .is_some_and(|(start, it)| start.label == it.name)
    }

    /// The lines of those of these calls that the user wrote.
    pub fn callers(&self, calls: &[u32]) -> Vec<Place> {
        places(self.linked, calls.iter().copied().filter(|&pc| !self.is_start(pc))).collect()
    }

    /// Where `main` returned a value that came from `variable`. The run does not tell, so this is the
    /// only `return` that could have, or the only one to name it, or else the end of `main`.
    pub fn return_of_main(&self, variable: Option<&str>) -> Option<Place> {
        let main = self.hir.functions.values().find(|it| it.name == "main")?;
        let returns = main
            .body
            .iter()
            .filter(|it| matches!(it.kind, InstKind::Return(Some(Operand::Var(_)))));
        let mut lines: Vec<Loc> = returns.map(|it| it.loc).collect();
        lines.dedup();
        if lines.len() > 1 {
            lines.retain(|&loc| variable.is_some_and(|name| self.has_word(loc, name)));
        }
        self.line(if let [only] = lines[..] { only } else { main.end })
    }

    /// `None` in the library.
    pub fn line(&self, loc: Loc) -> Option<Place> {
        let name = || self.linked.build.sources.file(loc.file).name();
        (!self.linked.is_library(loc)).then(|| Place::new(name(), loc.line))
    }

    fn loc(&self, blame: Blame) -> Option<Loc> {
        self.linked.origin(self.linked.program.location(blame.pc)?)
    }

    pub fn site(&self, site: usize) -> &'a Named {
        &self.info.sites[site].named
    }

    /// The variable that an object is, or the array that it is inside another.
    pub fn variable(&self, origin: Origin) -> Option<&'a Named> {
        match origin {
            Origin::Local(site) | Origin::Part(site) => Some(self.site(site)),
            Origin::Static { index, .. } => {
                let symbol = symbol_at(self.hir, index)?;
                self.info.statics.iter().find(|it| Symbol::Data(it.0) == symbol).map(|it| &it.1)
            }
            Origin::Given | Origin::Heap(..) => None,
        }
    }

    /// The bytes of the string literal that an object is.
    pub fn literal(&self, origin: Origin) -> Option<&'a [u8]> {
        let Origin::Static { index, .. } = origin else { return None };
        let Symbol::String(id) = symbol_at(self.hir, index)? else { return None };
        Some(&self.hir.strings[id])
    }

    /// The library function that the user's instruction called.
    pub fn callee(&self, blame: Blame) -> Option<&'a str> {
        let label = &self.linked.program.function_at(blame.callee?)?.name;
        let name = label.strip_prefix(CHECKED_PREFIX).unwrap_or(label).split('.').next()?;
        if !name.starts_with("__") {
            // A label that would be a mnemonic has an underscore before it.
            return Some(name.trim_start_matches('_'));
        }
        let &(_, written) = EXPANDED.iter().find(|(part, _)| name.contains(part))?;
        written.iter().find(|word| self.mentions(blame, word)).or(written.first()).copied()
    }

    /// Whether the line of an instruction has this word in it.
    pub fn mentions(&self, blame: Blame, word: &str) -> bool {
        self.loc(blame).is_some_and(|loc| self.has_word(loc, word))
    }

    fn has_word(&self, loc: Loc, word: &str) -> bool {
        let line = self.linked.build.sources.file(loc.file).line(loc.line);
        let mut words = line.unwrap_or_default().split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|it| it == word)
    }

    /// What the result of an allocation was assigned to.
    pub fn holder(&self, made: Blame) -> Option<&'a str> {
        let loc = self.loc(made)?;
        common(self.info.holders.iter().filter(|it| it.0 == loc).map(|it| Some(&*it.1)))
    }

    /// An instruction keeps only its line. Of the accesses there, this takes those that go the same way
    /// and, if any do, have the same constant `offset`. A name is given only if they agree on it.
    pub fn access(&self, blame: Blame, offset: Option<i32>, is_write: bool) -> Spelt<'a> {
        let loc = self.loc(blame);
        let on_line = self.info.accesses.iter();
        let mut found: Vec<&checked::Access> =
            on_line.filter(|it| Some(it.loc) == loc && it.is_write == is_write).collect();
        let fits =
            |it: &&checked::Access| offset.is_some_and(|offset| it.offsets.contains(&offset));
        if found.iter().any(fits) {
            found.retain(fits);
        }
        Spelt {
            text: common(found.iter().map(|it| it.text.as_deref())),
            pointer: common(found.iter().map(|it| it.pointer.as_deref())),
        }
    }

    fn size(&self, mut ty: TypeId) -> Option<u32> {
        let mut count: u32 = 1;
        loop {
            let size = match self.hir.debug.types[ty] {
                SourceType::Int { size, .. } | SourceType::Float { size } => size,
                SourceType::Record { size, .. } => size,
                SourceType::Array { element, length } => {
                    (ty, count) = (element, count.checked_mul(length?)?);
                    continue;
                }
                SourceType::Opaque => return None,
                _ => size_of::<u32>() as u32,
            };
            return size.checked_mul(count).filter(|&size| size > 0);
        }
    }

    /// The size of an element, if the variable is an array.
    pub fn element_size(&self, variable: &Named) -> Option<u32> {
        let SourceType::Array { element, .. } = self.hir.debug.types[variable.ty?] else {
            return None;
        };
        self.size(element)
    }

    /// What follows a variable's name to reach the part at `offset`, such as `[2].key`.
    pub fn path(&self, variable: &Named, mut offset: u32) -> String {
        let (mut path, mut next) = (String::new(), variable.ty);
        while let Some(ty) = next.take() {
            match &self.hir.debug.types[ty] {
                &SourceType::Array { element, .. } if let Some(size) = self.size(element) => {
                    path += &format!("[{}]", offset / size);
                    (next, offset) = (Some(element), offset % size);
                }
                SourceType::Record { fields, .. } => {
                    let mut there = fields.iter().filter(|field| {
                        offset.wrapping_sub(field.offset) < self.size(field.ty).unwrap_or(0)
                    });
                    // The members of a union, or several bit-fields, cannot be told apart.
                    if let (Some(field), None) = (there.next(), there.next()) {
                        path += &format!(".{}", field.name);
                        (next, offset) = (Some(field.ty), offset - field.offset);
                    }
                }
                _ => {}
            }
        }
        path
    }
}
