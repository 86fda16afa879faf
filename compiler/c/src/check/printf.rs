//! Expands `printf` with a constant format, so that most programs need no formatter.
//!
//! ```text
//! printf("n = %d\n", f(x));   becomes   let v = f(x) in { write "n = "; write v; write "\n" }
//! ```

use hirc_hir::{BinOp, Service};
use hirc_source::Span;

use super::build::Node;
use super::format::{Amount, Conversion, Directive, Family};
use super::stdio::Bindings;
use super::{Checked, Checker};
use crate::tree::{Expr, ExprKind};
use crate::types::Type;

/// The flags in the order of their bits in the helpers' `spec`, from bit 8.
const FLAGS: &[u8] = b"-+ #0";

impl<'a> Checker<'a, '_> {
    /// `None` leaves the work to the library.
    pub(super) fn expand_printf(
        &mut self,
        directives: &[Directive],
        args: &[Node<'a>],
        span: Span,
    ) -> Option<Node<'a>> {
        let calm = !args.iter().any(|arg| arg.has_effects());
        let mut bindings = Vec::new();
        let is_variable = |arg: Node| {
            matches!(arg.kind, ExprKind::Convert(inner) if inner.entity().is_some())
                || arg.entity().is_some()
        };
        let args: Vec<_> = args
            .iter()
            .map(|&arg| if calm && is_variable(arg) { arg } else { self.bound(arg, &mut bindings) })
            .collect();
        let (mut args, mut text, mut steps) = (args.into_iter().peekable(), Vec::new(), Vec::new());
        for directive in directives {
            match directive {
                Directive::Text(bytes) => text.extend(*bytes),
                Directive::Conversion(Conversion { text: b"%%", .. }) => text.push(b'%'),
                Directive::Conversion(Conversion { text: b"%s", .. })
                    if let Some(bytes) = args.peek().and_then(|arg| self.narrow_text(arg)) =>
                {
                    text.extend(bytes);
                    args.next();
                }
                Directive::Conversion(conversion) => {
                    steps.extend(self.write_text(&std::mem::take(&mut text), span));
                    steps.push(self.print_conversion(conversion, &mut args, &bindings, span)?);
                }
            }
        }
        steps.extend(self.write_text(&text, span));
        let body = self.sequence(&steps, None, span);
        Some(self.after(bindings, body))
    }

    pub(super) fn expand_puts(&mut self, line: Node<'a>, span: Span) -> Node<'a> {
        let text = self.narrow_text(line);
        let unknown = text.is_none().then(|| self.service_call(Service::PutStr, &[line], span));
        let known = self.write_text(&[text.unwrap_or_default(), b"\n"].concat(), span);
        self.sequence(&Vec::from_iter(unknown.into_iter().chain(known)), None, span)
    }

    pub(super) fn write_text(&mut self, text: &[u8], span: Span) -> Option<Node<'a>> {
        let kind = ExprKind::WriteText(self.cx.arena.alloc_slice_copy(text));
        (!text.is_empty()).then(|| self.node(kind, Type::VOID, span))
    }

    fn print_conversion(
        &mut self,
        conversion: &Conversion,
        args: &mut impl Iterator<Item = Node<'a>>,
        bindings: &Bindings<'a>,
        span: Span,
    ) -> Option<Node<'a>> {
        let mut amount = |amount, default: i32| match amount {
            Amount::None => Some(self.int(default.into(), Type::INT, span)),
            Amount::Given(number) => Some(self.int(number.into(), Type::INT, span)),
            Amount::Argument => args.next(),
        };
        let (width, precision) = (amount(conversion.width, 0)?, amount(conversion.precision, -1)?);
        let mut value = args.next()?;
        let (letter, ty) = (conversion.letter, conversion.number_type(Family::Print));
        let signed = matches!(letter, b'd' | b'i');
        match ty {
            _ if letter == b'n' || (ty.is_none() && !conversion.size.is_empty()) => return None,
            Some(narrow @ (Type::SCHAR | Type::SHORT)) if signed => {
                value = self.convert(value, narrow)
            }
            Some(narrow @ (Type::SCHAR | Type::SHORT)) => {
                value =
                    self.with_constant(BinOp::BitAnd, value, (1 << (8 * narrow.scalar_size())) - 1);
            }
            _ => {}
        }
        let plain = conversion.flags.is_empty()
            && (conversion.width, conversion.precision) == (Amount::None, Amount::None);
        let helper = match (letter, ty) {
            (b's', _) if plain => {
                let bound = bindings.iter().find(|(held, _)| std::ptr::eq(*held, value));
                let is_object = is_never_null(bound.map_or(value, |&(_, bound)| bound));
                let text = if is_object { value } else { self.text_or_null(value, span)? };
                return Some(self.service_call(Service::PutStr, &[text], span));
            }
            (b'c', _) if plain => return Some(self.service_call(Service::PutChar, &[value], span)),
            (b'd' | b'i' | b'u', Some(ty)) if plain => {
                let unsigned = if ty == Type::LLONG { Type::ULLONG } else { Type::UINT };
                let value = self.convert(value, if signed { ty.promoted() } else { unsigned });
                return self.print_number(value).ok();
            }
            (b's', _) => ("print_string", self.program.types.pointer_to(Type::CHAR)),
            (_, Some(Type::DOUBLE)) => ("print_double", Type::DOUBLE),
            (_, Some(Type::LLONG)) => ("print_llong", Type::LLONG),
            _ => ("print_int", Type::INT),
        };
        let bits = FLAGS.iter().enumerate().filter(|(_, flag)| conversion.flags.contains(flag));
        let spec = self.int(
            bits.fold(letter.into(), |spec, (bit, _)| spec | 0x100 << bit),
            Type::INT,
            span,
        );
        let value = self.convert(value, helper.1);
        self.helper(helper.0, &[value, spec, width, precision], span).ok()
    }

    /// `text ?: "(null)"`, which is what glibc's `%s` prints.
    fn text_or_null(&mut self, text: Node<'a>, span: Span) -> Option<Node<'a>> {
        let (held, null) = (self.held(text), self.string(b"(null)", Type::CHAR, span));
        let null = self.rvalue(null).ok()?;
        let choice = self.select(held, held, null, text.ty, span);
        Some(self.let_in(held, text, choice))
    }

    /// Prints a number in its type's usual way.
    pub(super) fn print_number(&mut self, value: Node<'a>) -> Checked<'a> {
        let value = self.promote(value);
        let helper = match value.ty.unqualified() {
            Type::INT | Type::LONG => {
                return Ok(self.node(ExprKind::Write(value), Type::VOID, value.span));
            }
            Type::UINT | Type::ULONG => "put_unsigned",
            Type::LLONG => "put_llong",
            Type::ULLONG => "put_ullong",
            _ => "put_double",
        };
        self.helper(helper, &[value], value.span)
    }
}

fn is_never_null(pointer: &Expr) -> bool {
    match pointer.unconverted().kind {
        ExprKind::Offset { pointer, .. } => is_never_null(pointer),
        ExprKind::Conditional(_, a, b) => is_never_null(a) && is_never_null(b),
        kind => matches!(kind, ExprKind::Address { .. }),
    }
}
