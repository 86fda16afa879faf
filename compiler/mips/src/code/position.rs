//! Places in a function whose instructions have been put in one line and numbered.

/// One side of an instruction. Operands are read *before* it and the result is written *after* it, so
/// the result may take the register of an operand that is not needed again.
///
/// ```text
/// position   0           1    2           3
///            before [0] after before [1] after
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position(u32);

impl Position {
    pub const START: Position = Position(0);
    /// Later than any instruction.
    pub const NEVER: Position = Position(u32::MAX);

    /// Where the same instruction reads.
    pub fn before(self) -> Position {
        Position(self.0 & !1)
    }

    /// Where the same instruction writes.
    pub fn after(self) -> Position {
        Position(self.0 | 1)
    }

    pub fn is_before(self) -> bool {
        self == self.before()
    }

    pub fn next(self) -> Position {
        Position(self.0 + 1)
    }

    /// Just before the instruction that is this many further on.
    pub fn skip(self, instructions: usize) -> Position {
        Position(self.before().0 + 2 * instructions as u32)
    }

    /// The number of its instruction.
    pub fn instruction(self) -> usize {
        self.0 as usize / 2
    }

    pub fn number(self) -> u32 {
        self.0
    }
}

/// The positions from `start` up to `end`, which is left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub const ALL: Range = Range { start: Position::START, end: Position::NEVER };

    pub fn last(self) -> Position {
        Position(self.end.0 - 1)
    }

    /// What two ranges have in common, which may be nothing.
    pub fn within(self, other: Range) -> Range {
        Range { start: self.start.max(other.start), end: self.end.min(other.end) }
    }
}
