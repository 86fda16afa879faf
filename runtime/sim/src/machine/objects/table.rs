//! A record for each object. It outlives the object for as long as a pointer to that is left, so that
//! a late use can be told what it missed.

use std::ops::Index;

use super::shadow::Tag;
use super::{End, Object, Origin, Plan};

/// The fewest records that are added between two collections.
const LEAST_GROWTH: usize = 1 << 12;
/// A collection reads every shadow. One more record may be added for each so many, to pay for that.
const SHADOWS_PER_RECORD: usize = 16;
/// The tag of the first site's record. [`Tag::NONE`] and [`Tag::DISTANCE`] come before it.
const FIRST_SITE: usize = 2;

#[derive(Clone, Copy)]
pub struct Record {
    pub object: Object,
    /// How many bytes may be loaded and stored just now, so that one comparison judges an access.
    pub readable: u32,
    pub writable: u32,
    /// What an [`Origin::Part`] is part of.
    pub whole: Tag,
}

/// A live variable.
#[derive(Clone, Copy)]
struct Running {
    tag: Tag,
    /// How many calls were in progress when it was declared.
    depth: usize,
    /// Its site, unless it lasts until its function returns.
    scope: Option<usize>,
}

#[derive(Clone)]
pub struct Table {
    records: Vec<Record>,
    /// The records before this one are never dropped.
    permanent: usize,
    unused: Vec<Tag>,
    /// How many records there may be before the next collection.
    room: usize,
    /// In the order of their declaration.
    running: Vec<Running>,
}

impl Index<Tag> for Table {
    type Output = Record;

    #[inline(always)]
    fn index(&self, tag: Tag) -> &Record {
        &self.records[tag.0 as usize]
    }
}

impl Table {
    /// Each site has a record, which stands for its variable if that has no address.
    pub fn new(plan: &Plan) -> Table {
        let permanent = FIRST_SITE + plan.sites.len() + plan.statics.len();
        let room = permanent + LEAST_GROWTH;
        let mut table =
            Table { records: Vec::new(), permanent, unused: Vec::new(), room, running: Vec::new() };
        for site in [0; FIRST_SITE].into_iter().chain(0..plan.sites.len()) {
            table.add(0, 0, Origin::Local(site));
        }
        table
    }

    pub fn tag_of_site(site: usize) -> Tag {
        Tag((FIRST_SITE + site) as u32)
    }

    /// The object that a pointer with this tag came from, if that is known.
    pub fn object(&self, tag: Tag) -> Option<Object> {
        (tag.0 as usize >= FIRST_SITE).then(|| self[tag].object)
    }

    /// The tag that counts for a pointer: once a part is no longer singled out, that of the whole.
    pub fn resolve(&self, tag: Tag) -> Tag {
        match self[tag].object {
            Object { origin: Origin::Part(_), end: Some(_), .. } => self[tag].whole,
            _ => tag,
        }
    }

    pub fn add(&mut self, start: u32, size: u32, origin: Origin) -> Tag {
        let is_constant = matches!(origin, Origin::Static { is_constant: true, .. });
        let record = Record {
            object: Object { start, size, origin, end: None },
            readable: size,
            writable: if is_constant { 0 } else { size },
            whole: Tag::NONE,
        };
        if let Some(tag) = self.unused.pop() {
            self.records[tag.0 as usize] = record;
            return tag;
        }
        self.records.push(record);
        Tag(self.records.len() as u32 - 1)
    }

    pub fn set_whole(&mut self, part: Tag, whole: Tag) {
        self.records[part.0 as usize].whole = whole;
    }

    pub fn end(&mut self, tag: Tag, end: End) {
        let record = &mut self.records[tag.0 as usize];
        (record.object.end, record.readable, record.writable) = (Some(end), 0, 0);
    }

    /// Makes an object a variable of the call at `depth`.
    pub fn enter(&mut self, tag: Tag, depth: usize, scope: Option<usize>) {
        self.running.push(Running { tag, depth, scope });
    }

    /// Ends the variables that the call at `depth` has declared at `site` and after it.
    pub fn leave_scope(&mut self, depth: usize, site: usize) {
        let is_inside = |it: &mut Running| it.depth == depth && it.scope >= Some(site);
        while let Some(Running { tag, .. }) = self.running.pop_if(is_inside) {
            self.end(tag, End::OutOfScope);
        }
    }

    /// Ends the variables of the calls at `depth` and deeper.
    #[inline(always)]
    pub fn leave_calls(&mut self, depth: usize) {
        while let Some(Running { tag, .. }) = self.running.pop_if(|it| it.depth >= depth) {
            self.end(tag, End::Returned);
        }
    }

    pub fn is_crowded(&self) -> bool {
        self.unused.is_empty() && self.records.len() >= self.room
    }

    /// Drops the records of the dead objects that are not among those `named`.
    pub fn collect(&mut self, named: impl Iterator<Item = Tag>) {
        let (mut is_named, mut work) = (vec![false; self.records.len()], 0);
        named.for_each(|tag| {
            is_named[tag.0 as usize] = true;
            work += 1;
        });
        for (index, record) in self.records.iter().enumerate() {
            is_named[record.whole.0 as usize] |= is_named[index];
        }
        let is_unused =
            |&index: &usize| !is_named[index] && self.records[index].object.end.is_some();
        let unused = (self.permanent..self.records.len()).filter(is_unused);
        self.unused = unused.map(|index| Tag(index as u32)).collect();
        let kept = self.records.len() - self.unused.len();
        self.room = 2 * kept + LEAST_GROWTH.max(work / SHADOWS_PER_RECORD);
    }

    /// The bytes that it takes.
    pub fn size(&self) -> usize {
        size_of_val(&self.records[..]) + size_of_val(&self.running[..])
    }
}
