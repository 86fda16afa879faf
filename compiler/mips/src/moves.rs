//! Parallel moves: orders moves that must seem to happen all at once.
//!
//! ```text
//! a <- b, b <- a, c <- a    =>    c <- a;  spare <- a;  a <- b;  b <- spare
//! ```
//!
//! A move is safe once nothing still needs to read its destination. When no move is, those left form
//! cycles, and one is broken by way of a spare place.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A move's destination, its source, and whatever else the caller knows of it.
pub(crate) type Move<P, T> = (P, P, T);

/// Destinations must be distinct. `spare` gives a place that can hold the source of a move.
pub(crate) fn sequence<P: Copy + Eq + Hash, T: Copy>(
    mut moves: Vec<Move<P, T>>,
    mut spare: impl FnMut(T) -> P,
) -> Vec<Move<P, T>> {
    moves.retain(|(to, from, _)| to != from);
    if moves.len() < 2 {
        return moves;
    }
    let writer: FxHashMap<P, usize> = moves.iter().enumerate().map(|(i, m)| (m.0, i)).collect();
    // How many moves have yet to read each move's destination.
    let mut readers = vec![0; moves.len()];
    moves.iter().filter_map(|(_, from, _)| writer.get(from)).for_each(|&index| readers[index] += 1);

    let mut ordered = Vec::with_capacity(moves.len());
    let mut done = vec![false; moves.len()];
    for breaking_cycles in [false, true] {
        for first in 0..moves.len() {
            let mut next = Some(first);
            if breaking_cycles && !done[first] {
                let (_, from, about) = moves[first];
                moves[first].1 = spare(about);
                ordered.push((moves[first].1, from, about));
                next = Some(writer[&from]);
                readers[writer[&from]] -= 1;
            }
            while let Some(index) = next.filter(|&index| !done[index] && readers[index] == 0) {
                done[index] = true;
                ordered.push(moves[index]);
                next = writer.get(&moves[index].1).copied();
                next.into_iter().for_each(|freed| readers[freed] -= 1);
            }
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_assignment_of_five_places_ends_as_if_it_were_parallel() {
        for choice in 0..5usize.pow(5) {
            let sources: Vec<usize> = (0..5).map(|to| choice / 5usize.pow(to) % 5).collect();
            let moves = sources.iter().enumerate().map(|(to, &from)| (to, from, ())).collect();
            let mut places = [0, 1, 2, 3, 4, 99];
            for (to, from, ()) in super::sequence(moves, |()| 5) {
                places[to] = places[from];
            }
            assert_eq!(places[..5], sources);
        }
    }
}
