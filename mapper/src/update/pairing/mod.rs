//! Which item of the old value became which of the new.
//!
//! The children of two paired items are paired by origin, then by key. Those with neither get a
//! `guess`. Items with an identity that found no partner there are looked for in the whole value.

mod doubt;
mod guess;
mod lists;
mod parts;
mod siblings;

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use arborxml_dom::__private::{DocumentInternals, Identity};
use arborxml_dom::{Document, NodeId, Result};
use foldhash::{HashMap, HashSet};

pub(super) use self::doubt::refuse_doubts;
use self::lists::{List, lists};
use super::remarks::is_stale_markup;
use super::tree::{Digest, ItemId, ROOT, Tree, refusal};
use super::unmapped::Held;

/// Where an item of the new value comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    New,
    /// It is this child of its parent's partner.
    Kept(ItemId),
    /// It is this item, from another list.
    Moved(ItemId),
    /// It is a clone of this item, which another has become.
    Copied(ItemId),
    /// It was read from this element, which is no part of the old value.
    Imported(NodeId),
}

impl Fate {
    pub fn old(self) -> Option<ItemId> {
        match self {
            Self::Kept(old) | Self::Moved(old) | Self::Copied(old) => Some(old),
            Self::New | Self::Imported(_) => None,
        }
    }
}

pub(super) struct Pairing {
    /// By new item.
    pub fates: Vec<Fate>,
    /// By new item: its `innerxml` field changed, and replaces all that is in the element.
    pub replaces_content: Vec<bool>,
    /// By old item: its element stays in the document.
    pub survives: Vec<bool>,
    /// By old item: the comments in it are a field's value, and so belong to none of its children.
    pub maps_comments: Vec<bool>,
    /// The changed lists whose items have no identity.
    guessed: Vec<List>,
    /// New items that came from another list, each with an old one that has its key as well.
    rivals: Vec<(ItemId, ItemId)>,
    /// Old items without a key or a partner, in whose list a namesake with a new key turned up.
    keyless: Vec<ItemId>,
}

impl Pairing {
    /// For an element that does not read as a value: everything is new.
    pub fn without_old(new: &Tree<'_>) -> Self {
        Self {
            fates: vec![Fate::New; new.items.len()],
            replaces_content: vec![false; new.items.len()],
            survives: Vec::new(),
            maps_comments: Vec::new(),
            guessed: Vec::new(),
            rivals: Vec::new(),
            keyless: Vec::new(),
        }
    }

    pub fn new<'m>(doc: &Document, held: Held<'_, 'm>, new: &Tree<'m>) -> Result<Self> {
        let mut pairer = Pairer::new(doc, held, new);
        pairer.settle(ROOT, Fate::Kept(ROOT), false);
        pairer.run()?;
        pairer.pair_travellers();
        pairer.run()?;
        Ok(pairer.pairing)
    }
}

/// An item's type and the values of its `key` fields.
type Key<'m> = (Option<&'static str>, &'m [Option<String>]);

struct Pairer<'a, 'm> {
    doc: &'a Document,
    held: Held<'a, 'm>,
    old: &'a Tree<'m>,
    new: &'a Tree<'m>,
    pairing: Pairing,
    /// See [`Held::baggage`].
    baggage: OnceCell<Vec<Digest>>,
    /// The old items that each origin may mean: the one it names, then those made from it.
    by_origin: HashMap<Identity, VecDeque<ItemId>>,
    /// By old item, the origin in the new value that means it.
    claims: Vec<Option<Identity>>,
    /// The old items that no origin claims.
    by_key: HashMap<Key<'m>, VecDeque<ItemId>>,
    /// By new item: it is a clone or inside one, so its children may pair with those of another.
    is_in_copy: Vec<bool>,
    /// New items that have their fates, and whose children do not.
    parents: Vec<ItemId>,
    /// New items to look for elsewhere, by the depth of what they would find. An outer item goes
    /// first, so that its children stay with it rather than going to a stranger with their key.
    strays: BinaryHeap<Reverse<(usize, ItemId)>>,
}

