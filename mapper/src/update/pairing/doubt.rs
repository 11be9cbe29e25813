//! The `strict` option: finding the guesses on which unmapped content depends.
//!
//! An item's *baggage* is what it has that is unmapped. A guess does no harm if every other
//! reading would give each new item the same baggage.

use arborxml_dom::{Document, Error, Result};
use foldhash::{HashMap, HashSet};

use super::lists::{List, is_guessed};
use super::parts::{Part, Parts};
use super::{Fate, Pairing};
use crate::update::tree::{Digest, Item, ItemId, Tree, refusal};
use crate::update::unmapped::Held;

/// An old item, and why it is not known what became of it.
struct Doubt {
    item: ItemId,
    reason: &'static str,
}

pub(in crate::update) fn refuse_doubts<'m>(
    doc: &Document,
    held: Held<'_, 'm>,
    new: &Tree<'m>,
    pairing: &Pairing,
) -> Result<()> {
    if pairing.guessed.is_empty() && pairing.rivals.is_empty() && pairing.keyless.is_empty() {
        return Ok(());
    }
    let old = held.tree;
    let mut examiner = Examiner {
        old,
        new,
        pairing,
        baggage: held.baggage(doc),
        loose_old: pairing.survives.iter().map(|&survives| !survives).collect(),
        loose_new: pairing.fates.iter().map(|&fate| fate == Fate::New).collect(),
        left_behind: HashMap::default(),
        gained: Vec::new(),
    };
    examiner.run().map_err(|doubt| explain(doc, held, &doubt))
}

fn explain(doc: &Document, held: Held<'_, '_>, doubt: &Doubt) -> Error {
    let cause = format!(
        "the change can be read in two ways that treat unmapped content differently: {}",
        doubt.reason
    );
    let hint = "give the items an identity: mark a field `#[xml(key)]`, add an `#[xml(origin)]` \
                field, or wrap them in `Tracked`";
    let error = refusal(&held.tree.list_path(doubt.item), &cause).with_hint(hint);
    let element = held.sources.nearest(held.tree, doubt.item).and_then(|id| doc.get(id));
    element.into_iter().fold(error, Error::at)
}

/// Equal for items that could go from one list to another.
fn kind(tree: &Tree<'_>, item: &Item<'_>) -> Digest {
    item.type_name().map_or_else(|| tree.digest(item.name), |name| tree.digest(name))
}

struct Examiner<'a, 'm> {
    old: &'a Tree<'m>,
    new: &'a Tree<'m>,
    pairing: &'a Pairing,
    /// By old item.
    baggage: Vec<Digest>,
    /// The items without a partner, or with one that nothing but the place speaks for.
    loose_old: Vec<bool>,
    loose_new: Vec<bool>,
    /// By kind of item, the values that singled out an old item and that its partner lacks.
    left_behind: HashMap<(Digest, Part), Vec<ItemId>>,
    /// The values that new items have and their partners lack.
    gained: Vec<(ItemId, Part)>,
}

impl Examiner<'_, '_> {
    fn run(&mut self) -> Result<(), Doubt> {
        for &(new, rival) in &self.pairing.rivals {
            if self.baggage_of_new(new) != self.baggage[rival] && !self.pairing.survives[rival] {
                return Err(Doubt {
                    item: rival,
                    reason: "several lists lost an item with this key",
                });
            }
        }
        let is_lost = |old: &&ItemId| !self.pairing.survives[**old] && self.baggage[**old] != 0;
        if let Some(&item) = self.pairing.keyless.iter().find(is_lost) {
            return Err(Doubt { item, reason: "this item may have been replaced, or given a key" });
        }
        for (new, &fate) in self.pairing.fates.iter().enumerate() {
            if let (Fate::Moved(old), false) = (fate, self.new[new].has_identity()) {
                (self.loose_old[old], self.loose_new[new]) = (true, true);
            }
        }
        self.pairing.guessed.iter().try_for_each(|list| self.examine(list))?;
        self.compare_values()?;
        self.compare_loose_items()
    }

    fn baggage_of_new(&self, new: ItemId) -> Digest {
        self.pairing.fates[new].old().map_or(0, |old| self.baggage[old])
    }

