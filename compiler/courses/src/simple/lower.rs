//! Lowers object code to HIR. Registers become variables, and the data memory a block of the heap.

use hirc_hir::{BinOp, Cond, InstKind, Label, Operand, Program, Var};

use super::code::{Format, Inst, Object, REGISTERS, Reg, When};
use crate::shared::builder::{Builder, constant};
use crate::shared::fault;
use crate::shared::operator::Operator;

pub fn lower(object: &Object, words: u32) -> Program {
    let mut b = Builder::default();
    b.start_function("main", object.insts[0].1);
    let mut lowering = Lowering {
        registers: REGISTERS.map(|(name, _)| b.local(name)),
        memory: b.allocate(words),
        words: words as i32,
        labels: object.insts.iter().map(|_| b.label()).collect(),
        dispatch: b.label(),
        pc: 0,
        b,
    };
    for (pc, &(inst, loc)) in object.insts.iter().enumerate() {
        (lowering.pc, lowering.b.loc) = (pc as i32, loc);
        lowering.b.place(lowering.labels[pc]);
        lowering.instruction(inst);
    }
    let Lowering { mut b, registers, labels, dispatch, .. } = lowering;
    b.fail(fault::PAST_THE_END);
    b.place(dispatch);
    let (index, default) = (registers[Reg::Pc as usize].into(), b.failure(fault::JUMP_OUTSIDE));
    b.emit(InstKind::JumpTable { index, default, targets: labels });
    b.end_main()
}

/// What `IN` reads.
pub fn read(b: &mut Builder, format: Format) -> Operand {
    if format == Format::Int {
        return b.read_int();
    }
    let again = b.label();
    b.place(again);
    let byte = b.read_byte();
    b.fail_if(byte, Cond::Lt, 0, fault::END_OF_INPUT);
    b.jump_if(byte, Cond::Eq, i32::from(b' '), again);
    let after_tab = b.binary(BinOp::Sub, byte, i32::from(b'\t'));
    b.jump_if(after_tab, Cond::LeU, i32::from(b'\r' - b'\t'), again);
    byte
}

/// What `OUT` writes.
pub fn write(b: &mut Builder, format: Format, value: Operand) {
    match format {
        Format::Int => b.write_int(value),
        Format::Char => b.write_byte(value),
    }
    b.write_text(b"\n");
}

struct Lowering {
    b: Builder,
    /// `pc` holds only the target of a computed jump.
    registers: [Var; REGISTERS.len()],
    memory: Operand,
    words: i32,
    /// Of each instruction.
    labels: Vec<Label>,
    /// The one jump table, which all computed jumps share.
    dispatch: Label,
    pc: i32,
}

impl Lowering {
    fn get(&self, reg: Reg) -> Operand {
        if reg == Reg::Pc { self.pc.into() } else { self.registers[reg as usize].into() }
    }

    fn target(&mut self, address: i32) -> Label {
        let label = self.labels.get(address as usize).copied();
        label.unwrap_or_else(|| self.b.failure(fault::JUMP_OUTSIDE))
    }

    fn set(&mut self, reg: Reg, value: Operand) {
        if let (Reg::Pc, Some(address)) = (reg, constant(value)) {
            let target = self.target(address);
            return self.b.jump(target);
        }
        self.b.assign(self.registers[reg as usize], value);
        if reg == Reg::Top {
            self.b.fail_if(value, Cond::Lt, 0, fault::STACK_UNDERFLOW);
            self.b.fail_if(value, Cond::Gt, self.words, fault::STACK_OVERFLOW);
        } else if reg == Reg::Pc {
            self.b.fail_if(value, Cond::GeU, self.labels.len() as i32, fault::JUMP_OUTSIDE);
            self.b.jump(self.dispatch);
        }
    }

    fn sum(&mut self, offset: i32, base: Reg) -> Operand {
        self.b.binary(BinOp::Add, self.get(base), offset)
    }

    /// The checked address of a cell.
    fn cell(&mut self, offset: i32, base: Reg) -> Operand {
        let index = self.sum(offset, base);
        if base.points_into_stack() {
            self.b.fail_if(index, Cond::Ge, self.words, fault::STACK_OVERFLOW);
        }
        self.b.fail_if(index, Cond::GeU, self.words, fault::BAD_ADDRESS);
        self.b.element(self.memory, index)
    }

    fn store(&mut self, reg: Reg, offset: i32, base: Reg) {
        let cell = self.cell(offset, base);
        self.b.store(cell, 0, self.get(reg));
    }

    fn move_top(&mut self, cells: i32) {
        let top = self.sum(cells, Reg::Top);
        self.set(Reg::Top, top);
    }

    fn saturating_sub(&mut self, left: Operand, right: Operand) -> Operand {
        let b = &mut self.b;
        let (result, done) = (b.temp(), b.label());
        let difference = b.binary(BinOp::Sub, left, right);
        b.assign(result, difference);
        let (less, negative) = (b.compare(Cond::Lt, left, right), b.compare(Cond::Lt, result, 0));
        b.jump_if(less, Cond::Eq, negative, done);
        // The greatest integer plus 1 is the least.
        b.emit(InstKind::Binary {
            op: BinOp::Add,
            dst: result,
            left: less,
            right: i32::MAX.into(),
        });
        b.place(done);
        result.into()
    }

    fn instruction(&mut self, inst: Inst) {
        let (reg, value) = match inst {
            Inst::In(r, format) => (r, read(&mut self.b, format)),
            Inst::Out(r, format) => {
                let value = self.get(r);
                return write(&mut self.b, format, value);
            }
            Inst::Binary(Operator::Sub, Reg::Flag, d, s) => {
                (Reg::Flag, self.saturating_sub(self.get(d), self.get(s)))
            }
            Inst::Binary(operator, r, d, s) => {
                let (left, right) = (self.get(d), self.get(s));
                (r, operator.lower(&mut self.b, left, right))
            }
            Inst::Ld(r, d, s) => {
                let cell = self.cell(d, s);
                (r, self.b.load(cell, 0))
            }
            Inst::St(r, d, s) => return self.store(r, d, s),
            Inst::Lda(r, d, s) => (r, self.sum(d, s)),
            Inst::Ldc(r, d) => (r, d.into()),
            Inst::Mov(r, d) => (r, self.get(d)),
            Inst::Push(r) => {
                self.store(r, 0, Reg::Top);
                return self.move_top(1);
            }
            Inst::Pop(r) => (r, self.pop(r)),
            Inst::Jump(when, address) => return self.jump(when, address),
        };
        self.set(reg, value);
    }

    fn pop(&mut self, into: Reg) -> Operand {
        let top = self.get(Reg::Top);
        if into == Reg::Pc {
            let called = self.b.label();
            self.b.jump_if(top, Cond::Ne, 0, called);
            self.b.ret(0);
            self.b.place(called);
        }
        self.move_top(-1);
        let cell = self.b.element(self.memory, top);
        self.b.load(cell, 0)
    }

    fn jump(&mut self, when: When, address: i32) {
        let target = self.target(address);
        let cond = match when {
            When::NotLess => Cond::Ge,
            When::NotGreater => Cond::Le,
            When::NotEqual => Cond::Ne,
            When::Always => return self.b.jump(target),
        };
        self.b.jump_if(self.get(Reg::Flag), cond, 0, target);
    }
}
