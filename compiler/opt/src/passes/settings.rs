//! Finds the globals that are written once, by the entry function and with a constant, before anything
//! reads them. Each load of one becomes that constant.
//!
//! ```text
//! main: store &size, 100; call f()        main: store &size, 100; call f()
//! f:    v2 = rem v1, (load &size)    =>   f:    v2 = rem v1, 100
//! ```

use hirc_ssa::analysis::Flow;
use hirc_ssa::analysis::place::{Base, Place};
use hirc_ssa::edit::Cursor;
use hirc_ssa::{Function, Module, Op, Options, Region, Value};

use crate::tidy::each_function;

/// Each is compared with every store in the program.
const MAX_SETTINGS: usize = 32;

struct Setting {
    store: Value,
    place: Place,
    region: Region,
    constant: Op,
}

impl Setting {
    fn is_met(&self, f: &Function, inst: Value, region: Region) -> bool {
        region.meets(self.region)
            && Place::of(f, inst)
                .is_none_or(|other| self.place.may_overlap(self.region, other, region))
    }
}

pub(crate) fn run(module: &mut Module, options: &Options) -> bool {
    let Some(entry) = module.entry.filter(|_| module.whole) else { return false };
    let mut settings = made_before_any_read(&module.functions[entry]);
    for (id, f) in module.live_functions() {
        if settings.is_empty() {
            return false;
        }
        for inst in f.insts() {
            // What a function writes is written by one of its own instructions, unless it is a builtin.
            let is_builtin = |callee| module.functions[callee].builtin.is_some();
            let writes = f[inst].access.writes;
            if writes != Region::NONE && f.called(inst).is_none_or(is_builtin) {
                settings
                    .retain(|one| (id, inst) == (entry, one.store) || !one.is_met(f, inst, writes));
            }
        }
    }
    let main = &module.functions[entry];
    let types: Vec<_> = settings.iter().map(|setting| main.moved_type(setting.store)).collect();
    !settings.is_empty()
        && each_function(module, options, |_, f, _| {
            Cursor::replace_each(f, |at, load| {
                let Op::Load(width) = at.f[load].op else { return None };
                let wanted = (Place::of(at.f, load)?, at.f.ty(load));
                let (setting, _) =
                    settings.iter().zip(&types).find(|(s, ty)| (s.place, **ty) == wanted)?;
                let constant = at.f.leaf(setting.constant);
                Some(at.extend(constant, width))
            })
        })
}

/// The stores of constants to globals that come before each load and call that may read them.
fn made_before_any_read(f: &Function) -> Vec<Setting> {
    let flow = Flow::of(f);
    let in_order = || {
        let blocks = flow.order.iter();
        blocks.flat_map(|&block| f[block].insts.iter().map(move |&inst| (block, inst)))
    };
    let stores = in_order().enumerate().filter_map(|(position, (home, store))| {
        let place = Place::of(f, store).filter(|place| matches!(place.base, Base::Symbol(_)))?;
        let constant = f[*f[store].args.get(1)?].op;
        let setting = Setting { store, place, region: f[store].access.writes, constant };
        matches!(constant, Op::Const(_) | Op::Address(..)).then_some((position, home, setting))
    });
    let comes_first = |(position, home, setting): &(usize, _, Setting)| {
        in_order().enumerate().all(|(later, (block, inst))| {
            later > *position && flow.dominates(*home, block)
                || !setting.is_met(f, inst, f[inst].access.reads)
        })
    };
    stores.take(MAX_SETTINGS).filter(comes_first).map(|(.., setting)| setting).collect()
}
