//! Seeded random instruction sequences must end in the same state as on SPIM and on qemu-user.
//!
//! SPIM gets what it is known to get right. qemu-user also gets release 2, delay slots, the most negative
//! number divided by -1, and floating-point values that are out of range. `SIM_SEEDS` sets how many run.

use std::fmt::Write;

use hirc_sim::{Config, Machine, Options, Outcome, Program};

use crate::support::{SPIM, build_with, output_of, tool, with_machine};

const LENGTH: usize = 400;
/// `$2` to `$23` hold random values; `$24` is scratch and `$25` points at memory.
const REGISTERS: std::ops::Range<u32> = 2..24;
const MEMORY: u32 = 64;
const STATE: u32 = MEMORY + 4 * (22 + 2 + 32);

const EDGES: [u32; 10] = [0, 1, !0, 2, 31, 32, 0x7fff_ffff, 0x8000_0000, 0xffff, 0x8000];

/// In a template, `r` is a register, `f` a single, `F` a double, `i` and `u` signed and unsigned constants,
/// `s` a shift, `c` a flag, `b`, `h` and `w` addresses, and `L` the label after the template.
const COMMON: &[&str] = &[
    "{addu|subu|and|or|xor|nor|slt|sltu|sllv|srlv|srav|movn|movz|mul} %r, %r, %r",
    "{addu|subu|and|or|xor|slt} %r, %r, %r",
    "{addiu|slti|sltiu} %r, %r, %i",
    "{andi|ori|xori} %r, %r, %u",
    "{sll|srl|sra} %r, %r, %s",
    "lui %r, %u",
    "{clz|clo|negu|not|move} %r, %r",
    "sra $24, %r, 2; sra $23, %r, 2; {add|sub} %r, $24, $23; addi %r, $24, %i",
    "{seq|sne|sge|sgeu|sgt|sgtu|sle|sleu} %r, %r, %r",
    "{mult|multu|madd|maddu|msub|msubu} %r, %r; {mfhi|mflo} %r",
    "{mthi|mtlo} %r",
    "{lb|lbu|sb|lwl|lwr|swl|swr} %r, %b",
    "{lh|lhu|sh} %r, %h",
    "{lw|sw} %r, %w",
    "{lw|sw} %r, %w",
    "{beq|bne|blt|bge|bgtu|bleu} %r, %r, %L; addiu %r, %r, %i; xor %r, %r, %r",
    "{blez|bgtz|bltz|bgez|beqz|bnez} %r, %L; sw %r, %w",
    "jal %L; nop",
    "mtc1 %r, $f0; cvt.d.w %F, $f0",
    "mtc1 %r, $f0; cvt.s.w %f, $f0",
    "{add|sub|mul|div}.s %f, %f, %f",
    "{add|sub|mul|div}.d %F, %F, %F",
    "{abs|neg|mov}.s %f, %f",
    "{abs|neg|mov}.d %F, %F",
    "abs.d $f0, %F; sqrt.d %F, $f0; cvt.s.d %f, %F; cvt.d.s %F, %f",
    "{movn|movz}.d %F, %F, %r",
];

const ON_SPIM: &[&str] = &[
    "ori $24, %r, 1; andi $24, $24, %u; ori $24, $24, 1; {div|divu} %r, $24",
    "{rol|ror} %r, %r, %r",
    "mtc1 %r, $f0; cvt.d.w $f0, $f0; c.{eq|lt|le}.d $f0, $f0; bc1{t|f} %L; addiu %r, %r, 1",
];

const ON_QEMU: &[&str] = &[
    "ori $24, %r, 1; {div|divu} $0, %r, $24",
    "{seb|seh|wsbh} %r, %r",
    "rotr %r, %r, %s; rotrv %r, %r, %r",
    "{ext|ins} %r, %r, {0|3|16}, {1|7|16}",
    ".set noreorder; {beq|bne|beql|bnel} %r, %r, %L; {addu|subu} %r, %r, %r; nor %r, %r, %r; .set reorder",
    ".set noreorder; {bltz|bgez|blezl|bgtzl} %r, %L; {lw|sw} %r, %w; addiu %r, %r, 1; .set reorder",
    "c.{un|eq|ueq|olt|ult|ole|ule|lt|le}.d $fcc%c, %F, %F; mov{t|f} %r, %r, $fcc%c",
    "c.{eq|lt|ule}.s $fcc%c, %f, %f; bc1{t|f} $fcc%c, %L; mov{t|f}.s %f, %f, $fcc%c",
    "{trunc|round|ceil|floor}.w.d $f0, %F; mfc1 %r, $f0",
    "{trunc|round|ceil|floor}.w.s $f0, %f; mfc1 %r, $f0",
    "{madd|msub}.d %F, %F, %F, %F",
];

