//! The operands that SPIM takes for each instruction and directive.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::scan::{Kind, Token};
use crate::asm::lexer::Span;
use crate::asm::{Parsed, Problem};
use crate::isa::CONDITIONS;

/// One part of a form.
#[derive(Clone, Copy)]
pub enum Slot {
    Register,
    Float,
    /// A coprocessor's register, which may be written either way.
    Either,
    /// One number.
    Number,
    /// A number or a sum of two, in this range.
    Constant(i32, i32),
    Label,
    Address,
    Real,
    Text,
    /// A number or a label.
    Value,
    /// One or more, of which the first may have a count unless it is real: `5:10, 6`.
    Many(&'static Slot),
}

use Slot::{
    Address, Constant, Either, Float as F, Label, Many, Number, Real, Register as R, Text, Value,
};

const ANY: Slot = Constant(i32::MIN, i32::MAX);
const SIGNED: Slot = Constant(-0x8000, 0x7fff);
const UNSIGNED: Slot = Constant(0, 0xffff);
const SHIFT: Slot = Constant(0, 31);

type Forms = &'static [&'static [Slot]];

const TABLE: &[(&str, Forms)] = &[
    ("nop ssnop syscall eret rfe .asm0 .endr", &[&[]]),
    ("lb lbu lh lhu ll lw lwl lwr ld la ulw ulh ulhu", &[&[R, Address]]),
    ("sb sc sh sw swl swr sd usw ush", &[&[R, Address]]),
    ("lwc1 ldc1 l.s l.d swc1 sdc1", &[&[F, Address]]),
    ("s.s s.d", &[&[Either, Address]]),
    ("pref cache", &[&[Number, Address]]),
    ("li", &[&[R, ANY]]),
    ("lui", &[&[R, UNSIGNED]]),
    ("li.s li.d", &[&[F, Real]]),
    ("sync .data .kdata .rdata .sdata .text .ktext", &[&[], &[Number]]),
    ("break .bgnb .endb", &[&[Number]]),
    ("abs neg negu not move clo clz mult multu madd maddu msub msubu", &[&[R, R]]),
    ("teq tge tgeu tlt tltu tne .alias .noalias", &[&[R, R]]),
    ("teqi tgei tgeiu tlti tltiu tnei", &[&[R, SIGNED]]),
    ("add addu sub subu and or xor nor slt sltu", &[&[R, R, R], &[R, R, ANY], &[R, ANY]]),
    ("addi addiu slti sltiu", &[&[R, R, SIGNED], &[R, SIGNED]]),
    ("andi ori xori", &[&[R, R, UNSIGNED], &[R, UNSIGNED]]),
    ("sllv srlv srav", &[&[R, R, R], &[R, R, SHIFT], &[R, SHIFT]]),
    ("sll srl sra rol ror", &[&[R, R, R], &[R, R, SHIFT]]),
    ("div divu", &[&[R, R], &[R, R, R], &[R, R, ANY]]),
    ("rem remu mul mulo mulou seq sne sle sleu sgt sgtu sge sgeu", &[&[R, R, R], &[R, R, ANY]]),
    ("movn movz", &[&[R, R, R]]),
    ("movf movt", &[&[R, R, Number]]),
    ("mfhi mflo mthi mtlo", &[&[R]]),
    ("b bal .globl .lab .set .option", &[&[Label]]),
    ("j jr jal jalr", &[&[Label], &[R], &[R, R]]),
    ("beqz bnez bgez bgezl bgezal bgezall bgtz bgtzl", &[&[R, Label]]),
    ("blez blezl bltz bltzl bltzal bltzall", &[&[R, Label]]),
    ("beq beql bne bnel bgt bgtu bge bgeu blt bltu ble bleu", &[&[R, R, Label], &[R, ANY, Label]]),
    ("bc1f bc1fl bc1t bc1tl", &[&[Label], &[Number, Label]]),
    ("mfc0 mtc0 mfc1 mtc1 mfc1.d mtc1.d cfc1 ctc1", &[&[R, Either]]),
    ("mov.s mov.d abs.s abs.d neg.s neg.d sqrt.s sqrt.d", &[&[F, F]]),
    ("cvt.d.s cvt.d.w cvt.s.d cvt.s.w cvt.w.d cvt.w.s ceil.w.d ceil.w.s", &[&[F, F]]),
    ("floor.w.d floor.w.s round.w.d round.w.s trunc.w.d trunc.w.s", &[&[F, F]]),
    ("add.s add.d sub.s sub.d mul.s mul.d div.s div.d", &[&[F, F, F]]),
    ("movn.s movn.d movz.s movz.d", &[&[F, F, R]]),
    ("movf.s movf.d movt.s movt.d", &[&[F, F, Number]]),
    (".word .half .byte", &[&[Many(&Value)]]),
    (".float .double", &[&[Many(&Real)]]),
    (".ascii .asciiz", &[&[Many(&Text)]]),
    (".space .align", &[&[Value]]),
    (".extern .comm .lcomm", &[&[Label, Value]]),
    (".ent", &[&[Label], &[Label, Number]]),
    (".end", &[&[], &[Label]]),
    (".file", &[&[Number, Text]]),
    (".frame", &[&[R, Number, R]]),
    (".vreg", &[&[R, Number, Number]]),
    (".mask .fmask .livereg .loc .verstamp", &[&[Number, Number]]),
];
const COMPARISON: Forms = &[&[F, F], &[Number, F, F]];

/// SPIM knows these words, and so no label can have them, but it does not run them.
const UNSUPPORTED: &str = "cop2 deret di ehb ei ext ins prefx rdhwr rdpgpr rotr rotrv sdbbp seb seh \
    synci tlbp tlbr tlbwi tlbwr wrpgpr wsbh";

