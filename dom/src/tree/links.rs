//! The arena by 32-bit index: its items and links. `indextree` ids stay inside `tree`.

use std::num::NonZeroUsize;

use arborxml_arena::{append_item, value_mut};

use super::{Document, Gap, Index, Item, ItemKind, Relink, SavedNode};

pub(crate) const DOCUMENT: Index = 0;

#[inline(always)]
pub(crate) fn index_of(id: indextree::NodeId) -> Index {
    (usize::from(id) - 1) as Index
}

impl Document {
    #[inline(always)]
    fn slot(&self, index: Index) -> &indextree::Node<Item> {
        &self.arena.as_slice()[index as usize]
    }

    fn arena_id(&self, index: Index) -> indextree::NodeId {
        let id = self.arena.get_node_id_at(NonZeroUsize::MIN.saturating_add(index as usize));
        id.expect("slots are never freed")
    }

    #[inline(always)]
    pub(crate) fn item(&self, index: Index) -> &Item {
        self.slot(index).get()
    }

    pub(crate) fn item_mut(&mut self, index: Index) -> &mut Item {
        let item = *self.item(index);
        if let Some(journal) = &mut self.journal {
            let save = || SavedNode { item, patch: self.patches.get(&index).cloned() };
            journal.nodes.entry(index).or_insert_with(save);
        }
        self.new_item_mut(index)
    }

    /// An item that is still being built, so that no journal needs to know.
    #[inline(always)]
    pub(crate) fn new_item_mut(&mut self, index: Index) -> &mut Item {
        value_mut(&mut self.arena, index)
    }

    /// Adds a last child to a node that is still being built.
    #[inline(always)]
    pub(crate) fn append(&mut self, parent: Index, item: Item) -> Index {
        append_item(&mut self.arena, parent, item)
    }

    #[inline(always)]
    pub(crate) fn parent(&self, index: Index) -> Option<Index> {
        self.slot(index).parent().map(index_of)
    }

    #[inline(always)]
    pub(crate) fn first_child(&self, index: Index) -> Option<Index> {
        self.slot(index).first_child().map(index_of)
    }

    #[inline(always)]
    pub(crate) fn last_child(&self, index: Index) -> Option<Index> {
        self.slot(index).last_child().map(index_of)
    }

    #[inline(always)]
    pub(crate) fn next_sibling(&self, index: Index) -> Option<Index> {
        self.slot(index).next_sibling().map(index_of)
    }

    #[inline(always)]
    pub(crate) fn previous_sibling(&self, index: Index) -> Option<Index> {
        self.slot(index).previous_sibling().map(index_of)
    }

    /// The first element among `node` and the siblings after it.
    #[inline(always)]
    pub(crate) fn element_from(&self, mut node: Option<Index>) -> Option<Index> {
        while let Some(other) = node.filter(|&it| self.item(it).kind != ItemKind::Element) {
            node = self.next_sibling(other);
        }
        node
    }

    #[inline]
    pub(crate) fn children(&self, index: Index) -> impl Iterator<Item = Index> + Clone {
        std::iter::successors(self.first_child(index), |&child| self.next_sibling(child))
    }

    /// The node after `index` in document order, within the subtree of `root`.
    #[inline]
    pub(crate) fn next_within(&self, root: Index, mut index: Index) -> Option<Index> {
        if let Some(child) = self.first_child(index) {
            return Some(child);
        }
        while index != root {
            match self.next_sibling(index) {
                Some(next) => return Some(next),
                None => index = self.parent(index)?,
            }
        }
        None
    }

    /// The last sibling that starts within `distance` bytes of a smaller node, found without
    /// visiting those between. `None` once nodes have been added or moved.
    pub(crate) fn sibling_within(&self, index: Index, distance: usize) -> Option<Index> {
        let (item, parent) = (self.item(index), self.parent(index)?);
        if !self.in_source_order || item.outer().range().len() >= distance {
            return None;
        }
        let limit = (item.start as usize + distance).min(self.item(parent).close_start as usize);
        let slots = self.arena.as_slice();
        let last = slots.partition_point(|slot| (slot.get().start as usize) < limit) - 1;
        let mut outwards = std::iter::successors(Some(last as Index), |&node| self.parent(node));
        outwards.find(|&node| self.parent(node) == Some(parent))
    }

    /// Puts a detached node right behind `gap`. The caller sees to the text.
    pub(crate) fn link(&mut self, index: Index, gap: Gap) {
        if let Some(journal) = &mut self.journal {
            journal.links.push(Relink { node: index, was_after: None });
        }
        let (node, owner) = (self.arena_id(index), self.arena_id(gap.owner()));
        match gap {
            Gap::Lead(_) => owner.prepend(node, &mut self.arena),
            Gap::Tail(_) => owner.insert_after(node, &mut self.arena),
        }
    }

    pub(crate) fn unlink(&mut self, index: Index) {
        let gap = self.parent(index).map(|_| self.gap_before(index));
        if let Some(journal) = &mut self.journal {
            journal.links.push(Relink { node: index, was_after: gap });
        }
        self.arena_id(index).detach(&mut self.arena);
    }
}
