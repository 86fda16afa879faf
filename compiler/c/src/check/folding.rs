//! Calls that GCC takes for constants in the initialiser of a static object, as in `pi = 4 * atan(1)`.

use super::Checker;
use super::build::Node;
use crate::tree::ExprKind::{Call, Float, Int};
use crate::types::Type;

impl<'a> Checker<'a, '_> {
    /// The value of a call of the library's arithmetic on constants, where only a constant will do.
    pub(super) fn fold_call(&mut self, call: Node<'a>) -> Option<Node<'a>> {
        let (Call(callee, args), true) = (call.kind, self.in_static_initializer) else {
            return None;
        };
        let name = self.library_function(callee)?;
        let real = name.strip_suffix('f').filter(|_| call.ty == Type::FLOAT).unwrap_or(name);
        let kinds: Vec<_> = args.iter().map(|arg| arg.kind).collect();
        let (value, ty) = match (name, &kinds[..]) {
            ("strlen", [_]) => (Int(self.narrow_text(args[0])?.len() as i64), Type::LLONG),
            ("abs" | "labs" | "llabs", [Int(n)]) => (Int(n.wrapping_abs()), Type::LLONG),
            (_, [Float(x)]) => (Float(of_one(real)?(*x)), Type::DOUBLE),
            (_, [Float(x), Float(y)]) => (Float(of_two(real)?(*x, *y)), Type::DOUBLE),
            _ => return None,
        };
        // No value of the wider type is left in the program, so the library need not provide for one.
        let features = self.program.features;
        let value = self.node(value, ty, call.span);
        self.program.features = features;
        Some(self.convert(value, call.ty))
    }
}

fn of_one(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "cbrt" => f64::cbrt,
        "exp" => f64::exp,
        "log" => f64::ln,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "fabs" => f64::abs,
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "round" => f64::round,
        "trunc" => f64::trunc,
        _ => return None,
    })
}

fn of_two(name: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match name {
        "pow" => f64::powf,
        "atan2" => f64::atan2,
        "hypot" => f64::hypot,
        "fmin" => f64::min,
        "fmax" => f64::max,
        _ => return None,
    })
}
