//! The operands that MARS takes for each instruction, as examples.
//!
//! In an example, `1` and `10` stand for 0 to 31, `-100` for a signed half, `100` for an unsigned half
//! and `100000` for any word. MARS shows a name's first example when none fits.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::token::{Kind, Token};

const THREE: &str = "$t1,$t2,$t3";
const PAIR: &str = "$t1,$t2";
const SIGNED: &str = "$t1,$t2,-100";
const WIDE: &str = "$t1,$t2,100000";
const ANY_CONSTANT: &str = "$t1,$t2,-100 $t1,$t2,100000";
const COMPARED: &str = "$t1,-100,label $t1,100000,label";
const ADDRESSES: &str = "$t1,($t2) $t1,100000 $t1,100000($t2) $t1,label $t1,label($t2) \
    $t1,label+100000 $t1,label+100000($t2)";
const FLOAT_ADDRESSES: &str = "$f2,($t2) $f2,100000 $f2,100000($t2) $f2,label $f2,label($t2) \
    $f2,label+100000 $f2,label+100000($t2)";

/// Names, the forms of their real instructions, and those of their pseudo-instructions.
const TABLE: &[(&str, Option<&str>, &[&str])] = &[
    ("nop syscall eret", Some(""), &[]),
    ("break", Some("100 "), &[]),
    ("add sub addu subu mul", Some(THREE), &[WIDE]),
    ("and or xor", Some(THREE), &["$t1,$t2,100 $t1,100"]),
    ("nor slt sltu sllv srlv srav movn movz", Some(THREE), &[]),
    ("addi addiu", Some(SIGNED), &[WIDE]),
    ("slti sltiu", Some(SIGNED), &[]),
    ("andi ori xori", Some("$t1,$t2,100"), &[WIDE, "$t1,100000"]),
    ("sll srl sra", Some("$t1,$t2,10"), &[]),
    ("lui", Some("$t1,100"), &[]),
    ("mult multu madd maddu msub msubu clo clz teq tne tge tgeu tlt tltu", Some(PAIR), &[]),
    ("teqi tnei tgei tgeiu tlti tltiu", Some("$t1,-100"), &[]),
    ("div divu", Some(PAIR), &[THREE, WIDE]),
    ("mfhi mflo mthi mtlo jr", Some("$t1"), &[]),
    ("movf movt", Some("$t1,$t2 $t1,$t2,1"), &[]),
    ("lw ll lwl lwr sw sc swl swr lb lh lhu lbu sb sh", Some("$t1,-100($t2)"), &[ADDRESSES]),
    ("beq bne", Some("$t1,$t2,label"), &[COMPARED]),
    ("bgez bgezal bgtz blez bltz bltzal", Some("$t1,label"), &[]),
    ("j jal", Some("target"), &[]),
    ("jalr", Some("$t1,$t2 $t1"), &[]),
    ("mfc0 mtc0", Some("$t1,$8"), &[]),
    ("mfc1 mtc1", Some("$t1,$f1"), &[]),
    ("add.s sub.s mul.s div.s", Some("$f0,$f1,$f3"), &[]),
    ("add.d sub.d mul.d div.d", Some("$f2,$f4,$f6"), &[]),
    ("sqrt.s abs.s neg.s mov.s cvt.s.w cvt.w.s", Some("$f0,$f1"), &[]),
    ("floor.w.s ceil.w.s round.w.s trunc.w.s", Some("$f0,$f1"), &[]),
    ("sqrt.d abs.d neg.d mov.d", Some("$f2,$f4"), &[]),
    ("floor.w.d ceil.w.d round.w.d trunc.w.d cvt.s.d cvt.w.d", Some("$f1,$f2"), &[]),
    ("cvt.d.s cvt.d.w", Some("$f2,$f1"), &[]),
    ("bc1t bc1f", Some("label 1,label"), &[]),
    ("c.eq.s c.le.s c.lt.s", Some("$f0,$f1 1,$f0,$f1"), &[]),
    ("c.eq.d c.le.d c.lt.d", Some("$f2,$f4 1,$f2,$f4"), &[]),
    ("movf.s movt.s", Some("$f0,$f1 $f0,$f1,1"), &[]),
    ("movf.d movt.d", Some("$f2,$f4 $f2,$f4,1"), &[]),
    ("movn.s movz.s", Some("$f0,$f1,$t3"), &[]),
    ("movn.d movz.d", Some("$f2,$f4,$t3"), &[]),
    ("lwc1 swc1", Some("$f1,-100($t2)"), &[FLOAT_ADDRESSES]),
    ("ldc1 sdc1", Some("$f2,-100($t2)"), &[FLOAT_ADDRESSES]),
    ("not move abs neg negu", None, &[PAIR]),
    ("subi", None, &[ANY_CONSTANT]),
    ("subiu", None, &[WIDE]),
    ("seq sne sge sgeu sgt sgtu sle sleu mulu mulo mulou rem remu", None, &[THREE, WIDE]),
    ("rol ror", None, &[THREE, "$t1,$t2,10"]),
    ("b", None, &["label"]),
    ("beqz bnez", None, &["$t1,label"]),
    ("bge bgeu bgt bgtu ble bleu blt bltu", None, &["$t1,$t2,label", COMPARED]),
    ("mfc1.d mtc1.d", None, &["$t1,$f2"]),
    ("li", None, &["$t1,-100 $t1,100000"]),
    ("la", None, &[ADDRESSES]),
    ("ulw ulh ulhu ld usw ush sd", None, &["$t1,-100($t2)", ADDRESSES]),
    ("l.s s.s", None, &["$f1,($t2)", FLOAT_ADDRESSES]),
    ("l.d s.d", None, &[FLOAT_ADDRESSES]),
];

