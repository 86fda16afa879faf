//! Puts a mistake with an object into a student's words.

use hirc_hir::checked::Named;
use hirc_sim::objects::{
    Access, Blame, End, Family, MemoryFinding, Mistake, Object, Origin, Release,
};
use hirc_source::count;

use super::names::{Names, Spelt};
use super::{Finding, Note};
use crate::Place;

/// An address below this comes from a null pointer, or is a number that was taken for one.
const NEAR_NULL: u32 = 1 << 16;
/// How many characters of a string literal are quoted.
const QUOTED: usize = 24;

pub fn describe(names: &Names, finding: &MemoryFinding) -> Finding {
    let mut writer =
        Writer { names, finding, place: names.place(finding.blame), notes: Vec::new() };
    Finding {
        message: writer.message(),
        place: writer.place,
        notes: writer.notes,
        callers: Some(names.callers(&finding.calls)),
    }
}

struct Writer<'a> {
    names: &'a Names<'a>,
    finding: &'a MemoryFinding,
    place: Place,
    notes: Vec<Note>,
}

fn bytes(size: impl Into<u64>) -> String {
    count(size.into().try_into().unwrap_or(usize::MAX), "byte")
}

/// The way to allocate, and the way to release.
fn spelling(family: Family) -> (&'static str, &'static str) {
    match family {
        Family::Malloc => ("malloc", "free"),
        Family::New => ("new", "delete"),
        Family::NewArray => ("new[]", "delete[]"),
    }
}

impl<'a> Writer<'a> {
    fn message(&mut self) -> String {
        match self.finding.mistake {
            Mistake::Outside(access, object) => self.outside(access, object),
            Mistake::Dangling(access, object) => {
                let (deed, to) = (self.deed(access), if access.is_write { " to" } else { "" });
                format!("{deed}{to} {} {}", self.object(object), self.fate(object))
            }
            Mistake::ReadOnly(access, object) => {
                format!("{} to {}, which cannot be changed", self.deed(access), self.object(object))
            }
            Mistake::Wild(access) => self.wild(access),
            Mistake::Index { site, index, length } => {
                let array = self.variable(self.names.site(site), "the array");
                let length = count(length as usize, "element");
                format!("index {index} is outside {array}, which has {length}")
            }
            Mistake::Unset(object, offset) => self.unset(object, offset),
            Mistake::BadRelease(release, object) => self.release(release, object),
            Mistake::Overlap(object) => {
                let inside = object.map(|it| format!(", inside {}", self.object(it)));
                self.advise("`memmove` can copy between places that overlap");
                let callee = self.callee().unwrap_or("this line".into());
                format!("{callee} copies between places that overlap{}", inside.unwrap_or_default())
            }
            Mistake::Leak { blocks, bytes: size } => {
                let (are, what) =
                    (if blocks == 1 { "is" } else { "are" }, count(blocks as usize, "block"));
                let (how, size) = (self.how_made(self.finding.blame), bytes(size));
                format!("{what} allocated here{how} {are} never freed: {size} lost")
            }
        }
    }

    fn note(&mut self, text: String, place: Place) {
        self.notes.push(Note { text, place: Some(place) });
    }

    fn advise(&mut self, text: &str) {
        self.notes.push(Note { text: text.into(), place: None });
    }

    fn callee(&self) -> Option<String> {
        self.names.callee(self.finding.blame).map(|name| format!("`{name}`"))
    }

