//! Guesses how often each call is made in a run of the program.

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::{CallGraph, Flow, Frequencies, Loops};
use hirc_ssa::{Block, Exit, FuncId, Function, Module, Value};

/// The guess for a function that is recursive, or is called through pointers. No function's is higher,
/// since guesses multiplied along a chain of calls soon mean nothing.
const MANY: f32 = 32.0;
/// A function that runs this often is worth making larger to make it faster.
const REPEATED: f32 = 4.0;
/// A block that ends the program, and is less likely than this, reports an error.
const RARE: f32 = 0.5;

#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub call: Value,
    pub callee: FuncId,
    /// How often it is made for one call of the function that it is in.
    pub often: f32,
    pub in_loop: bool,
    /// How often it is made in all.
    pub heat: f32,
    /// Whether it may be made again and again, and is on no path that is known to be rare.
    pub is_hot: bool,
}

pub(crate) struct Heat {
    /// Callees before their callers, but for one call on each cycle.
    pub order: Vec<FuncId>,
    pub runs: SecondaryMap<FuncId, f32>,
    /// The calls by name in each function.
    pub sites: SecondaryMap<FuncId, Vec<Site>>,
}

impl Heat {
    pub fn of(module: &Module, graph: &CallGraph) -> Heat {
        let mut this =
            Heat { order: postorder(graph), runs: SecondaryMap::new(), sites: SecondaryMap::new() };
        for &id in this.order.iter().rev() {
            let is_busy = graph.recursive[id] || graph.escapes[id];
            let least = if is_busy { MANY } else { f32::from(module.entry == Some(id)) };
            this.runs[id] = this.runs[id].clamp(least, MANY);
            this.sites[id] = sites(&module.functions[id], this.runs[id]);
            for site in &this.sites[id] {
                let runs = &mut this.runs[site.callee];
                *runs = (*runs + site.heat).max(if site.is_hot { REPEATED } else { 0.0 });
            }
        }
        this.runs.values_mut().for_each(|runs| *runs = runs.min(MANY));
        this
    }
}

/// The calls by name in a function that runs so many times.
pub(crate) fn sites(f: &Function, runs: f32) -> Vec<Site> {
    if f.insts().all(|inst| f.called(inst).is_none()) {
        return vec![];
    }
    let flow = Flow::of(f);
    let loops = Loops::of(f, &flow);
    let frequencies = Frequencies::of(f, &flow, &loops);
    let in_block = |block: Block| {
        let (often, in_loop) = (frequencies[block], loops.depth(block) > 0);
        let is_rare = f[block].cold || often < RARE && f[block].term.exit == Exit::Unreachable;
        let is_hot = (in_loop || runs >= REPEATED) && !is_rare;
        f[block].insts.iter().filter_map(move |&call| {
            Some(Site { call, callee: f.called(call)?, often, in_loop, heat: often * runs, is_hot })
        })
    };
    f.blocks.keys().flat_map(in_block).collect()
}

fn postorder(graph: &CallGraph) -> Vec<FuncId> {
    let (mut order, mut seen) = (vec![], SecondaryMap::<FuncId, bool>::new());
    for &root in graph.bottom_up.iter().rev() {
        let mut path = vec![];
        path.extend((!std::mem::replace(&mut seen[root], true)).then_some((root, 0)));
        while let Some((id, next)) = path.pop() {
            let Some(&callee) = graph.callees[id].get(next) else {
                order.push(id);
                continue;
            };
            path.push((id, next + 1));
            path.extend((!std::mem::replace(&mut seen[callee], true)).then_some((callee, 0)));
        }
    }
    order
}
