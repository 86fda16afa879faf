//! Recognises calls of `printf`, `scanf` and their kin, to check and to expand them.

use hirc_hir::Service;
use hirc_source::Span;
use hirc_support::libc;

use super::build::Node;
use super::format::{self, Family};
use super::{Checked, Checker};
use crate::tree::{Class, Expr, ExprKind};
use crate::types::Type;

/// Values to compute first, each with the expression that then stands for it.
pub type Bindings<'a> = Vec<(Node<'a>, Node<'a>)>;

/// A longer format is left to the library, which is then the smaller code.
pub const MOST_DIRECTIVES: usize = 64;

/// An expansion makes the tree deeper than the source is, so one deep inside is left a call.
const DEEPEST: u32 = 200;

impl<'a> Checker<'a, '_> {
    /// Checks the format of a call into the library, and gives a cheaper equivalent if there is one.
    pub(super) fn expand_library_call(&mut self, call: Node<'a>, used: bool) -> Option<Node<'a>> {
        let ExprKind::Call(callee, args) = call.kind else { return None };
        let (name, span) = (self.library_function(callee)?, call.span);
        self.function.as_ref()?;
        let (family, position) = match (name, args) {
            ("exit", &[status]) if !used && status.ty.is_word() => {
                return Some(self.service_call(Service::Exit, &[status], span));
            }
            ("putchar", &[byte]) if !used && byte.ty.is_word() => {
                return Some(self.service_call(Service::PutChar, &[byte], span));
            }
            ("puts", &[line]) if !used && self.types().is_pointer(line.ty) => {
                return Some(self.expand_puts(line, span));
            }
            ("printf", _) => (Family::Print, 0),
            ("fprintf" | "sprintf", _) => (Family::Print, 1),
            ("snprintf", _) => (Family::Print, 2),
            ("scanf", _) => (Family::Scan, 0),
            ("fscanf" | "sscanf", _) => (Family::Scan, 1),
            _ => return None,
        };
        let (format, args) = args.get(position..)?.split_first()?;
        let directives = format::parse(self.narrow_text(format)?, family);
        if !self.check_format(&directives, family, args, format.span)
            || directives.len() > MOST_DIRECTIVES
            || self.depth > DEEPEST
        {
            return None;
        }
        match name {
            "printf" if !used => self.expand_printf(&directives, args, span),
            "scanf" if call.ty == Type::INT => {
                let by_library = self.expand_scanf(&directives, args, span).unwrap_or(call);
                let wanted = self.cx.options.classic_input;
                let classic =
                    wanted.then(|| self.classic_scanf(&directives, args, by_library, span));
                Some(classic.flatten().unwrap_or(by_library))
            }
            _ => None,
        }
    }

    /// The name of the function that a user's call names, unless the user defines it.
    pub(super) fn library_function(&self, callee: &Expr<'a>) -> Option<&'a str> {
        let entity = &self.program.entities[callee.named_function()?.entity()?];
        let name = entity.name.filter(|&name| !self.loader.user_defines(name))?;
        (!self.library && entity.class == Class::External).then(|| self.text(name))
    }

    pub(super) fn narrow_text(&self, pointer: &Expr<'a>) -> Option<&'a [u8]> {
        pointer.text().filter(|_| {
            pointer.addressed().is_some_and(|literal| {
                self.types().innermost(literal.ty).unqualified() == Type::CHAR
            })
        })
    }

    /// Calls one of the functions in `<__hirc.h>`.
    pub(super) fn helper(&mut self, name: &str, args: &[Node<'a>], span: Span) -> Checked<'a> {
        let header = libc::header("__hirc.h").expect("the library has its helpers' header");
        self.call_library(header, &format!("__hirc_{name}"), args, span)
    }

    /// An expression for a value that is computed before any input or output.
    pub(super) fn bound(&mut self, value: Node<'a>, bindings: &mut Bindings<'a>) -> Node<'a> {
        if value.is_constant()
            || value
                .addressed()
                .is_some_and(|of| matches!(of.kind, ExprKind::String(_) | ExprKind::Entity(_)))
        {
            return value;
        }
        let held = self.held(value);
        bindings.push((held, value));
        held
    }

    pub(super) fn after(&mut self, bindings: Bindings<'a>, body: Node<'a>) -> Node<'a> {
        bindings.into_iter().rfold(body, |body, (held, value)| self.let_in(held, value, body))
    }
}
