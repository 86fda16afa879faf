//! `--io classic`: numbers are read by HIR's `read`, which then is one system call.
//!
//! ```text
//! scanf("%d %hd", &n, p)   becomes   let to = p in { n = read; *to = (short)read; 2 }
//! ```
//!
//! Only the linker knows whether the program reads nothing else, so the library's way is kept too.

use hirc_source::Span;

use super::Checker;
use super::build::Node;
use super::format::{Amount, Directive, Family};
use crate::tree::{ExprKind, Input};
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// `None` unless the format has only white space and conversions of decimal numbers.
    pub(super) fn classic_scanf(
        &mut self,
        directives: &[Directive],
        args: &[Node<'a>],
        by_library: Node<'a>,
        span: Span,
    ) -> Option<Node<'a>> {
        let (mut pointers, mut bindings, mut steps) = (args.iter(), Vec::new(), Vec::new());
        for directive in directives {
            let conversion = match directive {
                Directive::Text(text) if text.trim_ascii().is_empty() => continue,
                Directive::Conversion(it) if it.width == Amount::None => it,
                _ => return None,
            };
            let is_decimal = |ty: &Type| ty.is_floating() || b"diu".contains(&conversion.letter);
            let ty = conversion.number_type(Family::Scan).filter(is_decimal)?;
            let mut step = self.read_number(ty, span);
            // The only flag is the `*` that drops the number.
            if conversion.flags.is_empty() {
                let target = self.scan_target(pointers.next()?, ty, &mut bindings);
                step = self.assign(target, step, span);
            }
            steps.push(step);
        }
        let assigned = self.int(args.len() as i64, Type::INT, span);
        let body = self.sequence(&steps, Some(assigned), span);
        let direct = self.after(bindings, body);
        let ends_loop = self.in_loop_condition;
        Some(self.either_way(Input { direct, by_library, classic: true, ends_loop }))
    }

    /// HIR's `read`, for a variable of this type. Any integer is read as an `int`.
    pub(super) fn read_number(&mut self, ty: Type, span: Span) -> Node<'a> {
        self.node(ExprKind::Read, if ty.is_floating() { ty.unqualified() } else { Type::INT }, span)
    }

    pub(super) fn either_way(&mut self, input: Input<'a>) -> Node<'a> {
        let (ty, span) = (input.direct.ty, input.direct.span);
        self.node(ExprKind::Input(self.cx.arena.alloc(input)), ty, span)
    }
}
