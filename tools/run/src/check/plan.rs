//! Tells the simulator what a checked build holds, in the simulator's terms: addresses and sizes.

use std::collections::HashMap;
use std::ops::Range;

use hirc_build::Linked;
use hirc_hir::{DataItem, Symbol};
use hirc_mips::{Holder, Home, Place};
use hirc_sim::objects::{Kind, Plan, Pointer, Site, Static};

/// `None` unless the build is a checked one.
pub fn of(linked: &Linked, kinds: Vec<Kind>) -> Option<Plan> {
    let (hir, info) = (linked.build.hir.as_deref()?, linked.build.checked()?);
    let sites = info.sites.iter().map(|site| Site {
        size: site.size,
        lasts_for_call: site.lasts_for_call,
        is_given: site.is_given,
    });
    let data = hir.data.values().map(|it| Static { size: it.size, is_constant: it.constant });
    let strings =
        hir.strings.values().map(|it| Static { size: it.len() as u32 + 1, is_constant: true });
    Some(Plan {
        sites: sites.collect(),
        statics: data.chain(strings).collect(),
        pointers: pointers(linked, hir),
        library: library(linked),
        kinds,
    })
}

/// What an index into the plan's statics stands for: the blocks of data come first, then the strings.
pub fn symbol_at(hir: &hirc_hir::Program, index: usize) -> Option<Symbol> {
    hir.data.keys().map(Symbol::Data).chain(hir.strings.keys().map(Symbol::String)).nth(index)
}

fn pointers(linked: &Linked, hir: &hirc_hir::Program) -> Vec<Pointer> {
    let own = linked.program.symbols().iter().filter(|it| it.file >= linked.build.assembly.len());
    let addresses: HashMap<&str, u32> = own.map(|it| (&*it.name, it.address)).collect();
    let mut pointers = Vec::new();
    for global in linked.listing.iter().flat_map(|listing| &listing.globals) {
        let (Holder::Data(id), Home::Memory(Place::Label(label))) = global else { continue };
        let (Some(data), Some(&start)) = (hir.data.get(*id), addresses.get(&**label)) else {
            continue;
        };
        let mut next = start;
        for item in &data.items {
            let address = next;
            next += item.size();
            let (target, offset) = match *item {
                DataItem::Address(Symbol::Data(id), offset) => (id.as_u32() as usize, offset),
                DataItem::Address(Symbol::String(id), offset) => {
                    (hir.data.len() + id.as_u32() as usize, offset)
                }
                _ => continue,
            };
            pointers.push(Pointer { address, target, offset });
        }
    }
    pointers
}

/// The stretches of code that the user did not write.
fn library(linked: &Linked) -> Vec<Range<u32>> {
    let mut ranges: Vec<Range<u32>> = Vec::new();
    for (pc, _) in linked.program.locations().filter(|&(pc, _)| linked.user_line(pc).is_none()) {
        match ranges.last_mut() {
            Some(last) if last.end == pc => last.end += 4,
            _ => ranges.push(pc..pc + 4),
        }
    }
    ranges
}
