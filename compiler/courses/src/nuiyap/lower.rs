//! Lowers an assembled program to HIR, by static binary translation.
//!
//! `asm` may touch any word of a frame, so the machine's memory stays one block, with the stack in
//! it. A table beside it tells for each word of the program whether it is data, code, or a place
//! where a jump can land. Computed jumps look there, and then share one jump table.

use std::collections::BTreeMap;

use hirc_hir::{BinOp, Cond, Data, DataItem, InstKind, Label, Operand, Program, Symbol, UnOp, Var};

use super::code::{Decoded, Image, NEGATIVE_COUNT, ORIGIN, Op, UNKNOWN_INSTRUCTION, decode};
use super::reach::{Reach, goes_on, reach};
use crate::shared::builder::{Builder, constant};
use crate::shared::fault;
use crate::shared::stack::{Memory, Stack};

// The machine can do these two things, and translated code cannot.
const STORE_INTO_CODE: &str = "store into code";
const UNMARKED_TARGET: &str = "computed jump to data or to an unlabelled instruction";

// What the table says of a word. Each entry has its own number, from `FIRST_ENTRY` on.
const DATA: i32 = 0;
const CODE: i32 = 1;
const FIRST_ENTRY: i32 = 2;

pub fn lower(image: &Image) -> Program {
    let Reach { code, entries } = reach(image);
    let mut kinds = vec![DATA; image.words.len()];
    code.iter().for_each(|address| kinds[(address - ORIGIN) as usize] = CODE);
    for (kind, address) in (FIRST_ENTRY..).zip(&entries) {
        kinds[(address - ORIGIN) as usize] = kind;
    }

    let mut b = Builder::default();
    b.start_function("main", image.words[0].loc);
    let values: Vec<_> = image.words.iter().map(|word| word.value).collect();
    let memory = filled(&mut b, "program", image.memory - ORIGIN, &values);
    let table = filled(&mut b, "kinds", kinds.len() as i32, &kinds);
    let [sp, fp, rv, entry] = ["SP", "FP", "RV", "entry"].map(|name| b.local(name));
    let [full, empty] = [image.end(), image.memory]
        .map(|address| b.binary(BinOp::Add, memory, (address - ORIGIN) * 4));
    b.assign(sp, empty);
    let stack = Memory::new(sp, empty, full);
    let labels = entries.iter().map(|&address| (address, b.label())).collect();
    let dispatch = b.label();
    let mut lowering =
        Lowering { image, b, stack, memory, table, kinds, fp, rv, entry, labels, dispatch };
    code.iter().for_each(|&address| lowering.word(address));

    let Lowering { mut b, labels, .. } = lowering;
    b.place(dispatch);
    let index = b.binary(BinOp::Sub, entry, FIRST_ENTRY);
    let default = b.failure(UNMARKED_TARGET);
    b.emit(InstKind::JumpTable { index, default, targets: labels.into_values().collect() });
    b.end_main()
}

/// Allocates words that start with some values. Long runs of zeros take no static data.
fn filled(b: &mut Builder, name: &str, words: i32, values: &[i32]) -> Operand {
    const PIECE: usize = 1024;
    let block = b.allocate(words as u32);
    for (index, piece) in values.chunks(PIECE).enumerate() {
        let Some(last) = piece.iter().rposition(|&value| value != 0) else { continue };
        let size = 4 * (last as u32 + 1);
        let data = b.program.data.push(Data {
            name: format!("{name}.{index}"),
            loc: b.loc,
            size,
            align: 4,
            items: piece[..=last].iter().copied().map(DataItem::Word).collect(),
            constant: true,
            private: true,
            ..Data::default()
        });
        let to = b.binary(BinOp::Add, block, (index * PIECE * 4) as i32);
        b.emit(InstKind::Copy { to, from: Operand::Symbol(Symbol::Data(data)), size, align: 4 });
    }
    block
}

struct Lowering<'a> {
    image: &'a Image,
    b: Builder,
    stack: Memory,
    /// The word at [`ORIGIN`]. An *index* counts words from there.
    memory: Operand,
    /// The table at run time, and now.
    table: Operand,
    kinds: Vec<i32>,
    fp: Var,
    rv: Var,
    /// The entry that a computed jump goes to.
    entry: Var,
    labels: BTreeMap<i32, Label>,
    dispatch: Label,
}

