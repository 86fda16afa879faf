//! Expands `scanf` with a constant format into one small call for each directive.
//!
//! ```text
//! scanf("%d", &n)   becomes   let s = __hirc_scan_int(&scratch) in s == 1 ? (n = scratch, 1) : s
//! ```

use hirc_source::Span;

use super::Checker;
use super::build::Node;
use super::format::{Amount, Conversion, Directive, Family};
use super::stdio::{Bindings, MOST_DIRECTIVES};
use crate::report::Result;
use crate::tree::{Expr, ExprKind};
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// Each directive runs if those before it matched. The value is what `scanf` would return.
    /// `None` leaves the work to the library.
    pub(super) fn expand_scanf(
        &mut self,
        directives: &[Directive],
        args: &[Node<'a>],
        span: Span,
    ) -> Option<Node<'a>> {
        let (mut args, mut bindings, mut steps) = (args.iter(), Vec::new(), Vec::new());
        for (position, directive) in directives.iter().enumerate() {
            match directive {
                Directive::Text(text) => {
                    let next_skips = matches!(directives.get(position + 1), Some(Directive::Conversion(next)) if next.letter != b'c');
                    let text = if next_skips { text.trim_ascii_end() } else { text };
                    for &byte in text {
                        steps.push(self.scan_literal(byte, span)?);
                    }
                }
                Directive::Conversion(conversion)
                    if conversion.flags.is_empty() && conversion.letter != b'%' =>
                {
                    steps.push(self.scan_conversion(conversion, args.next()?, &mut bindings)?);
                }
                Directive::Conversion(_) => return None,
            }
            if steps.len() > MOST_DIRECTIVES {
                return None;
            }
        }
        let mut assigned =
            steps.iter().filter(|step| matches!(step, Step::Assigns(_))).count() as i64;
        let mut rest = self.int(assigned, Type::INT, span);
        for step in steps.into_iter().rev() {
            let scan = match step {
                Step::Skips(skip) => {
                    rest = self.comma(skip, rest);
                    continue;
                }
                Step::Matches(status) => Scan { status, store: None },
                Step::Assigns(scan) => {
                    assigned -= 1;
                    scan
                }
            };
            // Before any assignment, the status itself tells a mismatch from the end of input.
            let status = self.held(scan.status);
            let failure = if assigned == 0 { status } else { self.int(assigned, Type::INT, span) };
            let success = scan.store.map_or(rest, |store| self.comma(store, rest));
            let matched = self.equals(status, 1);
            let choice = self.select(matched, success, failure, Type::INT, span);
            rest = self.let_in(status, scan.status, choice);
        }
        Some(self.after(bindings, rest))
    }

    fn scan_literal(&mut self, byte: u8, span: Span) -> Option<Step<'a>> {
        if matches!(byte, b' ' | b'\t'..=b'\r') {
            return self.helper("scan_space", &[], span).ok().map(Step::Skips);
        }
        let byte = self.int(byte.into(), Type::INT, span);
        self.helper("scan_literal", &[byte], span).ok().map(Step::Matches)
    }

    fn scan_conversion(
        &mut self,
        conversion: &Conversion,
        pointer: Node<'a>,
        bindings: &mut Bindings<'a>,
    ) -> Option<Step<'a>> {
        let ty = match (conversion.letter, conversion.width, conversion.number_type(Family::Scan)) {
            (b's', width, _) if conversion.size.is_empty() && width != Amount::Argument => {
                let width = if let Amount::Given(width) = width { width } else { 0 };
                let pointer = self.bound(pointer, bindings);
                return self.scan_word(pointer, width).ok().map(Step::Assigns);
            }
            (b'c', Amount::None, _) if conversion.size.is_empty() => Type::CHAR,
            (b'd' | b'u', Amount::None, Some(ty @ (Type::INT | Type::LLONG))) => ty,
            (_, Amount::None, Some(ty)) if ty.is_floating() => ty,
            _ => return None,
        };
        let target = self.scan_target(pointer, ty, bindings);
        self.scan_into(target, ty).ok().map(Step::Assigns)
    }

    /// What a pointer leads to. A variable or element that is named outright is assigned as it is, so
    /// its address is not taken.
    pub(super) fn scan_target(
        &mut self,
        pointer: Node<'a>,
        ty: Type,
        bindings: &mut Bindings<'a>,
    ) -> Node<'a> {
        let suits = |of: &Node| {
            of.ty.is_arithmetic()
                && (of.ty.hir(), of.ty.scalar_size()) == (ty.hir(), ty.scalar_size())
                && of.ty.unqualified() != Type::BOOL
        };
        match pointer.addressed().filter(suits) {
            Some(variable) if variable.entity().is_some() => variable,
            Some(&Expr { kind: ExprKind::Index(array, index), ty, span })
                if array.entity().is_some() =>
            {
                let index = self.bound(index, bindings);
                self.node(ExprKind::Index(array, index), ty, span)
            }
            _ => {
                let pointer = self.bound(pointer, bindings);
                self.node(ExprKind::Deref(pointer), ty, pointer.span)
            }
        }
    }

    pub(super) fn scan_word(&mut self, pointer: Node<'a>, width: i32) -> Result<Scan<'a>> {
        let (text, span) = (self.program.types.pointer_to(Type::CHAR), pointer.span);
        let args = [self.convert(pointer, text), self.int(width.into(), Type::INT, span)];
        Ok(Scan { status: self.helper("scan_word", &args, span)?, store: None })
    }

    /// Reads a `char`, `int`, `long long`, `float` or `double` by way of a scratch variable.
    pub(super) fn scan_value(&mut self, ty: Type, span: Span) -> Result<(Node<'a>, Node<'a>)> {
        let helper = match ty {
            Type::CHAR => "scan_char",
            Type::INT => "scan_int",
            Type::LLONG => "scan_llong",
            Type::FLOAT => "scan_float",
            _ => "scan_double",
        };
        let scratch = self.scratch(ty, span);
        let address = self.address(scratch, ty, false);
        Ok((self.helper(helper, &[address], span)?, scratch))
    }

    /// The function's variable for input of this type to pass through.
    pub(super) fn scratch(&mut self, ty: Type, span: Span) -> Node<'a> {
        let known = self
            .function
            .iter()
            .flat_map(|function| &function.scratch)
            .copied()
            .find(|&id| self.program.entities[id].ty == ty);
        let id = known.unwrap_or_else(|| {
            let id = self.hidden_local(ty, span);
            self.function().scratch.push(id);
            id
        });
        self.entity(id, span)
    }

    pub(super) fn scan_into(&mut self, target: Node<'a>, ty: Type) -> Result<Scan<'a>> {
        let (status, value) = self.scan_value(ty, target.span)?;
        Ok(Scan { status, store: Some(self.assign(target, value, target.span)) })
    }
}

/// Reads one value.
pub struct Scan<'a> {
    /// 1 if it was read, 0 for a mismatch, and -1 at the end of the input.
    pub status: Node<'a>,
    /// What remains to be done if it was read.
    pub store: Option<Node<'a>>,
}

enum Step<'a> {
    Skips(Node<'a>),
    Matches(Node<'a>),
    Assigns(Scan<'a>),
}
