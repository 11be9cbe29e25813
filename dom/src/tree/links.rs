//! The arena by 32-bit index: links, tags and gaps. `indextree` ids stay inside `tree`.

use std::borrow::Cow;
use std::num::NonZeroUsize;

use arborxml_arena::{append_item, value_mut};

use super::{Document, EditedGap, Gap, Index, Item, ItemKind, Patch, Piece, Relink, SavedNode};
use crate::base::chars::is_blank;
use crate::base::{Span, simd};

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

    #[inline(always)]
    pub(crate) fn slice(&self, span: Span) -> &str {
        match span.start.checked_sub(self.store_start) {
            None => &self.source[span.range()],
            Some(start) => &self.store[start as usize..(span.end - self.store_start) as usize],
        }
    }

    #[inline(always)]
    pub(crate) fn piece_text<'d>(&'d self, piece: Piece<'d>) -> &'d str {
        match piece {
            Piece::Span(span) => self.slice(span),
            Piece::Edited(markup) => &markup.text,
        }
    }

    #[inline(always)]
    pub(crate) fn patch(&self, index: Index) -> Option<&Patch> {
        if self.item(index).has(Item::PATCHED) { self.find_patch(index) } else { None }
    }

    #[cold]
    fn find_patch(&self, index: Index) -> Option<&Patch> {
        self.patches.get(&index)
    }

    pub(crate) fn patch_mut(&mut self, index: Index) -> &mut Patch {
        self.item_mut(index).flags |= Item::PATCHED;
        self.patches.entry(index).or_default()
    }

    #[inline]
    pub(crate) fn start_piece(&self, index: Index) -> Piece<'_> {
        let item = self.item(index);
        let edited = self.patch(index).and_then(|patch| patch.start_tag.as_ref());
        edited.map_or(Piece::Span(Span { start: item.start, end: item.open_end }), Piece::Edited)
    }

    #[inline]
    pub(crate) fn end_piece(&self, index: Index) -> Piece<'_> {
        let item = self.item(index);
        let edited = self.patch(index).and_then(|patch| patch.end_tag.as_ref());
        edited.map_or(Piece::Span(Span { start: item.close_start, end: item.end }), Piece::Edited)
    }

    #[inline(always)]
    pub(crate) fn edited_gap(&self, gap: Gap) -> Option<&EditedGap> {
        let patch = self.patch(gap.owner())?;
        if matches!(gap, Gap::Lead(_)) { patch.lead.as_ref() } else { patch.tail.as_ref() }
    }

    pub(crate) fn edited_gap_slot(&mut self, gap: Gap) -> &mut Option<EditedGap> {
        let patch = self.patch_mut(gap.owner());
        if matches!(gap, Gap::Lead(_)) { &mut patch.lead } else { &mut patch.tail }
    }

    #[inline]
    pub(crate) fn entity_source(&self, gap: Gap) -> Option<Span> {
        self.edited_gap(gap)?.entity_source
    }

    #[inline(always)]
    pub(crate) fn node_after(&self, gap: Gap) -> Option<Index> {
        match gap {
            Gap::Lead(owner) => self.first_child(owner),
            Gap::Tail(owner) => self.next_sibling(owner),
        }
    }

    #[inline(always)]
    pub(crate) fn gap_parent(&self, gap: Gap) -> Index {
        match gap {
            Gap::Lead(owner) => owner,
            Gap::Tail(owner) => self.parent(owner).unwrap_or(DOCUMENT),
        }
    }

    #[inline]
    pub(crate) fn gap_before(&self, index: Index) -> Gap {
        let lead = || Gap::Lead(self.parent(index).unwrap_or(DOCUMENT));
        self.previous_sibling(index).map_or_else(lead, Gap::Tail)
    }

    #[inline]
    pub(crate) fn last_gap(&self, parent: Index) -> Gap {
        self.last_child(parent).map_or(Gap::Lead(parent), Gap::Tail)
    }

    /// The gaps directly inside `parent`, in order.
    #[inline]
    pub(crate) fn gaps(&self, parent: Index) -> impl Iterator<Item = Gap> {
        std::iter::once(Gap::Lead(parent)).chain(self.children(parent).map(Gap::Tail))
    }

    #[inline(always)]
    pub(crate) fn gap_piece(&self, gap: Gap) -> Piece<'_> {
        if let Some(edited) = self.edited_gap(gap) {
            return Piece::Edited(&edited.markup);
        }
        let start = match gap {
            Gap::Lead(owner) => self.item(owner).open_end,
            Gap::Tail(owner) => self.item(owner).end,
        };
        let end = match self.node_after(gap) {
            Some(next) => self.item(next).start,
            None => self.item(self.gap_parent(gap)).close_start,
        };
        Piece::Span(Span { start, end })
    }

    #[inline(always)]
    pub(crate) fn gap_source(&self, gap: Gap) -> &str {
        self.piece_text(self.gap_piece(gap))
    }

    #[inline(always)]
    fn may_be_escaped(&self, gap: Gap) -> bool {
        let escaped =
            if matches!(gap, Gap::Lead(_)) { Item::LEAD_ESCAPED } else { Item::TAIL_ESCAPED };
        self.item(gap.owner()).has(escaped | Item::PATCHED)
    }

    #[inline(always)]
    pub(crate) fn gap_value(&self, gap: Gap) -> Cow<'_, str> {
        let source = self.gap_source(gap);
        match self.has_carriage_return || self.may_be_escaped(gap) {
            true => self.entities().text_value(source),
            false => Cow::Borrowed(source),
        }
    }

    /// The text of an element without children, if the source has it just so.
    #[inline(always)]
    pub(crate) fn plain_content(&self, index: Index) -> Option<&str> {
        let item = self.item(index);
        let is_leaf = item.kind == ItemKind::Element && self.first_child(index).is_none();
        if !is_leaf || self.has_carriage_return || self.may_be_escaped(Gap::Lead(index)) {
            return None;
        }
        self.source_slice(Span { start: item.open_end, end: item.close_start })
    }

    /// [`Document::slice`], unless the span is in the store.
    #[inline(always)]
    pub(crate) fn source_slice(&self, span: Span) -> Option<&str> {
        let range = span.range();
        if range.end > self.source.len() { None } else { Some(&self.source[range]) }
    }

    /// Whether the gaps of an element hold more than white space.
    #[inline]
    pub(crate) fn has_words(&self, element: Index) -> bool {
        !self.is_spelled_blank(element) && self.decodes_to_words(element)
    }

    /// Tells indentation without decoding it, in a document that has no edits and no entities.
    #[inline(always)]
    fn is_spelled_blank(&self, element: Index) -> bool {
        if !self.patches.is_empty() {
            return false;
        }
        // A gap is shorter than a vector, so the search runs over the whole source, in which the
        // next tag stops it.
        let source = self.source.as_bytes();
        let is_blank =
            |start: u32, end: u32| simd::skip_space(source, start as usize) >= end as usize;
        let mut start = self.item(element).open_end;
        let mut next = self.first_child(element);
        while let Some(child) = next {
            let item = self.item(child);
            next = self.next_sibling(child);
            if !is_blank(start, item.start) {
                return false;
            }
            start = item.end;
        }
        is_blank(start, self.item(element).close_start)
    }

    #[inline(never)]
    fn decodes_to_words(&self, element: Index) -> bool {
        self.gaps(element).any(|gap| !is_blank(&self.gap_value(gap)))
    }

    /// Whether a gap is a text node: inside an element, and with at least one character.
    #[inline(always)]
    pub(crate) fn is_text(&self, gap: Gap) -> bool {
        if self.gap_parent(gap) == DOCUMENT {
            return false;
        }
        match self.gap_piece(gap) {
            Piece::Span(span) if !self.may_be_escaped(gap) => span.start != span.end,
            piece => self.entities().has_characters(self.piece_text(piece)),
        }
    }

    pub(crate) fn has_content(&self, index: Index) -> bool {
        self.first_child(index).is_some() || !self.gap_source(Gap::Lead(index)).is_empty()
    }
}
