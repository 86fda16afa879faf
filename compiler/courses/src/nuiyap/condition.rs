//! The course's two translations of a condition into jumps.

use hirc_hir::Cond;

use super::code::Op;
use super::function::Function;
use super::source::unknown_form;
use super::tree::{Node, Value};
use crate::shared::{Result, meaning};

const RELATIONS: &[(&str, Cond)] = &[
    ("<", Cond::Lt),
    (">", Cond::Gt),
    ("=", Cond::Eq),
    ("==", Cond::Eq),
    ("<>", Cond::Ne),
    ("≠", Cond::Ne),
    ("≥", Cond::Ge),
    (">=", Cond::Ge),
    ("≤", Cond::Le),
    ("<=", Cond::Le),
];

/// The outermost operator of a condition.
enum Head<'n> {
    Constant(bool),
    Compare(&'n Node, Cond, &'n Node),
    Not(&'n Node),
    /// `and` if the flag is set, and otherwise `or`.
    Join(&'n Node, bool, &'n Node),
}

fn head(node: &Node) -> Result<Head<'_>> {
    if let Some((left, sign, right)) = node.infix() {
        if let Some(cond) = meaning(RELATIONS, sign) {
            return Ok(Head::Compare(left, cond, right));
        } else if matches!(sign, "and" | "or") {
            return Ok(Head::Join(left, sign == "and", right));
        }
    }
    match (node.symbol(), node.form()) {
        ("TRUE", _) => Ok(Head::Constant(true)),
        ("FALSE", _) => Ok(Head::Constant(false)),
        (_, ("not", [operand])) => Ok(Head::Not(operand)),
        (_, (word, _)) => {
            let known = ["TRUE", "FALSE", "(a \"<\" b)", "(not p)", "(p and q)", "(p or q)"];
            Err(unknown_form(node, "condition", word, &known))
        }
    }
}

impl Function<'_, '_, '_> {
    /// Goes on if a condition holds, and otherwise jumps to a label.
    pub fn guard(&mut self, condition: &Node, prefix: &str, otherwise: &str) -> Result<()> {
        if self.program.out.input.options.optimise {
            return self.fall_through(condition, false, otherwise);
        }
        let then = format!("{prefix}_true");
        self.naive(condition, &then, otherwise)?;
        self.program.out.label_line(&then)
    }

    /// Always jumps, to one label or the other.
    fn naive(&mut self, node: &Node, yes: &str, no: &str) -> Result<()> {
        match head(node)? {
            Head::Constant(holds) => self.jump(node, if holds { yes } else { no }, Op::Jmp),
            Head::Compare(left, cond, right) => {
                self.operation(node, &[left, right], &[Op::Cmp])?;
                self.jump(node, yes, Op::JumpIf(cond));
                self.jump(node, no, Op::Jmp);
            }
            Head::Not(operand) => self.naive(operand, no, yes)?,
            Head::Join(left, both, right) => {
                let next = self.label_prefix(if both { "and" } else { "or" });
                if both {
                    self.naive(left, &next, no)?
                } else {
                    self.naive(left, yes, &next)?
                }
                self.program.out.label_line(&next)?;
                self.naive(right, yes, no)?;
            }
        }
        Ok(())
    }

    /// Jumps only if the condition fails. A `negated` one is put in head negation normal form: the
    /// negation moves one level inwards at each step, so the whole takes linear time.
    fn fall_through(&mut self, node: &Node, negated: bool, no: &str) -> Result<()> {
        match head(node)? {
            Head::Constant(holds) if holds != negated => {}
            Head::Constant(_) => self.jump(node, no, Op::Jmp),
            Head::Compare(left, cond, right) => {
                match right.value {
                    Value::Number(0) => self.operation(node, &[left], &[])?,
                    _ => self.operation(node, &[left, right], &[Op::Cmp])?,
                }
                self.jump(node, no, Op::JumpIf(if negated { cond } else { cond.negated() }));
            }
            Head::Not(operand) => self.fall_through(operand, !negated, no)?,
            Head::Join(left, both, right) if both != negated => {
                self.fall_through(left, negated, no)?;
                self.fall_through(right, negated, no)?;
            }
            Head::Join(left, _, right) => {
                let yes = self.label_prefix("or");
                self.fall_through(left, !negated, &yes)?;
                self.fall_through(right, negated, no)?;
                self.program.out.label_line(&yes)?;
            }
        }
        Ok(())
    }
}
