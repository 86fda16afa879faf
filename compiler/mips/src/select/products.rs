//! Makes more of the multiplier at `-O2`: both words of a product come from one multiplication, and a sum
//! of products builds up in `lo`.
//!
//! ```text
//! mul r1, a, b;  addu r2, s, r1          mtlo s;  madd a, b
//! mul r3, c, d;  addu r4, r2, r3   =>    madd c, d
//! mul r5, e, f;  addu r6, r4, r5         madd e, f;  mflo r6
//! ```
//!
//! The allocator adds nothing that touches `hi` or `lo`, so they keep their values between the steps.

use hirc_ssa::BinOp;
use rustc_hash::FxHashMap;

use crate::code::{Block, Function, Inst, Op, Operand, Reg, Step};

/// Each term saves an addition, and the sum takes an instruction to start and another to fetch.
const MIN_TERMS: usize = 3;

/// `preheader` gives the block before a loop's header.
pub(super) fn run(f: &mut Function, preheader: impl Fn(Block) -> Option<Block>) {
    let multiplies = |block: &Block| f[*block].insts.iter().any(|inst| inst.op == Op::Mul);
    let blocks: Vec<Block> = f.order.iter().copied().filter(multiplies).collect();
    if blocks.is_empty() {
        return;
    }
    let mut reads = Reads(vec![0; Reg::REAL + f.regs.len()]);
    f.insts().flat_map(|inst| &inst.srcs).for_each(|reg| reads.0[reg.number()] += 1);
    for block in blocks {
        pair_halves(&mut f[block].insts);
        let sums = sums(&f[block].insts, &reads);
        let mut edits = Edits::default();
        for sum in &sums {
            if sums.len() == 1 && keep_round_loop(f, block, preheader(block), sum, &reads) {
                sum.accumulate(&f[block].insts, &mut edits);
            } else if sum.terms.len() >= MIN_TERMS {
                sum.accumulate(&f[block].insts, &mut edits);
                sum.start_and_fetch(&f[block].insts, &mut edits);
            }
        }
        if !edits.is_empty() {
            let insts = std::mem::take(&mut f[block].insts).into_iter().enumerate();
            let edited = |(index, inst)| edits.remove(&index).unwrap_or_else(|| vec![inst]);
            f[block].insts = insts.flat_map(edited).collect();
        }
    }
}

/// What replaces the instructions with these indices.
type Edits = FxHashMap<usize, Vec<Inst>>;

/// How many instructions read each register.
struct Reads(Vec<u32>);

impl Reads {
    fn once(&self, reg: Reg) -> bool {
        self.0[reg.number()] == 1
    }
}

/// Puts the low word of a product straight after the high, where `finish::expand` lets them share.
fn pair_halves(insts: &mut Vec<Inst>) {
    let operands = |inst: &Inst| (inst.srcs[0].min(inst.srcs[1]), inst.srcs[0].max(inst.srcs[1]));
    let is_high = |inst: &Inst| matches!(inst.op, Op::HiLo(BinOp::MulHigh | BinOp::MulHighU));
    let mut highs: FxHashMap<_, _> = insts
        .iter()
        .enumerate()
        .filter(|it| is_high(it.1))
        .map(|(at, inst)| (operands(inst), at))
        .collect();
    if highs.is_empty() {
        return;
    }
    let mut places: Vec<(usize, bool)> = (0..insts.len()).map(|at| (at, false)).collect();
    for low in 0..insts.len() {
        if insts[low].op == Op::Mul
            && let Some(high) = highs.remove(&operands(&insts[low]))
        {
            (insts[low].op, insts[low].srcs) = (Op::HiLo(BinOp::Mul), insts[high].srcs.clone());
            (places[high], places[low]) = ((low.min(high), false), (low.min(high), true));
        }
    }
    let mut placed: Vec<_> = places.into_iter().zip(insts.drain(..)).collect();
    placed.sort_by_key(|&(place, _)| place);
    insts.extend(placed.into_iter().map(|(_, inst)| inst));
}

fn uses_multiplier(inst: &Inst) -> bool {
    matches!(inst.op, Op::Mul | Op::HiLo(_) | Op::Call | Op::Syscall(_))
}

