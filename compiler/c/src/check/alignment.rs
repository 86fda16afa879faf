//! `_Alignas` and the attribute `aligned` (C11 6.7.5).

use hirc_hir::Data;

use super::Checker;
use crate::parse::ast::{Alignment, Attributes, TypeOrExpr};
use crate::report::Result;
use crate::types::{BASIC_ALIGNMENT, Type};

impl<'a> Checker<'a, '_> {
    /// The greatest alignment that the parts of a declaration ask for.
    pub(super) fn asked_alignment(&mut self, parts: &[Attributes<'a>]) -> Result<Option<u32>> {
        let mut greatest = 0;
        for alignment in alignments(parts) {
            greatest = greatest.max(self.nested(alignment.span, |it| it.bytes_of(alignment))?);
        }
        Ok(Some(greatest).filter(|&bytes| bytes > 0))
    }

    /// The same for a variable or a member, which `_Alignas` may not align less than its type.
    pub(super) fn object_alignment(
        &mut self,
        parts: &[Attributes<'a>],
        ty: Type,
    ) -> Result<Option<u32>> {
        let (asked, needed) = (self.asked_alignment(parts)?, self.types().align(ty));
        match keyword(parts).filter(|_| asked.is_some_and(|asked| asked < needed)) {
            Some(keyword) => {
                let message = format!("{} needs an alignment of at least {needed}", self.show(ty));
                Err(self.error(keyword.span, message))
            }
            None => Ok(asked),
        }
    }

    /// The type that a `typedef` names, which the attribute may align more or less.
    pub(super) fn aligned_type(&mut self, parts: &[Attributes<'a>], ty: Type) -> Result<Type> {
        if let Some(keyword) = keyword(parts) {
            let help = "put it on a variable or a member, or use `__attribute__((aligned(N)))`";
            return Err(self.error_with_help(keyword.span, "`_Alignas` cannot align a type", help));
        }
        Ok(self.asked_alignment(parts)?.map_or(ty, |align| ty.aligned(align)))
    }

    /// 0 asks for nothing.
    fn bytes_of(&mut self, alignment: &Alignment<'a>) -> Result<u32> {
        let bytes = match alignment.operand {
            None => return Ok(BASIC_ALIGNMENT),
            Some(TypeOrExpr::Expr(expr)) => self.constant(expr, "an alignment")?,
            Some(TypeOrExpr::Type(name)) => {
                let ty = self.unevaluated(|checker| checker.type_name(name))?;
                self.require_complete(alignment.span, "the operand", ty)?;
                self.types().align(ty).into()
            }
        };
        match u32::try_from(bytes) {
            Ok(bytes @ ..=Data::MAX_ALIGN) if bytes.count_ones() <= 1 => Ok(bytes),
            _ => {
                let message =
                    format!("an alignment must be a power of two up to {}", Data::MAX_ALIGN);
                Err(self.error(alignment.span, message))
            }
        }
    }
}

fn alignments<'a>(parts: &[Attributes<'a>]) -> impl Iterator<Item = &'a Alignment<'a>> {
    parts.iter().flat_map(|part| std::iter::successors(part.aligned, |it| it.earlier))
}

fn keyword<'a>(parts: &[Attributes<'a>]) -> Option<&'a Alignment<'a>> {
    alignments(parts).find(|alignment| alignment.is_keyword)
}
