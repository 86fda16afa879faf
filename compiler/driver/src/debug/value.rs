//! Typed values, and the evaluation of expressions in a frame.

use std::rc::Rc;

use hirc_hir::debug::{Field, Info, SourceType, TypeId};
use hirc_sim::Register;

use super::Answer;
use super::map::{Map, unknown};
use super::syntax::{Binary, Expr, Unary};
use super::timeline::Timeline;
use super::variables::{Cell, Variable, Whereabouts};

#[derive(Clone, PartialEq)]
pub enum Type {
    Int {
        size: u32,
        signed: bool,
    },
    Float {
        size: u32,
    },
    Pointer(Rc<Type>),
    Array(Rc<Type>, Option<u32>),
    /// Its fields are looked up when needed, because they may lead back to it.
    Record {
        id: TypeId,
        size: u32,
    },
    /// A label in a data segment. It reads as the word there, and can be indexed as an array of words.
    Label,
    /// Code, or `void`: only its address means anything.
    Opaque,
}

impl Type {
    pub const INT: Self = Self::Int { size: 4, signed: true };
    const LONG: Self = Self::Int { size: 8, signed: true };
    const DOUBLE: Self = Self::Float { size: 8 };

    pub fn of(info: &Info, id: TypeId) -> Self {
        match info.types[id] {
            SourceType::Int { size, signed } => Self::Int { size, signed },
            SourceType::Float { size } => Self::Float { size },
            SourceType::Pointer(target) => Self::Pointer(Self::of(info, target).into()),
            SourceType::Array { element, length } => {
                Self::Array(Self::of(info, element).into(), length)
            }
            SourceType::Record { size, .. } => Self::Record { id, size },
            SourceType::Opaque => Self::Opaque,
        }
    }

    pub fn size(&self) -> u32 {
        match self {
            Self::Int { size, .. } | Self::Float { size } | Self::Record { size, .. } => *size,
            Self::Array(element, Some(length)) => element.size().saturating_mul(*length),
            Self::Pointer(_) | Self::Label | Self::Array(_, None) => 4,
            Self::Opaque => 1,
        }
    }

