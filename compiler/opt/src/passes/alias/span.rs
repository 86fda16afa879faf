//! Sets of offsets into an object, such as "byte 4 of any element of an array of 12-byte structures".

/// The offsets `low + k * step + j`, where `k * step` is at most `extent` and `j` at most `slack`.
/// The slack is for an array inside each element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    low: i32,
    step: u32,
    extent: u32,
    slack: u32,
}

/// An extent that goes on without end, both ways. No object is as large.
pub const ENDLESS: u32 = 1 << 30;

pub fn gcd(mut a: u32, mut b: u32) -> u32 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl Span {
    pub const ZERO: Span = Span::at(0);
    pub const ANY: Span = Span { low: 0, step: 1, extent: ENDLESS, slack: 0 };

    pub const fn at(offset: i32) -> Span {
        Span { low: offset, step: 0, extent: 0, slack: 0 }
    }

    /// The multiples of `step`: from 0 to `most` if that is given, and otherwise all.
    pub fn multiples(step: u32, most: Option<u32>) -> Span {
        Span { low: 0, step, extent: most.unwrap_or(ENDLESS), slack: 0 }.tidied()
    }

    /// One spelling for each set, and none that the arithmetic here could overflow on.
    fn tidied(mut self) -> Span {
        if self.step == 0 || self.extent == 0 {
            return Span::at(self.low);
        }
        if self.step >= ENDLESS || self.low.unsigned_abs() >= ENDLESS {
            // Sums this large may wrap, and that keeps only the remainders by powers of two.
            (self.step, self.extent) = (gcd(self.step, ENDLESS / 2), ENDLESS);
        }
        if self.slack + 1 >= self.step {
            (self.step, self.extent, self.slack) = (1, self.extent.saturating_add(self.slack), 0);
        }
        if self.extent >= ENDLESS {
            (self.low, self.extent) = (self.low.rem_euclid(self.step as i32), ENDLESS);
        }
        self
    }

    pub fn is_endless(self) -> bool {
        self.extent == ENDLESS
    }

    /// How far apart the first offset and the last are.
    pub fn width(self) -> u32 {
        self.extent + self.slack
    }

    /// The largest power of two, up to 8, that divides every offset.
    pub fn alignment(self) -> u32 {
        1 << (self.low as u32 | self.step | self.slack.min(1) | 8).trailing_zeros()
    }

    /// The sums of an offset from each.
    pub fn plus(self, other: Span) -> Span {
        let (outer, inner) = if self.step >= other.step { (self, other) } else { (other, self) };
        let (low, slack) = (self.low.wrapping_add(other.low), self.slack + other.slack);
        if inner.extent + slack < outer.step {
            return Span { low, slack: slack + inner.extent, ..outer }.tidied();
        }
        let (step, extent) = (gcd(self.step, other.step), self.extent + other.extent);
        Span { low, step, extent, slack }.tidied()
    }

    /// Whether it has every offset of the other. It may say no when the answer is yes.
    pub fn covers(self, other: Span) -> bool {
        let start = i64::from(other.low) - i64::from(self.low);
        let inside = start >= 0 && start + i64::from(other.extent) <= i64::from(self.extent);
        self == other
            || self.step != 0
                && other.step.is_multiple_of(self.step)
                && start % i64::from(self.step) == 0
                && (self.step == 1 && self.is_endless() || other.slack <= self.slack)
                && (self.is_endless() || inside && !other.is_endless())
    }

    /// An endless span that covers both. A chain of these soon reaches [`Span::ANY`], since each
    /// divides the step.
    pub fn widened(self, other: Span) -> Span {
        let step = gcd(gcd(self.step, other.step), self.low.abs_diff(other.low));
        match self.slack == other.slack && step != 0 {
            true => Span { step, extent: ENDLESS, ..self }.tidied(),
            false => Span::ANY,
        }
    }
}

/// The bytes of an access: `size` of them, from some offset of a span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bytes {
    pub span: Span,
    pub size: u32,
}

impl Bytes {
    pub const WHOLE: Bytes = Bytes { span: Span::ANY, size: 1 };
    /// From an address to the end of its object.
    pub const ONWARDS: Bytes = Bytes::at(0, ENDLESS);

