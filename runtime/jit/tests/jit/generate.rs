//! Random machine code. Any instruction may come up, but most addresses and jumps are good ones, and
//! most programs have a handler that skips a fault, so that runs go on for long enough to be of interest.

use std::fmt::Write;

use hirc_sim::accelerate::register::{GP, RA, SP, ZERO};
use hirc_sim::accelerate::{Bank, Inst, Op, Role, TEXT};

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    pub fn word(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 32) as u32
    }

    pub fn below(&mut self, bound: u32) -> u32 {
        self.word() % bound
    }

    pub fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    /// Often the bits of a number at an edge, whether read as an integer, a float or half a double.
    pub fn value(&mut self) -> u32 {
        const EDGES: [u32; 16] = [
            0,
            1,
            !0,
            0x7fff_ffff,
            0x8000_0000,
            0x7f80_0000,
            0x7f80_0001,
            0xffc0_0123,
            0x7ff0_0000,
            0xfff8_0007,
            0x3fc0_0000,
            0x4004_0000,
            0x4f00_0000,
            0xcf00_0000,
            0x41e0_0000,
            0xc1e0_0000,
        ];
        match self.below(4) {
            0 => self.word(),
            1 => self.below(16).wrapping_sub(4),
            _ => self.pick(&EDGES),
        }
    }
}

/// The registers that hold addresses, with what they start as. Some are at the edge of a page, or of memory.
pub const POINTERS: [(u8, u32); 5] =
    [(16, 0x1001_0040), (17, 0x1001_fff0), (18, 0x103f_ffe0), (GP, 0x1000_8000), (SP, 0x7fff_0020)];
/// The register that computed jumps go through.
const THROUGH: u8 = 25;

const HANDLER: &str = ".ktext 0x80000180\nmfc0 $k0, $14\naddiu $k0, $k0, 4\nmtc0 $k0, $14\neret\n";

pub struct Generator<'a> {
    dice: &'a mut Dice,
    code: Vec<Inst>,
    length: u32,
    has_delay_slots: bool,
    /// How many integer and floating-point registers hold data. With few, results are used more often.
    registers: u32,
    floats_in_ten: u32,
}

