//! Pairing the old and the new items of one list.

use std::collections::VecDeque;

use arborxml_dom::__private::Identity;
use foldhash::{HashMap, HashSet};

use super::lists::{self, List};
use super::{Pairer, guess};
use crate::update::tree::{Item, ItemId, ItemName};

impl Pairer<'_, '_> {
    /// Adds the pairs of old and new items in one list.
    pub(super) fn pair_list(&mut self, list: List, pairs: &mut Vec<(ItemId, ItemId)>) {
        let (old, new) = (self.old, self.new);
        if let ([from], [to]) = (&list.old[..], &list.new[..])
            && self.is_one_place(*from, *to)
        {
            return pairs.push((*from, *to));
        }
        let mut by_origin: HashMap<Identity, List> = HashMap::default();
        let mut by_key: HashMap<&[Option<String>], List> = HashMap::default();
        let mut rest = List::default();
        for &from in &list.old {
            match (self.claims[from], old[from].key()) {
                (Some(origin), _) => by_origin.entry(origin).or_default().old.push(from),
                (None, Some(key)) => by_key.entry(key).or_default().old.push(from),
                (None, None) if old[from].has_identity() => {}
                (None, None) => rest.old.push(from),
            }
        }
        for &to in &list.new {
            match (self.known_origin(to), new[to].key()) {
                (Some(origin), _) => by_origin.entry(origin).or_default().new.push(to),
                (None, Some(key)) => by_key.entry(key).or_default().new.push(to),
                (None, None) if new[to].has_identity() => {}
                (None, None) => rest.new.push(to),
            }
        }
        for (origin, clones) in by_origin {
            self.pair_clones(origin, clones, pairs);
        }
        by_key.into_values().for_each(|same| self.pair_same_keys(same, pairs));
        let (keyless, first_pair) = (rest.old.clone(), pairs.len());
        if rest.is_unchanged(old, new) {
            pairs.extend(rest.old.into_iter().zip(rest.new));
        } else if rest.is_set(old, new) {
            self.pair_members(rest, pairs);
        } else {
            pairs.extend(guess::likely_pairs(old, new, &rest));
            let olds = rest.old.iter().map(|&it| &old[it]);
            if olds.chain(rest.new.iter().map(|&it| &new[it])).any(lists::is_guessed) {
                self.pairing.guessed.push(rest);
            }
        }
        if pairs.len() - first_pair < keyless.len() {
            let paired = HashSet::from_iter(pairs[first_pair..].iter().map(|&(old, _)| old));
            let left = keyless.into_iter().filter(|old| !paired.contains(old)).collect();
            self.pair_newly_keyed(List { old: left, new: list.new }, pairs);
        }
    }

    /// Whether two items, each alone in its list, are the value of one field or one entry of a map,
    /// and have no identity that says otherwise.
    fn is_one_place(&self, from: ItemId, to: ItemId) -> bool {
        let (old, new) = (&self.old[from], &self.new[to]);
        let is_entry_set_anew = old.note.is_map_entry
            && old.key() == new.key()
            && self.claims[from].is_none()
            && self.known_origin(to).is_none();
        let is_anonymous = !old.has_identity() && !new.has_identity();
        !old.is_listed && old.name == new.name && (is_anonymous || is_entry_set_anew)
    }

    /// Items with one key pair in order, but first those of one variant: a `node` and a `way` may
    /// both have the id 1.
    fn pair_same_keys(&self, same: List, pairs: &mut Vec<(ItemId, ItemId)>) {
        if same.old.len() <= 1 && same.new.len() <= 1 {
            return pairs.extend(same.old.into_iter().zip(same.new));
        }
        let mut by_variant: HashMap<_, VecDeque<ItemId>> = HashMap::default();
        for from in same.old {
            by_variant.entry(variant(&self.old[from])).or_default().push_back(from);
        }
        let mut other_news = Vec::new();
        for to in same.new {
            match by_variant.get_mut(&variant(&self.new[to])).and_then(VecDeque::pop_front) {
                Some(from) => pairs.push((from, to)),
                None => other_news.push(to),
            }
        }
        let mut other_olds = Vec::from_iter(by_variant.into_values().flatten());
        other_olds.sort_unstable();
        pairs.extend(other_olds.into_iter().zip(other_news));
    }

    /// Pairs old items that had no key with the new ones that differ only in having got one.
    fn pair_newly_keyed(&mut self, mut list: List, pairs: &mut Vec<(ItemId, ItemId)>) {
        let (old, new) = (self.old, self.new);
        list.new.retain(|&to| {
            let is_unheard_of = |key| !self.by_key.contains_key(&(new[to].type_name(), key));
            new[to].origin().is_none() && new[to].key().is_some_and(is_unheard_of)
        });
        if list.new.is_empty() {
            return;
        }
        pairs.extend(guess::extended_pairs(old, new, &list));
        let names = HashSet::from_iter(list.new.iter().map(|&to| new[to].name));
        list.old.retain(|&from| names.contains(&old[from].name));
        self.pairing.keyless.extend(list.old);
    }

    /// A member of a set is its own key, so one that changed is another. That may still take over
    /// the element of one that is gone, and its spelling, if nothing unmapped comes with it.
    fn pair_members(&self, mut set: List, pairs: &mut Vec<(ItemId, ItemId)>) {
        self.pair_equals(&mut set, pairs);
        if !set.new.is_empty() {
            let baggage = || self.baggage.get_or_init(|| self.held.baggage(self.doc));
            set.old.retain(|&old| baggage()[old] == 0);
            pairs.extend(guess::likely_pairs(self.old, self.new, &set));
        }
    }

    /// Pairs the equal items, and leaves the others in `list`.
    fn pair_equals(&self, list: &mut List, pairs: &mut Vec<(ItemId, ItemId)>) {
        let equal = guess::equal_pairs(self.old, self.new, list);
        let (olds, news): (HashSet<_>, HashSet<_>) = equal.iter().copied().unzip();
        list.old.retain(|old| !olds.contains(old));
        list.new.retain(|new| !news.contains(new));
        pairs.extend(equal);
    }

    /// Pairs the items with one origin: equal ones first, and the original before its copies.
    fn pair_clones(&self, origin: Identity, mut clones: List, pairs: &mut Vec<(ItemId, ItemId)>) {
        if clones.old.len() + clones.new.len() > 2 {
            self.pair_equals(&mut clones, pairs);
            clones.old.sort_by_key(|&old| self.old[old].origin() != Some(origin));
        }
        pairs.extend(clones.old.into_iter().zip(clones.new));
    }
}

/// What tells the variants of an enum apart, be they chosen by name or by an attribute.
fn variant<'m>(item: &Item<'m>) -> (ItemName<'m>, Option<&'static str>) {
    (item.name, item.note.level.map(|(plan, _)| plan.schema.type_name))
}
