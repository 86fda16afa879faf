//! The values that a case gives to a program, and expects of it: their bytes, and their wording.

use std::fmt::{self, Display, Formatter};

/// The most items of an array, and characters of a string, that a message shows.
const SHOWN: usize = 12;
const SHOWN_CHARACTERS: usize = 80;

/// How a number is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Byte,
    Half,
    Word,
    Long,
    Float,
    Double,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Real(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    One(Number),
    Many(Vec<Number>),
    /// Without the zero byte that ends it in memory.
    Text(Vec<u8>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub shape: Shape,
    /// Present if the case names it.
    pub kind: Option<Kind>,
    /// The least number of bytes that it takes in memory, for a function to fill.
    pub space: usize,
}

impl Kind {
    /// They are named after the assembler's directives.
    pub const NAMES: [(&str, Kind); 6] = [
        ("byte", Kind::Byte),
        ("half", Kind::Half),
        ("word", Kind::Word),
        ("long", Kind::Long),
        ("float", Kind::Float),
        ("double", Kind::Double),
    ];

    pub fn size(self) -> usize {
        match self {
            Kind::Byte => 1,
            Kind::Half => 2,
            Kind::Word | Kind::Float => 4,
            Kind::Long | Kind::Double => 8,
        }
    }

    pub fn is_real(self) -> bool {
        matches!(self, Kind::Float | Kind::Double)
    }

    /// Whether the number fits, either with a sign or without one.
    pub fn holds(self, number: Number) -> bool {
        let bits = 8 * self.size();
        match number {
            _ if self.is_real() => true,
            Number::Integer(integer) => {
                (-1 << (bits - 1)..1 << bits).contains(&i128::from(integer))
            }
            Number::Real(_) => false,
        }
    }

    fn encode(self, number: Number) -> impl Iterator<Item = u8> {
        let bits = match (self, number) {
            (Kind::Float, _) => (number.real() as f32).to_bits().into(),
            (Kind::Double, _) | (_, Number::Real(_)) => number.real().to_bits(),
            (_, Number::Integer(integer)) => integer as u64,
        };
        bits.to_le_bytes().into_iter().take(self.size())
    }

    /// An integer is read with a sign, unless `like` fits only without one.
    fn decode(self, bytes: &[u8], like: Number) -> Number {
        let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        let unused = 64 - 8 * self.size();
        let signed = |bits: i64| bits << unused >> unused;
        match (self, like) {
            // Through its shortest spelling, so that 0.1 does not become 0.10000000149.
            (Kind::Float, _) => {
                Number::Real(f32::from_bits(bits as u32).to_string().parse().unwrap_or(f64::NAN))
            }
            (Kind::Double, _) => Number::Real(f64::from_bits(bits)),
            (_, Number::Integer(like)) if signed(like) != like => Number::Integer(bits as i64),
            _ => Number::Integer(signed(bits as i64)),
        }
    }
}

impl Number {
    fn real(self) -> f64 {
        match self {
            Number::Integer(integer) => integer as f64,
            Number::Real(real) => real,
        }
    }

    /// `tolerance` is a share of `self`, or of 1 if that is larger.
    fn admits(self, got: Number, tolerance: f64) -> bool {
        let (wanted, Number::Real(got)) = (self.real(), got) else { return self == got };
        let is_near =
            wanted.is_finite() && (got - wanted).abs() <= tolerance * wanted.abs().max(1.0);
        is_near || wanted == got || (wanted.is_nan() && got.is_nan())
    }
}

/// How what a program left differs from what was expected.
pub struct Difference {
    /// The index of the first item that is shown, in a long array or string.
    pub start: usize,
    pub expected: String,
    pub got: String,
}

impl Value {
    pub fn new(shape: Shape) -> Value {
        Value { shape, kind: None, space: 0 }
    }

    /// Whether a register holds its address rather than the value itself.
    pub fn is_in_memory(&self) -> bool {
        !matches!(self.shape, Shape::One(_))
    }

    pub(crate) fn numbers(&self) -> &[Number] {
        match &self.shape {
            Shape::One(number) => std::slice::from_ref(number),
            Shape::Many(numbers) => numbers,
            Shape::Text(_) => &[],
        }
    }

    /// The kind that the case names, or else the one that is `usual` in this place, if it fits.
    pub(crate) fn kind_or(&self, usual: Option<Kind>) -> Kind {
        let fits = |kind: &Kind| self.numbers().iter().all(|&number| kind.holds(number));
        match self.shape {
            Shape::Text(_) => Kind::Byte,
            _ => self
                .kind
                .or(usual.filter(fits))
                .or(Some(Kind::Word).filter(fits))
                .unwrap_or(Kind::Float),
        }
    }

    pub(crate) fn bytes(&self, kind: Kind) -> Vec<u8> {
        let mut bytes = match &self.shape {
            Shape::Text(text) => [text, &[0][..]].concat(),
            _ => self.numbers().iter().flat_map(|&number| kind.encode(number)).collect(),
        };
        bytes.resize(bytes.len().max(self.space), 0);
        bytes
    }

    /// Compares it with what is `found`, which may go on past its end.
    pub(crate) fn compare(
        &self,
        kind: Kind,
        found: impl Iterator<Item = u8>,
        tolerance: f64,
    ) -> Option<Difference> {
        if let Shape::Text(text) = &self.shape {
            return compare_text(text, found);
        }
        let wanted = self.numbers();
        let bytes: Vec<u8> = found.take(wanted.len() * kind.size()).collect();
        let items = bytes.chunks_exact(kind.size()).zip(wanted);
        let got: Vec<_> = items.map(|(bytes, &like)| kind.decode(bytes, like)).collect();
        // A float can be no nearer than the expected number is, once that is a float too.
        let stored = |number| kind.decode(&kind.encode(number).collect::<Vec<_>>(), number);
        let is_right =
            |at: usize| got.get(at).is_some_and(|&got| stored(wanted[at]).admits(got, tolerance));
        let first = (0..wanted.len()).find(|&at| !is_right(at))?;
        let start = if first < SHOWN { 0 } else { first };
        let show = |numbers: &[Number]| match (&self.shape, numbers) {
            (Shape::One(_), [number]) => number.to_string(),
            _ => Shape::Many(numbers[start..].to_vec()).to_string(),
        };
        Some(Difference { start, expected: show(wanted), got: show(&got) })
    }
}

fn compare_text(text: &[u8], found: impl Iterator<Item = u8>) -> Option<Difference> {
    let found: Vec<u8> = found.take(text.len() + SHOWN_CHARACTERS + 1).collect();
    let ended = text.iter().chain(&[0]);
    let first = (0..).zip(ended).position(|(at, byte)| found.get(at) != Some(byte))?;
    let start = if first < SHOWN_CHARACTERS { 0 } else { first };
    let length = found[first..].iter().take_while(|&&byte| byte != 0).count();
    let show = |text: &[u8]| Shape::Text(text[start..].to_vec()).to_string();
    Some(Difference { start, expected: show(text), got: show(&found[..first + length]) })
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Number::Integer(integer) => write!(f, "{integer}"),
            Number::Real(real) => write!(f, "{real:?}"),
        }
    }
}

impl Display for Shape {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Shape::One(number) => number.fmt(f),
            Shape::Many(numbers) => {
                let shown = numbers.iter().take(SHOWN).map(Number::to_string);
                let more = (numbers.len() > SHOWN).then(|| "...".into());
                write!(f, "[{}]", shown.chain(more).collect::<Vec<_>>().join(", "))
            }
            Shape::Text(text) => {
                let text = String::from_utf8_lossy(text);
                let shown: String = text.chars().take(SHOWN_CHARACTERS).collect();
                write!(f, "{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
            }
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.shape {
            Shape::Many(none) if none.is_empty() && self.space > 0 => {
                write!(f, "<{} bytes>", self.space)
            }
            shape => shape.fmt(f),
        }
    }
}