/// What one token of an example stands for.
#[derive(Clone, Copy)]
enum Slot {
    Register,
    Float,
    Label,
    Integer { least: i32, most: i32 },
    Mark(u8),
}

pub struct Form {
    pub example: &'static str,
    pub is_basic: bool,
    slots: Vec<Slot>,
}

static FORMS: LazyLock<FxHashMap<&str, Vec<Form>>> = LazyLock::new(|| {
    let forms = |basic: Option<&'static str>, pseudo: &'static [&'static str]| {
        let lists = basic.map(|list| (list, true)).into_iter();
        let lists = lists.chain(pseudo.iter().map(|&list| (list, false)));
        lists
            .flat_map(|(list, is_basic)| {
                list.split(' ').map(move |example| Form::new(example, is_basic))
            })
            .collect()
    };
    let rows = TABLE.iter();
    rows.flat_map(|&(names, basic, pseudo)| {
        names.split(' ').map(move |name| (name, forms(basic, pseudo)))
    })
    .collect()
});

/// The forms of the instruction `name`, in the order in which MARS tries them.
pub fn of(name: &str) -> Option<&'static [Form]> {
    FORMS.get(name).map(Vec::as_slice)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    FORMS.keys().copied()
}

/// Why operands do not fit a form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Misfit {
    TooFew,
    TooMany,
    /// The operand at this index is a number, but not one that the form holds.
    Range(usize),
    Type(usize),
}

impl Form {
    fn new(example: &'static str, is_basic: bool) -> Form {
        let integer = |least, most| Slot::Integer { least, most };
        let spaced = example.replace('(', ",(,").replace(')', ",)").replace('+', ",+,");
        let slots = spaced.split(',').filter(|word| !word.is_empty()).map(|word| match word {
            "(" | ")" | "+" => Slot::Mark(word.as_bytes()[0]),
            "label" | "target" => Slot::Label,
            "1" | "10" => integer(0, 31),
            "-100" => integer(i16::MIN.into(), i16::MAX.into()),
            "100" => integer(0, u16::MAX.into()),
            "100000" => integer(i32::MIN, i32::MAX),
            _ if word.starts_with("$f") => Slot::Float,
            _ => Slot::Register,
        });
        Form { example, is_basic, slots: slots.collect() }
    }

    pub fn misfit(&self, operands: &[Token]) -> Option<Misfit> {
        if operands.len() != self.slots.len() {
            let is_short = operands.len() < self.slots.len();
            return Some(if is_short { Misfit::TooFew } else { Misfit::TooMany });
        }
        let mut pairs = self.slots.iter().zip(operands).enumerate();
        pairs.find_map(|(index, (&slot, token))| match (slot, token.kind) {
            (Slot::Register, Kind::Register(_)) | (Slot::Float, Kind::Float(_)) => None,
            (Slot::Label, _) if token.is_name() => None,
            (Slot::Mark(wanted), Kind::Mark(given)) if wanted == given => None,
            (Slot::Integer { least, most }, Kind::Integer(value)) => {
                (!(least..=most).contains(&value)).then_some(Misfit::Range(index))
            }
            _ => Some(Misfit::Type(index)),
        })
    }
}
