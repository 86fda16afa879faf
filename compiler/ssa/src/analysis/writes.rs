//! What a loop may write, for the passes that move a load or reuse its value.

use super::place::Place;
use crate::form::{Function, Region, Value};

/// With more stores than this in a loop, they are told from a load by region alone.
const MAX_STORES: usize = 32;

#[derive(Default)]
pub struct Writes {
    places: Vec<(Place, Region)>,
    elsewhere: Region,
}

impl Writes {
    pub fn of(f: &Function, insts: impl Iterator<Item = Value>) -> Writes {
        let mut writes = Writes::default();
        for inst in insts.filter(|&inst| f[inst].access.writes != Region::NONE) {
            match Place::of(f, inst).filter(|_| writes.places.len() < MAX_STORES) {
                Some(place) => writes.places.push((place, f[inst].access.writes)),
                None => writes.elsewhere |= f[inst].access.writes,
            }
        }
        writes
    }

    pub fn meet(&self, region: Region) -> bool {
        self.elsewhere.meets(region) || self.places.iter().any(|&(_, within)| within.meets(region))
    }

    /// Whether a place whose base the loop does not change may be written.
    pub fn may_change(&self, place: Place, region: Region) -> bool {
        self.elsewhere.meets(region)
            || self.places.iter().any(|&(other, within)| place.may_overlap(region, other, within))
    }
}
