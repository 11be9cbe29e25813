//! Pairing items that have no identity, as a person would who compares the two lists.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};

use foldhash::{HashMap, HashSet};

use super::lists::List;
use super::parts::{Part, Parts, Sound};
use crate::update::sequence::in_order;
use crate::update::tree::{Digest, Item, ItemId, Tree};

/// A part that more items share says little about which is which.
const MOST_SHARERS: usize = 8;

/// The old and new items whose content is equal.
pub(super) fn equal_pairs(old: &Tree<'_>, new: &Tree<'_>, list: &List) -> Vec<(ItemId, ItemId)> {
    let mut guess = Guess::new(old, new, list);
    guess.pair_equals();
    guess.pairs(list)
}

/// The old and new items that are probably the same.
pub(super) fn likely_pairs(old: &Tree<'_>, new: &Tree<'_>, list: &List) -> Vec<(ItemId, ItemId)> {
    if list.old.is_empty() || list.new.is_empty() {
        return Vec::new();
    }
    let parts = Parts::new(old, new, list);
    let mut guess = Guess::new(old, new, list);
    let mut key = likeliest_key(&parts);
    let by_name = guess.unmoved_names();
    let key = match key.as_mut().map(Reading::unmoved_count) {
        Some(unmoved) if unmoved < by_name.len() => Some(by_name),
        _ => key.map(|key| key.pairs),
    };
    for &(from, to) in key.iter().flatten() {
        guess.pair(from, to);
    }
    guess.pair_equals();
    guess.pair_similars(&parts, key.is_some());
    guess.pair_by_place();
    guess.pairs(list)
}

/// The old and new namesakes that are equal but for fields that only new items have.
pub(super) fn extended_pairs(old: &Tree<'_>, new: &Tree<'_>, list: &List) -> Vec<(ItemId, ItemId)> {
    let parts = Parts::new(old, new, list);
    let old_fields = HashSet::from_iter(parts.old.iter().flatten().map(|part| part.field));
    let mut waiting: HashMap<Digest, VecDeque<ItemId>> = HashMap::default();
    for (&from, own) in list.old.iter().zip(&parts.old).filter(|(_, own)| !own.is_empty()) {
        waiting.entry(old.digest((old[from].name, own))).or_default().push_back(from);
    }
    let pair = |(&to, own): (&ItemId, &Vec<Part>)| {
        let known = Vec::from_iter(own.iter().filter(|part| old_fields.contains(&part.field)));
        Some((waiting.get_mut(&new.digest((new[to].name, known)))?.pop_front()?, to))
    };
    list.new.iter().zip(&parts.new).filter_map(pair).collect()
}

/// What follows from taking one field for the key.
struct Reading {
    field: Digest,
    /// The places of the old and the new item with each value that survives.
    pairs: Vec<(usize, usize)>,
}

impl Reading {
    /// How many of the paired items need not move.
    fn unmoved_count(&mut self) -> usize {
        self.pairs.sort_unstable_by_key(|&(_, to)| to);
        let sources = Vec::from_iter(self.pairs.iter().map(|&(from, _)| Some(from)));
        in_order(&sources).into_iter().filter(|&stays| stays).count()
    }
}

