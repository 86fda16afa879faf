//! Moves a small block from the heap to the frame, if the function that allocates it also frees it, and
//! lets its address go nowhere.
//!
//! ```text
//! v1 = call malloc(8)
//! store v1, v0           =>    store &slot0, v0        (which `scalars` then takes out of the frame)
//! v2 = load v1                 v2 = load &slot0
//! call free(v1)
//! ```

use cranelift_entity::SecondaryMap;
use hirc_ssa::analysis::reverse_postorder;
use hirc_ssa::edit::Cursor;
use hirc_ssa::{BinOp, Block, Builtin, Exit, FuncId, Function, Module, Op, Options, SlotData};
use hirc_ssa::{Value, Width};
use rustc_hash::FxHashMap;

use crate::tidy::each_function;

const MAX_BYTES: i32 = 64;
/// Each takes a search of the function, and room in its frame.
const MAX_BLOCKS: usize = 4;

type Builtins = SecondaryMap<FuncId, Option<Builtin>>;

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let mut builtins = Builtins::new();
    module.live_functions().for_each(|(id, f)| builtins[id] = f.builtin);
    builtins.values().any(|&builtin| builtin == Some(Builtin::Free))
        && each_function(module, options, |_, f, _| {
            !f.policy.is_hidden && move_blocks(f, &builtins)
        })
}

#[derive(Default)]
struct Uses {
    frees: Vec<(Block, Value)>,
    escapes: bool,
}

fn move_blocks(f: &mut Function, builtins: &Builtins) -> bool {
    let calls = |f: &Function, inst: Value, builtin: Builtin| {
        f.called(inst).is_some_and(|id| builtins[id] == Some(builtin))
    };
    if !f.insts().any(|inst| calls(f, inst, Builtin::Free)) {
        return false;
    }
    // The call of `malloc` that each address comes from.
    let mut origins = f.value_map::<Option<usize>>();
    let mut blocks: Vec<(Block, Value, Uses)> = vec![];
    for block in reverse_postorder(f) {
        for &inst in &f[block].insts {
            let args = &f[inst].args[..];
            for (position, &arg) in args.iter().enumerate() {
                let Some(origin) = origins[arg] else { continue };
                let (_, start, uses) = &mut blocks[origin];
                match (f[inst].op, position) {
                    (Op::Binary(BinOp::Add), 0) => origins[inst] = Some(origin),
                    (Op::Load(_) | Op::Store(_), 0) | (Op::Compare(_), _) => {}
                    _ if calls(f, inst, Builtin::Free) && arg == *start => {
                        uses.frees.push((block, inst))
                    }
                    _ => uses.escapes = true,
                }
            }
            let is_small = matches!(args, &[size] if matches!(f.as_int(size), Some(1..=MAX_BYTES)));
            if is_small && calls(f, inst, Builtin::Allocate) {
                origins[inst] = Some(blocks.len());
                blocks.push((block, inst, Uses::default()));
            }
        }
        let term = &f[block].term;
        let compared = if let Exit::Branch(_) = term.exit { term.args.len() } else { 0 };
        term.uses().skip(compared).filter_map(|value| origins[value]).for_each(|origin| {
            blocks[origin].2.escapes = true;
        });
    }
    blocks.retain(|(_, _, uses)| !uses.escapes && !uses.frees.is_empty());
    let mut moved = FxHashMap::default();
    for (home, call, uses) in blocks.iter().take(MAX_BLOCKS) {
        if !may_free_twice(f, *home, &uses.frees) {
            moved.insert(*call, true);
            moved.extend(uses.frees.iter().map(|&(_, free)| (free, false)));
        }
    }
    !moved.is_empty()
        && Cursor::replace_each(f, |at, inst| {
            Some(if *moved.get(&inst)? { fresh_slot(at, inst) } else { at.f.int(0) })
        })
}

/// Whether one `free` can be reached from another without passing the `malloc`. That is an error to keep.
fn may_free_twice(f: &Function, home: Block, frees: &[(Block, Value)]) -> bool {
    let (mut frees_in, mut seen) = (f.block_map::<u32>(), f.block_map::<bool>());
    frees.iter().for_each(|&(block, _)| frees_in[block] += 1);
    let mut work: Vec<Block> =
        frees.iter().flat_map(|&(block, _)| f[block].term.successors()).collect();
    while let Some(block) = work.pop() {
        if block != home && !std::mem::replace(&mut seen[block], true) {
            work.extend(f[block].term.successors());
        }
    }
    frees.iter().any(|&(block, _)| frees_in[block] > 1 || seen[block])
}

/// Careless programs rely on what `malloc` happens to give: fresh memory is zeroed, and never tiny.
fn fresh_slot(at: &mut Cursor, call: Value) -> Value {
    const LEAST: i32 = 12;
    let size = at.f.as_int(at.f[call].args[0]).unwrap_or(MAX_BYTES).max(LEAST) as u32;
    let size = size.next_multiple_of(4);
    let name = at.f[call].variable.and_then(|variable| at.f.variables[variable].name.clone());
    let slot = at.f.slots.push(SlotData { name, size, align: 8, array: false, pinned: false });
    let (address, zero) = (at.f.leaf(Op::Slot(slot, 0)), at.f.int(0));
    (0..size as i32).step_by(4).for_each(|offset| _ = at.store(Width::Full, address, offset, zero));
    address
}