static FORMS: LazyLock<FxHashMap<&str, Forms>> = LazyLock::new(|| {
    TABLE
        .iter()
        .flat_map(|&(names, forms)| names.split(' ').map(move |name| (name, forms)))
        .collect()
});

pub fn forms(word: &str) -> Option<Forms> {
    let condition = word
        .strip_prefix("c.")
        .and_then(|rest| rest.strip_suffix(".s").or(rest.strip_suffix(".d")));
    let compares = condition.is_some_and(|condition| CONDITIONS.contains(&condition));
    FORMS.get(word).copied().or(compares.then_some(COMPARISON))
}

pub fn keywords() -> impl Iterator<Item = &'static str> {
    FORMS.keys().copied()
}

pub fn is_keyword(word: &str) -> bool {
    forms(word).is_some() || UNSUPPORTED.split(' ').any(|known| known == word)
}

/// Fails unless `operands` fit one of the `forms` of `word`.
pub fn check(word: &str, forms: Forms, operands: &[Token], span: Span) -> Parsed<()> {
    let kinds: Vec<_> =
        operands.iter().map(|token| token.kind).filter(|&kind| kind != Kind::Escape).collect();
    let fits = |form: &&[Slot]| {
        form.iter().try_fold(&kinds[..], |rest, slot| slot.take(rest)) == Some(&[])
    };
    let problem = |message: &str, help: &str| Err(Problem::new(span, message).help(help));
    match (word, &kinds[..]) {
        ("break", [Kind::Integer(1)]) => {
            problem("`break 1` is kept for its debugger", "use another code")
        }
        ("div" | "divu" | "rem" | "remu", [_, _, Kind::Integer(0)]) => {
            problem("it divides by zero", "divide by another number")
        }
        _ if forms.iter().any(fits) => Ok(()),
        _ if kinds.len() < operands.len() => problem(
            "it has no escapes between single quotes",
            "write the number, such as 10 for `'\\n'`",
        ),
        _ if kinds.contains(&Kind::Keyword) => {
            problem("a label cannot have the name of an instruction", "give it another name")
        }
        (
            _,
            [.., Kind::Name, Kind::Integer(..0)]
            | [.., Kind::Name, Kind::Integer(..0), Kind::Mark(b'('), _, _],
        ) => problem("it reads `label-4` as a label and a number", "put spaces around the `-`"),
        _ => {
            let example = |form: &&[Slot]| {
                let operands: Vec<_> = form.iter().map(Slot::example).collect();
                format!("`{}`", format!("{word} {}", operands.join(", ")).trim_end())
            };
            let examples: Vec<_> = forms.iter().map(example).collect();
            problem(
                &format!("these operands do not fit `{word}`"),
                &format!("SPIM takes only {}", examples.join(" or ")),
            )
        }
    }
}

/// A number, or a sum of two, and what follows it. `5-3` is read as `5` and `-3`.
fn sum(kinds: &[Kind]) -> Option<(i32, &[Kind])> {
    match kinds {
        [Kind::Integer(left), Kind::Mark(b'+'), Kind::Integer(right), rest @ ..]
        | [Kind::Integer(left), Kind::Integer(right @ ..0), rest @ ..] => {
            Some((left.wrapping_add(*right), rest))
        }
        [Kind::Integer(value), rest @ ..] => Some((*value, rest)),
        _ => None,
    }
}

/// What follows `(register)`, if `kinds` starts with that.
fn after_base(kinds: &[Kind]) -> Option<&[Kind]> {
    match kinds {
        [Kind::Mark(b'('), Kind::Register(_), Kind::Mark(b')'), rest @ ..] => Some(rest),
        _ => None,
    }
}

impl Slot {
    /// What is left of `kinds` after this part, if they start with it.
    fn take<'k>(&self, kinds: &'k [Kind]) -> Option<&'k [Kind]> {
        let (first, rest) = kinds.split_first()?;
        match (*self, first) {
            (R | Either, Kind::Register(_))
            | (F | Either, Kind::Float)
            | (Number | Value, Kind::Integer(_))
            | (Label | Value, Kind::Name)
            | (Real, Kind::Real)
            | (Text, Kind::String) => Some(rest),
            (Constant(least, most), _) => {
                sum(kinds).filter(|(value, _)| (least..=most).contains(value)).map(|(_, rest)| rest)
            }
            (Address, Kind::Mark(b'(')) => after_base(kinds),
            (Address, _) => {
                let rest = match kinds {
                    [Kind::Name, Kind::Mark(b'+' | b'-'), offset @ ..] => sum(offset)?.1,
                    [Kind::Name, ..] => rest,
                    _ => sum(kinds)?.1,
                };
                Some(after_base(rest).unwrap_or(rest))
            }
            (Many(item), _) => {
                let mut rest = item.take(kinds)?;
                if let [Kind::Mark(b':'), Kind::Integer(_), after @ ..] = rest
                    && !matches!(item, Real)
                {
                    rest = after;
                }
                while let Some(after) = item.take(rest) {
                    rest = after;
                }
                Some(rest)
            }
            _ => None,
        }
    }

    fn example(&self) -> String {
        match self {
            R => "$t0".into(),
            F | Either => "$f0".into(),
            Number | Value | Constant(i32::MIN, _) => "4".into(),
            Constant(least, most) => format!("{least}..{most}"),
            Label => "label".into(),
            Address => "label+4($t1)".into(),
            Real => "1.0".into(),
            Text => "\"text\"".into(),
            Many(item) => format!("{}, ...", item.example()),
        }
    }
}
