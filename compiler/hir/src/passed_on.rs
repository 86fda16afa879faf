//! Tells a result that is used from one that is only handed on, as in `return f();`.

use crate::{BinOp, Cond, FuncId, InstKind, Operand, Program, UnOp, Var};

impl Program {
    /// Whether the function only returns the result of the call at this position of its body,
    /// perhaps in another type. If the callee gives no value, the function then gives none either,
    /// and the error is left to whoever needs one. The entry's result is needed, as the exit status.
    pub fn passes_on(&self, id: FuncId, position: usize) -> bool {
        let function = &self.functions[id];
        let [call, rest @ ..] = &function.body[position..] else { return false };
        let InstKind::Call { dst: Some(mut result), .. } = call.kind else { return false };
        if self.entry == Some(id) || function.library {
            return false;
        }
        for inst in rest {
            match (converted(&inst.kind), inst.kind.dst()) {
                _ if matches!(result, Var::Global(_)) => break,
                (Some(source), Some(dst)) if source == result.into() => result = dst,
                _ => return inst.kind == InstKind::Return(Some(result.into())),
            }
        }
        false
    }
}

/// The operand of an instruction that a conversion may consist of.
fn converted(kind: &InstKind) -> Option<Operand> {
    use UnOp::{Convert, ConvertU, SignExtend8, SignExtend16};
    match *kind {
        InstKind::Move { src, .. }
        | InstKind::Unary { op: Convert | ConvertU | SignExtend8 | SignExtend16, src, .. }
        | InstKind::Binary { op: BinOp::BitAnd, left: src, right: Operand::Const(_), .. }
        | InstKind::Compare { cond: Cond::Ne, left: src, right: Operand::Const(_), .. } => {
            Some(src)
        }
        _ => None,
    }
}
