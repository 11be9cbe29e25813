//! The text of tags and gaps, from the source or from a patch.

use std::borrow::Cow;

use super::{DOCUMENT, Document, EditedGap, Gap, Index, Item, ItemKind, Patch, Piece};
use crate::base::chars::is_blank;
use crate::base::{Span, simd};

impl Document {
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