    /// What the type points at, when it is used as a pointer.
    fn target(&self) -> Option<Self> {
        match self {
            Self::Pointer(target) | Self::Array(target, _) => Some((**target).clone()),
            Self::Opaque => Some(Self::Opaque),
            _ => None,
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Value {
    pub ty: Type,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// An object in memory, not read yet.
    At(u32),
    Bits(u64),
}

impl Value {
    fn integer(ty: Type, value: i64) -> Self {
        Self { ty, form: Form::Bits(value as u64) }
    }

    fn real(size: u32, value: f64) -> Self {
        let bits = if size == 4 { (value as f32).to_bits().into() } else { value.to_bits() };
        Self { ty: Type::Float { size }, form: Form::Bits(bits) }
    }

    pub fn at(ty: Type, address: u32) -> Self {
        Self { ty, form: Form::At(address) }
    }

    fn place(&self) -> Answer<u32> {
        if let Form::At(address) = self.form {
            Ok(address)
        } else {
            Err("that value is not in memory, so it has no address".into())
        }
    }
}

/// A frame of the stopped program.
#[derive(Clone, Copy)]
pub struct Context<'c, 'm> {
    pub map: &'c Map<'c>,
    pub timeline: &'c Timeline<'m>,
    pub frame: usize,
}

impl Context<'_, '_> {
    pub fn evaluate(&self, expr: &Expr) -> Answer<Value> {
        Ok(match expr {
            Expr::Integer(value) if i32::try_from(*value).is_ok() => {
                Value::integer(Type::INT, *value)
            }
            Expr::Integer(value) if u32::try_from(*value).is_ok() => {
                Value::integer(Type::Int { size: 4, signed: false }, *value)
            }
            Expr::Integer(value) => Value::integer(Type::LONG, *value),
            Expr::Real(value) => Value::real(8, *value),
            Expr::Register(register) => self.register_value(*register)?,
            Expr::Variable(variable) => self.variable(variable)?,
            Expr::Unary(op, operand) => self.unary(*op, self.evaluate(operand)?)?,
            Expr::Binary(op @ (Binary::AndAlso | Binary::OrElse), left, right) => {
                let decides = self.holds(left)? == (*op == Binary::OrElse);
                Value::integer(Type::INT, self.holds(if decides { left } else { right })?.into())
            }
            Expr::Binary(op, left, right) => {
                self.binary(*op, self.evaluate(left)?, self.evaluate(right)?)?
            }
            Expr::Index(array, index) => {
                let array = self.evaluate(array)?;
                let element =
                    array.ty.target().filter(|ty| *ty != Type::Opaque).unwrap_or(Type::INT);
                let offset =
                    (self.integer(&self.evaluate(index)?)? as u32).wrapping_mul(element.size());
                Value::at(element, self.address(&array)?.wrapping_add(offset))
            }
            Expr::Field(record, name) => self.field_named(self.evaluate(record)?, name)?,
            Expr::Cast(ty, operand) => match (ty, self.evaluate(operand)?) {
                (Type::Float { size }, operand) => Value::real(*size, self.real(&operand)?),
                (Type::Pointer(_), operand) => {
                    Value::integer(ty.clone(), self.address(&operand)?.into())
                }
                (Type::Int { .. }, operand) => Value::integer(ty.clone(), self.integer(&operand)?),
                _ => return Err("nothing can be cast to `void`".into()),
            },
        })
    }

    pub fn holds(&self, condition: &Expr) -> Answer<bool> {
        Ok(self.real(&self.evaluate(condition)?)? != 0.0)
    }

    pub fn register(&self, register: Register) -> Answer<u32> {
        self.timeline
            .register(self.frame, register)
            .ok_or_else(|| "the registers of a call this far out were not kept".into())
    }

    pub fn register_value(&self, register: Register) -> Answer<Value> {
        let ty = match register {
            Register::Float(_) => Type::Float { size: 4 },
            // `$gp`, `$sp`, `$fp` and `$ra` hold addresses.
            Register::Integer(28..) | Register::Pc => Type::Pointer(Type::Opaque.into()),
            _ => Type::INT,
        };
        Ok(Value::integer(ty, self.register(register)?.into()))
    }

    pub fn variable(&self, variable: &Variable) -> Answer<Value> {
        if variable.is_local
            && self.timeline.pc(self.frame).is_some_and(|pc| self.map.spot(pc).unsettled)
        {
            return Err(
                "variables are not in place while a function is being entered or left".into()
            );
        }
        let word = |cell| self.bits(&self.cell(cell, Type::INT)?);
        match variable.whereabouts {
            Whereabouts::In(cell) => self.cell(cell, variable.ty.clone()),
            Whereabouts::Split(low, high) => Ok(Value {
                ty: variable.ty.clone(),
                form: Form::Bits(word(low)? | word(high)? << 32),
            }),
            Whereabouts::Behind(cell) => Ok(Value::at(variable.ty.clone(), word(cell)? as u32)),
        }
    }

    pub fn cell(&self, cell: Cell, ty: Type) -> Answer<Value> {
        let form = match cell {
            Cell::Register(low @ Register::Float(number)) if ty.size() == 8 => Form::Bits(
                u64::from(self.register(low)?)
                    | u64::from(self.register(Register::Float(number | 1))?) << 32,
            ),
            Cell::Register(register) => Form::Bits(self.register(register)?.into()),
            Cell::Stack(offset) => {
                Form::At(self.register(Register::SP)?.wrapping_add_signed(offset))
            }
            Cell::Memory(address) => Form::At(address),
        };
        Ok(Value { ty, form })
    }

    pub fn byte(&self, address: u32) -> Answer<u8> {
        self.timeline
            .machine()
            .byte(address)
            .ok_or_else(|| format!("there is no memory at {address:#010x}"))
    }

    fn read(&self, address: u32, size: u32) -> Answer<u64> {
        (0..size).try_fold(0, |bits, index| {
            Ok(bits | u64::from(self.byte(address.wrapping_add(index))?) << (8 * index))
        })
    }

    /// The bits of a scalar, or the address of an array or of code.
    pub fn bits(&self, value: &Value) -> Answer<u64> {
        match (&value.ty, value.form) {
            (Type::Record { .. }, _) => Err("a structure is not a number".into()),
            (Type::Array(..) | Type::Opaque, _) => value.place().map(u64::from),
            (ty, Form::At(address)) => self.read(address, ty.size()),
            (ty, Form::Bits(bits)) => Ok(extend(bits, 8 * ty.size(), false) as u64),
        }
    }

    pub fn integer(&self, value: &Value) -> Answer<i64> {
        match value.ty {
            Type::Float { .. } => Ok(self.real(value)? as i64),
            Type::Int { size, signed } => Ok(extend(self.bits(value)?, 8 * size, signed)),
            _ => Ok(extend(self.bits(value)?, 32, value.ty == Type::Label)),
        }
    }

    pub fn real(&self, value: &Value) -> Answer<f64> {
        match value.ty {
            Type::Float { size: 4 } => Ok(f32::from_bits(self.bits(value)? as u32).into()),
            Type::Float { .. } => Ok(f64::from_bits(self.bits(value)?)),
            _ => Ok(self.integer(value)? as f64),
        }
    }

    /// The value, taken as an address. That of a label is where it stands.
    pub fn address(&self, value: &Value) -> Answer<u32> {
        if value.ty == Type::Label { value.place() } else { Ok(self.integer(value)? as u32) }
    }

    fn unary(&self, op: Unary, operand: Value) -> Answer<Value> {
        let promoted = common_type(&operand.ty, &Type::INT);
        Ok(match (op, &operand.ty) {
            (Unary::Negate, &Type::Float { size }) => Value::real(size, -self.real(&operand)?),
            (Unary::Negate, _) => Value::integer(promoted, self.integer(&operand)?.wrapping_neg()),
            (Unary::Complement, _) => Value::integer(promoted, !self.integer(&operand)?),
            (Unary::Not, _) => Value::integer(Type::INT, (self.real(&operand)? == 0.0).into()),
            // In assembly any number may be an address, and then it is that of a word.
            (Unary::Contents, ty) => Value::at(
                ty.target().filter(|ty| *ty != Type::Opaque).unwrap_or(Type::INT),
                self.address(&operand)?,
            ),
            (Unary::Address, Type::Label) => {
                Value::integer(Type::Pointer(Type::Opaque.into()), operand.place()?.into())
            }
            (Unary::Address, ty) => {
                Value::integer(Type::Pointer(ty.clone().into()), operand.place()?.into())
            }
        })
    }

    fn binary(&self, op: Binary, left: Value, right: Value) -> Answer<Value> {
        match (op, left.ty.target(), right.ty.target()) {
            (Binary::Repeat, ..) => {
                let count = u32::try_from(self.integer(&right)?)
                    .map_err(|_| "the count after `@` cannot be negative")?;
                Ok(Value::at(Type::Array(left.ty.clone().into(), Some(count)), left.place()?))
            }
            (Binary::Add, None, Some(_)) => self.binary(op, right, left),
            (Binary::Add | Binary::Subtract, Some(target), None) => {
                let distance = self.integer(&right)?.wrapping_mul(target.size().into());
                let address = integer_operation(op, self.integer(&left)?, distance)?;
                Ok(Value::integer(Type::Pointer(target.into()), address))
            }
            (Binary::Subtract, Some(target), Some(_)) => Ok(Value::integer(
                Type::INT,
                (self.integer(&left)? - self.integer(&right)?) / i64::from(target.size().max(1)),
            )),
            _ => self.arithmetic(op, &left, &right),
        }
    }

    fn arithmetic(&self, op: Binary, left: &Value, right: &Value) -> Answer<Value> {
        let is_shift = matches!(op, Binary::ShiftLeft | Binary::ShiftRight);
        let ty = common_type(&left.ty, if is_shift { &Type::INT } else { &right.ty });
        let Type::Int { size, signed } = ty else {
            let (left, right) = (self.real(left)?, self.real(right)?);
            return match (op, compare(op, left, right)) {
                (_, Some(truth)) => Ok(truth),
                (Binary::Add, _) => Ok(Value::real(8, left + right)),
                (Binary::Subtract, _) => Ok(Value::real(8, left - right)),
                (Binary::Multiply, _) => Ok(Value::real(8, left * right)),
                (Binary::Divide, _) => Ok(Value::real(8, left / right)),
                _ => Err("that operator needs integers".into()),
            };
        };
        let widen = |value| {
            self.integer(value)
                .map(|value| extend(value as u64, 8 * size, signed))
                .map(|value| if signed { value.into() } else { i128::from(value as u64) })
        };
        let (left, right): (i128, i128) = (widen(left)?, widen(right)?);
        compare(op, left, right)
            .map_or_else(|| Ok(Value::integer(ty, integer_operation(op, left, right)?)), Ok)
    }

    pub fn fields(&self, id: TypeId) -> &[Field] {
        match self.map.linked.build.hir.as_ref().map(|hir| &hir.debug.types[id]) {
            Some(SourceType::Record { fields, .. }) => fields,
            _ => &[],
        }
    }

    fn field_named(&self, record: Value, name: &str) -> Answer<Value> {
        let Type::Record { id, .. } = record.ty.target().unwrap_or(record.ty.clone()) else {
            return Err(format!("what comes before `{name}` is not a structure"));
        };
        let address = if matches!(record.ty, Type::Record { .. }) {
            record.place()?
        } else {
            self.address(&record)?
        };
        let fields = self.fields(id);
        if let Some(field) = fields.iter().find(|field| field.name == name) {
            return self.field(address, field);
        }
        let mut anonymous = fields.iter().filter(|field| field.name.is_empty());
        let inner = anonymous
            .find_map(|field| self.field_named(self.field(address, field).ok()?, name).ok());
        inner.ok_or_else(|| unknown("field", name, fields.iter().map(|field| &*field.name)))
    }

    /// A field of the structure at `address`.
    pub fn field(&self, address: u32, field: &Field) -> Answer<Value> {
        let ty = self
            .map
            .linked
            .build
            .hir
            .as_ref()
            .map_or(Type::INT, |hir| Type::of(&hir.debug, field.ty));
        let address = address.wrapping_add(field.offset);
        let Some((lowest, width)) =
            field.bits.map(|(lowest, width)| (u32::from(lowest), u32::from(width)))
        else {
            return Ok(Value::at(ty, address));
        };
        let bits = self
            .read(address.wrapping_add(lowest / 8), (lowest % 8 + width).div_ceil(8).min(8))?
            >> (lowest % 8);
        let signed = matches!(ty, Type::Int { signed: true, .. });
        Ok(Value::integer(
            Type::Int { size: ty.size().max(4), signed },
            extend(bits, width, signed),
        ))
    }
}

/// The low `width` bits, extended to 64.
pub fn extend(bits: u64, width: u32, signed: bool) -> i64 {
    let unused = 64 - width.clamp(1, 64);
    if signed { (bits << unused) as i64 >> unused } else { (bits << unused >> unused) as i64 }
}

/// C's usual arithmetic conversions, with every floating type taken as `double`.
fn common_type(left: &Type, right: &Type) -> Type {
    let rank = |ty: &Type| match *ty {
        Type::Float { .. } => None,
        Type::Int { size: size @ 4.., signed } => Some((size, !signed)),
        Type::Int { .. } | Type::Label => Some((4, false)),
        _ => Some((4, true)),
    };
    let both = rank(left).zip(rank(right)).map(|(left, right)| left.max(right));
    both.map_or(Type::DOUBLE, |(size, unsigned)| Type::Int { size, signed: !unsigned })
}

fn compare<T: PartialOrd>(op: Binary, left: T, right: T) -> Option<Value> {
    let truth = match op {
        Binary::Equal => left == right,
        Binary::NotEqual => left != right,
        Binary::Less => left < right,
        Binary::LessOrEqual => left <= right,
        Binary::Greater => left > right,
        Binary::GreaterOrEqual => left >= right,
        _ => return None,
    };
    Some(Value::integer(Type::INT, truth.into()))
}

fn integer_operation(op: Binary, left: impl Into<i128>, right: impl Into<i128>) -> Answer<i64> {
    let (left, right) = (left.into(), right.into());
    Ok(match op {
        Binary::Divide | Binary::Remainder if right == 0 => return Err("division by zero".into()),
        Binary::Divide => left / right,
        Binary::Remainder => left % right,
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left.wrapping_mul(right),
        Binary::ShiftLeft => left.unbounded_shl(right as u32),
        Binary::ShiftRight => left.unbounded_shr(right as u32),
        Binary::And => left & right,
        Binary::Or => left | right,
        _ => left ^ right,
    } as i64)
}