#[derive(Clone, Copy, PartialEq)]
enum Judge {
    Spim,
    Qemu,
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (((mixed >> 32) * u64::from(bound)) >> 32) as u32
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn word(&mut self) -> u32 {
        if self.below(3) == 0 { self.pick(&EDGES) } else { self.below(u32::MAX) }
    }

    fn operand(&mut self, kind: char, label: usize) -> String {
        let mut address = |size| format!("{}($25)", self.below(MEMORY / size) * size);
        match kind {
            'b' => address(1),
            'h' => address(2),
            'w' => address(4),
            'r' if self.below(20) == 0 => "$0".to_owned(),
            'r' => format!("${}", REGISTERS.start + self.below(REGISTERS.len() as u32)),
            // Singles are `$f2` to `$f14`, and doubles `$f16` to `$f30`.
            'f' => format!("$f{}", 2 + 2 * self.below(7)),
            'F' => format!("$f{}", 16 + 2 * self.below(8)),
            'i' => (self.word() as i16).to_string(),
            'u' => (self.word() as u16).to_string(),
            's' => self.below(32).to_string(),
            'c' => self.below(3).to_string(),
            _ => format!("L{label}"),
        }
    }

    fn fill(&mut self, template: &str, label: usize) -> String {
        let mut text = String::new();
        let mut characters = template.chars();
        while let Some(character) = characters.next() {
            match character {
                '%' => text += &self.operand(characters.next().unwrap(), label),
                '{' => {
                    let choices: String =
                        characters.by_ref().take_while(|&next| next != '}').collect();
                    text += self.pick(&choices.split('|').collect::<Vec<_>>());
                }
                ';' => text.push('\n'),
                _ => text.push(character),
            }
        }
        text
    }
}

/// A program that ends by writing its registers and memory to standard output. The system calls are left out.
fn sequence(seed: u64, judge: Judge) -> String {
    let mut random = Random(seed);
    let mut text = format!(
        ".data\n.align 3\nstate: .space {STATE}\n.text\n.globl main\nmain: la $25, state\nmthi $0\nmtlo $0\n"
    );
    for number in (2..32).step_by(2) {
        let format = if number < 16 { 's' } else { 'd' };
        _ = writeln!(
            text,
            "li $24, {}\nmtc1 $24, $f0\ncvt.{format}.w $f{number}, $f0",
            random.word() as i32
        );
    }
    REGISTERS.for_each(|number| _ = writeln!(text, "li ${number}, {}", random.word() as i32));
    let templates = [COMMON, if judge == Judge::Spim { ON_SPIM } else { ON_QEMU }].concat();
    for label in 0..LENGTH {
        let template = random.pick(&templates);
        _ = writeln!(text, "{}\nL{label}:", random.fill(template, label));
        // The manual leaves HI and LO undefined after `mul`, and qemu-user keeps them.
        if judge == Judge::Qemu && template.contains("|mul} ") {
            text += "mthi $2\nmtlo $3\n";
        }
    }
    REGISTERS
        .zip((MEMORY..).step_by(4))
        .for_each(|(number, offset)| _ = writeln!(text, "sw ${number}, {offset}($25)"));
    _ = writeln!(
        text,
        "mfhi $2\nsw $2, {}($25)\nmflo $2\nsw $2, {}($25)",
        MEMORY + 88,
        MEMORY + 92
    );
    for number in (2..32).step_by(2) {
        let source = if number < 16 {
            format!("cvt.d.s $f0, $f{number}")
        } else {
            format!("mov.d $f0, $f{number}")
        };
        _ = writeln!(text, "{source}\nsdc1 $f0, {}($25)", MEMORY + 96 + 4 * number);
    }
    text + &format!("li $4, 1\nmove $5, $25\nli $6, {STATE}\n")
}