    pub const fn at(offset: i32, size: u32) -> Bytes {
        Bytes { span: Span::at(offset), size }
    }

    /// The bytes that are touched if the access starts from any of these offsets.
    pub fn after(self, start: Span) -> Bytes {
        let span = self.span.plus(start);
        let is_whole = span.is_endless() && span.slack + self.size >= span.step;
        if is_whole { Bytes::WHOLE } else { Bytes { span, size: self.size } }
    }

    /// Whether they may be any of the bytes of an object of this size.
    pub fn fill(self, size: u32) -> bool {
        let Span { low, step, .. } = self.span;
        let end = i64::from(low) + i64::from(self.span.width()) + i64::from(self.size);
        self.span.slack + self.size >= step
            && (self.span.is_endless() || low <= 0 && end >= i64::from(size))
    }

    pub fn overlaps(self, other: Bytes) -> bool {
        let (a, b) = (self.span, other.span);
        let distance = i64::from(b.low) - i64::from(a.low);
        let reach = |bytes: Bytes| i64::from(bytes.span.slack) + i64::from(bytes.size);
        let near = a.is_endless()
            || b.is_endless()
            || distance < i64::from(a.extent) + reach(self)
                && -distance < i64::from(b.extent) + reach(other);
        let step = i64::from(gcd(a.step, b.step));
        near && (step == 0 || {
            let ahead = distance.rem_euclid(step);
            ahead < reach(self) || step - ahead < reach(other)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WINDOW: i32 = 120;

    fn has(span: Span, offset: i32) -> bool {
        let past = offset - span.low;
        match span.step as i32 {
            0 => past == 0,
            step => {
                let inside = past >= 0 && past / step * step <= span.extent as i32;
                past.rem_euclid(step) <= span.slack as i32 && (span.is_endless() || inside)
            }
        }
    }

    fn members(span: Span) -> Vec<i32> {
        (-WINDOW..WINDOW).filter(|&offset| has(span, offset)).collect()
    }

    fn samples() -> Vec<Span> {
        let shapes = [(0, None), (1, Some(2)), (4, Some(8)), (4, None), (12, Some(24)), (12, None)];
        let plain = shapes.map(|(step, most)| Span::multiples(step, most));
        let shifted = plain.iter().flat_map(|span| [-4, 0, 6].map(|n| span.plus(Span::at(n))));
        shifted.flat_map(|span| [span, span.plus(plain[1])]).collect()
    }

    #[test]
    fn no_operation_loses_an_offset() {
        for (a, b) in samples().iter().flat_map(|&a| samples().into_iter().map(move |b| (a, b))) {
            let (of_a, of_b) = (members(a), members(b));
            let (sum, wide) = (a.plus(b), a.widened(b));
            assert!(of_a.iter().all(|x| of_b.iter().all(|y| has(sum, x + y))), "{a:?} + {b:?}");
            assert!(of_a.iter().chain(&of_b).all(|&x| has(wide, x)), "{a:?} or {b:?}");
            assert!(wide.covers(a) && wide.covers(b), "{a:?} or {b:?}");
            assert!(!a.covers(b) || of_b.iter().all(|&x| has(a, x)), "{a:?} over {b:?}");
            assert!(of_a.iter().all(|x| x % a.alignment() as i32 == 0), "{a:?}");
            let meet = of_a.iter().any(|x| (x - 1..x + 4).any(|y| has(b, y)));
            let (word, half) = (Bytes::at(0, 4).after(a), Bytes::at(0, 2).after(b));
            assert!(!meet || word.overlaps(half) && half.overlaps(word), "{a:?} meets {b:?}");
        }
    }

    #[test]
    fn fields_of_elements_are_apart() {
        let element = Span::multiples(40, None);
        let letter = Bytes::at(4, 1).after(element.plus(Span::multiples(1, Some(31))));
        assert!(!letter.overlaps(Bytes::at(0, 4).after(element)));
        assert!(!letter.overlaps(Bytes::at(36, 4).after(element)));
        assert!(letter.overlaps(Bytes::at(32, 4).after(element)));
    }
}
