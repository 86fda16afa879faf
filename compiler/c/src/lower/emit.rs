//! Appends instructions, and hands out temporaries, labels, slots and strings.
//!
//! Temporaries are used like a stack. An operation notes the depth, lowers its operands, and goes
//! back to that depth before it takes the temporary for its result.

use std::ops::Range;

use cranelift_entity::EntityRef;
use hirc_hir::{
    self as hir, BinOp, Const, Inst, InstKind, Label, Operand, Slot, SlotId, StringId, TempId,
    UnOp, Var, VarInfo,
};
use hirc_source::{Loc, Span};

use super::Lowering;

#[derive(Default)]
pub struct Temps {
    live: Vec<TempId>,
    /// For each type, the next one to use is last.
    free: [Vec<TempId>; 4],
}

/// A depth of the stack of temporaries.
#[derive(Clone, Copy)]
pub struct Mark(usize);

/// Where the result of an operation may go.
#[derive(Clone, Copy)]
pub struct Dest {
    /// The temporaries above this are dead after the operation.
    pub mark: Mark,
    /// The variable that the result is meant for. Only the last instruction may write it.
    pub hint: Option<Var>,
}

impl Dest {
    /// For a result that further instructions work on.
    pub fn interim(self) -> Dest {
        Dest { hint: None, ..self }
    }
}

/// The last line looked up, since most instructions share it with the one before.
#[derive(Default)]
pub struct LineCache {
    loc: Loc,
    offsets: Range<u32>,
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn loc(&mut self, span: Span) -> Loc {
        if span.file != self.line.loc.file || !self.line.offsets.contains(&span.start) {
            let (loc, file) = (self.sources.loc(span), self.sources.file(span.file));
            let start = |line| file.line_start(line).unwrap_or(u32::MAX);
            self.line = LineCache { loc, offsets: start(loc.line)..start(loc.line + 1) };
        }
        self.line.loc
    }

    /// Lowers something whose own instructions belong to `span`.
    pub(super) fn at<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.span, span);
        let result = lower(self);
        self.span = outer;
        result
    }

    pub(super) fn emit(&mut self, kind: InstKind) {
        let loc = self.loc(self.span);
        self.frame.function.body.push(Inst { kind, loc });
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.frame.temps.live.len())
    }

    /// A destination that keeps every present temporary.
    pub(super) fn fresh(&self) -> Dest {
        Dest { mark: self.mark(), hint: None }
    }

    pub(super) fn release(&mut self, mark: Mark) {
        let temps = &mut self.frame.temps;
        for temp in temps.live.drain(mark.0..).rev() {
            temps.free[self.frame.function.temps[temp].ty as usize].push(temp);
        }
    }

    /// The variable for a result of this type.
    pub(super) fn result(&mut self, dest: Dest, ty: hir::Type) -> Var {
        self.release(dest.mark);
        dest.hint.unwrap_or_else(|| {
            let reused = self.frame.temps.free[ty as usize].pop();
            let temp = reused
                .unwrap_or_else(|| self.frame.function.temps.push(VarInfo { name: None, ty }));
            self.frame.temps.live.push(temp);
            Var::Temp(temp)
        })
    }

    pub(super) fn type_of(&self, operand: Operand) -> hir::Type {
        self.frame.function.type_of(operand)
    }

    /// Emits an instruction that gives a value.
    pub(super) fn compute(
        &mut self,
        dest: Dest,
        ty: hir::Type,
        inst: impl FnOnce(Var) -> InstKind,
    ) -> Operand {
        let dst = self.result(dest, ty);
        self.emit(inst(dst));
        dst.into()
    }

    pub(super) fn unary(&mut self, op: UnOp, src: Operand, dest: Dest) -> Operand {
        self.compute(dest, self.type_of(src), |dst| InstKind::Unary { op, dst, src })
    }

    pub(super) fn binary(
        &mut self,
        op: BinOp,
        left: Operand,
        right: Operand,
        dest: Dest,
    ) -> Operand {
        self.compute(dest, self.type_of(left), |dst| InstKind::Binary { op, dst, left, right })
    }

    pub(super) fn move_to(&mut self, dst: Var, src: Operand) {
        if src != dst.into() {
            self.emit(InstKind::Move { dst, src });
        }
    }

    pub(super) fn copy_to_temp(&mut self, src: Operand) -> Var {
        let dst = self.result(self.fresh(), self.type_of(src));
        self.move_to(dst, src);
        dst
    }

    /// An operand that keeps its value when named variables are assigned.
    pub(super) fn snapshot(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Var(Var::Local(_) | Var::Param(_) | Var::Global(_)) => {
                self.copy_to_temp(operand).into()
            }
            _ => operand,
        }
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.frame.label_count += 1;
        Label::new(self.frame.label_count - 1)
    }

    pub(super) fn label(&mut self, label: Label) {
        self.emit(InstKind::Label(label));
    }

    pub(super) fn jump(&mut self, label: Label) {
        self.emit(InstKind::Jump(label));
    }

    /// Slots are whole words, so that a structure in one can be moved word by word.
    pub(super) fn new_slot(&mut self, name: Option<String>, size: u32, align: u32) -> SlotId {
        let slot = Slot { name, size: size.max(1).next_multiple_of(4), align: align.max(4) };
        self.frame.function.slots.push(slot)
    }

    pub(super) fn string(&mut self, bytes: &'a [u8]) -> StringId {
        *self.strings.entry(bytes).or_insert_with(|| self.out.strings.push(bytes.to_vec()))
    }
}

/// An integer constant of either width.
pub fn integer(value: i64, ty: hir::Type) -> Operand {
    Operand::Const(if ty == hir::Type::I64 { Const::I64(value) } else { Const::I32(value as i32) })
}

/// Sets `dst` to the first multiple of `align` from `address` on.
pub fn round_up(dst: Var, address: Operand, align: u32) -> [InstKind; 2] {
    let low_bits = align as i32 - 1;
    [
        InstKind::Binary { op: BinOp::Add, dst, left: address, right: low_bits.into() },
        InstKind::Binary { op: BinOp::BitAnd, dst, left: dst.into(), right: (!low_bits).into() },
    ]
}
