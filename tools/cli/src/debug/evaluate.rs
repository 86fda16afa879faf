//! Evaluates expressions in a frame, reading its variables, registers and memory.

use hirc_hir::debug::{Field, SourceType, TypeId};
use hirc_sim::Register;

use super::Answer;
use super::map::{Map, unknown};
use super::syntax::{Binary, Expr};
use super::timeline::Timeline;
use super::value::{Form, Type, Value, extend};
use super::variables::{Cell, Variable, Whereabouts};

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

    pub fn fields(&self, id: TypeId) -> &[Field] {
        match self.map.hir().map(|hir| &hir.debug.types[id]) {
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
        let ty = self.map.hir().map_or(Type::INT, |hir| Type::of(&hir.debug, field.ty));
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