impl Lowering<'_> {
    fn word(&mut self, address: i32) {
        if let Some(&label) = self.labels.get(&address) {
            self.stack.settle(&mut self.b);
            self.b.place(label);
        }
        let word = self.image.word(address);
        let (decoded, next) = (decode(word.value), address + 1);
        self.b.loc = word.loc;
        match decoded {
            Decoded::Push(value) => self.push(value),
            Decoded::Op(_, op) => self.instruction(op, next),
            Decoded::Unknown => self.stop(UNKNOWN_INSTRUCTION),
        }
        if next == self.image.end() && goes_on(decoded) {
            self.stop(fault::PAST_THE_END);
        }
    }

    fn stop(&mut self, message: &str) {
        self.stack.settle(&mut self.b);
        self.b.fail(message);
    }

    fn push(&mut self, value: impl Into<Operand>) {
        self.stack.push(&mut self.b, value.into());
    }

    fn pop(&mut self) -> Operand {
        self.stack.pop(&mut self.b)
    }

    fn instruction(&mut self, op: Op, next: i32) {
        let (b, stack) = (&mut self.b, &mut self.stack);
        match op {
            Op::Binary(operator) => stack.binary(b, operator),
            Op::Neg => stack.unary(b, UnOp::Neg),
            Op::BitNot => stack.unary(b, UnOp::BitNot),
            Op::Dup => stack.shuffle(b, 1, &[0, 0]),
            Op::Drop => stack.move_top(b, 1),
            Op::Swap => stack.shuffle(b, 2, &[1, 0]),
            Op::Rot => stack.shuffle(b, 3, &[1, 2, 0]),
            Op::Over => stack.shuffle(b, 2, &[0, 1, 0]),
            Op::DropN | Op::PushN => {
                let count = self.pop();
                self.move_sp(count, op == Op::DropN);
            }
            Op::Load => self.load(),
            Op::Save => self.save(),
            Op::GetIp => self.push(next),
            Op::GetFp => self.push(self.fp),
            Op::GetRv => self.push(self.rv),
            Op::GetSp => {
                let sp = self.sp();
                self.push(sp);
            }
            Op::SetSp => self.set_sp(),
            Op::SetFp | Op::SetRv => {
                let value = stack.pop(b);
                b.assign(if op == Op::SetFp { self.fp } else { self.rv }, value);
            }
            Op::Cmp => {
                let (y, x) = (stack.pop(b), stack.pop(b));
                let (greater, less) = (b.compare(Cond::Gt, x, y), b.compare(Cond::Lt, x, y));
                let sign = b.binary(BinOp::Sub, greater, less);
                self.push(sign);
            }
            Op::JumpIf(cond) => self.branch(cond),
            Op::Jmp | Op::Call => {
                let target = self.pop();
                if op == Op::Call {
                    self.push(next);
                }
                self.jump(target);
            }
            Op::RetN => {
                let (count, target) = (self.pop(), self.pop());
                self.move_sp(count, true);
                self.jump(target);
            }
            Op::In => {
                let byte = b.read_byte();
                self.push(byte);
            }
            Op::Out => {
                let code = stack.pop(b);
                b.write_byte(code);
            }
            Op::Halt => {
                let status = stack.pop(b);
                stack.settle(b);
                b.ret(status);
            }
        }
    }

    /// The machine's SP. The stack's own pointer is an address of HIR.
    fn sp(&mut self) -> Operand {
        let top = self.stack.top_address(&mut self.b);
        let bytes = self.b.binary(BinOp::Sub, top, self.memory);
        let index = self.b.binary(BinOp::ShrU, bytes, 2);
        self.b.binary(BinOp::Add, index, ORIGIN)
    }

    fn set_sp(&mut self) {
        let (sp, b) = (self.pop(), &mut self.b);
        b.fail_if(sp, Cond::Gt, self.image.memory, fault::STACK_UNDERFLOW);
        b.fail_if(sp, Cond::Lt, self.image.end(), fault::STACK_OVERFLOW);
        self.stack.settle(b);
        let index = b.binary(BinOp::Sub, sp, ORIGIN);
        let pointer = b.element(self.memory, index);
        b.assign(self.stack.pointer, pointer);
    }

    /// Drops or reserves words.
    fn move_sp(&mut self, count: Operand, drop: bool) {
        const MAX_UNSETTLED: i32 = 64;
        let direction = if drop { 1 } else { -1 };
        if let Some(count @ 0..=MAX_UNSETTLED) = constant(count) {
            return self.stack.move_top(&mut self.b, direction * count);
        }
        self.stack.settle(&mut self.b);
        let (sp, b) = (self.sp(), &mut self.b);
        b.fail_if(count, Cond::Lt, 0, NEGATIVE_COUNT);
        let (room, message) = match drop {
            true => (b.binary(BinOp::Sub, self.image.memory, sp), fault::STACK_UNDERFLOW),
            false => (b.binary(BinOp::Sub, sp, self.image.end()), fault::STACK_OVERFLOW),
        };
        b.fail_if(count, Cond::Gt, room, message);
        let bytes = b.binary(BinOp::Mul, count, direction * 4);
        b.increase(self.stack.pointer, bytes);
    }

    /// The index of an address, which must be less than `end`.
    fn index(&mut self, address: Operand, end: i32, message: &str) -> Operand {
        let index = self.b.binary(BinOp::Sub, address, ORIGIN);
        self.b.fail_if(index, Cond::GeU, end - ORIGIN, message);
        index
    }

    /// The index of an address that is known to lie in the program, away from the stack.
    fn fixed_index(&self, address: Operand) -> Option<i32> {
        constant(address).filter(|&address| self.image.contains(address)).map(|a| a - ORIGIN)
    }

    fn kind(&mut self, index: Operand) -> Operand {
        let element = self.b.element(self.table, index);
        self.b.load(element, 0)
    }

    fn load(&mut self) {
        let address = self.pop();
        let value = if let Some(index) = self.fixed_index(address) {
            self.b.load(self.memory, index)
        } else {
            let index = self.index(address, self.image.memory, fault::BAD_ADDRESS);
            self.stack.write_back(&mut self.b);
            let element = self.b.element(self.memory, index);
            self.b.load(element, 0)
        };
        self.push(value);
    }

    fn save(&mut self) {
        let (value, address) = (self.pop(), self.pop());
        if let Some(index) = self.fixed_index(address)
            && self.kinds[index as usize] == DATA
        {
            return self.b.store(self.memory, index, value);
        }
        let index = self.index(address, self.image.memory, fault::BAD_ADDRESS);
        let not_code = self.b.label();
        self.b.jump_if(index, Cond::GeU, self.kinds.len() as i32, not_code);
        let kind = self.kind(index);
        self.b.fail_if(kind, Cond::Ne, DATA, STORE_INTO_CODE);
        self.b.place(not_code);
        self.stack.forget(&mut self.b);
        let element = self.b.element(self.memory, index);
        self.b.store(element, 0, value);
    }

    fn direct(&self, target: Operand) -> Option<Label> {
        self.labels.get(&constant(target)?).copied()
    }

    fn jump(&mut self, target: Operand) {
        self.stack.settle(&mut self.b);
        if let Some(label) = self.direct(target) {
            return self.b.jump(label);
        }
        let index = self.index(target, self.image.end(), fault::JUMP_OUTSIDE);
        let kind = self.kind(index);
        self.b.fail_if(kind, Cond::Lt, FIRST_ENTRY, UNMARKED_TARGET);
        self.b.assign(self.entry, kind);
        self.b.jump(self.dispatch);
    }

    fn branch(&mut self, cond: Cond) {
        let (target, value) = (self.pop(), self.pop());
        self.stack.settle(&mut self.b);
        if let Some(label) = self.direct(target) {
            return self.b.jump_if(value, cond, 0, label);
        }
        let not_taken = self.b.label();
        self.b.jump_if(value, cond.negated(), 0, not_taken);
        self.jump(target);
        self.b.place(not_taken);
    }
}
