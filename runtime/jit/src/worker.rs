//! Alternates between the interpreter and translated code, and has more translated from time to time.

use std::cell::Cell;
use std::rc::Rc;

use hirc_sim::accelerate::register::GP;
use hirc_sim::accelerate::{Bank, Burst, Core, GLOBAL_POINTER};

use crate::choose::{self, CROSSING, Chooser, HAND_OVER};
use crate::compiler::Compiler;
use crate::emit::{self, Assumptions, Exit, Reason};
use crate::execute::{Native, Routine};
use crate::graph::Graph;
use crate::heat::Heat;
use crate::jit::{Policy, Totals};
use crate::profile::Counts;
use crate::regions::{Entry, Region, Regions};
use crate::unit::Unit;

/// The most units that are translated between two looks at the clock, and so the most in one region.
const MAX_UNITS: usize = 6000;
/// The same for code that has not run yet.
const MAX_EAGER_UNITS: usize = 200;
/// A bound on the memory that translating takes for each unit.
const WORK_PER_UNIT: usize = 12 << 10;
/// The heat is looked at each time that this many prices have been lost.
const REVIEW: u64 = 16;
/// Whether translating helps a debugger is judged after this many prices.
const PATIENCE: u64 = 1000;
/// Once its translations have paid for themselves, a run risks more on the next: the price is divided by this.
const DISCOUNT: u64 = 4;
/// Translated code adds a little to its budget at times, which must not overflow.
const MAX_BUDGET: u64 = u64::MAX / 2;
/// One exit from translated code in so many is noted.
const SAMPLE: u32 = 16;

pub struct Worker {
    policy: Policy,
    compiler: Compiler,
    pub native: Native,
    heat: Heat,
    pub regions: Regions,
    /// Whether translations take `$gp` as a constant, because nothing in the text sets it.
    is_gp_fixed: bool,
    /// Whether the system has refused to run generated code, or translating has proved of no use.
    pub is_futile: bool,
    /// The steps since the last review, and what was lost in them for want of translations.
    steps: u64,
    lost: u64,
    /// The steps before the last review.
    all_steps: u64,
    /// Picks the exits that are noted.
    dice: u32,
    totals: Rc<Cell<Totals>>,
}

impl Worker {
    pub fn new(core: &mut Core, policy: Policy, totals: Rc<Cell<Totals>>) -> Option<Worker> {
        if fixed_size(core) as u64 > core.room || !can_allocate(fixed_size(core)) {
            return None;
        }
        let (compiler, native) = (Compiler::for_host()?, Native::new().ok()?);
        core.observe(true);
        let mut instructions = (0..core.text_length()).filter_map(|index| core.assembled(index));
        let sets_gp = instructions.any(|(inst, _)| inst.destination() == Some((Bank::Integer, GP)));
        Some(Worker {
            policy,
            compiler,
            native,
            heat: Heat::new(core),
            regions: Regions::new(core.text_length()),
            is_gp_fixed: !sets_gp && core.registers().integer[GP] == GLOBAL_POINTER,
            is_futile: false,
            steps: 0,
            lost: 0,
            all_steps: 0,
            dice: 1,
            totals,
        })
    }

    /// The bytes that count against the memory limit.
    pub fn size(&self, core: &Core) -> usize {
        fixed_size(core) + self.regions.size()
    }

    pub fn run(&mut self, core: &mut Core, counts: &mut Counts, start: u32, most: u64) -> Burst {
        let mut burst = Burst { end: start, steps: 0, was_slow: false };
        let review_at = REVIEW * (self.policy.price + u64::from(core.text_length()));
        if self.lost >= review_at {
            burst.was_slow = self.review(core, counts);
        }
        // A single step comes after each burst.
        self.lost += HAND_OVER;
        loop {
            if self.policy.is_eager && self.regions.owner(burst.end).is_none() {
                let most = MAX_EAGER_UNITS.min(self.affordable(core));
                let indices = choose::reachable(core, &self.regions, burst.end, most);
                burst.was_slow |= self.translate(core, counts, indices);
            }
            if self.regions.entry(burst.end).is_some() {
                self.run_native(core, counts, &mut burst, most, review_at);
            }
            // An eager run has to see each place that is not translated, so it takes one unit at a time.
            let left = (most - burst.steps).min(if self.policy.is_eager { 2 } else { u64::MAX });
            let Burst { end, steps, .. } = core.interpret(burst.end, left);
            (burst.end, burst.steps) = (end, burst.steps + steps);
            self.lost += steps;
            let can_go_on = steps > 0 && !core.is_in_delay_slot();
            if !can_go_on || burst.was_slow || self.lost >= review_at {
                self.steps += burst.steps;
                return burst;
            }
        }
    }

