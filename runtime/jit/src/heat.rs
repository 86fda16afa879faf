//! What is known of where the program spends its time.

use hirc_sim::accelerate::{Core, Op};
use rustc_hash::FxHashMap;

/// No more different pairs of places are kept in one table, so that no program can fill memory with them.
const MAX_PAIRS: usize = 1 << 15;

/// The counts for one instruction.
#[derive(Clone, Copy, Default)]
struct Count {
    /// How often the interpreter had run it at the last update.
    total: i64,
    /// How often since it was last translated.
    unpaid: u32,
    /// Its greatest share of the steps between two updates. Translated code is not counted, and
    /// unlike a count this stays comparable.
    share: f32,
}

pub struct Heat {
    counts: Vec<Count>,
    /// For each indirect jump, the places that it went to, each with a share like an instruction's.
    targets: FxHashMap<u32, FxHashMap<u32, f32>>,
    target_count: usize,
    /// Every direct jump of the text, as its target and its own index, in order.
    sources: Vec<(u32, u32)>,
    /// How often control left translated code, by from where and to where.
    pub crossings: FxHashMap<(u32, u32), u64>,
    /// How often an indirect jump did so since the last update.
    leaps: FxHashMap<(u32, u32), u64>,
    /// How often translated code gave up before each unit.
    pub stumbles: FxHashMap<u32, u64>,
}

impl Heat {
    /// A bound on the bytes kept for each instruction of the text.
    pub const BYTES_PER_INSTRUCTION: usize = size_of::<Count>() + size_of::<(u32, u32)>();

    pub fn new(core: &mut Core) -> Heat {
        let direct = |index| {
            let (inst, _) = core.prepared(index)?;
            let is_direct = inst.op.transfers_control() && !matches!(inst.op, Op::Jr | Op::Jalr);
            is_direct.then_some((inst.imm, index))
        };
        let mut sources: Vec<_> = (0..core.text_length()).filter_map(direct).collect();
        sources.sort_unstable();
        let counts = totals(core).map(|total| Count { total, ..Count::default() }).collect();
        let (targets, crossings, leaps, stumbles) = Default::default();
        Heat { counts, targets, target_count: 0, sources, crossings, leaps, stumbles }
    }

    /// Takes in what the interpreter has counted. The run has taken `steps` since the last update.
    pub fn update(&mut self, core: &mut Core, steps: u64, is_translated: impl Fn(u32) -> bool) {
        let share = |runs: u64| runs as f32 / steps.max(1) as f32;
        for (count, total) in self.counts.iter_mut().zip(totals(core)) {
            let runs = u32::try_from(total - count.total).unwrap_or(u32::MAX);
            let share = count.share.max(share(runs.into()));
            *count = Count { total, unpaid: count.unpaid.saturating_add(runs), share };
        }
        let interpreted = core.take_jumps();
        for (&(from, to), &times) in
            interpreted.iter().filter(|((from, _), _)| is_translated(*from))
        {
            add(&mut self.crossings, (from, to), times);
        }
        for ((from, to), times) in interpreted.into_iter().chain(self.leaps.drain()) {
            let known = self.targets.entry(from).or_default();
            if known.contains_key(&to) || self.target_count < MAX_PAIRS {
                self.target_count += usize::from(!known.contains_key(&to));
                let known = known.entry(to).or_default();
                *known = known.max(share(times));
            }
        }
    }

    pub fn note_crossing(&mut self, from: u32, to: u32, is_indirect: bool, times: u64) {
        add(&mut self.crossings, (from, to), times);
        if is_indirect {
            add(&mut self.leaps, (from, to), times);
        }
    }

    /// Starts afresh the counts that a new translation has answered.
    pub fn pay(&mut self, indices: &[u32]) {
        let is_inside = |index: &u32| indices.binary_search(index).is_ok();
        indices.iter().for_each(|&index| self.counts[index as usize].unpaid = 0);
        self.crossings.retain(|(from, to), _| !(is_inside(from) && is_inside(to)));
        self.stumbles.retain(|index, _| !is_inside(index));
    }

    /// How often the interpreter has run an instruction since it was last translated.
    pub fn runs(&self, index: u32) -> u64 {
        self.counts.get(index as usize).map_or(0, |count| count.unpaid.into())
    }

    /// The share of all steps that an instruction takes when it is busiest. It is 0 if it never ran.
    pub fn share(&self, index: u32) -> f32 {
        self.counts.get(index as usize).map_or(0.0, |count| count.share)
    }

    /// Where the indirect jump at `index` has gone, each place with its share.
    pub fn targets(&self, index: u32) -> impl Iterator<Item = (u32, f32)> {
        self.targets.get(&index).into_iter().flatten().map(|(&to, &share)| (to, share))
    }

    /// Every indirect jump that was seen, as from where and to where.
    pub fn indirect_jumps(&self) -> impl Iterator<Item = (u32, u32)> {
        self.targets.iter().flat_map(|(&from, targets)| targets.keys().map(move |&to| (from, to)))
    }

    /// The direct jumps to `index`.
    pub fn sources(&self, index: u32) -> impl Iterator<Item = u32> {
        let first = self.sources.partition_point(|&(to, _)| to < index);
        self.sources[first..].iter().take_while(move |it| it.0 == index).map(|&(_, from)| from)
    }
}

/// How often the interpreter has run each instruction.
fn totals<'c>(core: &'c Core) -> impl Iterator<Item = i64> + 'c {
    core.count_changes().iter().scan(0, |total, change| {
        *total += change;
        Some(*total)
    })
}

fn add(table: &mut FxHashMap<(u32, u32), u64>, pair: (u32, u32), times: u64) {
    if table.len() >= MAX_PAIRS {
        table.clear();
    }
    *table.entry(pair).or_default() += times;
}
