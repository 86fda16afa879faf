//! Every form of every instruction must assemble to the words that MARS, or the GNU assembler, makes of it.

use std::fmt::Write;
use std::fs;

use hirc_sim::{Options, Program, Segment};

use crate::support::{build, build_with, data_file, mars, output_of, tool};

const CONSTANTS: &[&str] = &["0", "-100", "32767", "40000", "-40000", "0x12348765", "0xffffffff"];
const ADDRESSES: &[&str] = &[
    "($t2)",
    "-100",
    "100",
    "40000",
    "0x1000fffe",
    "0($t2)",
    "-100($t2)",
    "32766($t2)",
    "40000($t2)",
    "100000($t2)",
    "far",
    "far+32766",
    "far($t2)",
    "far+-4($t2)",
];

/// Mnemonics, their leading operands, and the choices for the last. In those, `@` is the label of the line.
type Forms = [(&'static str, &'static str, &'static [&'static str])];

const MARS_FORMS: &Forms = &[
    ("nop syscall eret break", "", &[""]),
    ("break", "", &["100"]),
    (
        "add addu sub subu and or xor nor slt sltu sllv srlv srav movn movz mul mulu mulo mulou",
        "$t0, $t1,",
        &["$t2"],
    ),
    ("seq sne sge sgeu sgt sgtu sle sleu div divu rem remu rol ror", "$t0, $t1,", &["$t2"]),
    (
        "add addu addi addiu sub subu subi subiu andi ori xori mul mulu mulo mulou",
        "$t0, $t1,",
        CONSTANTS,
    ),
    ("seq sne sge sgeu sgt sgtu sle sleu div divu rem remu", "$t0, $t1,", CONSTANTS),
    ("and or xor", "$t0,", &["40000", "$t1, 40000"]),
    ("andi ori xori li", "$t0,", CONSTANTS),
    ("slti sltiu", "$t0, $t1,", &["-100"]),
    ("sll srl sra rol ror", "$t0, $t1,", &["1", "31"]),
    ("lui teqi tnei tgei tgeiu tlti tltiu", "$t0,", &["100"]),
    (
        "mult multu madd maddu msub msubu div divu clo clz not move abs neg negu jalr",
        "$t0,",
        &["$t1"],
    ),
    ("teq tne tge tgeu tlt tltu mfc0 mtc0", "$t0,", &["$12"]),
    ("mfhi mflo mthi mtlo jr jalr", "", &["$t0"]),
    ("movf movt", "$t0,", &["$t1", "$t1, 5"]),
    ("j jal b bc1t bc1f", "", &["@"]),
    ("bc1t bc1f", "5,", &["@"]),
    ("bgez bgezal bgtz blez bltz bltzal beqz bnez", "$t0,", &["@"]),
    (
        "beq bne bge bgeu bgt bgtu ble bleu blt bltu",
        "$t0,",
        &["$t1, @", "0, @", "-100, @", "40000, @", "0x1234ffff, @"],
    ),
    (
        "la lw sw lh sh lb sb lhu lbu lwl lwr swl ll sc ulw ulh ulhu usw ush ld sd",
        "$t0,",
        ADDRESSES,
    ),
    ("swr", "$t0,", &["8($t2)", "far"]),
    ("lwc1 swc1 ldc1 sdc1 l.s s.s l.d s.d", "$f2,", ADDRESSES),
    ("add.s sub.s mul.s div.s add.d sub.d mul.d div.d", "$f2, $f4,", &["$f6"]),
    (
        "sqrt.s abs.s neg.s mov.s sqrt.d abs.d neg.d mov.d cvt.d.s cvt.d.w cvt.s.d cvt.s.w cvt.w.d cvt.w.s",
        "$f2,",
        &["$f4"],
    ),
    (
        "floor.w.s ceil.w.s round.w.s trunc.w.s floor.w.d ceil.w.d round.w.d trunc.w.d",
        "$f1,",
        &["$f4"],
    ),
    ("c.eq.s c.le.s c.lt.s c.eq.d c.le.d c.lt.d", "", &["$f2, $f4", "5, $f2, $f4"]),
    ("movf.s movt.s movf.d movt.d", "$f2,", &["$f4", "$f4, 5"]),
    ("movn.s movz.s movn.d movz.d", "$f2, $f4,", &["$t1"]),
    ("mfc1 mtc1 mfc1.d mtc1.d", "$t0,", &["$f2"]),
];

const GNU_FORMS: &Forms = &[
    ("seb seh wsbh", "$8,", &["$9"]),
    ("rotr ror sll srl sra", "$8, $9,", &["7", "$10"]),
    ("ext ins", "$8, $9,", &["0, 32", "3, 7", "31, 1"]),
    ("slt sltu addu subu and or xor", "$8, $9,", &["5"]),
    ("li", "$8,", &["-5", "40000", "0x10000", "0x12345678"]),
    ("div divu", "$0, $9,", &["$10"]),
    ("teq tne", "$8, $0,", &["7"]),
    ("beql bnel", "$8, $9,", &["@"]),
    ("blezl bgtzl bltzl bgezl bltzall bgezall", "$8,", &["@"]),
    ("bc1tl bc1fl", "", &["@", "$fcc3, @"]),
    ("mfhc1 mthc1", "$8,", &["$f2"]),
    ("cfc1 ctc1", "$8,", &["$31"]),
    ("c.un.s c.ult.d c.ole.d c.ngt.s c.ueq.d", "", &["$f2, $f4", "$fcc7, $f2, $f4"]),
    ("madd.s msub.s nmadd.s nmsub.s madd.d msub.d nmadd.d nmsub.d", "$f2, $f4, $f6,", &["$f8"]),
    ("lwxc1 ldxc1 swxc1 sdxc1", "$f2,", &["$8($9)"]),
    ("lui", "$8,", &["%hi(0x12348765)"]),
    ("lw", "$8,", &["%lo(0x12348765)($9)"]),
];

