//! The parts of an object that is being initialised, and the values that they have so far.

use std::collections::{BTreeMap, BTreeSet};

use crate::tree::{Expr, Init};
use crate::types::{BitField, Length, Shape, Type, Types};

/// A sub-object of what is being initialised.
#[derive(Clone, Copy)]
pub struct Part {
    pub ty: Type,
    pub offset: u64,
    pub bits: Option<BitField>,
    pub unaligned: bool,
}

impl Part {
    /// The bits that it covers.
    pub fn extent(&self, types: &Types) -> (u64, u64) {
        let start = self.offset * 8 + self.bits.map_or(0, |bits| bits.lowest.into());
        if types.length(self.ty) == Some(Length::Unknown) {
            return (start, u64::MAX);
        }
        let size = u64::from(types.size(self.ty).unwrap_or(0)) * 8;
        (start, start + self.bits.map_or(size, |bits| bits.width.into()))
    }
}

pub struct Cursor {
    pub whole: Part,
    pub next: u64,
}

impl Cursor {
    /// The next element or member.
    fn take(&mut self, types: &Types) -> Option<Part> {
        let (whole, position) = (self.whole, self.next);
        self.next += 1;
        match types.shape(whole.ty) {
            Shape::Array(_, Length::Known(length)) if position >= length.into() => None,
            Shape::Array(ty, _) => Some(Part {
                ty,
                offset: whole.offset + position * u64::from(types.size(ty)?),
                ..whole
            }),
            _ => {
                let record = types.record(whole.ty)?;
                let field = record.fields.get(position as usize)?;
                if record.is_union {
                    self.next = record.fields.len() as u64;
                }
                let (offset, unaligned) =
                    (whole.offset + u64::from(field.offset), whole.unaligned || field.unaligned);
                Some(Part { ty: field.ty, offset, bits: field.bits, unaligned })
            }
        }
    }
}

/// For the union of each first bit and type, the position of the member that was named last.
pub type Unions = BTreeMap<(u64, Type), u64>;

#[derive(Default)]
pub struct Values<'a> {
    /// By first bit, each with the bit after its last.
    map: BTreeMap<u64, (u64, Init<'a>)>,
    /// The values of empty structures. They cover no bit, but must be evaluated.
    empty: Vec<Init<'a>>,
    pub unions: Unions,
    /// The first bit and type of each part in which whatever has no value is zero, and does not take
    /// a default member value of C++.
    finished: BTreeSet<(u64, Type)>,
    /// The bit after the last that was given a value.
    pub end: u64,
    /// A compound literal is taken part by part. A static object needs that, since the parts are the
    /// constants. In a local's list it stays one value, as it does in GCC.
    pub splits_literals: bool,
}

impl<'a> Values<'a> {
    pub fn new(splits_literals: bool) -> Self {
        Values { splits_literals, ..Values::default() }
    }

    /// Moves a cursor on to its next part. A union holds one member, so it loses any other's values.
    pub fn enter(&mut self, cursor: &mut Cursor, types: &Types) -> Option<Part> {
        let (whole, member) = (cursor.whole, cursor.next);
        let part = cursor.take(types)?;
        if types.record(whole.ty).is_some_and(|record| record.is_union) {
            let extent = whole.extent(types);
            if self.unions.insert((extent.0, whole.ty.unqualified()), member) != Some(member) {
                self.erase(extent);
            }
        }
        Some(part)
    }

    /// Forgets the values that a later initialiser overrides. As in GCC, a whole structure's value
    /// is lost when any part of it is overridden.
    pub fn erase(&mut self, (start, end): (u64, u64)) {
        while start < self.end.min(end)
            && let Some((&first, &(last, _))) = self.map.range(..end).next_back()
            && last > start
        {
            self.map.remove(&first);
        }
    }

    pub fn store(&mut self, part: Part, value: &'a Expr<'a>, types: &Types) {
        let Part { offset, bits, unaligned, .. } = part;
        let init = Init { offset: offset as u32, bits, unaligned, value };
        match part.extent(types) {
            (start, end) if start < end => self.set((start, end), init),
            _ => self.empty.extend(value.has_effects().then_some(init)),
        }
    }

    fn set(&mut self, extent: (u64, u64), init: Init<'a>) {
        self.erase(extent);
        self.map.insert(extent.0, (extent.1, init));
        self.end = self.end.max(extent.1);
    }

    pub fn finish(&mut self, part: Part, types: &Types) {
        self.finished.insert((part.extent(types).0, part.ty.unqualified()));
    }

    pub fn is_finished(&self, part: Part, types: &Types) -> bool {
        self.finished.contains(&(part.extent(types).0, part.ty.unqualified()))
    }

    pub fn within(&self, (start, end): (u64, u64)) -> impl Iterator<Item = Init<'a>> {
        self.map.range(start..end).map(|(_, &(_, init))| init)
    }

    /// Makes the elements after the one at these bits the same as it.
    pub fn repeat(&mut self, (start, end): (u64, u64), copies: u64) {
        let stride = end - start;
        let shifts = || (1..=copies).map(|copy| copy * stride);
        self.erase((end, end + copies * stride));
        let values: Vec<_> = self.map.range(start..end).map(|(&at, &rest)| (at, rest)).collect();
        for (at, (to, init)) in values {
            for shift in shifts() {
                let offset = init.offset + (shift / 8) as u32;
                self.set((at + shift, to + shift), Init { offset, ..init });
            }
        }
        // No type sorts before `bool`. A union without values has no member to remember.
        let unions = self.unions.range((start, Type::BOOL)..(end, Type::BOOL));
        let filled = self.within((start, end)).next().is_some();
        for ((at, ty), member) in Vec::from_iter(unions.filter(|_| filled).map(|(&k, &v)| (k, v))) {
            self.unions.extend(shifts().map(|shift| ((at + shift, ty), member)));
        }
    }

    /// All the values, in order of address.
    pub fn in_order(&self) -> Vec<Init<'a>> {
        let mut inits: Vec<_> =
            self.empty.iter().copied().chain(self.within((0, u64::MAX))).collect();
        if !self.empty.is_empty() {
            inits.sort_by_key(|init| init.offset);
        }
        inits
    }
}
