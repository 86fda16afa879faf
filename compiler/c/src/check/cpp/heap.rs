//! `new` and `delete`.
//!
//! ```text
//! new int(5)    becomes   let p = __hirc_new(4) in (*p = 5, p)
//! new int[n]()  becomes   let c = n in __hirc_fill(__hirc_new_array(c, 4), c, 4, 0, 0, 0)
//! ```

use hirc_hir::BinOp;
use hirc_source::Span;

use crate::check::build::Node;
use crate::check::convert::Purpose;
use crate::check::{Checked, Checker};
use crate::parse::ast::{self, ArrayLength, Derivation, Initializer, New};
use crate::report::Result;
use crate::tree::ExprKind;
use crate::types::{Length, Shape, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn new_expression(&mut self, new: &New<'a>, span: Span) -> Checked<'a> {
        let (element, length) = self.unevaluated(|checker| checker.new_type(new, span))?;
        let init = new.init.or(self.has_defaults(element).then_some(Initializer::List(&[], span)));
        let (pointer, size) = (self.program.types.pointer_to(element), self.size(element, span));
        let may_fail = self.int(new.nothrow.into(), Type::INT, span);
        let Some(length) = length else {
            let block = self.cpp_helper("new", &[size], span)?;
            let block = self.convert(block, pointer);
            return init.map_or(Ok(block), |init| self.with_value(block, element, init));
        };
        let first = init.map(|init| self.first_elements(element, init)).transpose()?;
        let count = match (length, first) {
            (Some(count), _) => count,
            (None, Some(first)) => self.element_count(first),
            (None, None) => return Err(self.error(span, "`new` needs the length of the array")),
        };
        let mut bindings = Vec::new();
        let count = self.bound(count, &mut bindings);
        let mut block = self.cpp_helper("new_array", &[count, size, may_fail], span)?;
        if !new.nothrow {
            block = self.unless_negative(count, block);
        }
        if let Some(first) = first {
            block = self.fill(block, count, first)?;
        }
        let block = self.convert(block, pointer);
        Ok(self.after(bindings, block))
    }

    /// The test is made here, and not in the library, so that the error has the program's own line.
    fn unless_negative(&mut self, count: Node<'a>, block: Node<'a>) -> Node<'a> {
        let (zero, span) = (self.int(0, Type::INT, count.span), block.span);
        let is_negative = self.comparison(ast::BinaryOp::Lt, count, zero, span);
        let fail =
            self.node(ExprKind::Fail(b"`new` was given a negative length"), Type::VOID, span);
        let nothing = self.nothing(span);
        let test = self.select(is_negative, fail, nothing, Type::VOID, span);
        self.after_effects_of(test, block)
    }

    /// The type of the object or of its elements, and for an array its length, if that is given.
    fn new_type(&mut self, new: &New<'a>, span: Span) -> Result<(Type, Option<Option<Node<'a>>>)> {
        let base = self.base_type(&new.ty.specifiers)?;
        let (element, length) = match new.ty.declarator.derivations {
            [inner @ .., Derivation::Array(length, _)] => {
                let element = self.derive(base, inner, span)?;
                let given =
                    if let ArrayLength::Given(length) = length { Some(length) } else { None };
                (element, Some(given.map(|length| self.new_length(length)).transpose()?))
            }
            derivations => {
                let ty = self.derive(base, derivations, span)?;
                // A type's name may stand for an array.
                match self.types().shape(ty) {
                    Shape::Array(element, Length::Known(length)) => {
                        (element, Some(Some(self.int(length.into(), Type::INT, span))))
                    }
                    _ => (ty, None),
                }
            }
        };
        if self.types().is_variably_modified(element) {
            let message = "only the first length after `new` can be a variable";
            let help = "make an array of pointers, and then each row: `new int *[rows]`";
            return Err(self.error_with_help(span, message, help));
        }
        if element.is_reference() {
            return Err(self.error(span, "`new` cannot make a reference"));
        }
        self.require_complete(span, "the new object", element).map(|()| (element, length))
    }

    fn new_length(&mut self, length: &ast::Expr<'a>) -> Checked<'a> {
        let length = self.value(length)?;
        if !length.ty.is_integer() {
            let message = format!("a length must be an integer, not {}", self.show(length.ty));
            return Err(self.error(length.span, message));
        }
        Ok(self.convert(length, Type::INT))
    }

    /// `let p = block in (*p = value, p)`
    fn with_value(&mut self, block: Node<'a>, ty: Type, init: Initializer<'a>) -> Checked<'a> {
        let value = match init {
            Initializer::Expr(expr) => {
                let value = self.value(expr)?;
                self.coerce(value, ty, Purpose::Initializer)?
            }
            list => self.construct(ty, list, list.span())?,
        };
        let held = self.held(block);
        let object = self.node(ExprKind::Deref(held), ty, block.span);
        let assignment = self.assign(object, value, block.span);
        let body = self.comma(assignment, held);
        Ok(self.let_in(held, block, body))
    }

    /// An array of just the elements that an initialiser gives.
    pub(super) fn first_elements(&mut self, element: Type, init: Initializer<'a>) -> Checked<'a> {
        let ty = self.program.types.intern(Shape::Array(element, Length::Unknown));
        self.nameless_object(ty, init, init.span())
    }

    /// The length of an array, which may be known only at run time.
    pub(super) fn element_count(&mut self, array: Node<'a>) -> Node<'a> {
        match self.types().length(array.ty) {
            Some(Length::Known(length)) => self.int(length.into(), Type::INT, array.span),
            Some(Length::Variable(length)) => self.entity(length, array.span),
            _ => self.int(0, Type::INT, array.span),
        }
    }

    /// Initialises an array of variable length.
    pub(super) fn fill_array(&mut self, array: Node<'a>, init: Initializer<'a>) -> Checked<'a> {
        // A row of variable length has no type that a list could be checked against.
        let mut element = self.types().element(array.ty).unwrap_or(array.ty);
        let mut init = init;
        while self.types().is_variable(element) {
            element = self.types().element(element).unwrap_or(element);
            init = match init {
                Initializer::List([only], _) if matches!(only.value, Initializer::List(..)) => {
                    only.value
                }
                Initializer::List([] | [_], _) => init,
                _ => {
                    let what = "values for several rows of a variable-length array";
                    return Err(self.cx.report.unsupported(init.span(), what));
                }
            };
        }
        let first = self.first_elements(element, init)?;
        let (whole, each) = (self.size(array.ty, array.span), self.size(element, array.span));
        let count = self.node(ExprKind::Binary(BinOp::DivU, whole, each), Type::UINT, array.span);
        let start = self.rvalue(array)?;
        self.fill(start, count, first)
    }

    /// Copies the array `first` to the start of a block, and gives the rest zeros or their defaults.
    fn fill(&mut self, block: Node<'a>, count: Node<'a>, first: Node<'a>) -> Checked<'a> {
        let (element, span) = (self.types().element(first.ty).unwrap_or(first.ty), block.span);
        let null = self.int(0, Type::INT, span);
        let mut model = null;
        if self.has_defaults(element) {
            let object = self.nameless_object(element, Initializer::List(&[], span), span)?;
            if object.has_effects() {
                let what = "default values with side effects, in an array of a length that varies";
                return Err(self.cx.report.unsupported(span, what));
            }
            model = self.pointer_to_place(object);
        }
        let (size, given) = (self.size(element, span), self.element_count(first));
        let first = if given.int() == Some(0) { null } else { self.rvalue(first)? };
        let [block, first, model] = [block, first, model].map(|pointer| self.untyped(pointer));
        self.cpp_helper("fill", &[block, count, size, first, given, model], span)
    }

    pub(super) fn delete_expression(
        &mut self,
        pointer: &ast::Expr<'a>,
        array: bool,
        span: Span,
    ) -> Checked<'a> {
        let pointer = self.value(pointer)?;
        if !self.types().is_pointer(pointer.ty) {
            let message = format!("`delete` needs a pointer, not {}", self.show(pointer.ty));
            return Err(self.error(pointer.span, message));
        }
        if pointer.addressed().is_some_and(|of| of.entity().is_some()) {
            self.warning(pointer.span, "this was not made by `new`, so it cannot be deleted");
        }
        let pointer = self.untyped(pointer);
        self.cpp_helper(if array { "delete_array" } else { "delete" }, &[pointer], span)
    }

    /// A pointer as `void *`.
    pub(super) fn untyped(&mut self, pointer: Node<'a>) -> Node<'a> {
        let ty = self.program.types.pointer_to(Type::VOID);
        self.convert(pointer, ty)
    }
}
