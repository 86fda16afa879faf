//! The comment above a function, which says where its variables live.

use hirc_hir::Var;
use hirc_ssa::{self as ssa, Symbol};

use super::Emitter;

use crate::code::{Holds, Location};
use crate::finish::Finished;
use crate::listing::{Holder, Home, Place};

/// No more places than this are listed for one variable.
const MAX_PLACES: usize = 6;

impl Emitter<'_> {
    /// Every named thing of a function with a home: what it is in HIR, its name, and that home.
    pub(super) fn homes(&self, f: &Finished) -> Vec<(Option<Holder>, Option<String>, Home)> {
        let source = &self.unit.module.functions[f.id];
        let on_stack = |area| Place::Stack(f.frame.offsets[area]);
        let in_frame = f.code.areas.iter().filter_map(|(area, data)| match data.holds {
            Holds::Variable(variable) => Some((variable, Location::Frame(area))),
            _ => None,
        });
        let mut variables: Vec<_> = f.variables.iter().copied().chain(in_frame).collect();
        variables.sort_by_key(|&(variable, _)| variable);
        let variables = variables.into_iter().map(|(id, location)| {
            let home = match location {
                Location::Register(reg) => Home::Register(reg),
                Location::Frame(area) => Home::Memory(on_stack(area)),
            };
            (
                source.variables[id].source.map(Holder::Var),
                variable_name(&source.variables[id]),
                home,
            )
        });
        let mut homes: Vec<_> = variables.collect();

        let areas: rustc_hash::FxHashMap<_, _> = (f.code.areas.iter())
            .filter_map(|(area, data)| {
                if let Holds::Slot { slot, .. } = data.holds { Some((slot, area)) } else { None }
            })
            .collect();
        let slots = source.slot_addresses.iter().map(|&(id, leaf)| (Holder::Slot(id), leaf));
        let arrays = source.array_addresses.iter().map(|&(var, leaf)| (Holder::Var(var), leaf));
        for (holder, leaf) in slots.chain(arrays) {
            let found = match leaf {
                ssa::Op::Slot(slot, _) => {
                    areas.get(&slot).map(|&area| (source.slots[slot].name.clone(), on_stack(area)))
                }
                ssa::Op::Address(symbol @ Symbol::Data(_), _) => {
                    self.names.get(symbol).map(|label| (None, Place::Label(label.into())))
                }
                _ => None,
            };
            let home = if matches!(holder, Holder::Slot(_)) { Home::Memory } else { Home::Address };
            homes.extend(found.map(|(name, place)| (Some(holder), name, home(place))));
        }
        homes
    }

    pub(super) fn header(
        &mut self,
        f: &Finished,
        homes: &[(Option<Holder>, Option<String>, Home)],
    ) {
        let source = &self.unit.module.functions[f.id];
        let frame = match f.frame.size {
            0 => "no frame".to_string(),
            size => format!("a frame of {size} bytes"),
        };
        self.page.blank();
        self.page.comment("", &format!("Function {}: {frame}", source.name));
        if source.policy.is_hidden {
            return;
        }
        let mut rows: Vec<(&str, Vec<String>)> = vec![];
        let mut row_of = rustc_hash::FxHashMap::default();
        for (name, home) in
            homes.iter().filter_map(|(_, name, home)| Some((name.as_deref()?, home)))
        {
            let place = match home {
                Home::Register(reg) => reg.to_string(),
                Home::Memory(Place::Stack(at)) | Home::Address(Place::Stack(at)) => {
                    format!("{at}($sp)")
                }
                Home::Memory(Place::Label(label)) | Home::Address(Place::Label(label)) => {
                    label.clone()
                }
            };
            let row = *row_of.entry(name).or_insert_with(|| {
                rows.push((name, vec![]));
                rows.len() - 1
            });
            if rows[row].1.len() < MAX_PLACES && !rows[row].1.contains(&place) {
                rows[row].1.push(place);
            }
        }
        let width = rows.iter().map(|(name, _)| name.len().min(16)).max().unwrap_or(0);
        for (name, places) in rows {
            self.page.comment("", &format!("  {name:width$}  {}", places.join(", ")));
        }
    }
}

/// A variable that has no name in the source goes by its name in HIR.
fn variable_name(variable: &ssa::VariableData) -> Option<String> {
    variable.name.clone().or(match variable.source {
        Some(Var::Local(id)) => Some(format!("@{}", id.as_u32())),
        Some(Var::Param(id)) => Some(format!("%{}", id.as_u32())),
        _ => None,
    })
}
