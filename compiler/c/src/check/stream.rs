//! Simple C's `cout << value` and `cin >> variable`.
//!
//! `cout << a` is the output so far, a comma, and the printing of `a`. `cin >> a` at first only
//! lists its targets in the same way, since what failure means depends on whether it is tested.

use hirc_hir::Service;
use hirc_source::Span;

use super::build::Node;
use super::scanf::Scan;
use super::stdio::Bindings;
use super::{Checked, Checker};
use crate::parse::ast::{self, BinaryOp};
use crate::report::{Reported, Result};
use crate::tree::{ExprKind, Input};
use crate::types::{Length, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn misused_cout(&mut self, span: Span) -> Reported {
        let help = "an operand of `<<` that has a comparison, `&&` or `?:` needs parentheses";
        self.error_with_help(span, "`cout` has no value, and can only be followed by `<<`", help)
    }

    pub(super) fn misused_stream(&mut self, op: BinaryOp, stream: Node<'a>) -> Reported {
        match (op, self.is_input(stream.ty)) {
            (_, true) => {
                self.error(stream.span, format!("`cin` takes `>>`, not `{}`", op.spelling()))
            }
            (BinaryOp::Shr, _) => self.error(stream.span, "`cout` takes `<<`, not `>>`"),
            _ => self.misused_cout(stream.span),
        }
    }

    pub(super) fn output(
        &mut self,
        op: BinaryOp,
        stream: Node<'a>,
        operand: &ast::Expr<'a>,
    ) -> Checked<'a> {
        if op != BinaryOp::Shl {
            return Err(self.misused_stream(op, stream));
        }
        let value = self.output_operand(operand)?;
        let print = self.print(value)?;
        Ok(self.node(ExprKind::Comma(stream, print), Type::OSTREAM, stream.span.to(operand.span)))
    }

    /// An operand with the type that C++ gives it, in which `'a'` is a `char`.
    pub(super) fn output_operand(&mut self, operand: &ast::Expr<'a>) -> Checked<'a> {
        let span = operand.span;
        match operand.kind {
            ast::ExprKind::Name(name)
                if self.text(name) == "endl" && self.names.get(name).is_none() =>
            {
                Ok(self.int(b'\n'.into(), Type::CHAR, span))
            }
            ast::ExprKind::Character(code @ -128..128, Type::INT) => {
                Ok(self.int(code, Type::CHAR, span))
            }
            ast::ExprKind::Conditional(cond, Some(then), otherwise) => {
                self.nested(span, |checker| {
                    let cond = checker.condition(cond)?;
                    let (then, otherwise) =
                        (checker.output_operand(then)?, checker.output_operand(otherwise)?);
                    match then.ty.is_character() && otherwise.ty.is_character() {
                        true => Ok(checker.select(cond, then, otherwise, Type::CHAR, span)),
                        false => checker.choose(cond, then, otherwise, span),
                    }
                })
            }
            _ => self.value(operand),
        }
    }

    pub(super) fn print(&mut self, value: Node<'a>) -> Checked<'a> {
        let span = value.span;
        let byte = value.int().filter(|_| value.ty.is_character()).map(|code| [code as u8]);
        if let Some(text) = self.narrow_text(value).or(byte.as_ref().map(|byte| &byte[..])) {
            return Ok(self.write_text(text, span).unwrap_or_else(|| self.nothing(span)));
        }
        match self.types().pointee(value.ty) {
            Some(target) if target.is_character() => {
                Ok(self.service_call(Service::PutStr, &[value], span))
            }
            Some(_) => {
                let plain = self.program.types.pointer_to(Type::VOID);
                let pointer = self.convert(value, plain);
                self.helper("put_pointer", &[pointer], span)
            }
            None if value.ty.is_character() => {
                Ok(self.service_call(Service::PutChar, &[value], span))
            }
            None if value.ty.is_arithmetic() => self.print_number(value),
            None => Err(self.error(span, format!("`cout` cannot print {}", self.show(value.ty)))),
        }
    }

    pub(super) fn input(
        &mut self,
        op: BinaryOp,
        stream: Node<'a>,
        operand: &ast::Expr<'a>,
    ) -> Checked<'a> {
        if op != BinaryOp::Shr {
            return Err(self.misused_stream(op, stream));
        }
        let target = self.expr(operand)?;
        self.check_readable(target)?;
        Ok(self.node(ExprKind::Comma(stream, target), Type::ISTREAM, stream.span.to(operand.span)))
    }

    pub(super) fn check_readable(&mut self, target: Node<'a>) -> Result<()> {
        let holds = self.types().element(target.ty).or(self.types().pointee(target.ty));
        match holds {
            _ if matches!(target.kind, ExprKind::String(_)) => {
                let help = "`cin` skips white space by itself, and `cout <<` prints a prompt";
                Err(self.error_with_help(
                    target.span,
                    "`cin` cannot read into a string literal",
                    help,
                ))
            }
            Some(element) if element.is_character() && !element.is_const() => Ok(()),
            None if target.ty.is_arithmetic() => self.check_target(target),
            _ => {
                Err(self
                    .error(target.span, format!("`cin` cannot read into {}", self.show(target.ty))))
            }
        }
    }

    /// `cin >> a >> b;` stops the program if it fails.
    pub(super) fn input_statement(&mut self, stream: Node<'a>) -> Checked<'a> {
        let mut steps = Vec::new();
        for target in targets(stream) {
            let span = target.span;
            if matches!(target.ty.promoted(), Type::INT | Type::LONG) && !target.ty.is_character() {
                let (status, value) = self.scan_value(Type::INT, span)?;
                let checked = self.helper("require_input", &[status], span)?;
                let (direct, by_library) =
                    (self.read_number(Type::INT, span), self.comma(checked, value));
                let read =
                    self.either_way(Input { direct, by_library, classic: false, ends_loop: false });
                steps.push(self.assign(target, read, span));
            } else {
                let scan = self.extract(target)?;
                let checked = self.helper("require_input", &[scan.status], span)?;
                let by_library = scan.store.map_or(checked, |store| self.comma(checked, store));
                if target.ty.is_arithmetic() && !target.ty.is_character() {
                    let read = self.read_number(target.ty, span);
                    let direct = self.assign(target, read, span);
                    steps.push(self.either_way(Input {
                        direct,
                        by_library,
                        classic: true,
                        ends_loop: false,
                    }));
                } else {
                    steps.push(by_library);
                }
            }
        }
        Ok(self.sequence(&steps, None, stream.span))
    }

    /// `while (cin >> a >> b)` is true if every value was read.
    pub(super) fn input_test(&mut self, stream: Node<'a>) -> Checked<'a> {
        self.program.features.lenient_input = true;
        let mut test = None;
        for mut target in targets(stream) {
            // The `i++` of `cin >> a[i++]` is done even if this read fails, or an earlier one has.
            let mut bindings = Vec::new();
            if target.has_effects() && target.bit_field().is_none() {
                test = test.map(|before| self.bound(before, &mut bindings));
                target = self.located(target, &mut bindings);
            }
            let (scan, span) = (self.extract(target)?, target.span);
            let mut read = self.equals(scan.status, 1);
            if let Some(store) = scan.store {
                let done = self.int(1, Type::INT, span);
                let stored = self.comma(store, done);
                read = self.logical(BinaryOp::And, read, stored, span);
            }
            let both = test.map_or(read, |before| self.logical(BinaryOp::And, before, read, span));
            test = Some(self.after(bindings, both));
        }
        test.ok_or_else(|| self.cx.report.unsupported(stream.span, "`cin` without `>>`"))
    }

    /// The same target, with all that it takes to find it moved to `bindings`.
    pub(super) fn located(&mut self, target: Node<'a>, bindings: &mut Bindings<'a>) -> Node<'a> {
        if self.types().is_pointer(target.ty) {
            return self.bound(target, bindings);
        }
        let pointer = self.address(target, target.ty, false);
        self.scan_target(pointer, target.ty, bindings)
    }

    fn extract(&mut self, target: Node<'a>) -> Result<Scan<'a>> {
        let (ty, span) = (target.ty.unqualified(), target.span);
        self.program.features.lenient_input |= ty.is_character() || !ty.is_arithmetic();
        if ty.is_character() {
            let (skip, scan) =
                (self.helper("scan_space", &[], span)?, self.scan_into(target, Type::CHAR)?);
            return Ok(Scan { status: self.comma(skip, scan.status), ..scan });
        }
        match ty {
            Type::FLOAT => self.scan_into(target, ty),
            Type::DOUBLE | Type::LDOUBLE => self.scan_into(target, Type::DOUBLE),
            Type::LLONG | Type::ULLONG => self.scan_into(target, Type::LLONG),
            _ if ty.is_integer() => self.scan_into(target, Type::INT),
            _ => {
                // As in C++20, a word never overruns an array of known length.
                let room = match self.types().length(ty) {
                    Some(Length::Known(length @ 2..)) => length as i32 - 1,
                    _ => 0,
                };
                let pointer = self.rvalue(target)?;
                self.scan_word(pointer, room)
            }
        }
    }
}

fn targets(mut stream: Node<'_>) -> Vec<Node<'_>> {
    let mut targets = Vec::new();
    while let ExprKind::Comma(before, target) = stream.kind {
        targets.push(target);
        stream = before;
    }
    targets.reverse();
    targets
}
