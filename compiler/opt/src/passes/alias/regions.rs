//! Gives each cell a [`Region`], such that two cells which overlap share a bit if either is written.

use cranelift_entity::SecondaryMap;
use hirc_ssa::Region;
use hirc_ssa::analysis::place::{Base, Place};

use super::rules::{Pointers, Touch};
use super::solver::{Cell, Kind, Object, Solver, Target};

/// The library's cells have this many bits to themselves, so that a call of it seems to touch none of
/// the program's.
const LIBRARY_BITS: u32 = 12;

/// The memory that a [`Touch`] stands for.
#[derive(Clone, Copy)]
enum Part {
    Cell(Cell),
    /// Whatever has escaped.
    Unknown,
    /// The address was made up from numbers. If it is not null, it is a device's or one in disguise.
    Wild,
}

pub struct Regions {
    /// One for each of [`Pointers::touches`].
    pub touched: Vec<Region>,
    /// The objects that something may write.
    pub written: SecondaryMap<Object, bool>,
}

impl Regions {
    pub fn of(pointers: &mut Pointers) -> Regions {
        let disguisable = disguisable(pointers);
        let solver = &mut pointers.solver;
        let mut parts = vec![];
        for (index, touch) in pointers.touches.iter().enumerate() {
            add_parts(solver, touch, |part| parts.push((index, part)));
        }
        // For each cell that is in use, whether it is stored to.
        let mut stored = SecondaryMap::<Cell, Option<bool>>::new();
        let (mut unknown_stores, mut wild_stores) = (!pointers.module.whole, false);
        for &(index, part) in &parts {
            let writes = pointers.touches[index].writes;
            match part {
                Part::Cell(cell) => stored[cell] = stored[cell].max(Some(writes)),
                Part::Unknown => unknown_stores |= writes,
                Part::Wild => wild_stores |= writes,
            }
        }
        unknown_stores |= wild_stores || pointers.calls.iter().any(|(_, to)| to.is_none());

        let mut written = SecondaryMap::new();
        let mut changing = SecondaryMap::<Object, Vec<Cell>>::new();
        for (object, data) in solver.objects.iter().filter(|(_, data)| data.kind != Kind::Constant)
        {
            let exposed = data.escaped && unknown_stores || disguisable[object] && wild_stores;
            let stores = || data.cells.iter().filter(|&&cell| stored[cell] == Some(true));
            let changes = |cell: &Cell| {
                let meets =
                    |&other: &Cell| solver.cells[other].bytes.overlaps(solver.cells[*cell].bytes);
                stored[*cell].is_some_and(|itself| itself || exposed || stores().any(meets))
            };
            written[object] = exposed || stores().next().is_some();
            changing[object] = data.cells.iter().copied().filter(changes).collect();
        }
        let of_cell = colour(solver, &mut changing);
        let (mut unknown, mut wild) = (Region::UNKNOWN, Region::UNKNOWN);
        for (object, cells) in changing.iter() {
            let all = cells.iter().fold(Region::NONE, |all, &cell| all | of_cell[cell]);
            if solver.objects[object].escaped {
                unknown |= all;
            } else if disguisable[object] {
                wild |= all;
            }
        }
        let mut touched = vec![Region::NONE; pointers.touches.len()];
        let mut is_indexed = SecondaryMap::<Object, bool>::new();
        for target in pointers.elements.iter().flat_map(|&node| solver.targets(node)) {
            is_indexed[target.object] = true;
        }
        for (touch, region) in pointers.touches.iter().zip(&mut touched) {
            let (f, inst) = (&pointers.module.functions[touch.site.0], touch.site.1);
            let is_fixed =
                Place::of(f, inst).is_some_and(|at| !matches!(at.base, Base::Pointer(_)));
            let is_narrowed = |at: &Target| {
                let size = pointers.sizes[at.object].unwrap_or(u32::MAX);
                is_indexed[at.object] && !touch.bytes.after(at.span).fill(size)
            };
            if !is_fixed && solver.targets(touch.address).iter().any(is_narrowed) {
                *region = Region::IF_IN_BOUNDS;
            }
        }
        for (index, part) in parts {
            touched[index] |= match part {
                Part::Cell(cell) => of_cell[cell],
                Part::Unknown => unknown,
                Part::Wild => unknown | wild,
            };
        }
        Regions { touched, written }
    }
}