impl<'a, 'm> Pairer<'a, 'm> {
    fn new(doc: &'a Document, held: Held<'a, 'm>, new: &'a Tree<'m>) -> Self {
        let old = held.tree;
        let mut wanted: HashMap<Identity, usize> = HashMap::default();
        for origin in new.items.iter().filter_map(|item| item.origin()) {
            *wanted.entry(origin).or_default() += 1;
        }
        // A copy stands for an origin only where the element itself is not enough.
        let present = HashSet::from_iter(old.items.iter().filter_map(|item| item.origin()));
        let needs_copies = |origin: &Identity| {
            wanted.get(origin).is_some_and(|&count| count > 1 || !present.contains(origin))
        };
        let mut by_origin: HashMap<_, VecDeque<_>> = HashMap::default();
        let mut by_key: HashMap<_, VecDeque<_>> = HashMap::default();
        let mut claims = vec![None; old.items.len()];
        for (id, item) in old.items.iter().enumerate() {
            let made_from = match item.origin() {
                Some(Identity::ReadFrom(element)) => doc.remark(element).made_from,
                _ => None,
            };
            let own = item.origin().filter(|origin| wanted.contains_key(origin));
            claims[id] = own.or(made_from.filter(needs_copies));
            match (claims[id], item.key()) {
                (Some(own), _) if claims[id] == item.origin() => {
                    by_origin.entry(own).or_default().push_front(id);
                }
                (Some(other), _) => by_origin.entry(other).or_default().push_back(id),
                (None, Some(key)) => {
                    by_key.entry((item.type_name(), key)).or_default().push_back(id)
                }
                (None, None) => {}
            }
        }
        let pairing = Pairing {
            survives: vec![false; old.items.len()],
            maps_comments: old.items.iter().map(|item| item.has_comments()).collect(),
            ..Pairing::without_old(new)
        };
        Self {
            doc,
            held,
            old,
            new,
            pairing,
            baggage: OnceCell::new(),
            by_origin,
            claims,
            by_key,
            is_in_copy: vec![false; new.items.len()],
            parents: Vec::new(),
            strays: BinaryHeap::new(),
        }
    }

    fn run(&mut self) -> Result<()> {
        loop {
            if let Some(parent) = self.parents.pop() {
                self.pair_children(parent);
            } else if let Some(Reverse((_, stray))) = self.strays.pop() {
                let fate = self.find_elsewhere(stray)?;
                self.settle(stray, fate, matches!(fate, Fate::Copied(_)));
            } else {
                return Ok(());
            }
        }
    }

    fn settle(&mut self, new: ItemId, fate: Fate, is_in_copy: bool) {
        self.pairing.fates[new] = fate;
        self.is_in_copy[new] = is_in_copy;
        if let Some(old) = fate.old() {
            self.pairing.survives[old] |= !is_in_copy;
            let markup = self.new[new].inner_xml();
            let element = self.held.sources.of(old).last();
            self.pairing.replaces_content[new] = markup != self.old[old].inner_xml()
                && !element.is_some_and(|&element| is_stale_markup(self.doc, element, markup));
        }
        let is_whole = matches!(fate, Fate::Imported(_)) || self.pairing.replaces_content[new];
        if !is_whole && !self.new[new].children.is_empty() {
            self.parents.push(new);
        }
    }

