//! Instructions to 32-bit words and back.

use super::{Bank, Field, Inst, Op, Role};

impl Inst {
    /// The word for this instruction when it stands at address `pc`.
    pub fn encode(self, pc: u32) -> u32 {
        let bits = match self.op {
            Op::Illegal => self.imm,
            op if op.compares() => op.bits() | self.imm,
            op => op.bits(),
        };
        self.op.fields().iter().fold(bits, |word, &field| word | self.encode_field(field, pc))
    }

    fn encode_field(self, field: Field, pc: u32) -> u32 {
        let base = u32::from(self.s) << 21;
        let (position, width) = self.bit_field();
        match field {
            Field::Register(_, role, bit) => u32::from(self.get(role)) << bit,
            Field::Signed | Field::Unsigned => self.imm & 0xffff,
            Field::Shift => position << 6,
            Field::Width if self.op == Op::Ins => (position + width - 1) << 11,
            Field::Width => (width - 1) << 11,
            Field::Code(_) => self.imm << 6,
            Field::Address => base | self.imm & 0xffff,
            Field::Indexed => base | self.imm << 16,
            Field::Branch => self.imm.wrapping_sub(pc).wrapping_sub(4) >> 2 & 0xffff,
            Field::Jump => self.imm >> 2 & 0x03ff_ffff,
        }
    }

    /// Whether the encoding of this branch or jump, standing at `pc`, can hold its target.
    pub fn reaches_target(self, pc: u32) -> bool {
        Self::decode_as(self.op, self.encode(pc), pc) == Some(self)
    }

    /// The position and width of the bits that `ext` and `ins` work on.
    pub fn bit_field(self) -> (u32, u32) {
        (self.imm & 31, self.imm >> 8 & 63)
    }

    /// The instruction that `word` means at address `pc`, or [`Op::Illegal`].
    pub fn decode(word: u32, pc: u32) -> Self {
        // An operation is the right one if its operands, put back, give the same word.
        let candidates = Op::ALL.iter().filter(|op| op.bits() & !word == 0);
        candidates
            .filter_map(|&op| Self::decode_as(op, word, pc))
            .find(|inst| inst.encode(pc) == word)
            .unwrap_or(Self { imm: word, ..Self::new(Op::Illegal) })
    }

    fn decode_as(op: Op, word: u32, pc: u32) -> Option<Self> {
        let bits = |low: u8, width: u8| word >> low & ((1 << width) - 1);
        let signed = word as i16 as u32;
        let mut inst = Self { imm: if op.compares() { word & 15 } else { 0 }, ..Self::new(op) };
        for &field in op.fields() {
            if matches!(field, Field::Address | Field::Indexed) {
                inst.set(Role::S, bits(21, 5) as u8);
            }
            match field {
                Field::Register(Bank::Flag, role, bit) => inst.set(role, bits(bit, 3) as u8),
                Field::Register(Bank::Double, _, bit) if bits(bit, 1) == 1 => return None,
                Field::Register(_, role, bit) => inst.set(role, bits(bit, 5) as u8),
                Field::Signed | Field::Address => inst.imm = signed,
                Field::Unsigned => inst.imm = bits(0, 16),
                Field::Shift => inst.imm = bits(6, 5),
                Field::Width => {
                    let skipped = if op == Op::Ins { inst.imm } else { 0 };
                    let width = bits(11, 5).checked_sub(skipped)? + 1;
                    inst.imm |= (inst.imm + width <= 32).then_some(width << 8)?;
                }
                Field::Code(width) => inst.imm = bits(6, width),
                Field::Indexed => inst.imm = bits(16, 5),
                Field::Branch => inst.imm = pc.wrapping_add(4).wrapping_add(signed << 2),
                Field::Jump => inst.imm = pc & 0xf000_0000 | bits(0, 26) << 2,
            }
        }
        Some(inst)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_operations_share_an_encoding() {
        for &op in Op::ALL {
            assert_eq!(Inst::decode(op.bits(), 0x0040_0000).op, op);
        }
    }
}