/// The objects whose addresses are in memory or go through arithmetic. Such an address could be taken
/// apart by comparisons or a table of digits, and put together again out of sight.
fn disguisable(pointers: &Pointers) -> SecondaryMap<Object, bool> {
    let in_memory = pointers.solver.cells.values().map(|cell| cell.stored);
    let mut found = SecondaryMap::new();
    for node in in_memory.chain(pointers.scrambled.iter().copied()) {
        pointers.solver.targets(node).iter().for_each(|target| found[target.object] = true);
    }
    found
}

fn add_parts(solver: &mut Solver, touch: &Touch, mut add: impl FnMut(Part)) {
    let mut any = false;
    for index in 0..solver.targets(touch.address).len() {
        let target = solver.targets(touch.address)[index];
        match solver.objects[target.object].kind {
            Kind::Function(_) => continue,
            Kind::Constant if touch.writes => continue,
            _ if target.object == Object::UNKNOWN => add(Part::Unknown),
            _ => add(Part::Cell(solver.cell(target.object, touch.bytes.after(target.span)))),
        }
        any = true;
    }
    if !any {
        add(Part::Wild);
    }
}

/// Shares the bits out among the cells that may change.
fn colour(
    solver: &Solver,
    changing: &mut SecondaryMap<Object, Vec<Cell>>,
) -> SecondaryMap<Cell, Region> {
    // What has escaped meets every unknown pointer, so it must not share its bits with what has not.
    let (mut library, mut escaped, mut others) = (vec![], vec![], vec![]);
    for (object, cells) in changing.iter_mut().filter(|(_, cells)| !cells.is_empty()) {
        let width =
            |cell: Cell| solver.cells[cell].bytes.span.width() + solver.cells[cell].bytes.size;
        cells.sort_by_key(|&cell| width(cell));
        let data = &solver.objects[object];
        match data.kind {
            _ if data.escaped => escaped.push(&cells[..]),
            Kind::Library => library.push(&cells[..]),
            _ => others.push(&cells[..]),
        }
    }
    let count = |objects: &[&[Cell]]| objects.iter().map(|cells| cells.len() as u32).sum::<u32>();
    let bits = Region::FREE_BITS;
    let first_own = bits.start + LIBRARY_BITS;
    let spare = bits.end - first_own;
    let for_escaped = count(&escaped).min(spare.saturating_sub(count(&others)).max(spare / 4));
    let first_other = first_own + for_escaped.min(spare - 1);

    let mut own = SecondaryMap::with_default(Region::CONSTANT);
    deal(&library, bits.start..first_own, &mut own);
    deal(&escaped, first_own..first_other, &mut own);
    deal(&others, first_other..bits.end, &mut own);
    changing[Object::RAW].iter().for_each(|&cell| own[cell] = Region::RAW);

    // Of two cells that overlap, the wider has the other's bit too.
    let mut regions = own.clone();
    for cells in changing.values() {
        for (index, &wide) in cells.iter().enumerate() {
            let meets =
                |&&cell: &&Cell| solver.cells[cell].bytes.overlaps(solver.cells[wide].bytes);
            cells[..index].iter().filter(meets).for_each(|&narrow| regions[wide] |= own[narrow]);
        }
    }
    regions
}

/// Gives each cell a bit. If there are too few, the objects with the most cells go short first, and then
/// objects share.
fn deal(objects: &[&[Cell]], bits: std::ops::Range<u32>, own: &mut SecondaryMap<Cell, Region>) {
    /// An object gets this many even if it must share them.
    const LEAST: usize = 4;
    let needed = |most: usize| objects.iter().map(|cells| cells.len().min(most)).sum::<usize>();
    let most = [64, 48, 32, 24, 16, 12, 8, 6].into_iter().find(|&most| needed(most) <= bits.len());
    let mut bits = bits.cycle().map(Region::bit);
    for cells in objects {
        let share: Vec<Region> =
            bits.by_ref().take(cells.len().min(most.unwrap_or(LEAST))).collect();
        cells.iter().zip(share.iter().cycle()).for_each(|(&cell, &bit)| own[cell] = bit);
    }
}