    fn pair_children(&mut self, parent: ItemId) {
        let is_in_copy = self.is_in_copy[parent];
        let item = &self.new[parent];
        if let Some(old) = self.pairing.fates[parent].old().map(|old| &self.old[old])
            && old.content == item.content
            && !self.new.items[item.children.clone()].iter().any(|it| it.holds_identity)
        {
            let pairs = old.children.clone().zip(item.children.clone());
            return pairs.for_each(|(old, new)| self.settle(new, Fate::Kept(old), is_in_copy));
        }
        let olds =
            self.pairing.fates[parent].old().map_or(0..0, |it| self.old[it].children.clone());
        let olds = olds.filter(|&old| is_in_copy || !self.pairing.survives[old]);
        let news = self.new[parent].children.clone();
        let mut pairs = Vec::new();
        for list in lists(self.old, olds.collect(), self.new, news.clone()) {
            self.pair_list(list, &mut pairs);
        }
        for (old, new) in pairs {
            self.settle(new, Fate::Kept(old), is_in_copy);
        }
        for new in news {
            if self.pairing.fates[new] != Fate::New {
                continue;
            } else if self.new[new].has_identity() {
                let depth = self.candidate(new).map_or(0, |old| self.old[old].depth);
                self.strays.push(Reverse((depth, new)));
            } else {
                self.settle(new, Fate::New, false);
            }
        }
    }

    /// The item's origin, unless it is new and no update has added it yet.
    fn known_origin(&self, new: ItemId) -> Option<Identity> {
        let is_known = |origin: &Identity| {
            matches!(origin, Identity::ReadFrom(_)) || self.by_origin.contains_key(origin)
        };
        self.new[new].origin().filter(is_known)
    }

    /// The old items with the identity of `new`, from the first that has no partner yet. If all
    /// have one, the last is left.
    fn namesakes(&mut self, new: ItemId) -> Option<&VecDeque<ItemId>> {
        let item = &self.new[new];
        let olds = match self.known_origin(new) {
            Some(origin) => self.by_origin.get_mut(&origin)?,
            None => self.by_key.get_mut(&(item.type_name(), item.key()?))?,
        };
        while olds.len() > 1 && self.pairing.survives[olds[0]] {
            olds.pop_front();
        }
        Some(olds)
    }

    fn candidate(&mut self, new: ItemId) -> Option<ItemId> {
        self.namesakes(new)?.front().copied()
    }

    fn find_elsewhere(&mut self, new: ItemId) -> Result<Fate> {
        let rival = self.namesakes(new).and_then(|olds| olds.get(1).copied());
        match (self.candidate(new), self.known_origin(new)) {
            (Some(old), origin) if !self.pairing.survives[old] => {
                self.pairing.rivals.extend(rival.filter(|_| origin.is_none()).map(|it| (new, it)));
                Ok(Fate::Moved(old))
            }
            (Some(old), Some(_)) => Ok(Fate::Copied(old)),
            (None, Some(Identity::ReadFrom(element))) if self.doc.get(element).is_some() => {
                Ok(Fate::Imported(element))
            }
            (None, Some(_)) => {
                let cause = "the element that it was read from has been removed, and with it what \
                             the value does not map";
                Err(refusal(&self.new.path(new), cause)
                    .with_hint("give it `Origin::default()` to add it as a new item"))
            }
            _ => Ok(Fate::New),
        }
    }

    /// Pairs an item without identity that left one list with its only equal that joined another.
    fn pair_travellers(&mut self) {
        let (old, new) = (self.old, self.new);
        let mut by_content: HashMap<Digest, List> = HashMap::default();
        for (id, item) in old.items.iter().enumerate() {
            let has_left = item.parent.is_some_and(|parent| self.pairing.survives[parent]);
            if has_left && !self.pairing.survives[id] && lists::may_travel(item) {
                by_content.entry(item.content).or_default().old.push(id);
            }
        }
        for (id, item) in new.items.iter().enumerate() {
            let has_joined = item.parent.is_some_and(|parent| {
                self.pairing.fates[parent].old().is_some() && !self.pairing.replaces_content[parent]
            });
            if has_joined && self.pairing.fates[id] == Fate::New && lists::may_travel(item) {
                by_content.entry(item.content).or_default().new.push(id);
            }
        }
        for equals in by_content.into_values() {
            if let (&[from], &[to]) = (&equals.old[..], &equals.new[..]) {
                self.settle(to, Fate::Moved(from), false);
            }
        }
    }
}