    /// Runs one region after another, until the interpreter is needed.
    fn run_native(
        &mut self,
        core: &mut Core,
        counts: &mut Counts,
        burst: &mut Burst,
        most: u64,
        review_at: u64,
    ) {
        if self.is_gp_fixed && core.registers().integer[GP] != GLOBAL_POINTER {
            return;
        }
        let Worker { native, regions, heat, lost, dice, .. } = self;
        let (mut totals, is_profiled) = (self.totals.get(), core.is_profiled);
        let (start, budget) = (burst.end, (most - burst.steps).min(MAX_BUDGET));
        let (mut at, mut left) = (start, budget);
        native.run(core, regions.table(), |running| {
            while let Some((region, number)) = regions.entry(at)
                && left >= region.entries[number as usize].needs.into()
            {
                let Exit { reason, unbooked } =
                    region.exits[running.call(&region.routine, number, left) as usize];
                let state = running.state();
                left = state.budget - u64::from(unbooked);
                totals.exits += 1;
                *dice = dice.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                let is_noted = *dice < u32::MAX / SAMPLE;
                at = match reason {
                    Reason::Budget(index) | Reason::Stumbled(index) => index,
                    Reason::Left { to, .. } => to,
                    Reason::Leapt => state.jump_to,
                };
                match reason {
                    Reason::Stumbled(_) if is_noted => {
                        *heat.stumbles.entry(at).or_default() += u64::from(SAMPLE)
                    }
                    Reason::Left { from, .. } if is_noted => {
                        heat.note_crossing(from, at, false, SAMPLE.into())
                    }
                    Reason::Leapt if is_noted => {
                        heat.note_crossing(state.jump_from, at, true, SAMPLE.into())
                    }
                    _ => {}
                }
                if is_profiled && reason == Reason::Leapt {
                    counts.change(at, 1);
                }
                *lost += CROSSING;
                if matches!(reason, Reason::Budget(_) | Reason::Stumbled(_)) || *lost >= review_at {
                    break;
                }
            }
        });
        if is_profiled {
            counts.change(start, 1);
            counts.change(at, -1);
        }
        (burst.end, burst.steps) = (at, burst.steps + (budget - left));
        totals.steps += budget - left;
        self.totals.set(totals);
    }

    /// Translates what has become worth it. Returns whether anything had.
    fn review(&mut self, core: &mut Core, counts: &mut Counts) -> bool {
        self.heat.update(core, self.steps, |index| self.regions.owner(index).is_some());
        self.all_steps += self.steps;
        (self.steps, self.lost) = (0, 0);
        // A debugger's calls stay in the interpreter. If the run is mostly those, counting only slows it.
        let is_long = self.all_steps > PATIENCE * self.policy.price;
        self.is_futile |=
            core.keeps_callers() && is_long && self.totals.get().steps < self.all_steps / 2;
        let (Totals { steps, units, .. }, price) = (self.totals.get(), self.policy.price);
        let price = if steps > 2 * units * price { price.div_ceil(DISCOUNT) } else { price };
        let chooser = Chooser::new(core, &self.heat, &self.regions, price);
        let chosen = chooser.choose(MAX_UNITS.min(self.affordable(core)));
        chosen.into_iter().fold(false, |any, indices| self.translate(core, counts, indices) | any)
    }

    /// How many units the memory limit leaves room to translate.
    fn affordable(&self, core: &Core) -> usize {
        usize::try_from(core.room).unwrap_or(usize::MAX).saturating_sub(self.size(core))
            / WORK_PER_UNIT
    }

    /// Makes a region of the units at `indices`. Returns whether it got as far as spending time on that.
    fn translate(&mut self, core: &mut Core, counts: &mut Counts, mut indices: Vec<u32>) -> bool {
        indices.sort_unstable();
        let units: Vec<_> = indices.iter().filter_map(|&index| Unit::at(core, index)).collect();
        let Some(id) = self.regions.free_id().filter(|_| !units.is_empty()) else { return false };
        for &index in &indices {
            // A stumble now and then, as at the edge of each page of an array, costs less than wariness.
            if self
                .heat
                .stumbles
                .get(&index)
                .is_some_and(|&times| times > self.policy.price / HAND_OVER)
            {
                self.regions.be_wary(index);
            }
        }
        self.heat.pay(&indices);
        if !can_allocate(units.len() * WORK_PER_UNIT) {
            return false;
        }
        let graph = Graph::new(core, &self.heat, &units, self.policy.is_eager);
        let assumptions = Assumptions {
            convention: self.compiler.convention(),
            text_length: core.text_length(),
            first_entry: id.first_entry(),
            is_gp_fixed: self.is_gp_fixed,
            is_blind: self.policy.is_eager,
            is_wary: &|index| self.regions.is_wary(index),
        };
        let emitted = emit::emit(&graph, &assumptions, core.is_profiled.then_some(counts));
        let Some((function, exits)) = emitted else { return true };
        let Some(code) = self.compiler.compile(function) else { return true };
        let Ok(routine) = Routine::new(&code) else {
            self.is_futile = true;
            return true;
        };
        let entry = |&block: &usize| {
            Some(Entry { index: graph.start(block)?, needs: graph.blocks[block].needs })
        };
        let entries = graph.entries.iter().filter_map(entry).collect();
        self.regions.insert(core, id, Region { indices, routine, entries, exits });
        self.totals.update(|it| Totals {
            regions: it.regions + 1,
            units: it.units + units.len() as u64,
            ..it
        });
        true
    }
}

/// The bytes that a worker takes with no region.
fn fixed_size(core: &Core) -> usize {
    let counts = 2 * size_of::<i64>();
    let each = Heat::BYTES_PER_INSTRUCTION + Regions::BYTES_PER_INSTRUCTION + counts;
    Native::SIZE + each * core.text_length() as usize
}

/// A failed allocation ends the process, so under a limit such as `ulimit -v` this asks first.
fn can_allocate(bytes: usize) -> bool {
    memmap2::MmapMut::map_anon(bytes).is_ok()
}
