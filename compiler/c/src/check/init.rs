//! Initialisers, flattened to values at offsets.

use hirc_source::Span;

use super::Checker;
use super::convert::Purpose;
use super::parts::{Cursor, Part, Values};
use crate::parse::ast::{self, Designated, Initializer};
use crate::report::Result;
use crate::tree::{Class, Definition, Entity, EntityId, Expr, ExprKind, Init};
use crate::types::{Length, Qualifiers, Shape, Type};

impl<'a> Checker<'a, '_> {
    /// Checks an object's initialiser, which may complete its type. A static one is then defined.
    pub(super) fn initialize(
        &mut self,
        id: EntityId,
        init: Initializer<'a>,
    ) -> Result<&'a [Init<'a>]> {
        let entity = self.program.entities[id];
        let mut ty = entity.ty;
        let open =
            self.types().element(ty).filter(|_| self.types().length(ty) == Some(Length::Unknown));
        if open.is_none() {
            self.require_complete(entity.span, "this", ty)?;
        }
        if self.types().is_variable(open.unwrap_or(ty)) {
            return Err(
                self.error(entity.span, "a variable-length array cannot have an initialiser")
            );
        }
        // A local that is initialised with one expression has nothing that could override it.
        let mut values =
            Values::new(entity.class != Class::Automatic || matches!(init, Initializer::Expr(_)));
        let whole = Part { ty, offset: 0, bits: None, unaligned: false };
        let outer = self.in_static_initializer;
        self.in_static_initializer |= entity.class != Class::Automatic;
        let length = self.init_part(&mut values, whole, init);
        self.in_static_initializer = outer;
        let length = length?;
        if let Some(element) = open {
            ty = self.fixed_array(element, length.into(), entity.span)?;
        }
        let whole = Part { ty, offset: 0, bits: None, unaligned: false };
        self.add_member_defaults(&mut values, whole, init.span())?;
        let inits = &*self.cx.arena.alloc_slice_copy(&values.in_order());
        if entity.name.is_none() {
            self.literal_unions.insert(id, values.unions);
        }
        self.program.entities[id].ty = ty;
        if entity.class != Class::Automatic {
            let inits = if self.is_cpp() { self.defer_run_time_parts(id, inits) } else { inits };
            inits.iter().try_for_each(|init| self.require_static(init))?;
            self.program.entities[id].definition = Definition::Object(inits);
        } else if values.end > 8 * u64::from(self.types().size(ty).unwrap_or(0)) {
            return Err(self.error(
                init.span(),
                "only a static object can initialise a flexible array member",
            ));
        }
        let plain_const = ty.qualifiers() == Qualifiers::CONST && ty.is_arithmetic();
        if let ([only], true) = (inits, plain_const) {
            self.program.entities[id].constant =
                Some(only.value).filter(|value| value.is_constant());
        }
        Ok(inits)
    }

    fn require_static(&mut self, init: &Init<'a>) -> Result<()> {
        let value = init.value;
        let is_word = value.ty.is_word() || self.types().is_pointer(value.ty);
        match self.program.static_address(value).filter(|_| is_word && init.bits.is_none()) {
            _ if value.is_constant() => Ok(()),
            Some(_) if init.offset.is_multiple_of(4) => Ok(()),
            Some(_) => {
                Err(self.cx.report.unsupported(value.span, "a misaligned address in static data"))
            }
            None => Err(self
                .error(value.span, "a global or `static` variable needs a constant initialiser")),
        }
    }

    /// Initialises one whole sub-object. For an array, it gives the length that was reached.
    pub(super) fn init_part(
        &mut self,
        values: &mut Values<'a>,
        part: Part,
        init: Initializer<'a>,
    ) -> Result<u64> {
        values.erase(part.extent(self.types()));
        let (items, span) = match init {
            Initializer::List(items, span) => (items, span),
            Initializer::Expr(expr) => {
                let value = self.expr(expr)?;
                if self.types().element(part.ty).is_some() && !self.is_string_for(part.ty, value) {
                    let message = format!("{} needs a list in braces", self.show(part.ty));
                    return Err(self.error(value.span, message));
                }
                return self.init_value(values, part, value);
            }
        };
        let is_scalar = self.types().is_scalar(part.ty) || self.is_complex(part.ty);
        let holds_text = self.types().element(part.ty).is_some_and(Type::is_integer);
        self.nested(span, |checker| match items {
            [Designated { designators: [], value }]
                if is_scalar || (holds_text && is_string(value)) =>
            {
                checker.init_part(values, part, *value)
            }
            [Designated { designators: [], value }, ..] if is_scalar => {
                let message = format!("{} takes a single value", checker.show(part.ty));
                checker.tolerate(span, message, None)?;
                checker.init_part(values, part, *value)
            }
            [_, ..] if is_scalar => {
                Err(checker.error(span, format!("{} has no parts to name", checker.show(part.ty))))
            }
            // In C++, `Point copy{point}` copies. Any other lone value is for the first member.
            [Designated { designators: [], value: Initializer::Expr(expr) }]
                if checker.is_cpp() && checker.types().record(part.ty).is_some() =>
            {
                let value = checker.expr(expr)?;
                checker.init_first(values, &mut Vec::new(), part, value).map(|()| 0)
            }
            _ => checker.init_list(values, part, items),
        })
    }

    /// Whether a value initialises all of an object, rather than its first part.
    pub(super) fn takes_whole(&self, ty: Type, value: &Expr<'a>) -> bool {
        match self.types().shape(ty) {
            Shape::Array(..) => self.is_string_for(ty, value),
            Shape::Record(_) if self.is_complex(ty) => true,
            Shape::Record(_) => ty.unqualified() == value.ty.unqualified(),
            _ => true,
        }
    }

    fn is_string_for(&self, array: Type, value: &Expr<'a>) -> bool {
        match (value.kind, self.types().element(array), self.types().element(value.ty)) {
            (ExprKind::String(_), Some(element), Some(Type::CHAR)) => element.is_character(),
            (ExprKind::String(_), Some(element), Some(unit)) => element.unqualified() == unit,
            _ => false,
        }
    }

    pub(super) fn init_value(
        &mut self,
        values: &mut Values<'a>,
        part: Part,
        value: &'a Expr<'a>,
    ) -> Result<u64> {
        if let (ExprKind::String(bytes), Some(element)) =
            (value.kind, self.types().element(part.ty))
        {
            return self.init_string(values, part, element, bytes, value.span);
        }
        let value = self.pass(value, part.ty, Purpose::Initializer)?;
        self.store(values, part, value);
        Ok(0)
    }

    fn store(&self, values: &mut Values<'a>, part: Part, value: &'a Expr<'a>) {
        let Some((id, inits)) = self.literal_parts(value).filter(|_| values.splits_literals) else {
            return values.store(part, value, self.types());
        };
        values.erase(part.extent(self.types()));
        values.finish(part, self.types());
        let unions = self.literal_unions.get(&id).into_iter().flatten();
        values
            .unions
            .extend(unions.map(|(&(at, ty), &member)| ((8 * part.offset + at, ty), member)));
        for init in inits {
            let (offset, unaligned) =
                (part.offset + u64::from(init.offset), part.unaligned || init.unaligned);
            self.store(
                values,
                Part { ty: init.value.ty, offset, bits: init.bits, unaligned },
                init.value,
            );
        }
    }

    /// A structure's compound literal, and its parts.
    pub(super) fn literal_parts(&self, value: &Expr<'a>) -> Option<(EntityId, &'a [Init<'a>])> {
        self.types().record(value.ty)?;
        match value.kind {
            ExprKind::Convert(inner) => self.literal_parts(inner),
            ExprKind::Literal(id, inits) => Some((id, inits)),
            ExprKind::Entity(id) => match self.program.entities[id] {
                Entity { name: None, definition: Definition::Object(inits), .. } => {
                    Some((id, inits))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn init_string(
        &mut self,
        values: &mut Values<'a>,
        array: Part,
        element: Type,
        bytes: &[u8],
        span: Span,
    ) -> Result<u64> {
        let units = bytes.chunks(element.scalar_size() as usize);
        let count = units.len() as u64;
        if matches!(self.types().length(array.ty), Some(Length::Known(length)) if count > length.into())
        {
            let message = format!("this string is too long for {}", self.show(array.ty));
            self.tolerate_with_outcome(
                span,
                message,
                "what does not fit is cut off, with the final `\\0`",
            )?;
        }
        values.erase(array.extent(self.types()));
        let mut cursor = Cursor { whole: array, next: 0 };
        for unit in units.chain([&[][..]]) {
            // The final NUL is left out if the array has no room for it.
            let Some(part) = values.enter(&mut cursor, self.types()) else { break };
            let code = unit.iter().rev().fold(0, |code, &byte| code << 8 | i64::from(byte));
            let value = self.int(code, element.unqualified(), span);
            values.store(part, value, self.types());
        }
        Ok(count + 1)
    }
}

fn is_string(init: &Initializer) -> bool {
    matches!(init, Initializer::Expr(expr) if matches!(expr.kind, ast::ExprKind::String(..)))
}