impl Generator<'_> {
    /// The text of a program of about `length` words.
    pub fn program(dice: &mut Dice, length: u32, has_delay_slots: bool) -> String {
        let (registers, floats_in_ten) = (dice.pick(&[3, 6, 15]), dice.pick(&[0, 2, 7]));
        let mut it =
            Generator { dice, code: Vec::new(), length, has_delay_slots, registers, floats_in_ten };
        while (it.code.len() as u32) < length {
            it.piece();
        }
        if !it.dice.one_in(10) {
            it.transfer(Inst { imm: TEXT, ..Inst::new(Op::J) });
        }
        let mut text = String::from(".data\n");
        (0..48).for_each(|_| _ = writeln!(text, ".word {}", it.dice.value()));
        text += ".text\n";
        for (inst, address) in it.code.iter().zip((TEXT..).step_by(4)) {
            _ = writeln!(text, ".word {:#010x} # {address:x} {inst:x?}", inst.encode(address));
        }
        if it.dice.one_in(5) { text } else { text + HANDLER }
    }

    fn piece(&mut self) {
        use Op::*;
        match self.dice.below(40) {
            0..=4 => {
                let op = self.any(|op| op.transfers_control() && !matches!(op, Jr | Jalr));
                let op = if self.dice.one_in(2) { self.dice.pick(&[Beq, Bne]) } else { op };
                let inst = Inst { imm: self.target(), ..self.operands(op) };
                self.transfer(inst);
            }
            5 => {
                let (op, branch) =
                    (self.dice.pick(&[Slt, Sltu, Slti]), self.dice.pick(&[Beq, Bne]));
                let (test, imm) = (self.operands(op), self.target());
                self.code.push(test);
                self.transfer(Inst { s: test.d, imm, ..Inst::new(branch) });
            }
            6 => self.call(),
            7 => self.transfer(Inst { s: RA, ..Inst::new(Jr) }),
            8 => self.computed_jump(),
            9 if self.dice.one_in(2) => {
                let service = self.dice.pick(&[1, 1, 9, 36, 99]);
                self.code
                    .extend([Inst { d: 2, imm: service, ..Inst::new(Addiu) }, Inst::new(Syscall)]);
            }
            10 | 11 => {
                let pointer = self.dice.pick(&POINTERS).0;
                let step: i32 = self.dice.pick(&[8, 8, -8, -8, 4, -16, 1, 0x7ff8]);
                self.code.push(Inst {
                    d: pointer,
                    s: pointer,
                    imm: step as u32,
                    ..Inst::new(Addiu)
                });
            }
            12 => {
                let (register, value) = (self.register(), self.dice.value());
                self.load_constant(register, value);
            }
            13 if self.dice.one_in(4) => self.code.push(Inst::decode(self.dice.word(), TEXT)),
            14 => self.fork(),
            _ => self.ordinary(),
        }
    }

    fn ordinary(&mut self) {
        let is_float = self.dice.below(10) < self.floats_in_ten;
        let is_access = self.dice.one_in(3);
        let op = self.any(|op| {
            let is_fatal =
                matches!(op, Op::Eret | Op::Illegal | Op::Syscall) || op.transfers_control();
            let uses_floats =
                Inst::new(op).registers().any(|it| matches!(it.0, Bank::Single | Bank::Double));
            !is_fatal && uses_floats == is_float && op.access_size().is_some() == is_access
        });
        let inst = self.operands(op);
        self.code.push(inst);
    }

    fn any(&mut self, is_wanted: impl Fn(Op) -> bool) -> Op {
        std::iter::repeat_with(|| self.dice.pick(Op::ALL)).find(|&op| is_wanted(op)).unwrap()
    }

    fn register(&mut self) -> u8 {
        match self.dice.below(60) {
            0 => self.dice.below(32) as u8,
            1..=4 => ZERO,
            _ => 1 + self.dice.below(self.registers) as u8,
        }
    }

    fn operands(&mut self, op: Op) -> Inst {
        let mut inst = Inst { imm: self.dice.value(), ..Inst::new(op) };
        for (bank, role, _) in Inst::new(op).registers() {
            let number = match bank {
                Bank::Integer => self.register(),
                Bank::Single => self.dice.below(2 * self.registers) as u8,
                Bank::Double => 2 * self.dice.below(self.registers) as u8,
                Bank::Flag => self.dice.pick(&[0, 0, 1, 7]),
                Bank::Control => self.dice.pick(&[31, 31, 0]),
            };
            inst.set(role, number);
        }
        if let Some(size) = op.access_size() {
            inst.s = if self.dice.one_in(12) { inst.s } else { self.dice.pick(&POINTERS).0 };
            let size = if self.dice.one_in(16) { 1 } else { size };
            if inst.registers().all(|(_, role, _)| role != Role::Addend) {
                inst.imm = (self.dice.below(80).wrapping_sub(40)) & !(size - 1);
            }
        } else if matches!(op, Op::Ext | Op::Ins) {
            let position = self.dice.below(32);
            inst.imm = position | (1 + self.dice.below(32 - position)) << 8;
        } else if op.compares() {
            inst.imm = self.dice.below(16);
        } else if matches!(
            op,
            Op::Break | Op::Teq | Op::Tne | Op::Tge | Op::Tgeu | Op::Tlt | Op::Tltu
        ) {
            inst.imm = 0;
        }
        inst
    }

    /// Mostly a little way ahead, so that most of the program runs.
    fn target(&mut self) -> u32 {
        let ahead = self.code.len() as u32 + 2 + self.dice.below(6);
        TEXT + 4 * if self.dice.one_in(4) {
            self.dice.below(self.length + 2)
        } else {
            ahead.min(self.length)
        }
    }

    fn transfer(&mut self, inst: Inst) {
        self.code.push(inst);
        if self.has_delay_slots && !self.dice.one_in(50) {
            self.ordinary();
        }
    }

    fn load_constant(&mut self, d: u8, value: u32) {
        self.code.push(Inst { d, imm: value >> 16, ..Inst::new(Op::Lui) });
        self.code.push(Inst { d, s: d, imm: value & 0xffff, ..Inst::new(Op::Ori) });
    }

    /// A branch over a little arithmetic, or between two pieces of it.
    fn fork(&mut self) {
        use Op::*;
        let (op, has_else) = (self.dice.pick(&[Beq, Bne, Blez, Bgez, Bc1t]), self.dice.one_in(2));
        let (mut open, branch) = (self.code.len(), self.operands(op));
        self.transfer(branch);
        for is_last in [false, true].into_iter().skip(usize::from(!has_else)) {
            for _ in 0..=self.dice.below(2) {
                let op = self.dice.pick(&[Addiu, Subu, Xor, Sltu, Sra, Movn]);
                let inst = self.operands(op);
                self.code.push(inst);
            }
            let jump = self.code.len();
            if !is_last {
                self.transfer(Inst::new(J));
            }
            self.code[std::mem::replace(&mut open, jump)].imm = TEXT + 4 * self.code.len() as u32;
        }
    }

    /// Some calls of a little function, and a jump over it.
    fn call(&mut self) {
        let first = self.code.len();
        for _ in 0..self.dice.pick(&[1, 1, 2, 6]) {
            self.transfer(Inst::new(Op::Jal));
        }
        self.transfer(Inst::new(Op::J));
        let function = self.code.len();
        (0..self.dice.below(3)).for_each(|_| self.ordinary());
        let s = self.dice.pick(&[RA, RA, RA, THROUGH]);
        self.code.extend((s != RA).then_some(Inst { d: s, s: RA, ..Inst::new(Op::Addu) }));
        self.transfer(Inst { s, ..Inst::new(Op::Jr) });
        let after = self.code.len();
        for inst in self.code[first..function].iter_mut().filter(|it| it.op.transfers_control()) {
            inst.imm = TEXT + 4 * if inst.op == Op::Jal { function } else { after } as u32;
        }
    }

    /// A jump or call to one of up to eight places in a row, as a register chooses.
    fn computed_jump(&mut self) {
        let (s, imm) = (self.register(), self.dice.pick(&[4, 12, 28, 28, 6]));
        self.code.push(Inst { d: 24, s, imm, ..Inst::new(Op::Andi) });
        let first = if self.dice.one_in(30) { self.dice.value() } else { self.target() + 16 };
        self.load_constant(THROUGH, first);
        self.code.push(Inst { d: THROUGH, s: THROUGH, t: 24, ..Inst::new(Op::Addu) });
        let (op, d) =
            (self.dice.pick(&[Op::Jr, Op::Jalr]), self.dice.pick(&[RA, RA, THROUGH, ZERO]));
        self.transfer(Inst { s: THROUGH, d, ..Inst::new(op) });
    }
}