    /// The function of `scanf`'s family that a write may be made for, as the line names one.
    fn scanner(&self, access: Access) -> Option<&'static str> {
        let is_named =
            |name: &&str| access.is_write && self.names.mentions(self.finding.blame, name);
        ["scanf", "fscanf", "sscanf"].into_iter().find(is_named)
    }

    fn spelt(&self, access: Access) -> Spelt<'a> {
        self.names.access(self.finding.blame, self.finding.offset, access.is_write)
    }

    /// Such as "`p[i]` writes".
    fn deed(&self, access: Access) -> String {
        let actor = self.callee().unwrap_or_else(|| match self.spelt(access) {
            // The compiler has put a store in the place of the call, and spelt it as the argument.
            Spelt { text, pointer }
                if text.is_some()
                    && text == pointer
                    && let Some(name) = self.scanner(access) =>
            {
                format!("`{name}`")
            }
            Spelt { text: Some(text), .. } => format!("`{text}`"),
            Spelt { pointer: Some(pointer), .. } => format!("an access through `{pointer}`"),
            _ => "this line".into(),
        });
        format!("{actor} {}", if access.is_write { "writes" } else { "reads" })
    }

    /// What to call an object. It also notes where the object comes from.
    fn object(&mut self, object: Object) -> String {
        if let Origin::Heap(_, made) = object.origin {
            let text = format!("the block was allocated{}", self.how_made(made));
            self.note(text, self.names.place(made));
            return format!("a block of {}", bytes(object.size));
        } else if let Some(text) = self.names.literal(object.origin) {
            let text = String::from_utf8_lossy(text);
            let start: String = text.chars().take(QUOTED).collect();
            let more = if start.len() < text.len() { "..." } else { "" };
            return format!("the string literal {start:?}{more}");
        }
        match self.names.variable(object.origin) {
            Some(variable) => self.variable(variable, "an unnamed object"),
            None if object.origin == Origin::Given => "an argument that the case gives".into(),
            None => "a constant".into(),
        }
    }

    fn variable(&mut self, variable: &Named, otherwise: &str) -> String {
        let name = variable.name.as_ref().map_or(otherwise.into(), |name| format!("`{name}`"));
        match self.names.line(variable.loc) {
            Some(place) => {
                let function = variable.function.as_ref().map(|name| format!(" in `{name}`"));
                self.note(format!("{name} is declared{}", function.unwrap_or_default()), place);
                name
            }
            None if variable.loc.line > 0 => format!("the library's {name}"),
            None => name,
        }
    }

    /// Such as " by `malloc` for `p`".
    fn how_made(&self, made: Blame) -> String {
        let by = self.names.callee(made).map(|name| format!(" by `{name}`"));
        let holder = self.names.holder(made).map(|name| format!(" for `{name}`"));
        by.into_iter().chain(holder).collect()
    }

    /// When an object's life ended.
    fn fate(&mut self, object: Object) -> String {
        let function = self.names.variable(object.origin).and_then(|it| it.function.as_ref());
        match (object.end, function) {
            (Some(End::Freed(blame)), _) => {
                let callee = self.names.callee(blame).filter(|&name| name != "free");
                let by = callee.map(|name| format!(" by `{name}`")).unwrap_or_default();
                self.note(format!("it was freed{by}"), self.names.place(blame));
                if callee == Some("realloc") {
                    self.advise("after `realloc`, only the pointer that it returns may be used");
                }
                "after it was freed".into()
            }
            (Some(End::Returned), Some(function)) => format!("after `{function}` has returned"),
            (Some(End::Returned), None) => "after its function has returned".into(),
            _ => "after the end of its scope".into(),
        }
    }

    fn outside(&mut self, access: Access, object: Object) -> String {
        let offset = access.address.wrapping_sub(object.start) as i32;
        let side = if offset < 0 { "before the start" } else { "past the end" };
        let start = format!("{} {side} of {}", self.deed(access), self.object(object));
        let element = match object.origin {
            Origin::Part(_) => Some(1),
            origin => self.names.variable(origin).and_then(|it| self.names.element_size(it)),
        };
        match element.filter(|&size| access.size <= size) {
            Some(size) => {
                let (index, length) = (offset.div_euclid(size as i32), object.size / size);
                format!("{start}, which has {}: index {index}", count(length as usize, "element"))
            }
            None if matches!(object.origin, Origin::Heap(..)) => {
                format!("{start}: {} at offset {offset}", bytes(access.size))
            }
            None => {
                let (has, touched) = (bytes(object.size), bytes(access.size));
                format!("{start}, which has {has}: {touched} at offset {offset}")
            }
        }
    }

    fn wild(&mut self, access: Access) -> String {
        let (deed, address) = (self.deed(access), access.address);
        let is_brief = |name: &&str| !name.contains('(');
        let pointer =
            self.spelt(access).pointer.filter(is_brief).filter(|_| self.callee().is_none());
        let pointer = pointer.map(|name| format!(" `{name}`"));
        let through = |what: &str| match &pointer {
            Some(name) => format!("{deed} through the {what}{name}"),
            None => format!("{deed} through a {what}"),
        };
        if self.scanner(access).is_some() {
            self.advise("`scanf` needs the address of a variable, as in `&n`");
        }
        if address == self.finding.offset.unwrap_or(0) as u32 {
            through("null pointer")
        } else if address < NEAR_NULL {
            format!("{}, or a number used as an address: {address}", through("null pointer"))
        } else {
            format!("{}: no object is at {address:#010x}", through("wild pointer"))
        }
    }

    fn unset(&mut self, object: Object, offset: Option<u32>) -> String {
        let (whole, variable) = (self.object(object), self.names.variable(object.origin));
        let path = variable.zip(offset).map(|(it, offset)| self.names.path(it, offset));
        let name = variable.and_then(|it| it.name.as_ref());
        let what = match (name, offset) {
            (Some(name), _) => format!("`{name}{}`", path.unwrap_or_default()),
            (None, Some(offset)) => format!("the value at offset {offset} of {whole}"),
            (None, None) => format!("a value from {whole}"),
        };
        // All that the start uses of the user's is the exit status.
        if self.names.is_start(self.finding.blame.pc)
            && let Some(place) = self.names.return_of_main(name.map(|name| &**name))
        {
            self.place = place;
            return match name {
                Some(_) => format!(
                    "`main` returns a value that comes from {what}, which was not given one"
                ),
                None => format!("`main` returns {what} before it is set"),
            };
        }
        let by = self.callee().map(|name| format!(" by {name}"));
        if by.is_some() && variable.and_then(|it| self.names.element_size(it)) == Some(1) {
            self.advise("a string must end with '\\0'");
        }
        let by = by.unwrap_or_default();
        match name {
            Some(name) if self.names.mentions(self.finding.blame, name) => {
                format!("{what} is used{by} before it is given a value")
            }
            Some(_) => {
                format!("a value is used{by} that comes from {what}, which was not given one")
            }
            None => format!("{what} is used{by} before it is set"),
        }
    }

    fn release(&mut self, Release { address, family }: Release, object: Option<Object>) -> String {
        let used = self.names.callee(self.finding.blame).filter(|_| family == Family::Malloc);
        let given = format!("`{}` is given", used.unwrap_or(spelling(family).1));
        let Some(object) = object else {
            return format!("{given} {address:#010x}, which is not the address of a block");
        };
        let (what, offset) = (self.object(object), address.wrapping_sub(object.start) as i32);
        match object.origin {
            Origin::Heap(..) if object.end.is_some() => {
                format!("{given} {what} {}", self.fate(object))
            }
            Origin::Heap(..) if offset != 0 => {
                format!("{given} a pointer to offset {offset} of {what}, not to its start")
            }
            Origin::Heap(made_by, _) => {
                let (made, right) = spelling(made_by);
                format!("{given} {what} that came from `{made}`, and so needs `{right}`")
            }
            _ => format!("{given} the address of {what}, which is not on the heap"),
        }
    }
}
