//! Operators and conversions on all four types of number.

use super::{Kind, NUMBERS, Writer};

const FLOATS: &str = "0.0 -0.0 1.0 -1.0 2.0 0.5 0.1 3.0 -7.25 16777217.0 2147483648.0 1e-40 3e38";

impl Writer<'_> {
    /// An operand of any kind. It may need instructions first.
    pub(super) fn value(&mut self, kind: Kind) -> String {
        match kind {
            Kind::Array => self.variable(kind),
            Kind::Pointer => {
                let pointer = self.temp(kind);
                self.point(&pointer);
                pointer
            }
            _ => self.number(kind),
        }
    }

    pub(super) fn number(&self, kind: Kind) -> String {
        let dice = self.dice;
        match (kind, self.any_variable(kind)) {
            (Kind::Int, _) => self.int(),
            (_, Some(variable)) if !dice.one_in(4) => variable,
            (Kind::Long, _) if dice.one_in(2) => format!("{}L", dice.int()),
            (Kind::Long, _) => format!("{}L", (dice.int() as i64) << 32 | dice.int() as u32 as i64),
            (Kind::Float, _) => format!("{}f", dice.word(FLOATS)),
            _ => dice.word(FLOATS).to_owned(),
        }
    }

    pub(super) fn number_kind(&self) -> Kind {
        Some(self.dice.pick(&self.program.kinds))
            .filter(|k| NUMBERS.contains(k))
            .unwrap_or(Kind::Int)
    }

    pub(super) fn compute(&mut self) {
        let kind = self.number_kind();
        let target = self.target(kind);
        match self.dice.below(12) {
            0 => emit!(self, "move {target}, {}", self.number(kind)),
            1 => self.rotate_variables(kind),
            2 if self.program.is_extended() => self.convert(&target, kind),
            3 if kind == Kind::Int => {
                let truth = self.truth();
                emit!(self, "add {target}, {}, {truth}", self.int());
            }
            _ => {
                // A chain, so that patterns of several instructions turn up.
                let mut value =
                    if self.dice.one_in(3) { target.clone() } else { self.number(kind) };
                for _ in 0..self.dice.below(3) {
                    let next = self.temp(kind);
                    self.operate(&next, &value, kind);
                    value = next;
                }
                self.operate(&target, &value, kind);
            }
        }
    }

    /// In a loop this makes a cycle of moves for the register allocator.
    fn rotate_variables(&mut self, kind: Kind) {
        let saved = self.temp(kind);
        let mut free = saved.clone();
        for _ in 0..self.dice.between(2, 4) {
            let next = self.target(kind);
            emit!(self, "move {free}, {next}");
            free = next;
        }
        emit!(self, "move {free}, {saved}");
    }

    fn operate(&mut self, target: &str, left: &str, kind: Kind) {
        let op = self.dice.word(match kind {
            Kind::Float | Kind::Double => "add add sub sub mult mult div comp sqrt",
            _ if !self.program.is_extended() => "add add add sub sub mult mult div mod comp",
            Kind::Long => {
                "add add sub sub mult div mod divu modu band bor bxor shl shr shru comp bnot"
            }
            _ if self.dice.one_in(8) => "comp bnot sextb sexth",
            _ => "add add add sub sub mult mult div mod divu modu band bor bxor bxor shl shr shru",
        });
        let right = match op {
            "comp" | "sqrt" | "bnot" | "sextb" | "sexth" => {
                return emit!(self, "{op} {target}, {left}");
            }
            "shl" | "shr" | "shru" if self.dice.one_in(2) => self.dice.between(0, 64).to_string(),
            "shl" | "shr" | "shru" => self.int(),
            "div" | "mod" | "divu" | "modu" if matches!(kind, Kind::Int | Kind::Long) => {
                return self.divide(op, target, left, kind);
            }
            _ if self.dice.one_in(4) => {
                return emit!(self, "{op} {target}, {}, {left}", self.number(kind));
            }
            _ => self.number(kind),
        };
        emit!(self, "{op} {target}, {left}, {right}");
    }

    fn divide(&mut self, op: &str, target: &str, left: &str, kind: Kind) {
        let suffix = if kind == Kind::Long { "L" } else { "" };
        if self.program.plan.dares() {
            emit!(self, "{op} {target}, {left}, {}", self.number(kind));
        } else if self.dice.one_in(3) {
            let (divisor, skip) = (self.number(kind), self.label());
            emit!(self, "jeq {divisor}, 0{suffix}, {skip}");
            emit!(self, "{op} {target}, {left}, {divisor}");
            self.place(&skip);
        } else {
            emit!(self, "{op} {target}, {left}, {}{suffix}", self.dice.non_zero());
        }
    }

    fn convert(&mut self, target: &str, to: Kind) {
        let from = self.number_kind();
        let op = self.dice.word("conv conv convu");
        let is_float = |kind| matches!(kind, Kind::Float | Kind::Double);
        let value = self.number(from);
        if from == to {
            emit!(self, "move {target}, {value}");
        } else if self.size(from) == self.size(to) && self.dice.one_in(3) {
            let value = self.without_nan(&value, from);
            emit!(self, "bits {target}, {value}");
        } else if is_float(from) && !is_float(to) {
            // Out of the integer's range the result is unspecified.
            let (least, most) = match (op, to) {
                ("conv", Kind::Int) => ("-2e9", "2e9"),
                (_, Kind::Int) => ("0.0", "4e9"),
                ("conv", _) => ("-9e18", "9e18"),
                _ => ("0.0", "1.8e19"),
            };
            let (suffix, skip) = (if from == Kind::Float { "f" } else { "" }, self.label());
            for (left, right) in
                [(&format!("{least}{suffix}"), &value), (&value, &format!("{most}{suffix}"))]
            {
                let within = self.apply("lte", left, right);
                emit!(self, "jf {within}, {skip}");
            }
            emit!(self, "{op} {target}, {value}");
            self.place(&skip);
        } else {
            emit!(self, "{} {target}, {value}", if is_float(from) { "conv" } else { op });
        }
    }

    pub(super) fn size(&self, kind: Kind) -> i32 {
        if matches!(kind, Kind::Long | Kind::Double) { 8 } else { 4 }
    }

    /// The same value, but 0 for a NaN, whose bits are not specified.
    pub(super) fn without_nan(&mut self, value: &str, kind: Kind) -> String {
        if !matches!(kind, Kind::Float | Kind::Double) {
            return value.to_owned();
        }
        let (copy, skip) = (self.temp(kind), self.label());
        emit!(self, "move {copy}, {value}");
        emit!(self, "jeq {copy}, {copy}, {skip}");
        emit!(self, "conv {copy}, 0");
        self.place(&skip);
        copy
    }

    /// A variable that is 0 or 1.
    pub(super) fn truth(&mut self) -> String {
        let kind = self.number_kind();
        let unsigned = self.program.is_extended() && matches!(kind, Kind::Int | Kind::Long);
        let op = match self.dice.below(8) {
            0 => {
                let (left, right) = (self.truth(), self.int());
                return self.apply(self.dice.word("and or"), &left, right);
            }
            1 => {
                let result = self.temp(Kind::Int);
                emit!(self, "not {result}, {}", self.int());
                return result;
            }
            2 | 3 if unsigned => self.dice.word("ltu lteu gtu gteu"),
            _ => self.dice.word("eq neq lt lte gt gte"),
        };
        self.apply(op, &self.number(kind), self.number(kind))
    }

    /// An `i32` that depends on the variable's value, or on what it points at.
    pub(super) fn summary(&mut self, name: &str, kind: Kind) -> String {
        match kind {
            Kind::Int => name.to_owned(),
            Kind::Array => self.sum_of_array(name),
            Kind::Pointer => self.apply("load", name, 4 * self.dice.below(8)),
            Kind::Long => {
                let [shifted, low, high] = [kind, Kind::Int, Kind::Int].map(|kind| self.temp(kind));
                emit!(self, "shr {shifted}, {name}, 32");
                emit!(self, "conv {low}, {name}");
                emit!(self, "conv {high}, {shifted}");
                let high = self.apply("mult", &high, 3);
                self.apply("add", &low, high)
            }
            Kind::Float | Kind::Double => {
                let integer = if kind == Kind::Float { Kind::Int } else { Kind::Long };
                let (value, bits) = (self.without_nan(name, kind), self.temp(integer));
                emit!(self, "bits {bits}, {value}");
                self.summary(&bits, integer)
            }
        }
    }
}
