//! Calls under o32: a structure is passed as its words or as one block, and returned through a hidden pointer.

use hirc_hir::{self as hir, ByValue, Callee, Const, InstKind, Operand, Symbol, Var, Width};
use smallvec::SmallVec;

use super::emit::Dest;
use super::{Home, Lowering};
use crate::tree::{Definition, EntityId, Expr};
use crate::types::Type;

/// The arguments of a call, each with its size and alignment if it is the address of a block.
type Args = SmallVec<[(Operand, Option<(u32, u32)>); 6]>;

impl<'a> Lowering<'a, '_> {
    /// Without a `dest` the result is not used, and so need not exist.
    pub(super) fn call(
        &mut self,
        callee: &Expr<'a>,
        args: &[&'a Expr<'a>],
        result: Type,
        dest: Option<Dest>,
    ) -> Operand {
        let returned = self.types.record(result).map(|_| self.scratch(result));
        let dst = self.call_into(returned, callee, args, result, dest);
        returned.or(dst.map(Operand::Var)).unwrap_or(0.into())
    }

    /// A structure is returned at the address `returned`, and the result is then that address.
    pub(super) fn call_into(
        &mut self,
        returned: Option<Operand>,
        callee: &Expr<'a>,
        args: &[&'a Expr<'a>],
        result: Type,
        dest: Option<Dest>,
    ) -> Option<Var> {
        let named = callee.named_function().and_then(Expr::entity);
        let target = match named.map(|id| self.home(id)) {
            Some(Home::Symbol(symbol)) => Callee::Direct(symbol),
            _ => match self.value(callee) {
                Operand::Var(var) => Callee::Indirect(var),
                address => Callee::Indirect(self.copy_to_temp(address)),
            },
        };
        let mut passed = Args::from_iter(returned.map(|address| (address, None)));
        let has_block = args.iter().any(|arg| self.types.argument_block(arg.ty).is_some());
        let last_effect =
            has_block.then(|| args.iter().rposition(|arg| arg.has_effects())).flatten();
        let scope = self.open_scope();
        for (position, arg) in args.iter().enumerate() {
            self.argument(arg, last_effect.is_some_and(|last| position < last), &mut passed);
            passed.last_mut().into_iter().for_each(|(value, _)| self.confine(target, arg, value));
        }
        passed.extend(self.missing_arguments(named, args.len()).map(|zero| (zero, None)));
        let signature = self.types.pointee(callee.ty).and_then(|ty| self.types.signature(ty));
        let unseen = !matches!(target, Callee::Direct(Symbol::Function(_)));
        let dst = dest.map(|dest| self.result(dest, result.hir()));
        // The `arg`s come together, right before their call, as the specification asks.
        for (&(value, block), index) in passed.iter().zip(0..) {
            self.emit(match block {
                Some((size, align)) => InstKind::ArgBlock(value, ByValue { index, size, align }),
                None => InstKind::Arg { value, index },
            });
        }
        let variadic = unseen && signature.is_some_and(|it| it.variadic);
        self.emit(InstKind::Call { dst, callee: target, arg_count: passed.len() as u32, variadic });
        self.close_call(target, scope);
        if named.is_some_and(|id| self.program.entities[id].attributes.noreturn) {
            self.fail(b"a noreturn function returned");
        }
        dst
    }

    /// Zeros for the parameters that a call without a prototype leaves out.
    fn missing_arguments(
        &self,
        callee: Option<EntityId>,
        given: usize,
    ) -> impl Iterator<Item = Operand> + use<'a> {
        let params = match callee.map(|id| self.program.entities[self.links.resolve(id)].definition)
        {
            Some(Definition::Function(function)) => function.params,
            _ => &[],
        };
        params.iter().skip(given).map(|param| Operand::Const(Const::zero(param.passed_as.hir())))
    }

    /// `may_change` tells that a later argument has effects.
    fn argument(&mut self, arg: &Expr<'a>, may_change: bool, passed: &mut Args) {
        let mut address = self.value(arg);
        let Some(record) = self.types.record(arg.ty) else { return passed.push((address, None)) };
        let block = self.types.argument_block(arg.ty);
        // A block is read only by the call. Words are loaded now, but cannot be from a structure of
        // bytes, which may also end before a word does.
        // The call copies whole words, which a checked build must not take from beyond the block.
        let is_ragged = self.checked.is_some() && block.is_some_and(|(size, _)| size % 4 != 0);
        let needs_copy = if block.is_some() { may_change || is_ragged } else { record.align < 4 };
        if needs_copy {
            let aligned = self.scratch(arg.ty);
            self.copy(aligned, address, arg.ty, false);
            address = aligned;
        }
        if block.is_some() {
            return passed.push((address, block));
        }
        for (ty, offset) in self.words_with_offsets(arg.ty) {
            let word = self.compute(self.fresh(), ty, |dst| InstKind::Load {
                width: Width::Full,
                dst,
                address,
                offset,
                volatile: false,
            });
            passed.push((word, None));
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

    /// Calls a service, or a function that takes only words.
    pub(super) fn call_with_words(&mut self, callee: Callee, args: &[Operand], dst: Option<Var>) {
        for (&value, index) in args.iter().zip(0..) {
            self.emit(InstKind::Arg { value, index });
        }
        self.emit(InstKind::Call { dst, callee, arg_count: args.len() as u32, variadic: false });
    }
}
