//! The library's functions that differ in C++, where one name serves every type of number.
//!
//! ```text
//! std::abs(-0.75)   becomes   fabs(-0.75)
//! std::sqrt(2.0f)   becomes   (float)sqrt(2.0f)
//! ```

use hirc_source::Span;
use hirc_support::libc;

use super::build::Node;
use super::{Checked, Checker};
use crate::parse::ast;
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// `None` if the call means what its declaration says. `callee` is `written`, checked.
    pub(super) fn overloaded(
        &mut self,
        written: &ast::Expr<'a>,
        callee: Node<'a>,
        args: &[Node<'a>],
        span: Span,
    ) -> Option<Checked<'a>> {
        let name =
            self.library_function(callee).or_else(|| self.overloaded_library_function(callee))?;
        let (name, result) = match name {
            "isdigit" if !self.is_c_macro(written) => {
                let truth =
                    self.apply(callee, args, span).map(|call| self.convert(call, Type::BOOL));
                return Some(truth.map(|truth| self.promote(truth)));
            }
            _ if written.in_std => self.choose_overload(name, callee, args)?,
            _ => return None,
        };
        let call = self.call_library(libc::header_declaring(name)?, name, args, span);
        Some(call.map(|call| match result {
            Type::VOID => call,
            _ => self.convert(call, result),
        }))
    }

    /// GCC computes `isdigit` itself, as 0 or 1, except where glibc's `<ctype.h>` has made it a macro.
    fn is_c_macro(&self, written: &ast::Expr<'a>) -> bool {
        let ast::ExprKind::Name(name) = written.kind else { return true };
        let from_header =
            self.names.get(name).is_some_and(|it| self.cx.report.is_builtin(it.span.file));
        from_header && !written.parenthesised && !written.in_std && !self.is_cpp()
    }

    /// The C function that does the work, and the type of the result, or `void` to keep its own.
    fn choose_overload(
        &self,
        name: &'a str,
        callee: Node<'a>,
        args: &[Node<'a>],
    ) -> Option<(&'a str, Type)> {
        let widest = args.iter().map(|arg| self.promoted_type(arg)).max()?;
        match (name, widest) {
            ("abs", Type::LONG) => return Some(("labs", Type::VOID)),
            ("abs", Type::LLONG) => return Some(("llabs", Type::VOID)),
            ("abs", _) if widest.is_floating() => return Some(("fabs", widest)),
            ("div", Type::LONG) => return Some(("ldiv", Type::VOID)),
            ("div", Type::LLONG) => return Some(("lldiv", Type::VOID)),
            ("isnan" | "isinf" | "isfinite" | "signbit", _) => return Some((name, Type::BOOL)),
            _ => {}
        }
        // A function on `double`s has a `float` and a `long double` form. An integer counts as `double`.
        let signature = self.types().signature(self.types().pointee(callee.ty)?)?;
        let reals = signature.params?.iter().zip(args).filter(|(param, _)| **param == Type::DOUBLE);
        let real =
            |arg: Node| if arg.ty.is_floating() { arg.ty.unqualified() } else { Type::DOUBLE };
        match (name, reals.map(|(_, arg)| real(arg)).max()?) {
            (_, Type::DOUBLE) => None,
            ("modf", Type::FLOAT) => Some(("modff", Type::VOID)),
            ("nextafter", Type::FLOAT) => Some(("nextafterf", Type::VOID)),
            (_, real) => (signature.result == Type::DOUBLE).then_some((name, real)),
        }
    }
}