/// Among the fields whose values are distinct and survive best, the one that moves least.
fn likeliest_key(parts: &Parts) -> Option<Reading> {
    // `None` for a field in which a value repeats.
    let mut by_field: HashMap<Digest, Option<Vec<(usize, usize)>>> = HashMap::default();
    for (part, sharing) in &parts.sharing {
        let pairs = by_field.entry(part.field).or_insert_with(|| Some(Vec::new()));
        if sharing.old.count > 1 || sharing.new.count > 1 {
            *pairs = None;
        } else if let Some(pairs) = pairs.as_mut().filter(|_| sharing.is_unique()) {
            pairs.push((sharing.old.place, sharing.new.place));
        }
    }
    let shorter = parts.old.len().min(parts.new.len());
    let is_credible = |reading: &Reading| {
        let field = &parts.fields[&reading.field];
        // A few equal numbers are no more than chance.
        let is_chance =
            field.is_numeric && field.sound == Sound::Other && 2 * reading.pairs.len() < shorter;
        !reading.pairs.is_empty() && !is_chance
    };
    let distinct =
        by_field.into_iter().filter_map(|(field, it)| Some(Reading { field, pairs: it? }));
    let mut readings = Vec::from_iter(distinct.filter(is_credible));
    let most_survivors = readings.iter().map(|reading| reading.pairs.len()).max()?;
    // A field called `id` stays in the running though items came and went.
    let best_sound = readings.iter().map(|reading| parts.fields[&reading.field].sound).max()?;
    readings.retain(|reading| {
        let sound = parts.fields[&reading.field].sound;
        reading.pairs.len() == most_survivors || (sound == best_sound && sound != Sound::Other)
    });
    let ranked = readings.into_iter().map(|mut reading| {
        let field = &parts.fields[&reading.field];
        let rank = (reading.unmoved_count(), field.sound, reading.pairs.len());
        ((rank, !field.is_numeric, Reverse(field.number)), reading)
    });
    ranked.max_by_key(|(rank, _)| *rank).map(|(_, reading)| reading)
}

/// Items are known by their places in the list.
struct Guess<'a, 'm> {
    old: Vec<&'a Item<'m>>,
    new: Vec<&'a Item<'m>>,
    /// By new item.
    sources: Vec<Option<usize>>,
    /// By old item.
    is_paired: Vec<bool>,
}

/// For each item, how many of those before it stay where they are. Items with one number are at
/// the same place.
struct Gaps {
    old: Vec<usize>,
    new: Vec<usize>,
}

impl<'a, 'm> Guess<'a, 'm> {
    fn new<'o: 'm, 'n: 'm>(old: &'a Tree<'o>, new: &'a Tree<'n>, list: &List) -> Self {
        Self {
            old: list.old.iter().map(|&id| &old[id]).collect(),
            new: list.new.iter().map(|&id| &new[id]).collect(),
            sources: vec![None; list.new.len()],
            is_paired: vec![false; list.old.len()],
        }
    }

    fn pairs(self, list: &List) -> Vec<(ItemId, ItemId)> {
        let pairs = self.sources.into_iter().zip(&list.new);
        pairs.filter_map(|(from, &new)| Some((list.old[from?], new))).collect()
    }

    fn pair(&mut self, from: usize, to: usize) {
        let (old, new) = (self.old[from].name, self.new[to].name);
        // One variant of an enum may become another.
        let is_akin = old == new
            || (old.is_element && new.is_element && old.name.namespace() == new.name.namespace());
        if is_akin && !self.is_paired[from] && self.sources[to].is_none() {
            self.sources[to] = Some(from);
            self.is_paired[from] = true;
        }
    }

    /// The pairs that follow from taking the elements' names for the key, if they are distinct and
    /// none has to move. Names that do move may as well be variants that were switched.
    fn unmoved_names(&self) -> Vec<(usize, usize)> {
        let places = |items: &[&Item<'m>]| {
            HashMap::from_iter(items.iter().enumerate().map(|(place, item)| (item.name, place)))
        };
        let (old, new) = (places(&self.old), places(&self.new));
        let sources = self.new.iter().map(|item| old.get(&item.name).copied());
        let pairs = Vec::from_iter(sources.zip(0..).filter_map(|(from, to)| Some((from?, to))));
        let are_distinct = old.len() == self.old.len() && new.len() == self.new.len();
        if are_distinct && pairs.is_sorted() { pairs } else { Vec::new() }
    }

