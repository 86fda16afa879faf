//! What is known of how two values compare, even where nothing is known of either one.
//!
//! After `if i < n`, a check that `i < n` must pass, whatever `i` and `n` are.

use crate::form::Cond;

const LESS: u8 = 1;
const EQUAL: u8 = 2;
const GREATER: u8 = 4;
const UNEQUAL: u8 = LESS | GREATER;
const ANY: u8 = LESS | EQUAL | GREATER;

/// The ways in which one value may still stand to another, when both are read as signed numbers and
/// when both are read as unsigned ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Orders {
    signed: u8,
    unsigned: u8,
}

impl Orders {
    pub const ANY: Orders = Orders { signed: ANY, unsigned: ANY };

    /// The orders under which a condition holds. One reading says nothing of the other, except whether
    /// the values are equal: -1 is less than 0 when signed, and greater when unsigned.
    pub fn of(cond: Cond) -> Orders {
        let (signed, unsigned) = match cond {
            Cond::Eq => (EQUAL, EQUAL),
            Cond::Ne => (UNEQUAL, UNEQUAL),
            Cond::Lt => (LESS, UNEQUAL),
            Cond::Le => (LESS | EQUAL, ANY),
            Cond::Gt => (GREATER, UNEQUAL),
            Cond::Ge => (GREATER | EQUAL, ANY),
            Cond::LtU => (UNEQUAL, LESS),
            Cond::LeU => (ANY, LESS | EQUAL),
            Cond::GtU => (UNEQUAL, GREATER),
            Cond::GeU => (ANY, GREATER | EQUAL),
        };
        Orders { signed, unsigned }
    }

    /// What is left when both are known.
    pub fn meet(self, other: Orders) -> Orders {
        Orders { signed: self.signed & other.signed, unsigned: self.unsigned & other.unsigned }
    }

    /// The same for two values that are not negative, where the two readings agree.
    pub fn of_naturals(self) -> Orders {
        let both = self.signed & self.unsigned;
        Orders { signed: both, unsigned: both }
    }

    /// Whether the condition holds, if it is the same in every order that is left.
    pub fn decide(self, cond: Cond) -> Option<bool> {
        let imply = |cond: Cond| self.meet(Orders::of(cond)) == self;
        if imply(cond) { Some(true) } else { imply(cond.negated()).then_some(false) }
    }
}
