//! Places in memory, and pointers to them.

use super::data::{OVERLAID, SCALARS, Scalar, Type, WINDOW};
use super::{OPERATORS, Part, Writer};
use crate::plan::LENGTH;

/// Something that can be assigned, or an array.
pub struct Place {
    pub text: String,
    pub ty: Type,
    /// Its address stays good for the whole run.
    pub lasts: bool,
    /// If it is a pointer, it only ever points at something that lasts.
    pub holds_lasting: bool,
}

/// How often a random place is drawn in the hope of a certain type.
const TRIES: usize = 12;

impl Writer<'_> {
    /// A random place that `wanted` accepts. The search starts at a variable and goes inwards.
    pub(super) fn place(&self, wanted: impl Fn(&Place) -> bool) -> Option<Place> {
        (0..TRIES).find_map(|_| {
            // The newest variables are the locals, which deserve more use than their number gives.
            let count = self.variables.len();
            let variable = &self.variables[self.dice.below(count).max(self.dice.below(count))];
            let (text, ty, lasts) = (variable.name.clone(), variable.ty, variable.lasts);
            let mut place = Place { text, ty, lasts, holds_lasting: lasts };
            while !wanted(&place) {
                place = self.inside(&place)?;
            }
            Some(place)
        })
    }

    fn inside(&self, outer: &Place) -> Option<Place> {
        let (dice, text) = (self.dice, &outer.text);
        let field = |index: usize, operator: &str| {
            let at = dice.below(self.records[index].len());
            (format!("{text}{operator}m{at}"), self.records[index][at])
        };
        let (text, ty) = match outer.ty {
            Type::Scalar(_) | Type::Bits(..) | Type::Operator => return None,
            Type::Array(of) => (format!("{text}[{}]", self.index(LENGTH)), Type::Scalar(of)),
            Type::Pointer(of) if dice.one_in(3) => (format!("(*{text})"), Type::Scalar(of)),
            Type::Pointer(of) => (format!("{text}[{}]", self.index(WINDOW)), Type::Scalar(of)),
            Type::Overlay => {
                let (member, of) = dice.pick(&OVERLAID);
                (format!("{text}.{member}[{}]", self.index(8 / of.size)), Type::Scalar(of))
            }
            Type::Record(index) => field(index, "."),
            Type::RecordPointer(index) => field(index, "->"),
            Type::Records(index) => (format!("{text}[{}]", self.index(2)), Type::Record(index)),
        };
        let through_pointer = matches!(outer.ty, Type::Pointer(_) | Type::RecordPointer(_));
        let lasts = if through_pointer { outer.holds_lasting } else { outer.lasts };
        Some(Place { text, ty, lasts, holds_lasting: true })
    }

    /// A place that holds a number.
    pub(super) fn number_place(&self) -> String {
        let place = self.place(|place| matches!(place.ty, Type::Scalar(_) | Type::Bits(..)));
        place.map_or("sum".to_owned(), |place| place.text)
    }

    /// An index below `length`, which is a power of two.
    pub(super) fn index(&self, length: i32) -> String {
        let dice = self.dice;
        let fitting: Vec<_> = self.counters.iter().filter(|c| c.most < length).collect();
        if fitting.is_empty() || dice.one_in(4) {
            let numbers = self.variables.iter().filter(|v| matches!(v.ty, Type::Scalar(_)));
            let names: Vec<_> = numbers.map(|v| &v.name).collect();
            return match names.is_empty() || dice.one_in(2) {
                true => dice.between(0, length - 1).min(dice.between(0, length - 1)).to_string(),
                false => format!("{} & {}", dice.pick(&names), length - 1),
            };
        }
        let (i, k) = (dice.pick(&fitting), dice.pick(&fitting));
        let width = k.most + 1;
        match dice.below(5) {
            0 => format!("{} - {}", length - 1, i.name),
            1 => format!("{} + {}", i.name, dice.between(0, length - 1 - i.most)),
            2 | 3 if (i.most + 1) * width <= length => {
                format!("{} * ({width}{}) + {}", i.name, dice.pick(&["", " + zero"]), k.name)
            }
            _ => i.name.clone(),
        }
    }

    /// An array of this type.
    pub(super) fn array(&self, of: Scalar, lasting: bool) -> String {
        let place = self.place(|place| place.ty == Type::Array(of) && (place.lasts || !lasting));
        place.map_or_else(|| self.any_global(Type::Array(of)).to_owned(), |place| place.text)
    }

    /// A value of any type. If `lasting`, a pointer points at something that lasts.
    pub(super) fn value(&self, ty: Type, lasting: bool) -> String {
        let dice = self.dice;
        let held = || self.place(|place| place.ty == ty && (place.holds_lasting || !lasting));
        match ty {
            Type::Scalar(_) | Type::Bits(..) => self.number(),
            Type::Pointer(_) | Type::RecordPointer(_) | Type::Operator if dice.one_in(6) => {
                let (a, b) = (self.value(ty, lasting), self.value(ty, lasting));
                format!("({} ? {a} : {b})", self.condition())
            }
            _ if !dice.one_in(3)
                && let Some(place) = held() =>
            {
                place.text
            }
            Type::Pointer(of) => self.new_pointer(of, lasting),
            Type::RecordPointer(index) => {
                let record = Type::Record(index);
                let place = self.place(|place| place.ty == record && (place.lasts || !lasting));
                format!("(&{})", place.map_or(self.any_global(record).to_owned(), |p| p.text))
            }
            Type::Record(_) => self.any_global(ty).to_owned(),
            Type::Overlay => format!("(union overlay){{.all = {}}}", self.number()),
            Type::Operator => match dice.below(3) {
                _ if self.part == Part::Operator => unreachable!("operators have no such values"),
                0 => format!("op{}", dice.below(OPERATORS)),
                1 => format!("table[{}]", self.index(4)),
                _ => "chosen".to_owned(),
            },
            Type::Array(_) | Type::Records(_) => unreachable!("an array is not a value"),
        }
    }

    fn new_pointer(&self, of: Scalar, lasting: bool) -> String {
        let (array, index) = (self.array(of, lasting), self.index(WINDOW));
        // A wider type has room and alignment for a narrower one.
        let wider: Vec<_> = SCALARS.into_iter().filter(|s| s.size >= of.size).collect();
        let other = self.dice.pick(&wider);
        match self.dice.below(8) {
            0 | 1 if self.scalars.contains(&other) => {
                format!("(({} *){})", of.name, self.value(Type::Pointer(other), lasting))
            }
            2 => format!("(({} *)((unsigned){array} + ({index}) * {}))", of.name, of.size),
            3 => format!("({array} + {WINDOW} - ({index}))"),
            4 | 5 => format!("(&{array}[{index}])"),
            _ => array,
        }
    }
}
