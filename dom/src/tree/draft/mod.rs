//! A *draft*: an arena tree of new content, which has no text yet.
//!
//! A [`Document`](super::Document) is offsets into its source, so it cannot exist before its text.
//! A draft holds the values themselves, and the renderer makes text of it.
//!
//! One arena for a large value would spend most of its time on fresh memory pages. So a draft
//! holds a few hundred nodes, and is then rendered, cleared and used again. It is a forest whose
//! last elements may be unfinished, and in which an `End` finishes an element of an earlier draft.
//!
//! Linking a node costs more than rendering it. So, like a document's text and attributes, the
//! *leaves*, which can get no children, are rows of a table that the arena's elements point into.

mod names;
mod node;
mod spare;

use std::ops::Range;

pub(crate) use arborxml_arena::{Closing, DraftElement, Line};
use arborxml_arena::{Index, append_draft_element, value_mut};
use indextree::{Arena, NodeId};

pub(crate) use self::names::DraftNames;
pub(crate) use self::node::{DraftAttribute, Leaf, LeafKind};
pub(crate) use self::spare::ReusedDraft;
use super::index_of;
use crate::base::NameId;
use crate::base::memory::append;

/// About how many bytes of markup a node adds to its text.
const MARKUP_PER_NODE: usize = 24;

/// The slot that holds the forest, and is not rendered.
const TOP: Index = 0;

pub(crate) struct Draft {
    arena: Arena<DraftElement>,
    /// The innermost open element that started in this draft, or else [`TOP`].
    current: Index,
    /// In document order.
    pub leaves: Vec<Leaf>,
    pub attributes: Vec<DraftAttribute>,
    /// All values end to end, unescaped.
    values: String,
    pub names: DraftNames,
    /// How many elements of earlier drafts are open where this one starts.
    pub start_depth: usize,
}

impl Draft {
    fn with_room(nodes: usize, names: DraftNames) -> Self {
        let mut arena = Arena::with_capacity(nodes / 2);
        arena.new_node(DraftElement::new(NameId::default(), Line::Same, 0));
        Self {
            arena,
            current: TOP,
            leaves: Vec::with_capacity(nodes),
            attributes: Vec::new(),
            values: String::with_capacity(nodes * MARKUP_PER_NODE),
            names,
            start_depth: 0,
        }
    }

    /// An empty draft with the same names, and as much room as this one has used.
    pub fn successor(&self) -> Self {
        Self::with_room(self.node_count(), self.names.clone())
    }

    /// Empties the draft. Its names stay.
    pub fn clear(&mut self, start_depth: usize) {
        self.arena.clear();
        self.arena.new_node(DraftElement::new(NameId::default(), Line::Same, 0));
        self.current = TOP;
        self.leaves.clear();
        self.attributes.clear();
        self.values.clear();
        self.start_depth = start_depth;
    }

    pub fn is_empty(&self) -> bool {
        self.node_count() == 0
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.arena.len() - 1 + self.leaves.len()
    }

    /// About how many bytes its text will have.
    #[inline]
    pub fn size(&self) -> usize {
        (self.node_count() + self.attributes.len()) * MARKUP_PER_NODE + self.values.len()
    }

    #[inline]
    pub fn store(&mut self, value: &str) -> Range<usize> {
        let start = self.values.len();
        append(&mut self.values, "", value, "");
        start..self.values.len()
    }

    #[inline]
    pub fn value(&self, range: &Range<usize>) -> &str {
        &self.values[range.clone()]
    }

    /// Adds an element, which takes the nodes that follow until it is closed.
    #[inline]
    pub fn open(&mut self, name: NameId, line: Line) {
        let element = DraftElement::new(name, line, self.leaves.len());
        self.current = append_draft_element(&mut self.arena, self.current, element);
    }

    /// The innermost open element, unless it started in an earlier draft.
    #[inline]
    pub fn open_element(&mut self) -> Option<&mut DraftElement> {
        (self.current != TOP).then(|| value_mut(&mut self.arena, self.current))
    }

    /// Closes the innermost open element, whose name is `name`.
    #[inline]
    pub fn close(&mut self, name: NameId, closing: Closing) {
        let slot = &mut self.arena.iter_mut().into_slice()[self.current as usize];
        let Some(parent) = slot.parent() else {
            return self.leaves.push(Leaf { name, ..Leaf::new(LeafKind::End(closing)) });
        };
        let element = slot.get_mut();
        element.closing = closing;
        element.leaves.end = self.leaves.len();
        self.current = index_of(parent);
    }

    /// Leaves the open elements to a later draft. This one can then be rendered.
    pub fn seal(&mut self) {
        while self.current != TOP {
            self.close(NameId::default(), Closing::InLaterDraft);
        }
    }

    /// The first element of the forest.
    #[inline]
    pub fn first(&self) -> Option<NodeId> {
        self.arena.as_slice()[TOP as usize].first_child()
    }

    /// An element with its links.
    #[inline]
    pub fn slot(&self, id: NodeId) -> &indextree::Node<DraftElement> {
        &self.arena[id]
    }

    /// The element around another, if it is in this draft.
    #[inline]
    pub fn parent_of(&self, slot: &indextree::Node<DraftElement>) -> Option<NodeId> {
        slot.parent().filter(|&parent| index_of(parent) != TOP)
    }
}