    /// Among equal items it pairs those that need not move.
    fn pair_equals(&mut self) {
        let (olds, news) = (0..self.old.len(), 0..self.new.len());
        let is_equal =
            |&(from, to): &(usize, usize)| self.old[from].content == self.new[to].content;
        let side_by_side = olds.clone().zip(news.clone());
        let front = side_by_side.clone().take_while(is_equal);
        let back = olds.clone().rev().zip(news.clone().rev()).take_while(is_equal);
        let in_place = side_by_side.filter(|pair| olds.len() == news.len() && is_equal(pair));
        for (from, to) in Vec::from_iter(front.chain(back).chain(in_place)) {
            self.pair(from, to);
        }
        let mut free: HashMap<Digest, BTreeSet<usize>> = HashMap::default();
        for from in olds.filter(|&from| !self.is_paired[from]) {
            free.entry(self.old[from].content).or_default().insert(from);
        }
        let mut last = 0;
        for to in news {
            if let (None, Some(equals)) = (self.sources[to], free.get_mut(&self.new[to].content))
                && let Some(&from) = equals.range(last..).next().or(equals.first())
            {
                equals.remove(&from);
                self.pair(from, to);
            }
            last = self.sources[to].unwrap_or(last);
        }
    }

    fn gaps(&self) -> Gaps {
        let new_stays = in_order(&self.sources);
        let mut old_stays = vec![false; self.old.len()];
        for (source, _) in self.sources.iter().zip(&new_stays).filter(|(_, stays)| **stays) {
            source.iter().for_each(|&from| old_stays[from] = true);
        }
        let count = |stays: Vec<bool>| {
            let step = |count: &mut usize, stays: bool| {
                *count += usize::from(stays);
                Some(*count)
            };
            stays.into_iter().scan(0, step).collect()
        };
        Gaps { old: count(old_stays), new: count(new_stays) }
    }

    /// Pairs items that share most of their parts, one of them rare; the closest first. Half is
    /// enough for an item that is still at its place. Against the word of a key, an item is only
    /// taken to have moved if two values that it alone has say so.
    fn pair_similars(&mut self, parts: &Parts, has_key: bool) {
        let mut holders: HashMap<Part, Vec<usize>> = HashMap::default();
        for from in (0..self.old.len()).filter(|&from| !self.is_paired[from]) {
            parts.old[from].iter().for_each(|&part| holders.entry(part).or_default().push(from));
        }
        let gaps = self.gaps();
        let mut candidates = Vec::new();
        for to in (0..self.new.len()).filter(|&to| self.sources[to].is_none()) {
            let sharers = parts.new[to].iter().filter_map(|part| holders.get(part));
            let mut rare = Vec::from_iter(sharers.filter(|all| all.len() <= MOST_SHARERS));
            rare.sort_unstable_by_key(|all| (all.len(), all[0]));
            let sharers = rare.into_iter().flatten().copied().take(MOST_SHARERS * MOST_SHARERS);
            for from in BTreeSet::from_iter(sharers) {
                let shared = parts.shared(from, to).count();
                let size = parts.old[from].len().min(parts.new[to].len());
                let is_similar = match gaps.old[from] == gaps.new[to] {
                    true => 2 * shared >= size,
                    false => 2 * shared > size && (!has_key || parts.unique_count(from, to) >= 2),
                };
                if is_similar {
                    candidates.push((Reverse(shared), from.abs_diff(to), from, to));
                }
            }
        }
        candidates.sort_unstable();
        candidates.into_iter().for_each(|(.., from, to)| self.pair(from, to));
    }

    /// Pairs the namesakes that are left between the same neighbours, however much they differ.
    fn pair_by_place(&mut self) {
        let gaps = self.gaps();
        let mut left: HashMap<_, VecDeque<usize>> = HashMap::default();
        for from in (0..self.old.len()).filter(|&from| !self.is_paired[from]) {
            left.entry((gaps.old[from], self.old[from].name)).or_default().push_back(from);
        }
        for to in 0..self.new.len() {
            if self.sources[to].is_none()
                && let Some(waiting) = left.get_mut(&(gaps.new[to], self.new[to].name))
                && let Some(from) = waiting.pop_front()
            {
                self.pair(from, to);
            }
        }
    }
}
