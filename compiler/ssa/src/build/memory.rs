//! Translates the instructions that touch memory: arrays, records, loads, stores and block moves.

use hirc_hir::InstKind;

use super::body::Builder;
use crate::edit::{Cursor, pieces, wide};
use crate::form::{BinOp, Cond, Fault, Note, Op, Routine, Symbol, Type, Value, Width};

impl Builder<'_> {
    pub(super) fn memory(
        &mut self,
        kind: &InstKind,
        args: &[Value],
        ty: Option<Type>,
    ) -> Option<Value> {
        match (kind, args) {
            (&InstKind::NewArray { scoped, .. }, _) => {
                return Some(self.at.push(Op::NewArray { scoped }, ty, args));
            }
            (InstKind::NewRecord { .. }, _) => {
                return Some(self.at.push(Op::NewArray { scoped: false }, ty, args));
            }
            (InstKind::ArrayGet { .. }, &[array, index]) => return Some(self.get(array, index)),
            (&InstKind::RecordGet { field, .. }, &[record]) => {
                let index = self.at.f.int(field);
                return Some(self.get(record, index));
            }
            (&InstKind::Load { width, offset, volatile, .. }, &[base]) => {
                let op = if volatile { Op::VolatileLoad(width) } else { Op::Load(width) };
                return Some(self.load(op, ty?, base, offset));
            }
            (InstKind::ArraySet { .. }, &[array, index, value]) => self.set(array, index, value),
            (&InstKind::RecordSet { field, .. }, &[record, value]) => {
                let index = self.at.f.int(field);
                self.set(record, index, value);
            }
            (&InstKind::Store { width, offset, volatile, .. }, &[base, value]) => {
                let op = if volatile { Op::VolatileStore(width) } else { Op::Store(width) };
                self.store(op, base, offset, value);
            }
            (&InstKind::Copy { size, align, .. }, &[to, from]) => {
                copy(&mut self.at, to, from, size, align);
            }
            (&InstKind::Clear { size, align, .. }, &[to]) => clear(&mut self.at, to, size, align),
            (&InstKind::Bound { inclusive, .. }, &[index, length]) => {
                // One unsigned comparison tests both ends, provided that the length is not negative.
                let zero = self.at.f.int(0);
                self.check(Cond::Ge, Fault::Index, &[length, zero, index, length]);
                self.check(if inclusive { Cond::LeU } else { Cond::LtU }, Fault::Index, args);
            }
            _ => unreachable!("{kind:?} does not touch memory"),
        }
        None
    }

    /// Follows an index from its `bound`, through its scaling, to the sum that gives the element's
    /// address. `alias` then knows that the element is none of the fields beside the array.
    pub(super) fn note_reach(&mut self, kind: &InstKind, args: &[Value], result: Option<Value>) {
        use hirc_hir::BinOp::{Add, Mul, Shl};
        let second = args.get(1).and_then(|&arg| u32::try_from(self.at.f.as_int(arg)?).ok());
        self.bounded = match (kind, self.bounded) {
            (&InstKind::Bound { index, inclusive, .. }, _) => {
                second.and_then(|length| Some((index, length.checked_sub((!inclusive).into())?)))
            }
            (&InstKind::Binary { op, dst, left, .. }, Some((index, most)))
                if left == index && op != Add =>
            {
                let factor = match op {
                    Mul => second,
                    Shl => second.and_then(|count| 1u32.checked_shl(count)),
                    _ => None,
                };
                factor.and_then(|factor| Some((dst.into(), most.checked_mul(factor)?)))
            }
            (&InstKind::Binary { op: Add, right, .. }, Some((offset, most))) if right == offset => {
                let sum = result.map(|sum| &mut self.at.f[sum]);
                if let Some(sum) = sum.filter(|sum| sum.args[..] == *args) {
                    sum.note = Note::Reach(most);
                }
                None
            }
            _ => None,
        };
    }

    fn get(&mut self, array: Value, index: Value) -> Value {
        let address = self.element(array, index);
        self.at.load(Width::Full, Type::I32, address, 0)
    }

    fn set(&mut self, array: Value, index: Value, value: Value) {
        let address = self.element(array, index);
        self.at.store(Width::Full, address, 0, value);
    }

    /// Checks an index, and gives its element's address.
    fn element(&mut self, mut array: Value, index: Value) -> Value {
        if self.checks {
            let length = match self.at.f[array].op {
                Op::Address(Symbol::Data(id), 0) if self.module.data[id].array => {
                    self.at.f.int((self.module.data[id].size / 4) as i32)
                }
                _ => {
                    let (check, null) = (Op::Check(Cond::Ne, Fault::NotArray), self.at.f.int(0));
                    array = self.at.push(check, Some(Type::I32), &[array, null]);
                    self.at.push(Op::Length, Some(Type::I32), &[array])
                }
            };
            self.check(Cond::LtU, Fault::Index, &[index, length]);
        }
        let offset = self.at.binary_int(BinOp::Shl, index, 2);
        self.at.binary(BinOp::Add, array, offset)
    }

    fn load(&mut self, op: Op, ty: Type, base: Value, offset: i32) -> Value {
        if ty == Type::I64 {
            let low = self.load(op, Type::I32, base, offset);
            let high = self.load(op, Type::I32, base, offset.wrapping_add(4));
            return wide::join(&mut self.at, (low, high));
        }
        let address = self.at.binary_int(BinOp::Add, base, offset);
        self.at.push(op, Some(ty), &[address])
    }

    fn store(&mut self, op: Op, base: Value, offset: i32, value: Value) {
        if self.at.f.ty(value) == Type::I64 {
            let (low, high) = wide::split(&mut self.at, value);
            self.store(op, base, offset, low);
            return self.store(op, base, offset.wrapping_add(4), high);
        }
        let address = self.at.binary_int(BinOp::Add, base, offset);
        self.at.push(op, None, &[address, value]);
    }
}

fn copy(at: &mut Cursor, to: Value, from: Value, size: u32, align: u32) {
    let Some(pieces) = pieces(size, align) else {
        let size = at.f.int(size as i32);
        at.routine(Routine::Copy, None, &[to, from, size]);
        return;
    };
    for (width, offset) in pieces {
        let piece = at.load(width, Type::I32, from, offset);
        at.store(width, to, offset, piece);
    }
}

pub(super) fn clear(at: &mut Cursor, to: Value, size: u32, align: u32) {
    let Some(pieces) = pieces(size, align) else {
        let size = at.f.int(size as i32);
        at.routine(Routine::Clear, None, &[to, size]);
        return;
    };
    let zero = at.f.int(0);
    for (width, offset) in pieces {
        at.store(width, to, offset, zero);
    }
}
