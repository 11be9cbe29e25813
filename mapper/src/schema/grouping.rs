//! The order in which fields are written when those that share a parent are to stand together.
//!
//! A derive hands over the fields in the order of their declaration. Any other order takes several
//! *rounds* of that, each of which writes some of them.

use super::plan::{Level, PlannedField, TOP};

/// Gives each field its round, and returns how many rounds there are.
pub(super) fn assign_rounds(fields: &mut [PlannedField], levels: &[Level]) -> usize {
    let outwards = |level: usize| {
        let chain = std::iter::successors(Some(level), |&level| Some(levels[level].parent));
        chain.take_while(|&level| level != TOP)
    };
    // A parent takes the place of the first field inside it.
    let mut first_field = vec![usize::MAX; levels.len()];
    for (number, field) in fields.iter().enumerate() {
        for level in outwards(field.level) {
            first_field[level] = first_field[level].min(number);
        }
    }
    let place_of = |number: usize| {
        let mut place = vec![number];
        place.extend(outwards(fields[number].level).map(|level| first_field[level]));
        place.reverse();
        place
    };
    let mut order = Vec::from_iter(0..fields.len());
    order.sort_by_cached_key(|&number| place_of(number));

    let rounds = rounds_for(order, fields.len());
    fields.iter_mut().zip(&rounds).for_each(|(field, &round)| field.grouped_round = round);
    rounds.into_iter().max().unwrap_or(0) + 1
}

/// The round of each of `count` fields, such that they are written in `order`.
pub(crate) fn rounds_for(order: impl IntoIterator<Item = usize>, count: usize) -> Vec<usize> {
    let mut rounds = vec![0; count];
    let mut round = 0;
    let mut previous = 0;
    for number in order {
        round += usize::from(number < previous);
        rounds[number] = round;
        previous = number;
    }
    rounds
}
