//! Spells the negative constants of a standard program with `comp`.
//!
//! The specification allows `-1`, but the course's own interpreter cannot read it. A program that
//! needs an extension could not run there anyway, and is left as it is.

use hirc_hir::{
    BinOp, Callee, Const, Function, Inst, InstKind, Operand, Program, Type, UnOp, Var, VarInfo,
};
use smallvec::{SmallVec, smallvec};

pub fn spell_out(program: &mut Program) {
    let is_standard = |function: &mut Function| {
        function.slots.is_empty()
            && function
                .temps
                .values()
                .chain(function.locals.values())
                .all(|var| var.ty == Type::I32)
            && function.body.iter_mut().all(|inst| standard_operands(&mut inst.kind).is_some())
    };
    if program.entry.is_some()
        && program.data.is_empty()
        && program.functions.values_mut().all(is_standard)
    {
        program.functions.values_mut().for_each(rewrite);
    }
}

fn negative(operand: Operand) -> Option<i32> {
    if let Operand::Const(Const::I32(value @ ..0)) = operand { Some(value) } else { None }
}

fn rewrite(function: &mut Function) {
    if !function.body.iter().any(|inst| inst.kind.operands().any(|it| negative(it).is_some())) {
        return;
    }
    let mut spares = Vec::new();
    // The `arg`s of a call stay together, so their constants are all made before the first.
    let (mut waiting, mut used) = (Vec::new(), 0);
    for mut inst in std::mem::take(&mut function.body) {
        let own = if let InstKind::Move { dst, .. } = inst.kind { Some(dst) } else { None };
        for operand in standard_operands(&mut inst.kind).unwrap_or_default() {
            let Some(value) = negative(*operand) else { continue };
            let dst = own.unwrap_or_else(|| {
                if used == spares.len() {
                    spares.push(Var::Temp(function.temps.push(VarInfo::default())));
                }
                used += 1;
                spares[used - 1]
            });
            function.body.extend(negation(dst, value).map(|kind| Inst { kind, loc: inst.loc }));
            *operand = dst.into();
        }
        let is_arg = matches!(inst.kind, InstKind::Arg { .. });
        if !matches!(inst.kind, InstKind::Move { dst, src } if src == dst.into()) {
            waiting.push(inst);
        }
        if !is_arg {
            function.body.append(&mut waiting);
            used = 0;
        }
    }
}

fn negation(dst: Var, value: i32) -> impl Iterator<Item = InstKind> {
    let negate = InstKind::Unary { op: UnOp::Neg, dst, src: value.saturating_neg().into() };
    let one_less = InstKind::Binary { op: BinOp::Sub, dst, left: dst.into(), right: 1.into() };
    std::iter::once(negate).chain((value == i32::MIN).then_some(one_less))
}

/// The operands of an instruction, or `None` if it is an extension.
fn standard_operands(kind: &mut InstKind) -> Option<SmallVec<[&mut Operand; 2]>> {
    use BinOp::{Add, Div, Mul, Rem, Sub};
    use InstKind::*;
    Some(match kind {
        Label(_) | Jump(_) | Read(_) | WriteString(_) | Return(None) => smallvec![],
        Call { callee: Callee::Direct(_), .. } => smallvec![],
        Move { src: a, .. } | Unary { op: UnOp::Neg | UnOp::Not, src: a, .. } => smallvec![a],
        JumpIf { value: a, .. } | Write(a) | Arg { value: a, .. } | Return(Some(a)) => smallvec![a],
        NewArray { length: a, scoped: false, .. } | ArrayGet { index: a, .. } => smallvec![a],
        Binary { op: Add | Sub | Mul | Div | Rem, left, right, .. } => smallvec![left, right],
        ArraySet { index, value, .. } => smallvec![index, value],
        Compare { cond, left, right, .. } | JumpCompare { cond, left, right, .. }
            if !cond.is_unsigned() =>
        {
            smallvec![left, right]
        }
        _ => return None,
    })
}
