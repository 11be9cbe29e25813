//! What two sequences have in common.

use std::iter::successors;

/// For each of `sources`, whether it is in the longest run that ascends. If the sources are the
/// places that items come from, those items need not move.
pub(super) fn in_order(sources: &[Option<usize>]) -> Vec<bool> {
    // For each length, the item that ends the best run of that length.
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = vec![None; sources.len()];
    for (at, source) in sources.iter().enumerate().filter(|(_, source)| source.is_some()) {
        let length = ends.partition_point(|&end| sources[end] < *source);
        previous[at] = length.checked_sub(1).map(|before| ends[before]);
        match ends.get_mut(length) {
            Some(end) => *end = at,
            None => ends.push(at),
        }
    }
    let mut is_in_run = vec![false; sources.len()];
    successors(ends.last().copied(), |&at| previous[at]).for_each(|at| is_in_run[at] = true);
    is_in_run
}
