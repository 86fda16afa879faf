//! Records what the scan saw and decided, for viewers.

use cranelift_entity::EntityRef;
use hirc_ssa as ssa;

use super::lifetimes::{self, Lifetimes};
use crate::code::{Block, Frame, Function, Inst, Name, Op, Operand};
use crate::listing::{Chart, Interval, Piece, Step};

/// A chart that lacks only the names.
pub(crate) struct Sketch {
    /// Each instruction, with the block that it starts.
    steps: Vec<(Inst, Option<Block>)>,
    intervals: Vec<(Interval, Option<ssa::Variable>)>,
}

impl Sketch {
    pub(super) fn of(f: &Function, lifetimes: &Lifetimes, pieces: &[lifetimes::Piece]) -> Sketch {
        let mut steps = vec![];
        for &block in &f.order {
            for (index, mut inst) in f[block].insts.iter().cloned().enumerate() {
                inst.dst
                    .iter_mut()
                    .chain(&mut inst.srcs)
                    .for_each(|reg| *reg = lifetimes.leader(*reg));
                if let (Op::Jump | Op::Branch(_), Some(to)) = (inst.op, f[block].targets().next()) {
                    inst.operand = Operand::Block(to);
                }
                steps.push((inst, (index == 0).then_some(block)));
            }
        }
        let mut variables = vec![None; lifetimes.leaders.len()];
        for (reg, data) in lifetimes.virtuals().zip(&f.regs) {
            let known = &mut variables[lifetimes.leader(reg).number()];
            *known = known.or(data.variable);
        }
        let interval = |group: &[lifetimes::Piece]| {
            let (reg, lifetime) = (group[0].of, &lifetimes[group[0].of]);
            let live = group.iter().flat_map(|piece| {
                lifetime.ranges_within(piece.span).map(|range| Piece {
                    positions: range.start.number()..range.end.number(),
                    register: piece.register,
                })
            });
            let interval = Interval {
                name: reg.to_string(),
                variable: None,
                pieces: live.collect(),
                uses: lifetime.uses.iter().map(|u| u.at.number()).collect(),
                constant: lifetime.constant.is_some(),
            };
            (interval, variables[reg.number()])
        };
        let mut intervals: Vec<_> = pieces.chunk_by(|a, b| a.of == b.of).map(interval).collect();
        intervals.sort_by_key(|(interval, _)| interval.pieces.first().map(|p| p.positions.start));
        Sketch { steps, intervals }
    }

    /// `label` writes the label of a symbol or routine.
    pub fn into_chart(
        self,
        source: &ssa::Function,
        label: impl Fn(&mut String, Name, i32),
    ) -> Chart {
        let operand = |out: &mut String, operand| match operand {
            Operand::Name(Name::Table(_), _) => out.push_str("table"),
            Operand::Name(name, offset) => label(out, name, offset),
            Operand::Block(block) => out.push_str(&format!("b{}", block.index())),
            Operand::Frame(Frame::Area(area), at) => {
                out.push_str(&format!("slot{}{at:+}", area.index()))
            }
            Operand::Frame(_, at) => out.push_str(&format!("args{at:+}")),
            Operand::None | Operand::Int(_) | Operand::Flag => {}
        };
        let step = |(inst, starts): (Inst, Option<Block>)| {
            let mut text = String::new();
            inst.write(&mut text, "", operand);
            let label = starts.map(|block| format!("b{}", block.index()));
            Step { text, loc: inst.loc, label, is_call: inst.op == Op::Call }
        };
        let named = |(interval, variable): (Interval, Option<ssa::Variable>)| Interval {
            variable: variable.and_then(|id| source.variables[id].name.clone()),
            ..interval
        };
        Chart {
            steps: self.steps.into_iter().map(step).collect(),
            intervals: self.intervals.into_iter().map(named).collect(),
        }
    }
}