const DATA: &str = r#".data
.byte 1, -2, 'a', '\n'
.byte 3
.half 4, -5
.byte 6
near: .word 0, near, far
    8, 9
.word 7:3
.asciiz "a\tb\0\\\"", "c"
.float 1.5, -0.1, 3
.double 1e-3, 2
.ascii "xyz"
.align 3
.space 5
.align 0
.word 0x11223344
.data 0x10018000
far: .word 1
"#;

fn listing(forms: &Forms) -> String {
    let mut text = ".text\n".to_owned();
    for (mnemonics, leading, choices) in forms {
        for (mnemonic, last) in mnemonics
            .split(' ')
            .flat_map(|mnemonic| choices.iter().map(move |last| (mnemonic, last)))
        {
            let label = format!("L{}", text.len());
            _ = writeln!(text, "{label}: {mnemonic} {leading} {}", last.replace('@', &label));
        }
    }
    text
}

/// Compares the text segment with a dump, and names the first line that differs.
#[track_caller]
fn assert_text_is(program: &Program, dump: &str) {
    let image = program.image(Segment::Text);
    for ((word, expected), (pc, place)) in
        image.hex().lines().zip(dump.lines()).zip(program.locations())
    {
        let line = String::from_utf8_lossy(
            program.sources()[0].lines().nth(place.line as usize - 1).unwrap(),
        );
        let real = program.disassemble(pc).unwrap();
        // MARS 4.6 spills ones over the code field of `syscall` and the traps, where 4.5 and the manual have zeros.
        let is_spilled = matches!(&expected[3..7], "fffc" | "ffff")
            && (real == "syscall" || real.starts_with('t'));
        assert!(word == expected || is_spilled, "{line} has {real}: {word}, not {expected}");
    }
    assert_eq!(image.words.len(), dump.lines().count());
}

fn mars_listing() -> String {
    format!("{DATA}{}", listing(MARS_FORMS))
}

/// `mars_text.bin` is what MARS 4.5's `dump .text Binary` writes for the listing.
#[test]
fn text_equals_a_stored_mars_dump() {
    assert_text_is(
        &build(&mars_listing()),
        &hex_of(&fs::read(data_file("mars_text.bin")).unwrap()),
    );
}

fn hex_of(bytes: &[u8]) -> String {
    bytes.as_chunks().0.iter().map(|&word| format!("{:08x}\n", u32::from_le_bytes(word))).collect()
}

#[test]
fn segments_equal_the_dumps_of_mars() {
    for delay_slots in [false, true] {
        let Some(mut mars) = mars() else { return };
        let folder = tempfile::tempdir().unwrap();
        let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
        fs::write(folder.path().join("forms.s"), mars_listing()).unwrap();
        mars.current_dir(&folder).args(delay_slots.then_some("db"));
        output_of(mars.args("a dump .text HexText text dump .data Binary data forms.s".split(' ')));
        let program = build_with(&mars_listing(), &Options { delay_slots, ..Options::default() });
        assert_text_is(&program, &String::from_utf8(read("text")).unwrap());
        // MARS stops at the first block of 4 KiB that is unused.
        assert_eq!(program.image(Segment::Data).bytes()[..4096], read("data"));
    }
}

#[test]
fn compiler_forms_equal_those_of_the_gnu_assembler() {
    let (Some(gas), Some(objcopy)) =
        (tool("mipsel-linux-gnu-as"), tool("mipsel-linux-gnu-objcopy"))
    else {
        return;
    };
    let text = format!(".section .text\n.set noreorder\n{}", listing(GNU_FORMS));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("forms.s"), &text).unwrap();
    output_of(gas().current_dir(&folder).args([
        "-mips32r2",
        "-no-pad-sections",
        "forms.s",
        "-o",
        "forms.o",
    ]));
    output_of(objcopy().current_dir(&folder).args(["-Obinary", "-j.text", "forms.o", "text"]));
    assert_text_is(&build(&text), &hex_of(&fs::read(folder.path().join("text")).unwrap()));
}

#[test]
fn words_in_the_text_segment_decode_to_the_same_instructions() {
    for text in [mars_listing(), format!(".section .text\n{}", listing(GNU_FORMS))] {
        let original = build(&text);
        let image = original.image(Segment::Text);
        let decoded =
            build(&image.words.iter().map(|word| format!(".word {word}\n")).collect::<String>());
        assert_eq!(decoded.image(Segment::Text), image);
        for (pc, _) in original.locations() {
            let mnemonic = |program: &Program| {
                program.disassemble(pc).unwrap().split(' ').next().map(String::from)
            };
            assert_eq!(mnemonic(&decoded), mnemonic(&original));
        }
    }
}
