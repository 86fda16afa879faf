//! The name of each pseudo-instruction.

use super::{Pseudo, Relation};
use crate::isa::Op;

/// Every pseudo-instruction by name.
pub fn all() -> impl Iterator<Item = (&'static str, Pseudo)> {
    use {Op::*, Pseudo::*, Relation::*};
    let named = [
        ("addi", Arithmetic(Add)),
        ("addiu", Arithmetic(Addu)),
        ("subi", Arithmetic(Sub)),
        ("subiu", Arithmetic(Subu)),
        ("andi", Arithmetic(And)),
        ("ori", Arithmetic(Or)),
        ("xori", Arithmetic(Xor)),
        ("slti", Arithmetic(Slt)),
        ("sltiu", Arithmetic(Sltu)),
        ("sll", Shift(Sllv)),
        ("srl", Shift(Srlv)),
        ("sra", Shift(Srav)),
        ("sllv", Shift(Sllv)),
        ("srlv", Shift(Srlv)),
        ("srav", Shift(Srav)),
        ("rotr", Shift(Rotrv)),
        ("rol", RotateLeft),
        ("ror", RotateRight),
        ("seq", Set(Equal, Sltu)),
        ("sne", Set(NotEqual, Sltu)),
        ("sle", Set(LessOrEqual, Slt)),
        ("sleu", Set(LessOrEqual, Sltu)),
        ("sgt", Set(Greater, Slt)),
        ("sgtu", Set(Greater, Sltu)),
        ("sge", Set(GreaterOrEqual, Slt)),
        ("sgeu", Set(GreaterOrEqual, Sltu)),
        ("mulu", Product),
        ("mulo", CheckedProduct(Mult)),
        ("mulou", CheckedProduct(Multu)),
        ("div", Divide(Div, Mflo)),
        ("divu", Divide(Divu, Mflo)),
        ("rem", Divide(Div, Mfhi)),
        ("remu", Divide(Divu, Mfhi)),
        ("move", FromZero(Addu)),
        ("neg", FromZero(Sub)),
        ("negu", FromZero(Subu)),
        ("not", Not),
        ("abs", Abs),
        ("nop", Nop),
        ("ssnop", Nop),
        ("ehb", Nop),
        ("li", LoadImmediate),
        ("li.s", LoadSingle),
        ("li.d", LoadDouble),
        ("mfc1.d", MovePair(Mfc1)),
        ("mtc1.d", MovePair(Mtc1)),
        ("la", LoadAddress),
        ("l.s", Access(Lwc1)),
        ("l.d", Access(Ldc1)),
        ("s.s", Access(Swc1)),
        ("s.d", Access(Sdc1)),
        ("ld", AccessPair(Lw)),
        ("sd", AccessPair(Sw)),
        ("ulw", UnalignedWord(Lwl, Lwr)),
        ("usw", UnalignedWord(Swl, Swr)),
        ("ulh", UnalignedLoad(Lb)),
        ("ulhu", UnalignedLoad(Lbu)),
        ("ush", UnalignedStore),
        ("beq", Branch(Equal, Slt)),
        ("bne", Branch(NotEqual, Slt)),
        ("blt", Branch(Less, Slt)),
        ("bltu", Branch(Less, Sltu)),
        ("ble", Branch(LessOrEqual, Slt)),
        ("bleu", Branch(LessOrEqual, Sltu)),
        ("bgt", Branch(Greater, Slt)),
        ("bgtu", Branch(Greater, Sltu)),
        ("bge", Branch(GreaterOrEqual, Slt)),
        ("bgeu", Branch(GreaterOrEqual, Sltu)),
        ("b", BranchOnZero(Bgez)),
        ("bal", BranchOnZero(Bgezal)),
        ("beqz", BranchOnZero(Beq)),
        ("bnez", BranchOnZero(Bne)),
        ("beqzl", BranchOnZero(Beql)),
        ("bnezl", BranchOnZero(Bnel)),
        ("beql", BranchLikely(Beql)),
        ("bnel", BranchLikely(Bnel)),
        ("mfc1", MoveNumbered(Mfc1)),
        ("mtc1", MoveNumbered(Mtc1)),
        ("sync", Hint),
        ("pref", Hint),
        ("cache", Hint),
        ("j", JumpThrough(Jr)),
        ("jr", JumpThrough(Jr)),
        ("jal", JumpThrough(Jalr)),
        ("jalr", JumpThrough(Jalr)),
    ];
    let arithmetic = [Add, Addu, Sub, Subu, And, Or, Xor, Nor, Slt, Sltu, Mul]
        .map(|op| (op.name(), Arithmetic(op)));
    let accesses =
        [Lb, Lbu, Lh, Lhu, Lw, Lwl, Lwr, Ll, Sb, Sh, Sw, Swl, Swr, Sc, Lwc1, Ldc1, Swc1, Sdc1];
    let conversions = [TruncWS, TruncWD].map(|op| (op.name(), Convert(op)));
    named
        .into_iter()
        .chain(arithmetic)
        .chain(conversions)
        .chain(accesses.map(|op| (op.name(), Access(op))))
}
