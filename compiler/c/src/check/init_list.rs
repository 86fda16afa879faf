//! The values of a list in braces: which sub-object each is for.
//!
//! Within one pair of braces, a stack of cursors tells which sub-object comes next. A designator
//! rebuilds the stack, and a value without braces descends to the first sub-object that it fits.

use hirc_source::Span;

use super::Checker;
use super::parts::{Cursor, Part, Values};
use crate::limits;
use crate::parse::ast::{Designated, Designator, Initializer};
use crate::report::Result;
use crate::tree::Expr;
use crate::types::Length;

impl<'a> Checker<'a, '_> {
    pub(super) fn init_list(
        &mut self,
        values: &mut Values<'a>,
        whole: Part,
        items: &[Designated<'a>],
    ) -> Result<u64> {
        let mut stack = vec![Cursor { whole, next: 0 }];
        let (mut length, mut is_full) = (0, false);
        for item in items {
            let span = item.value.span();
            if is_full && item.designators.is_empty() {
                continue;
            }
            let copies = self.designate(values, &mut stack, item.designators, span)?;
            let first = self.part_after(values, &mut stack, span)?;
            is_full = first.is_none();
            let Some(first) = first else {
                self.tolerate_with_outcome(
                    span,
                    self.too_many(whole),
                    "the extra ones are ignored",
                )?;
                stack.push(Cursor { whole, next: 0 });
                continue;
            };
            let level = stack.len() - 1;
            let mut unbraced = None;
            match item.value {
                Initializer::List(..) => {
                    self.init_part(values, first, item.value)?;
                    self.finish_empty_part(values, first, span)?;
                }
                Initializer::Expr(expr) => {
                    let value = self.expr(expr)?;
                    self.init_first(values, &mut stack, first, value)?;
                    unbraced = Some(value).filter(|value| !self.takes_whole(first.ty, value));
                }
            }
            let extent = first.extent(self.types());
            match unbraced {
                _ if copies == 0 => {}
                // It is for the first part of each element, whose other parts stay as they are.
                Some(value) => {
                    self.check_range(&[value], extent, copies, span)?;
                    for _ in 0..copies {
                        stack.truncate(level + 1);
                        let element = self.next_part(values, &mut stack, span)?;
                        self.init_first(values, &mut stack, element, value)?;
                    }
                }
                None => {
                    let repeated = Vec::from_iter(values.within(extent).map(|init| init.value));
                    self.check_range(&repeated, extent, copies, span)?;
                    values.repeat(extent, copies);
                    stack[level].next += copies;
                }
            }
            length = length.max(stack[0].next);
        }
        Ok(length)
    }

    /// Gives a value without braces to the first sub-object of `part` that it fits.
    pub(super) fn init_first(
        &mut self,
        values: &mut Values<'a>,
        stack: &mut Vec<Cursor>,
        mut part: Part,
        value: &'a Expr<'a>,
    ) -> Result<()> {
        while !self.takes_whole(part.ty, value) {
            let mut inner = Cursor { whole: part, next: 0 };
            part = values
                .enter(&mut inner, self.types())
                .ok_or_else(|| self.error(value.span, "there is nothing here to initialise"))?;
            stack.push(inner);
        }
        self.init_value(values, part, value).map(|_| ())
    }

    fn next_part(
        &mut self,
        values: &mut Values<'a>,
        stack: &mut Vec<Cursor>,
        span: Span,
    ) -> Result<Part> {
        let whole = stack[0].whole;
        let part = self.part_after(values, stack, span)?;
        part.ok_or_else(|| self.error(span, self.too_many(whole)))
    }

    /// The part that the cursors come to next. If there is none, no cursor is left.
    fn part_after(
        &mut self,
        values: &mut Values<'a>,
        stack: &mut Vec<Cursor>,
        span: Span,
    ) -> Result<Option<Part>> {
        while let Some(cursor) = stack.last_mut() {
            if let Some(part) = values.enter(cursor, self.types()) {
                return self.check_size(part.offset, span).map(|()| Some(part));
            }
            stack.pop();
        }
        Ok(None)
    }

    fn too_many(&self, whole: Part) -> String {
        format!("too many initialisers for {}", self.show(whole.ty))
    }

    /// Points the cursors at what the designators name. A final range gives its further elements.
    fn designate(
        &mut self,
        values: &mut Values<'a>,
        stack: &mut Vec<Cursor>,
        designators: &[Designator<'a>],
        span: Span,
    ) -> Result<u64> {
        let mut copies = 0;
        for (position, designator) in designators.iter().enumerate() {
            if copies > 0 {
                return Err(self.cx.report.unsupported(span, "a designator after a range"));
            }
            if position == 0 {
                stack.truncate(1);
            } else {
                self.descend(values, stack, span)?;
            }
            match *designator {
                Designator::Field(name) => loop {
                    let top = stack.len() - 1;
                    let (index, field) = self.field(stack[top].whole.ty, name)?;
                    stack[top].next = index as u64;
                    if field.name.is_some() {
                        break;
                    }
                    self.descend(values, stack, span)?;
                },
                Designator::Index(range) => {
                    let top = stack.len() - 1;
                    let ty = stack[top].whole.ty;
                    let length = match self.types().length(ty) {
                        Some(Length::Known(length)) => length.into(),
                        Some(_) => limits::OBJECT_BYTES.into(),
                        None => 0,
                    };
                    let (first, last) = self.range(range, "an index in an initialiser")?;
                    if first < 0 || last < first || last >= length {
                        return Err(self.error(
                            range.first.span,
                            format!("{} has no such element", self.show(ty)),
                        ));
                    }
                    (stack[top].next, copies) = (first as u64, (last - first) as u64);
                }
            }
        }
        Ok(copies)
    }

    fn descend(
        &mut self,
        values: &mut Values<'a>,
        stack: &mut Vec<Cursor>,
        span: Span,
    ) -> Result<()> {
        let whole = self.next_part(values, stack, span)?;
        stack.push(Cursor { whole, next: 0 });
        Ok(())
    }

    /// Checks that the values of the element at `extent` can be given to `copies` more.
    fn check_range(
        &mut self,
        repeated: &[&'a Expr<'a>],
        (start, end): (u64, u64),
        copies: u64,
        span: Span,
    ) -> Result<()> {
        if repeated.iter().any(|value| value.has_effects()) {
            let what = "side effects in the initialiser of a range";
            return Err(self.cx.report.unsupported(span, what));
        }
        self.range_elements += copies * repeated.len() as u64;
        if self.range_elements > limits::RANGE_ELEMENTS {
            let message = format!("ranges fill more than {} elements", limits::RANGE_ELEMENTS);
            return Err(self.error(span, message));
        }
        self.check_size((end + copies * (end - start)) / 8, span)
    }
}
