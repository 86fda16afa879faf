//! Runs a few blocks on paper, from what the branches before them have shown.

use hirc_ssa::analysis::orders::Orders;
use hirc_ssa::analysis::{Flow, Pred};
use hirc_ssa::edit::algebra::is_boolean;
use hirc_ssa::edit::fold;
use hirc_ssa::edit::span::Span;
use hirc_ssa::{BinOp, Cond, Exit, Function, Op, Symbol, Value};
use smallvec::SmallVec;

/// How far up the dominator tree to look for branches.
const MAX_ABOVE: usize = 8;

/// What a value holds. A path may go round a loop and compute a value again, so all is put in terms of
/// the values as they were where the path began.
#[derive(Clone, Copy, PartialEq)]
enum Held {
    Int(i32),
    /// A value plus a constant.
    Sum(Value, i32),
    Unknown,
}

pub(super) struct Trail<'a> {
    f: &'a Function,
    /// The conditions that held where the path began.
    shown: SmallVec<[(Cond, Held, Held); MAX_ABOVE]>,
    /// The values that the path has defined.
    defined: SmallVec<[(Value, Held); 16]>,
}

impl<'a> Trail<'a> {
    /// What is known on taking an edge.
    pub fn up_to(f: &'a Function, flow: &Flow, edge: Pred) -> Trail<'a> {
        let mut this = Trail { f, shown: SmallVec::new(), defined: SmallVec::new() };
        this.learn(edge);
        let above = std::iter::successors(Some(edge.block), |&block| Some(flow.idom(block)));
        for block in above.take(MAX_ABOVE) {
            if let &[only] = flow.preds(block) {
                this.learn(only);
            }
        }
        this
    }

    fn learn(&mut self, edge: Pred) {
        let term = &self.f[edge.block].term;
        let operand = |index: usize| self.held(term.args[index]);
        let shown = match term.exit {
            Exit::Branch(cond) if edge.index == 0 => (cond, operand(0), operand(1)),
            Exit::Branch(cond) => (cond.negated(), operand(0), operand(1)),
            Exit::Table if edge.index + 1 < term.edges.len() => {
                (Cond::Eq, operand(0), Held::Int(edge.index as i32))
            }
            _ => return,
        };
        self.shown.push(shown);
    }

    fn held(&self, value: Value) -> Held {
        if let Some(&(_, held)) = self.defined.iter().rfind(|&&(other, _)| other == value) {
            return held;
        }
        let (base, offset) = self.f.split_offset(value);
        self.f.as_int(value).map_or(Held::Sum(base, offset), Held::Int)
    }

    /// Goes along an edge and through its target. Gives the edge by which that is left, if it is known.
    pub fn follow(&mut self, edge: Pred) -> Option<usize> {
        let (f, edge) = (self.f, edge.edge(self.f));
        let passed: SmallVec<[Held; 8]> = edge.args.iter().map(|&arg| self.held(arg)).collect();
        self.defined.extend(f[edge.to].params.iter().copied().zip(passed));
        for &inst in &f[edge.to].insts {
            self.defined.push((inst, self.evaluate(inst).unwrap_or(Held::Unknown)));
        }
        let term = &f[edge.to].term;
        let operand = |index: usize| self.held(term.args[index]);
        match term.exit {
            Exit::Jump => Some(0),
            Exit::Branch(cond) => Some(usize::from(!self.decide(cond, operand(0), operand(1))?)),
            Exit::Table => {
                Some((self.as_int(operand(0))? as u32 as usize).min(term.edges.len() - 1))
            }
            Exit::Return | Exit::Unreachable => None,
        }
    }

    fn evaluate(&self, inst: Value) -> Option<Held> {
        let operand = |index: usize| self.held(self.f[inst].args[index]);
        Some(match self.f[inst].op {
            Op::Binary(op) => match (op, operand(0), self.as_int(operand(1))?) {
                (BinOp::Add, Held::Sum(base, m), n) => Held::Sum(base, m.wrapping_add(n)),
                (_, a, n) => Held::Int(fold::binary(op, self.as_int(a)?, n)?),
            },
            Op::Compare(cond) => Held::Int(self.decide(cond, operand(0), operand(1))?.into()),
            _ => return None,
        })
    }

    fn as_int(&self, held: Held) -> Option<i32> {
        match held {
            Held::Int(n) => Some(n),
            Held::Sum(base, offset) => {
                Some(self.spans(base).find_map(Span::as_point)?.wrapping_add(offset))
            }
            Held::Unknown => None,
        }
    }

    /// Spans in each of which a value is known to lie.
    fn spans(&self, value: Value) -> impl Iterator<Item = Span> {
        let plain = match self.f[value].op {
            Op::Address(Symbol::Data(_) | Symbol::String(_), _) | Op::Slot(..) => {
                Some((Cond::Ne, 0))
            }
            _ => is_boolean(self.f, value).then_some((Cond::LtU, 2)),
        };
        let shown = self.shown.iter().filter_map(move |&shown| match shown {
            (cond, Held::Sum(base, offset), Held::Int(n)) if base == value => {
                Some(Span::against(value, offset, cond, n))
            }
            _ => None,
        });
        shown.chain(plain.map(|(cond, n)| Span::against(value, 0, cond, n)))
    }

    fn decide(&self, cond: Cond, a: Held, b: Held) -> Option<bool> {
        match (a, b) {
            (Held::Unknown, _) | (_, Held::Unknown) => None,
            (Held::Int(m), Held::Int(n)) => Some(fold::compare(cond, m, n)),
            (Held::Int(_), _) => self.decide(cond.swapped(), b, a),
            (Held::Sum(base, offset), Held::Int(n)) => {
                let rules_out = |cond: Cond| {
                    let narrow = |left: Span, known: Span| left.meet(known).unwrap_or(left);
                    self.spans(base).fold(Span::against(base, offset, cond, n), narrow).is_empty()
                };
                if rules_out(cond) {
                    Some(false)
                } else {
                    rules_out(cond.negated()).then_some(true)
                }
            }
            _ => {
                let mut orders = if a == b { Orders::of(Cond::Eq) } else { Orders::ANY };
                for &(shown, x, y) in &self.shown {
                    if (x, y) == (a, b) {
                        orders = orders.meet(Orders::of(shown));
                    } else if (y, x) == (a, b) {
                        orders = orders.meet(Orders::of(shown.swapped()));
                    }
                }
                orders.decide(cond)
            }
        }
    }
}
