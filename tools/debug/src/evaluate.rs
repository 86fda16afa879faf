//! Evaluates expressions in a frame, reading its variables, registers and memory.

use hirc_hir::debug::{Field, SourceType, TypeId};
use hirc_sim::{Register, Simulator};

use crate::command::Style;
use crate::error::{Error, Result, unknown};
use crate::map::Map;
use crate::syntax::{self, Binary, Expr};
use crate::value::{Form, Type, Value, extend};
use crate::variables::{Cell, Scope, Variable, Whereabouts};

/// A frame of the stopped program.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub map: &'a Map,
    pub machine: &'a Simulator,
    /// The innermost is 0.
    pub frame: usize,
}

impl<'a> Context<'a> {
    /// Where the frame is: at the instruction that is next or has failed, or else at its call.
    pub fn pc(&self) -> Option<u32> {
        match self.frame.checked_sub(1) {
            Some(call) => self.machine.calls().nth(call).map(|call| call.site),
            None => Some(self.machine.fault().map_or(self.machine.pc(), |fault| fault.pc)),
        }
    }

    /// How many calls lead to the frame.
    pub fn depth(&self) -> usize {
        self.machine.depth() - self.frame
    }

    pub fn scope(&self) -> Scope<'a> {
        Scope { map: self.map, pc: self.pc().unwrap_or_default() }
    }

    pub fn value_of(&self, text: &str) -> Result<Value> {
        self.evaluate(&syntax::parse(text, self.scope())?.expr)
    }

    pub fn evaluate(&self, expr: &Expr) -> Result<Value> {
        Ok(match expr {
            Expr::Constant(value) => value.clone(),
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
            Expr::Field(record, name) => {
                let (address, field) = self.find_field(self.evaluate(record)?, name)?;
                self.field(address, field)?
            }
            Expr::Cast(ty, operand) => match (ty, self.evaluate(operand)?) {
                (Type::Float { size }, operand) => Value::real(*size, self.real(&operand)?),
                (Type::Pointer(_), operand) => {
                    Value::integer(ty.clone(), self.address(&operand)?.into())
                }
                (Type::Int { .. }, operand) => Value::integer(ty.clone(), self.integer(&operand)?),
                _ => return Err(Error::Operand("nothing can be cast to `void`")),
            },
        })
    }

    /// The same, but the size `g` asks for the double in a pair of registers.
    pub fn evaluate_sized(&self, expr: &Expr, style: Style) -> Result<Value> {
        match *expr {
            Expr::Register(register @ Register::Float(_)) if style.size == Some(8) => {
                self.cell(Cell::Register(register), Type::DOUBLE)
            }
            _ => self.evaluate(expr),
        }
    }

    pub fn holds(&self, condition: &Expr) -> Result<bool> {
        Ok(self.real(&self.evaluate(condition)?)? != 0.0)
    }

    /// A register as the frame has it. For a caller, that is as it was at the call.
    pub fn register(&self, register: Register) -> Result<u32> {
        match register {
            Register::Pc => self.pc().ok_or(Error::NotKept),
            _ if self.frame == 0 => Ok(self.machine.register(register)),
            _ => self.machine.register_at_call(self.depth() + 1, register).ok_or(Error::NotKept),
        }
    }

    pub fn register_value(&self, register: Register) -> Result<Value> {
        let ty = match register {
            Register::Float(_) => Type::Float { size: 4 },
            // `$gp`, `$sp`, `$fp` and `$ra` hold addresses.
            Register::Integer(28..) | Register::Pc => Type::Pointer(Type::Opaque.into()),
            _ => Type::INT,
        };
        Ok(Value::integer(ty, self.register(register)?.into()))
    }

    pub fn variable(&self, variable: &Variable) -> Result<Value> {
        if variable.is_local && self.pc().is_some_and(|pc| self.map.spot(pc).unsettled) {
            return Err(Error::Unsettled);
        }
        let word = |cell| self.bits(&self.cell(cell, Type::INT)?);
        match variable.whereabouts {
            Whereabouts::In(cell) => self.referent(self.cell(cell, variable.ty.clone())?),
            Whereabouts::Split(low, high) => Ok(Value {
                ty: variable.ty.clone(),
                form: Form::Bits(word(low)? | word(high)? << 32),
            }),
            Whereabouts::Behind(cell) => Ok(Value::at(variable.ty.clone(), word(cell)? as u32)),
        }
    }

    /// The object that a reference stands for. Any other value stands for itself.
    fn referent(&self, value: Value) -> Result<Value> {
        match &value.ty {
            Type::Reference(target) => Ok(Value::at((**target).clone(), self.bits(&value)? as u32)),
            _ => Ok(value),
        }
    }

    pub fn cell(&self, cell: Cell, ty: Type) -> Result<Value> {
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

    pub fn byte(&self, address: u32) -> Result<u8> {
        self.machine.byte(address).ok_or(Error::NoMemory(address))
    }

    pub fn read(&self, address: u32, size: u32) -> Result<u64> {
        (0..size).try_fold(0, |bits, index| {
            Ok(bits | u64::from(self.byte(address.wrapping_add(index))?) << (8 * index))
        })
    }

    /// The bits of a scalar, or the address of an array or of code.
    pub fn bits(&self, value: &Value) -> Result<u64> {
        match (&value.ty, value.form) {
            (Type::Record { .. }, _) => Err(Error::Operand("a structure is not a number")),
            (Type::Array(..) | Type::Opaque, _) => value.place().map(u64::from),
            (ty, Form::At(address)) => self.read(address, ty.size()),
            (ty, Form::Bits(bits)) => Ok(extend(bits, 8 * ty.size(), false) as u64),
        }
    }

    pub fn integer(&self, value: &Value) -> Result<i64> {
        match value.ty {
            Type::Float { .. } => Ok(self.real(value)? as i64),
            Type::Int { size, signed } => Ok(extend(self.bits(value)?, 8 * size, signed)),
            _ => Ok(extend(self.bits(value)?, 32, value.ty == Type::Label)),
        }
    }

    pub fn real(&self, value: &Value) -> Result<f64> {
        match value.ty {
            Type::Float { size: 4 } => Ok(f32::from_bits(self.bits(value)? as u32).into()),
            Type::Float { .. } => Ok(f64::from_bits(self.bits(value)?)),
            Type::Int { signed: false, .. } => Ok(self.bits(value)? as f64),
            _ => Ok(self.integer(value)? as f64),
        }
    }

    /// The value, taken as an address. That of a label is where it stands.
    pub fn address(&self, value: &Value) -> Result<u32> {
        if value.ty == Type::Label { value.place() } else { Ok(self.integer(value)? as u32) }
    }

    pub fn fields(&self, id: TypeId) -> &[Field] {
        match self.map.hir().map(|hir| &hir.debug.types[id]) {
            Some(SourceType::Record { fields, .. }) => fields,
            _ => &[],
        }
    }

    /// A field, and the address of the structure that holds it, which may be a nameless one inside.
    pub fn find_field(&self, record: Value, name: &str) -> Result<(u32, &Field)> {
        let Type::Record { id, .. } = record.ty.target().unwrap_or(record.ty.clone()) else {
            return Err(Error::Syntax(format!("what comes before `{name}` is not a structure")));
        };
        let address = if matches!(record.ty, Type::Record { .. }) {
            record.place()?
        } else {
            self.address(&record)?
        };
        let fields = self.fields(id);
        if let Some(field) = fields.iter().find(|field| field.name == name) {
            return Ok((address, field));
        }
        let mut anonymous = fields.iter().filter(|field| field.name.is_empty());
        let inner = anonymous
            .find_map(|field| self.find_field(self.field(address, field).ok()?, name).ok());
        inner.ok_or_else(|| unknown("field", name, fields.iter().map(|field| &*field.name)))
    }

    /// A field of the structure at `address`.
    pub fn field(&self, address: u32, field: &Field) -> Result<Value> {
        let ty = self.map.hir().map_or(Type::INT, |hir| Type::of(&hir.debug, field.ty));
        if field.bits.is_none() {
            return self.referent(Value::at(ty, address.wrapping_add(field.offset)));
        }
        let BitField { address, size, shift, width } = BitField::of(address, field);
        let bits = self.read(address, size)? >> shift;
        let signed = matches!(ty, Type::Int { signed: true, .. });
        Ok(Value::integer(
            Type::Int { size: ty.size().max(4), signed },
            extend(bits, width, signed),
        ))
    }
}

/// The bytes that hold a bit-field, and its place among their bits.
pub struct BitField {
    pub address: u32,
    pub size: u32,
    pub shift: u32,
    pub width: u32,
}

impl BitField {
    /// That of `field`, in the structure at `address`.
    pub fn of(address: u32, field: &Field) -> Self {
        let (lowest, width) = field.bits.unwrap_or_default();
        let (lowest, width) = (u32::from(lowest), u32::from(width));
        let (address, shift) = (address.wrapping_add(field.offset + lowest / 8), lowest % 8);
        Self { address, size: (shift + width).div_ceil(8).min(8), shift, width }
    }
}