/// Products that are added to `start` or taken from it in turn, with no other use of the multiplier
/// between them.
struct Sum {
    start: Reg,
    result: Reg,
    /// The index of each multiplication, and of its addition.
    terms: Vec<(usize, usize)>,
}

fn sums(insts: &[Inst], reads: &Reads) -> Vec<Sum> {
    let (mut sums, mut written) = (Vec::<Sum>::new(), FxHashMap::default());
    // The last two instructions that used the multiplier.
    let (mut previous, mut last): (Option<usize>, Option<usize>) = (None, None);
    for (index, inst) in insts.iter().enumerate() {
        if uses_multiplier(inst) {
            (previous, last) = (last, Some(index));
        }
        let product = last.filter(|&at| insts[at].op == Op::Mul).and_then(|at| insts[at].dst);
        let product = product.filter(|&product| reads.once(product));
        let other = match (inst.op, &inst.srcs[..]) {
            (Op::Addu | Op::Subu, &[other, right]) if Some(right) == product => Some(other),
            (Op::Addu, &[left, other]) if Some(left) == product => Some(other),
            _ => None,
        };
        if let (Some(start), Some(at), Some(result)) = (other, last, inst.dst) {
            let goes_on = |sum: &&mut Sum| {
                sum.result == start
                    && reads.once(start)
                    && sum.terms.last().map(|t| t.0) == previous
            };
            if let Some(sum) = sums.last_mut().filter(goes_on) {
                sum.terms.push((at, index));
                sum.result = result;
            } else if written.get(&start).is_none_or(|&written| written < at) {
                sums.push(Sum { start, result, terms: vec![(at, index)] });
            }
        }
        written.extend(inst.dst.map(|dst| (dst, index)));
    }
    sums
}

fn step(beside: &Inst, step: Step, dst: Option<Reg>, srcs: &[Reg]) -> Inst {
    Inst { dst, ..beside.beside(Op::Step(step), srcs, Operand::None) }
}

impl Sum {
    fn accumulate(&self, insts: &[Inst], edits: &mut Edits) {
        for &(product, addition) in &self.terms {
            let kind = if insts[addition].op == Op::Addu { Step::Madd } else { Step::Msub };
            edits.insert(product, vec![step(&insts[product], kind, None, &insts[product].srcs)]);
            edits.insert(addition, vec![]);
        }
    }

    fn start_and_fetch(&self, insts: &[Inst], edits: &mut Edits) {
        let (first, last) = (self.terms[0].0, self.terms[self.terms.len() - 1].1);
        let start = step(&insts[first], Step::Mtlo, None, &[self.start]);
        edits.entry(first).or_default().insert(0, start);
        edits.insert(last, vec![step(&insts[last], Step::Mflo, Some(self.result), &[])]);
    }
}

/// If a block is a whole loop, whose only use of the multiplier is a sum that goes round with it, leaves
/// the sum in `lo` until the loop ends.
fn keep_round_loop(
    f: &mut Function,
    block: Block,
    preheader: Option<Block>,
    sum: &Sum,
    reads: &Reads,
) -> bool {
    let goes_back = |to: &Block| f[*to].targets().eq([block]) && f[*to].terminator().op == Op::Jump;
    let (back, out): (Vec<Block>, Vec<Block>) = f[block].targets().partition(goes_back);
    let (&[back], &[out]) = (&back[..], &out[..]) else { return false };
    let insts = || f[block].insts.iter().chain(&f[back].insts);
    let hands_on = |inst: &Inst| inst.as_move() == Some((sum.start, sum.result));
    let Some(before) = preheader else { return false };
    let is_kept = f[back].insts.iter().any(hands_on)
        && reads.once(sum.start)
        && insts().filter(|inst| inst.srcs.contains(&sum.result)).count() == 1
        && insts().filter(|inst| uses_multiplier(inst)).count() == sum.terms.len();
    if is_kept {
        f[back].insts.retain(|inst| !hands_on(inst));
        let start = step(f[before].terminator(), Step::Mtlo, None, &[sum.start]);
        f[before].insert_at_end([start]);
        let fetch = step(f[block].terminator(), Step::Mflo, Some(sum.result), &[]);
        f[out].insts.insert(0, fetch);
    }
    is_kept
}