const SIMULATOR_END: &str = "li $2, 15\nsyscall\nli $2, 10\nsyscall\n";
const LINUX_END: &str = "li $2, 4004\nsyscall\nli $4, 0\nli $2, 4001\nsyscall\n";

/// The words of a final state. Processors differ in which NaN they make, so all count as one.
fn words(state: &[u8]) -> Vec<u64> {
    assert_eq!(state.len(), STATE as usize);
    let word = |(index, bytes): (usize, &[u8; 8])| {
        let is_nan = index >= (MEMORY as usize + 96) / 8 && f64::from_le_bytes(*bytes).is_nan();
        if is_nan { u64::MAX } else { u64::from_le_bytes(*bytes) }
    };
    state.as_chunks().0.iter().enumerate().map(word).collect()
}

fn load(text: &str, judge: Judge) -> Program {
    match judge {
        Judge::Spim => build_with(&format!("{text}{SIMULATOR_END}"), &SPIM),
        Judge::Qemu => {
            build_with(&format!(".section .text\n{text}{SIMULATOR_END}"), &Options::default())
        }
    }
}

fn final_state(text: &str, judge: Judge) -> Vec<u64> {
    let (outcome, state, _) =
        with_machine(&load(text, judge), Config::default(), "", |machine| machine.run());
    assert_eq!(outcome, Outcome::Exit(0));
    words(&state)
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SIM_SEEDS").map_or(30, |count| count.parse().expect("SIM_SEEDS is a number"))
}

#[test]
fn sequences_end_as_on_spim() {
    let Some(spim) = tool("spim") else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("random.s");
    for seed in seeds() {
        let text = sequence(seed, Judge::Spim);
        std::fs::write(&path, format!("{text}{SIMULATOR_END}")).unwrap();
        let output = output_of(spim().arg("-file").arg(&path));
        let after_banner = output.splitn(6, |&byte| byte == b'\n').last().unwrap();
        assert_eq!(final_state(&text, Judge::Spim), words(after_banner), "seed {seed}");
    }
}

#[test]
fn sequences_end_as_on_qemu() {
    let (Some(gcc), Some(qemu)) = (tool("mipsel-linux-gnu-gcc"), tool("qemu-mipsel")) else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    let (source, binary) = (folder.path().join("random.s"), folder.path().join("random"));
    for seed in seeds() {
        let text = sequence(seed, Judge::Qemu);
        std::fs::write(&source, format!("{text}{LINUX_END}")).unwrap();
        let flags = [
            "-march=mips32r2",
            "-mfp32",
            "-mno-abicalls",
            "-fno-pic",
            "-nostdlib",
            "-static",
            "-Wl,-e,main",
        ];
        output_of(gcc().args(flags).arg(&source).arg("-o").arg(&binary));
        assert_eq!(
            final_state(&text, Judge::Qemu),
            words(&output_of(qemu().arg(&binary))),
            "seed {seed}"
        );
    }
}

#[test]
fn bursts_end_as_single_steps_do() {
    let counts =
        |machine: &Machine| machine.profile().map(|profile| profile.counts().collect::<Vec<_>>());
    for (seed, judge) in seeds().zip([Judge::Spim, Judge::Qemu].into_iter().cycle()) {
        let program = load(&sequence(seed, judge), judge);
        for profile in [false, true] {
            let config = || Config { profile, ..Config::default() };
            let whole = with_machine(&program, config(), "", |machine| {
                (machine.run(), machine.steps(), counts(machine))
            });
            for stride in [1, 2, 7] {
                let in_pieces = with_machine(&program, config(), "", |machine| {
                    let advance = |machine: &mut Machine| match stride {
                        1 => machine.step(),
                        _ => machine.run_to(machine.steps() + stride),
                    };
                    let outcome =
                        std::iter::repeat_with(|| advance(machine)).flatten().next().unwrap();
                    (outcome, machine.steps(), counts(machine))
                });
                assert_eq!(
                    (&whole.0, words(&whole.1)),
                    (&in_pieces.0, words(&in_pieces.1)),
                    "seed {seed}"
                );
            }
        }
    }
}
