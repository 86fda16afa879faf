//! What can be computed at compile time: arithmetic on constants, and static addresses.

use hirc_hir::{BinOp, Cond, UnOp};

use super::{Class, EntityId, Expr, ExprKind, Program};
use crate::types::Type;

/// The value that an integer type holds after taking `value`.
pub fn wrap(value: i64, ty: Type) -> i64 {
    let unused = 64 - 8 * ty.scalar_size().max(1);
    match ty.unqualified() {
        Type::BOOL => (value != 0).into(),
        _ if ty.is_unsigned() => ((value as u64) << unused >> unused) as i64,
        _ => value << unused >> unused,
    }
}

/// The mathematical value of an integer constant.
pub fn exact(value: i64, ty: Type) -> i128 {
    if ty.is_unsigned() { (value as u64).into() } else { value.into() }
}

fn rounded<'a>(value: f64, ty: Type) -> ExprKind<'a> {
    ExprKind::Float(if ty.scalar_size() == 4 { (value as f32).into() } else { value })
}

/// The constant that an operation on constants gives. A division by zero is left to run time.
pub fn fold<'a>(kind: &ExprKind<'a>, ty: Type) -> Option<ExprKind<'a>> {
    use ExprKind::{Binary, Compare, Convert, Float, Int, Unary};
    match *kind {
        Convert(operand) if ty.scalar_size() > 0 => convert(operand, ty),
        Unary(op, operand) => match (op, operand.kind) {
            (UnOp::Neg, Int(value)) => Some(Int(wrap(value.wrapping_neg(), ty))),
            (UnOp::Neg, Float(value)) => Some(Float(-value)),
            (UnOp::BitNot, Int(value)) => Some(Int(wrap(!value, ty))),
            (UnOp::Not, Int(value)) => Some(Int((value == 0).into())),
            _ => None,
        },
        Binary(op, left, right) => match (left.kind, right.kind) {
            (Int(a), Int(b)) => {
                Some(Int(wrap(integer_op(op, exact(a, ty), exact(b, ty), ty)?, ty)))
            }
            (Float(a), Float(b)) => Some(rounded(float_op(op, a, b)?, ty)),
            _ => None,
        },
        Compare(cond, left, right) => {
            let order = match (left.kind, right.kind) {
                (Int(a), Int(b)) => Some(exact(a, left.ty).cmp(&exact(b, left.ty))),
                (Float(a), Float(b)) => a.partial_cmp(&b),
                _ => return None,
            };
            let holds = order.map_or(cond == Cond::Ne, |order| match cond {
                Cond::Eq => order.is_eq(),
                Cond::Ne => order.is_ne(),
                Cond::Lt | Cond::LtU => order.is_lt(),
                Cond::Le | Cond::LeU => order.is_le(),
                Cond::Gt | Cond::GtU => order.is_gt(),
                Cond::Ge | Cond::GeU => order.is_ge(),
            });
            Some(Int(holds.into()))
        }
        _ => None,
    }
}

fn convert<'a>(operand: &Expr<'a>, to: Type) -> Option<ExprKind<'a>> {
    Some(match operand.kind {
        _ if to == Type::BOOL => ExprKind::Int(operand.truth()?.into()),
        ExprKind::Int(value) if to == Type::FLOAT => {
            ExprKind::Float((exact(value, operand.ty) as f32).into())
        }
        ExprKind::Int(value) if to.is_floating() => {
            ExprKind::Float(exact(value, operand.ty) as f64)
        }
        // Like GCC, widen a pointer with its sign.
        ExprKind::Int(value) if !operand.ty.is_integer() => {
            ExprKind::Int(wrap(wrap(value, Type::INT), to))
        }
        ExprKind::Int(value) => ExprKind::Int(wrap(value, to)),
        ExprKind::Float(value) if to.is_floating() => rounded(value, to),
        // Out of range, GCC gives the nearest value that the type has.
        ExprKind::Float(value) => {
            let bits = 8 * to.scalar_size() - u32::from(!to.is_unsigned());
            let least = if to.is_unsigned() { 0 } else { -1 << bits };
            ExprKind::Int((value as i128).clamp(least, (1 << bits) - 1) as i64)
        }
        _ => return None,
    })
}

