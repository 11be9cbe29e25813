//! A node's number among the siblings that are like it, which is the `[n]` of its path.
//!
//! The children of a crowded parent are counted from the first, only as far as a question needs. An
//! edit takes back the count from its own place on, so asking between edits stays cheap.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use super::{Document, Gap, Index, Node, NodeKey, NodeKind};
use crate::base::Symbol;
use crate::base::threads::locked;

/// With fewer siblings than this, counting them each time is cheaper than remembering.
const FEW_SIBLINGS: usize = 64;

/// By parent.
#[derive(Default)]
pub(super) struct Ordinals(Mutex<HashMap<Index, Count>>);

impl Clone for Ordinals {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// Siblings that are alike get the same step in a path.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Likeness {
    kind: NodeKind,
    name: Option<Symbol>,
}

/// The first children of one parent.
#[derive(Default)]
struct Count {
    in_order: Vec<(NodeKey, Likeness)>,
    ordinals: HashMap<NodeKey, u32>,
    totals: HashMap<Likeness, u32>,
}

impl Count {
    /// Counts further children of `parent` until `is_enough` or there are no more.
    fn extend_until(&mut self, parent: Node<'_>, is_enough: impl Fn(&Self) -> bool) {
        while !is_enough(self) {
            let next = match self.in_order.last() {
                Some((last, _)) => last.node(parent.document()).next_sibling(),
                None => parent.first_child(),
            };
            let Some(next) = next else { return };
            let total = self.totals.entry(next.likeness()).or_default();
            *total += 1;
            self.ordinals.insert(next.key(), *total);
            self.in_order.push((next.key(), next.likeness()));
        }
    }

    /// Forgets `node` and the children after it.
    fn take_back_from(&mut self, node: NodeKey) {
        while self.ordinals.contains_key(&node)
            && let Some((last, likeness)) = self.in_order.pop()
        {
            self.ordinals.remove(&last);
            self.totals.entry(likeness).and_modify(|total| *total -= 1);
        }
    }
}

impl Document {
    /// To be called before the children of `parent` change at `gap`, or the node before it does.
    pub(crate) fn renumber_from(&mut self, parent: Index, gap: Gap) {
        if let Some(journal) = &mut self.journal {
            journal.renumbered.push((parent, gap));
        }
        let owner = self.node(gap.owner()).key();
        let counts = self.lookups.ordinals.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        match (gap, counts.get_mut(&parent)) {
            (_, None) => {}
            (Gap::Lead(_), Some(_)) => _ = counts.remove(&parent),
            (Gap::Tail(_), Some(count)) => count.take_back_from(owner),
        }
    }
}

impl Node<'_> {
    fn likeness(self) -> Likeness {
        let name = self.name_id().map(|name| self.doc.names.record(name).qualified);
        Likeness { kind: self.kind(), name }
    }

    /// The node's number among its like, from 1. `None` if it is the only one.
    pub(super) fn ordinal(self) -> Option<u32> {
        let is_child = !matches!(self.kind(), NodeKind::Attribute | NodeKind::Namespace);
        let parent = self.parent().filter(|_| is_child)?;
        let likeness = self.likeness();
        if parent.children().nth(FEW_SIBLINGS).is_none() {
            let alike = || parent.children().filter(|other| other.likeness() == likeness);
            let before = alike().take_while(|&other| other != self).count();
            return alike().nth(1).map(|_| before as u32 + 1);
        }
        let mut counts = locked(&self.doc.lookups.ordinals.0);
        let count = counts.entry(parent.index()).or_default();
        let has_others = |count: &Count| count.totals.get(&likeness).is_some_and(|&it| it > 1);
        count.extend_until(parent, |count| {
            count.ordinals.contains_key(&self.key()) && has_others(count)
        });
        count.ordinals.get(&self.key()).copied().filter(|_| has_others(count))
    }
}
