//! Sorting the children of two paired items into the lists that they belong to.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use crate::update::tree::{Item, ItemId, ListName, Tree};

/// Some old items, and the new ones that they may have become.
#[derive(Default)]
pub(super) struct List {
    pub old: Vec<ItemId>,
    pub new: Vec<ItemId>,
}

impl List {
    pub fn is_unchanged(&self, old: &Tree<'_>, new: &Tree<'_>) -> bool {
        let contents = self.old.iter().map(|&id| old[id].content);
        contents.eq(self.new.iter().map(|&id| new[id].content))
    }

    pub fn is_set(&self, old: &Tree<'_>, new: &Tree<'_>) -> bool {
        self.old.iter().all(|&id| old[id].note.is_set_member)
            && self.new.iter().all(|&id| new[id].note.is_set_member)
    }
}

/// A field that holds one value counts as a list of one.
pub(super) fn lists<'m>(
    old: &Tree<'m>,
    olds: Vec<ItemId>,
    new: &Tree<'m>,
    news: Range<ItemId>,
) -> Vec<List> {
    let mingled =
        mingled(&olds.iter().map(|&id| &old[id]).collect::<Vec<_>>(), &new.items[news.clone()]);
    let mut places: HashMap<Option<ListName<'m>>, usize> = HashMap::default();
    let mut lists: Vec<List> = Vec::new();
    let mut place_of = |item: &Item<'m>, lists: &mut Vec<List>| {
        let name = Some(item.list()).filter(|name| !mingled.contains(name));
        *places.entry(name).or_insert_with(|| {
            lists.push(List::default());
            lists.len() - 1
        })
    };
    for id in olds {
        let place = place_of(&old[id], &mut lists);
        lists[place].old.push(id);
    }
    for id in news {
        let place = place_of(&new[id], &mut lists);
        lists[place].new.push(id);
    }
    lists
}

/// Where no derive tells the fields apart, the names that must be those of one list: fields are
/// written one after another and always in the same order, and these are not.
fn mingled<'m>(olds: &[&Item<'m>], news: &[Item<'m>]) -> HashSet<ListName<'m>> {
    let is_unexplained = |item: &&Item<'_>| {
        item.field.is_none() && !item.is_path_parent() && !item.note.is_map_entry
    };
    let old_names = Vec::from_iter(olds.iter().copied().filter(is_unexplained).map(Item::list));
    let new_names = Vec::from_iter(news.iter().filter(is_unexplained).map(Item::list));
    let mut mingled = HashSet::default();
    if old_names.is_empty() || new_names.is_empty() {
        return mingled;
    }
    let mut orders = Vec::new();
    for names in [&old_names, &new_names] {
        let last: HashMap<_, _> = names.iter().copied().zip(0..).collect();
        let (mut order, mut seen) = (Vec::new(), HashSet::default());
        let (mut stretch, mut end) = (HashSet::default(), 0);
        for (at, &name) in names.iter().enumerate() {
            order.extend(seen.insert(name).then_some(name));
            stretch.insert(name);
            end = last[&name].max(end);
            if at == end {
                let names = std::mem::take(&mut stretch);
                mingled.extend(names.iter().filter(|_| names.len() > 1));
            }
        }
        orders.push((order, seen));
    }
    let in_both = |name: &&ListName<'m>| orders.iter().all(|(_, seen)| seen.contains(*name));
    let side_by_side = orders[0].0.iter().filter(in_both).zip(orders[1].0.iter().filter(in_both));
    mingled.extend(side_by_side.filter(|(old, new)| old != new).map(|(&old, _)| old));
    mingled
}

/// Whether an item without identity may be in a list, for all that is known of its type.
fn may_be_listed(item: &Item<'_>) -> bool {
    let is_unexplained = item.field.is_none() && !item.is_path_parent() && item.parent.is_some();
    !item.has_identity() && (item.is_listed || is_unexplained)
}

/// Whether only a guess can tell which item this is. Sets and maps have keys of their own.
pub(super) fn is_guessed(item: &Item<'_>) -> bool {
    may_be_listed(item) && !item.note.is_set_member && (item.is_listed || !item.note.is_map_entry)
}

/// Whether an equal item in another list could be this one.
pub(super) fn may_travel(item: &Item<'_>) -> bool {
    let is_record = !item.children.is_empty() || item.attributes().next().is_some();
    !item.holds_identity
        && (item.is_listed || item.note.is_map_entry || (may_be_listed(item) && is_record))
}
