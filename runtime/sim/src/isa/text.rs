//! Instructions as text, for traces and listings.

use super::{Bank, CONDITIONS, Field, Inst, Op, register};

impl Inst {
    /// The mnemonic.
    pub fn name(self) -> String {
        match self.op {
            _ if self == Self::NOP => "nop".to_owned(),
            op if op.compares() => op.name().replace("cond", CONDITIONS[self.imm as usize]),
            op => op.name().to_owned(),
        }
    }

    /// The instruction as assembly. `label` names the target of a branch or jump.
    pub fn to_text(self, label: impl Fn(u32) -> String) -> String {
        let name = self.name();
        if self == Self::NOP {
            return name;
        } else if self.op == Op::Illegal {
            return format!("{name} {:#010x}", self.imm);
        }
        let operands: Vec<_> =
            self.op.fields().iter().filter_map(|&field| self.operand(field, &label)).collect();
        format!("{name} {}", operands.join(", ")).trim_end().to_owned()
    }

    fn operand(self, field: Field, label: impl Fn(u32) -> String) -> Option<String> {
        let base = Bank::Integer.name(self.s);
        Some(match field {
            Field::Register(Bank::Flag, role, _) if self.get(role) == 0 => return None,
            Field::Code(_) if self.imm == 0 => return None,
            Field::Register(bank, role, _) => bank.name(self.get(role)),
            Field::Signed | Field::Code(_) => (self.imm as i32).to_string(),
            Field::Unsigned if self.imm < 256 => self.imm.to_string(),
            Field::Unsigned => format!("{:#x}", self.imm),
            Field::Shift => self.bit_field().0.to_string(),
            Field::Width => self.bit_field().1.to_string(),
            Field::Address => format!("{}({base})", self.imm as i32),
            Field::Indexed => format!("{}({base})", Bank::Integer.name(self.imm as u8)),
            Field::Branch | Field::Jump => label(self.imm),
        })
    }
}

impl Bank {
    /// How register `number` of this bank is written.
    pub fn name(self, number: u8) -> String {
        match self {
            Self::Integer => format!("${}", register::NAMES[usize::from(number)]),
            Self::Single | Self::Double => format!("$f{number}"),
            Self::Control => format!("${number}"),
            Self::Flag => number.to_string(),
        }
    }
}