    fn examine(&mut self, list: &List) -> Result<(), Doubt> {
        let parts = Parts::new(self.old, self.new, list);
        let places: HashMap<ItemId, usize> = list.old.iter().copied().zip(0..).collect();
        let source = |&new: &ItemId| places.get(&self.pairing.fates[new].old()?).copied();
        let sources = Vec::from_iter(list.new.iter().map(source));
        let is_crossed = crossed(&sources);
        let mut targets = vec![None; list.old.len()];
        for (to, &new) in list.new.iter().enumerate() {
            let own = sources[to].map_or(&[][..], |from| &parts.old[from]);
            let gained = parts.new[to].iter().filter(|part| own.binary_search(part).is_err());
            self.gained.extend(gained.map(|&part| (new, part)));
            let Some(from) = sources[to] else { continue };
            targets[from] = Some(to);
            let old = list.old[from];
            let is_changed = self.old[old].content != self.new[new].content;
            if is_changed && (is_crossed[to] || parts.unique_count(from, to) == 0) {
                (self.loose_old[old], self.loose_new[new]) = (true, true);
            }
        }
        for (from, &old) in list.old.iter().enumerate() {
            let kept = targets[from].map_or(&[][..], |to| &parts.new[to]);
            let lost = parts.old[from].iter().filter(|part| kept.binary_search(part).is_err());
            for &part in lost.filter(|part| parts.sharing[part].old.count == 1) {
                let kind = kind(self.old, &self.old[old]);
                self.left_behind.entry((kind, part)).or_default().push(old);
            }
        }
        let is_reordered = is_crossed.contains(&true);
        self.compare_twins(list, is_reordered)?;
        let mut loose = list.old.iter().copied().filter(|&old| self.loose_old[old]);
        let is_replaced =
            loose.clone().next().is_some() && list.new.iter().any(|&new| self.loose_new[new]);
        if is_replaced && let Some(item) = loose.find(|&old| self.baggage[old] != 0) {
            return Err(Doubt { item, reason: CHANGED_OR_REPLACED });
        }
        if (is_reordered || is_replaced) && varying_field_count(&parts) <= 1 {
            self.compare_with_places(list)?;
        }
        Ok(())
    }

    /// Equal items cannot be told apart, unless they are all still there and nothing moved.
    fn compare_twins(&self, list: &List, is_reordered: bool) -> Result<(), Doubt> {
        let mut twins: HashMap<Digest, List> = HashMap::default();
        list.old.iter().for_each(|&id| twins.entry(self.old[id].content).or_default().old.push(id));
        list.new.iter().for_each(|&id| twins.entry(self.new[id].content).or_default().new.push(id));
        for &item in &list.old {
            let List { old, new } = &twins[&self.old[item].content];
            let differs = self.baggage[item] != self.baggage[old[0]];
            let is_disturbed = is_reordered || old.len() != new.len();
            let has_new_twin = new.len() > old.len() && self.baggage[item] != 0;
            if (differs && is_disturbed && !new.is_empty()) || has_new_twin {
                return Err(Doubt { item, reason: "this item cannot be told from an equal one" });
            }
        }
        Ok(())
    }

    /// With one field to go by, a value at a new place may have moved or may have been set there.
    fn compare_with_places(&self, list: &List) -> Result<(), Doubt> {
        let mut side_by_side = list.old.iter().zip(&list.new);
        match side_by_side.find(|&(&old, &new)| self.baggage[old] != self.baggage_of_new(new)) {
            Some((&item, _)) => Err(Doubt { item, reason: "items may have moved or changed" }),
            None => Ok(()),
        }
    }

    /// A value that left one item and turned up in another might be the real key.
    fn compare_values(&self) -> Result<(), Doubt> {
        // Two holders with different baggage are enough: one of them differs from any third.
        let mut holders: HashMap<(Digest, Part), [ItemId; 2]> = HashMap::default();
        for (&value, olds) in &self.left_behind {
            let other = olds.iter().find(|&&old| self.baggage[old] != self.baggage[olds[0]]);
            holders.insert(value, [olds[0], other.copied().unwrap_or(olds[0])]);
        }
        for &(new, part) in &self.gained {
            let olds = holders.get(&(kind(self.new, &self.new[new]), part)).into_iter().flatten();
            let mut rivals = olds.filter(|&&old| self.baggage[old] != self.baggage_of_new(new));
            if let Some(&item) = rivals.next() {
                return Err(Doubt { item, reason: "a value of this item is now another's" });
            }
        }
        Ok(())
    }

    /// An item that is gone may be any new one of its kind, in any list.
    fn compare_loose_items(&self) -> Result<(), Doubt> {
        let news = self.new.items.iter().zip(&self.loose_new);
        let news = news.filter(|&(item, &is_loose)| is_loose && is_guessed(item));
        let kinds = HashSet::from_iter(news.map(|(item, _)| kind(self.new, item)));
        let doubtful = self.old.items.iter().enumerate().position(|(id, item)| {
            self.loose_old[id]
                && self.baggage[id] != 0
                && is_guessed(item)
                && kinds.contains(&kind(self.old, item))
        });
        doubtful.map_or(Ok(()), |item| Err(Doubt { item, reason: CHANGED_OR_REPLACED }))
    }
}

const CHANGED_OR_REPLACED: &str = "this item may have been changed, moved or replaced";

/// For each paired item, whether it changed sides with another.
fn crossed(sources: &[Option<usize>]) -> Vec<bool> {
    let paired = || sources.iter().enumerate().filter_map(|(to, &from)| Some((to, from?)));
    let mut is_crossed = vec![false; sources.len()];
    let (mut highest, mut lowest) = (0, usize::MAX);
    for (to, from) in paired() {
        is_crossed[to] |= from < highest;
        highest = highest.max(from);
    }
    for (to, from) in paired().rev() {
        is_crossed[to] |= from > lowest;
        lowest = lowest.min(from);
    }
    is_crossed
}

/// In how many fields the old items differ from each other.
fn varying_field_count(parts: &Parts) -> usize {
    let varying =
        parts.sharing.iter().filter(|(_, it)| (1..parts.old.len()).contains(&it.old.count));
    HashSet::from_iter(varying.map(|(part, _)| part.field)).len()
}