fn integer_op(op: BinOp, a: i128, b: i128, ty: Type) -> Option<i64> {
    let count = b & i128::from(8 * ty.scalar_size() - 1);
    Some(match op {
        BinOp::Add => a + b,
        BinOp::Sub => a - b,
        BinOp::Mul => a.wrapping_mul(b),
        BinOp::Div | BinOp::DivU => a.checked_div(b)?,
        BinOp::Rem | BinOp::RemU => a.checked_rem(b)?,
        BinOp::BitAnd => a & b,
        BinOp::BitOr => a | b,
        BinOp::BitXor => a ^ b,
        BinOp::Shl => a << count,
        BinOp::Shr | BinOp::ShrU => a >> count,
        BinOp::And | BinOp::Or => return None,
    } as i64)
}

fn float_op(op: BinOp, a: f64, b: f64) -> Option<f64> {
    let result = match op {
        BinOp::Add => a + b,
        BinOp::Sub => a - b,
        BinOp::Mul => a * b,
        BinOp::Div => a / b,
        _ => return None,
    };
    // The sign of a new NaN depends on the host.
    Some(if result.is_nan() { f64::NAN } else { result })
}

/// An address that is known before the program runs.
#[derive(Clone, Copy)]
pub struct StaticAddress<'a> {
    pub base: Base<'a>,
    pub offset: i32,
}

#[derive(Clone, Copy)]
pub enum Base<'a> {
    /// The offset is the whole address.
    Zero,
    Entity(EntityId),
    /// A literal's bytes, and its type.
    String(&'a [u8], Type),
}

impl<'a> Program<'a> {
    /// The value of a pointer, or of a word made from one, if it is a static address.
    pub fn static_address(&self, expr: &Expr<'a>) -> Option<StaticAddress<'a>> {
        match expr.unconverted().kind {
            ExprKind::Int(value) => Some(StaticAddress { base: Base::Zero, offset: value as i32 }),
            ExprKind::Address { of, .. } => self.static_place(of),
            ExprKind::Offset { pointer, count, backwards } => {
                let count = count.int()? * if backwards { -1 } else { 1 };
                self.advance(self.static_address(pointer)?, count, self.types.pointee(pointer.ty)?)
            }
            ExprKind::Binary(op @ (BinOp::Add | BinOp::Sub), address, bytes)
                if expr.ty.is_word() =>
            {
                let count = bytes.int()? * if op == BinOp::Sub { -1 } else { 1 };
                self.advance(self.static_address(address)?, count, Type::CHAR)
            }
            _ => None,
        }
    }

    /// The bytes from one static address to another in the same object.
    pub fn static_distance(&self, to: &Expr<'a>, from: &Expr<'a>) -> Option<i32> {
        let (to, from) = (self.static_address(to)?, self.static_address(from)?);
        let same = match (to.base, from.base) {
            (Base::Entity(a), Base::Entity(b)) => a == b,
            (a, b) => matches!((a, b), (Base::Zero, Base::Zero)),
        };
        same.then(|| to.offset.wrapping_sub(from.offset))
    }

    fn static_place(&self, place: &Expr<'a>) -> Option<StaticAddress<'a>> {
        let start = |base| Some(StaticAddress { base, offset: 0 });
        match place.kind {
            ExprKind::String(bytes) => start(Base::String(bytes, place.ty)),
            ExprKind::Entity(id) if self.entities[id].class != Class::Automatic => {
                start(Base::Entity(id))
            }
            ExprKind::Deref(pointer) => self.static_address(pointer),
            ExprKind::Member(record, field) => {
                self.advance(self.static_place(record)?, field.offset.into(), Type::CHAR)
            }
            ExprKind::Index(base, index) => {
                let first = match self.types.is_pointer(base.ty) {
                    true => self.static_address(base),
                    false => self.static_place(base),
                };
                self.advance(first?, index.int()?, place.ty)
            }
            _ => None,
        }
    }

    fn advance(
        &self,
        from: StaticAddress<'a>,
        count: i64,
        unit: Type,
    ) -> Option<StaticAddress<'a>> {
        let size = if unit.is_void() { 1 } else { self.types.size(unit)? };
        let offset = from.offset.wrapping_add((count as i32).wrapping_mul(size as i32));
        Some(StaticAddress { offset, ..from })
    }
}
