//! Calls under o32: a structure is passed as its words, and returned through a hidden pointer.

use hirc_hir::{self as hir, Callee, InstKind, Operand, Symbol, Var, Width};
use smallvec::SmallVec;

use super::emit::Dest;
use super::{Home, Lowering};
use crate::tree::Expr;
use crate::types::Type;

type Words = SmallVec<[Operand; 6]>;

impl<'a> Lowering<'a, '_> {
    /// Without a `dest` the result is not used, and so need not exist.
    pub(super) fn call(
        &mut self,
        callee: &Expr<'a>,
        args: &[&Expr<'a>],
        result: Type,
        dest: Option<Dest>,
    ) -> Operand {
        let named = callee.named_function().and_then(Expr::entity);
        let target = match named.map(|id| self.home(id)) {
            Some(Home::Symbol(symbol)) => Callee::Direct(symbol),
            _ => match self.value(callee) {
                Operand::Var(var) => Callee::Indirect(var),
                address => Callee::Indirect(self.copy_to_temp(address)),
            },
        };
        let returned = self.types.record(result).map(|_| self.scratch(result));
        let mut words = Words::from_iter(returned);
        args.iter().for_each(|arg| self.argument(arg, &mut words));
        let signature = self.types.pointee(callee.ty).and_then(|ty| self.types.signature(ty));
        let unseen = !matches!(target, Callee::Direct(Symbol::Function(_)));
        let dst = dest.map(|dest| self.result(dest, result.hir()));
        self.emit_call(target, &words, dst, unseen && signature.is_some_and(|it| it.variadic));
        if named.is_some_and(|id| self.program.entities[id].attributes.noreturn) {
            self.fail(b"a noreturn function returned");
        }
        returned.or(dst.map(Operand::Var)).unwrap_or(0.into())
    }

    fn argument(&mut self, arg: &Expr<'a>, words: &mut Words) {
        let mut address = self.value(arg);
        let Some(record) = self.types.record(arg.ty) else { return words.push(address) };
        // Words cannot be loaded from a structure of bytes, which may also end before a word does.
        if record.align < 4 {
            let aligned = self.scratch(arg.ty);
            self.copy(aligned, address, arg.ty, false);
            address = aligned;
        }
        for (ty, offset) in self.words_with_offsets(arg.ty) {
            words.push(self.compute(self.fresh(), ty, |dst| InstKind::Load {
                width: Width::Full,
                dst,
                address,
                offset,
                volatile: false,
            }));
        }
    }

    pub(super) fn words_with_offsets(
        &self,
        ty: Type,
    ) -> impl Iterator<Item = (hir::Type, i32)> + use<> {
        self.types
            .argument_words(ty)
            .scan(0, |offset, ty| Some((ty, std::mem::replace(offset, *offset + ty.size() as i32))))
    }

    /// The `arg`s come together, right before their call, as the specification asks.
    pub(super) fn emit_call(
        &mut self,
        callee: Callee,
        args: &[Operand],
        dst: Option<Var>,
        variadic: bool,
    ) {
        for (&value, index) in args.iter().zip(0..) {
            self.emit(InstKind::Arg { value, index });
        }
        self.emit(InstKind::Call { dst, callee, arg_count: args.len() as u32, variadic });
    }
}
