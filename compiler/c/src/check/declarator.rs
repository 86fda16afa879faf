//! Builds types from specifiers and declarators.

use hirc_source::Span;
use smallvec::SmallVec;

use super::scope::Binding;
use super::{Checked, Checker};
use crate::limits;
use crate::parse::ast::{ArrayLength, BaseType, Derivation, Params, Specifiers, TypeName};
use crate::report::{Reported, Result};
use crate::tree::{Class, EntityId, constant};
use crate::types::{Length, Qualifiers, Shape, Signature, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn base_type(&mut self, specifiers: &Specifiers<'a>) -> Result<Type> {
        let span = specifiers.span;
        let ty = match specifiers.base {
            BaseType::Basic(ty) => ty,
            BaseType::Complex(part) => self.complex_type(part),
            BaseType::Missing => {
                self.warning(span, "the type is missing, and is taken to be `int`");
                Type::INT
            }
            BaseType::Named(ident) => self.named_type(ident)?,
            BaseType::Record(record) => self.nested(span, |checker| checker.record(record))?,
            BaseType::Auto => {
                return Err(self.error(span, "`auto` has no value to take a type from"));
            }
            BaseType::Decltype(expr) => self.decltype(expr)?,
            BaseType::Enum(enumeration) if self.is_cpp() => self.cpp_enumeration(enumeration)?,
            BaseType::Enum(enumeration) => self.enumeration(enumeration)?,
            BaseType::TypeOf(operand) => {
                match self.nested(span, |checker| checker.operand_type(operand))? {
                    Type::ISTREAM | Type::OSTREAM => {
                        return Err(self.error(span, "a stream has no C type"));
                    }
                    ty => ty,
                }
            }
        };
        Ok(self.program.types.qualified(ty, specifiers.qualifiers))
    }

    pub(super) fn type_name(&mut self, name: &TypeName<'a>) -> Result<Type> {
        let base = self.base_type(&name.specifiers)?;
        self.derive(base, name.declarator.derivations, name.declarator.span)
    }

    /// Checks an expression around a type name, after whatever sets the lengths in that type.
    pub(super) fn with_type(
        &mut self,
        name: &TypeName<'a>,
        check: impl FnOnce(&mut Self, Type) -> Checked<'a>,
    ) -> Checked<'a> {
        let start = self.lengths.len();
        let ty = self.type_name(name);
        let lengths = self.lengths.split_off(start);
        let expr = check(self, ty?)?;
        Ok(if lengths.is_empty() { expr } else { self.sequence(&lengths, Some(expr), expr.span) })
    }

    /// Reads types whose variable lengths are never needed.
    pub(super) fn unevaluated<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let start = self.lengths.len();
        let result = read(self);
        self.lengths.truncate(start);
        result
    }

    pub(super) fn derive(
        &mut self,
        mut ty: Type,
        derivations: &[Derivation<'a>],
        span: Span,
    ) -> Result<Type> {
        for derivation in derivations {
            ty = match *derivation {
                Derivation::Reference => self.reference_to(ty, span)?,
                Derivation::Pointer(_) | Derivation::Array(..) if ty.is_reference() => {
                    return Err(
                        self.error(span, "there are no pointers to references, or arrays of them")
                    );
                }
                Derivation::Pointer(qualifiers) => self.qualified_pointer(ty, qualifiers),
                Derivation::Array(length, _) => self.array_of(ty, length, span)?,
                Derivation::Function(params) => {
                    let read =
                        |checker: &mut Self| checker.unevaluated(|checker| checker.params(params));
                    let entities = self.nested(span, |checker| checker.scoped(span, read))?;
                    self.function_returning(ty, params, &entities, span)?
                }
            };
            self.check_depth(ty, span)?;
        }
        Ok(ty)
    }

    fn qualified_pointer(&mut self, target: Type, qualifiers: Qualifiers) -> Type {
        let pointer = self.program.types.pointer_to(target);
        self.program.types.qualified(pointer, qualifiers)
    }

    pub(super) fn check_depth(&mut self, ty: Type, span: Span) -> Result<()> {
        if self.types().depth(ty) > limits::TYPE_DEPTH {
            return Err(self.cx.report.type_too_deep(span));
        }
        Ok(())
    }

    fn array_of(&mut self, element: Type, length: ArrayLength<'a>, span: Span) -> Result<Type> {
        if self.types().length(element) == Some(Length::Unknown) {
            return Err(self.error(span, "only the first length of an array can be left out"));
        }
        self.require_complete(span, "the element", element)?;
        if self.types().size(element).is_some_and(|size| size % self.types().align(element) != 0) {
            return Err(self.error(span, "these elements are aligned to more than their size"));
        }
        let length = match length {
            ArrayLength::Missing => Length::Unknown,
            ArrayLength::Unspecified if self.in_params => {
                Length::Variable(self.hidden_local(Type::INT, span))
            }
            ArrayLength::Unspecified => {
                return Err(self.error(span, "`[*]` is only for parameters"));
            }
            ArrayLength::Given(expr) => {
                let value = self.value(expr)?;
                match value.int().map(|number| constant::exact(number, value.ty)) {
                    _ if !value.ty.is_integer() => {
                        let message =
                            format!("a length must be an integer, not {}", self.show(value.ty));
                        return Err(self.error(value.span, message));
                    }
                    Some(..0) => return Err(self.error(value.span, "this length is negative")),
                    Some(length) => return self.fixed_array(element, length, span),
                    None if self.function.is_none() && !self.in_params => {
                        return Err(
                            self.error(value.span, "outside a function, a length must be constant")
                        );
                    }
                    None => {
                        let id = self.hidden_local(Type::INT, span);
                        let variable = self.entity(id, value.span);
                        let assignment = self.assign(variable, value, value.span);
                        self.lengths.push(assignment);
                        Length::Variable(id)
                    }
                }
            }
        };
        Ok(self.program.types.intern(Shape::Array(element, length)))
    }

    pub(super) fn fixed_array(&mut self, element: Type, length: i128, span: Span) -> Result<Type> {
        let each = self.types().size(element).unwrap_or(1).max(1);
        self.check_size(u64::try_from(length * i128::from(each)).unwrap_or(u64::MAX), span)?;
        Ok(self.program.types.intern(Shape::Array(element, Length::Known(length as u32))))
    }

    pub(super) fn check_size(&mut self, bytes: u64, span: Span) -> Result<()> {
        if bytes > limits::OBJECT_BYTES {
            return Err(
                self.error(span, format!("this is larger than {} MiB", limits::OBJECT_BYTES >> 20))
            );
        }
        Ok(())
    }

    pub(super) fn function_returning(
        &mut self,
        result: Type,
        params: Params<'a>,
        entities: &[EntityId],
        span: Span,
    ) -> Result<Type> {
        if matches!(self.types().shape(result), Shape::Array(..) | Shape::Function(_)) {
            return Err(self.error(span, format!("a function cannot return {}", self.show(result))));
        }
        // An old-style definition gets the prototype that its callers must agree with.
        let passed = |&id: &EntityId| match self.program.entities[id].ty.of_value() {
            ty if params.prototype => ty,
            ty => ty.argument_promoted(),
        };
        let list = &*self.cx.arena.alloc_slice_fill_iter(entities.iter().map(passed));
        let list = (params.prototype || !list.is_empty()).then_some(list);
        let signature =
            Signature { result: result.of_value(), params: list, variadic: params.variadic };
        Ok(self.program.types.intern(Shape::Function(signature)))
    }

    /// Declares parameters in the present scope.
    pub(super) fn params(&mut self, params: Params<'a>) -> Result<SmallVec<[EntityId; 4]>> {
        if let Some(only) = params.only_bare_type() {
            let is_void = match only.base {
                BaseType::Basic(ty) => ty == Type::VOID,
                BaseType::Named(ident) => self.named_type(ident)? == Type::VOID,
                _ => false,
            };
            if is_void {
                return Ok(SmallVec::new());
            }
        }
        let outer = std::mem::replace(&mut self.in_params, true);
        let entities: SmallVec<[_; 4]> =
            params.list.iter().map(|param| self.param(param)).collect();
        self.in_params = outer;
        entities.into_iter().collect()
    }

    fn param(&mut self, param: &TypeName<'a>) -> Result<EntityId> {
        let (name, span) = (param.declarator.name, param.declarator.span);
        let ty = self.type_name(param).inspect_err(|_| self.poison(name, span))?;
        let ty = match (self.types().shape(ty), param.declarator.derivations.last()) {
            (Shape::Array(element, _), Some(&Derivation::Array(_, qualifiers))) => {
                self.qualified_pointer(element, qualifiers)
            }
            (Shape::Array(element, _), _) => self.program.types.pointer_to(element),
            (Shape::Function(_), _) => self.program.types.pointer_to(ty),
            _ if ty.is_void() => return Err(self.error(span, "a parameter cannot be `void`")),
            _ => ty,
        };
        let id = self.new_entity(name, ty, span, Class::Automatic);
        self.program.entities[id].attributes.unused = true;
        if let Some(name) = name {
            self.bind(name, Binding::Entity(id, ty), span)?;
        }
        Ok(id)
    }

    pub(super) fn require_complete(&mut self, span: Span, what: &str, ty: Type) -> Result<()> {
        if self.types().is_complete(ty) { Ok(()) } else { Err(self.incomplete(span, what, ty)) }
    }

    pub(super) fn incomplete(&mut self, span: Span, what: &str, ty: Type) -> Reported {
        let why = match self.types().shape(ty) {
            Shape::Record(id) if self.types().records[id].faulty => return Reported,
            Shape::Record(_) => "which is not defined",
            Shape::Array(..) => "whose length is not known",
            _ => "which has no size",
        };
        self.error(span, format!("{what} has the type {}, {why}", self.show(ty)))
    }
}
