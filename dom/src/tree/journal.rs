//! The record of what a transaction overwrote.

use foldhash::HashMap;

use super::{Gap, Index, Item, Patch};
use crate::syntax::Attribute;

/// What was there before. New nodes, rows and names need no undoing: nothing leads to them.
#[derive(Clone, Default)]
pub(crate) struct Journal {
    pub nodes: HashMap<Index, SavedNode>,
    pub rows: HashMap<usize, Attribute>,
    /// In the order in which they happened.
    pub links: Vec<Relink>,
    /// Each parent whose children changed, and from which gap on.
    pub renumbered: Vec<(Index, Gap)>,
}

#[derive(Clone)]
pub(crate) struct SavedNode {
    pub item: Item,
    pub patch: Option<Patch>,
}

/// A node that was linked or unlinked.
#[derive(Clone, Copy)]
pub(crate) struct Relink {
    pub node: Index,
    /// The gap that it followed before, unless it was detached.
    pub was_after: Option<Gap>,
}

impl Journal {
    /// Takes over the record of an inner transaction that succeeded, so that it is undone with
    /// this one. Where both saved the same thing, this one has the older state.
    pub fn absorb(&mut self, inner: Self) {
        for (index, saved) in inner.nodes {
            self.nodes.entry(index).or_insert(saved);
        }
        for (row, saved) in inner.rows {
            self.rows.entry(row).or_insert(saved);
        }
        self.links.extend(inner.links);
        self.renumbered.extend(inner.renumbered);
    }
}
