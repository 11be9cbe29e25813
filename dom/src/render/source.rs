//! Writes a tree as it stands: clean spans are copied, and only dirty nodes are walked.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use foldhash::HashSet;

use crate::base::markup::{Mark, Markup};
use crate::base::memory::large_string;
use crate::base::{Result, Span};
use crate::render::spell::push_end_tag;
use crate::tree::{DOCUMENT, Document, Gap, Index, Item, Node, Piece};

/// Appends pieces of a document to markup. Neighbouring spans are copied in one go.
pub(crate) struct Copier<'d> {
    doc: &'d Document,
    out: Markup,
    pending: Span,
    /// Parent and slot of each node with a patch in or on it, sorted. Empty unless worth making.
    stops: Vec<(Index, Index)>,
}

impl<'d> Copier<'d> {
    pub fn new(doc: &'d Document, out: Markup) -> Self {
        Self { doc, out, pending: Span::default(), stops: Vec::new() }
    }

    pub fn finish(mut self) -> Markup {
        self.flush();
        self.out
    }

    /// The markup so far, to append new text to.
    #[inline]
    pub fn text(&mut self) -> &mut String {
        self.flush();
        &mut self.out.text
    }

    #[inline]
    fn flush(&mut self) {
        let span = std::mem::take(&mut self.pending);
        if self.doc.spelling.original.is_some() {
            self.mark_irregular(span);
        }
        self.out.text += self.doc.slice(span);
    }

    #[cold]
    fn mark_irregular(&mut self, span: Span) {
        let (range, all) = (span.range(), self.doc.irregular());
        let first = all.partition_point(|irregular| irregular.text.start < range.start);
        let inside = all[first..].iter().take_while(|irregular| irregular.text.end <= range.end);
        for (irregular, found) in (first..).zip(inside) {
            let offset = self.out.text.len() + found.text.start - range.start;
            self.out.marks.push(Mark { offset, irregular });
        }
    }

    #[inline]
    pub fn span(&mut self, span: Span) {
        // The source and the store are numbered as one, but a copy cannot cross their border.
        if span.start != self.pending.end || span.start == self.doc.store_start {
            if self.pending.start != self.pending.end {
                self.flush();
            }
            self.pending.start = span.start;
        }
        self.pending.end = span.end;
    }

    #[inline]
    pub fn piece(&mut self, piece: Piece<'_>) {
        match piece {
            Piece::Span(span) => self.span(span),
            Piece::Edited(markup) => {
                self.flush();
                self.out.push(markup);
            }
        }
    }

    pub fn part(&mut self, markup: &Markup, range: Range<usize>) {
        self.flush();
        self.out.push_part(markup, range);
    }

    /// A node with everything in it.
    pub fn node(&mut self, index: Index) {
        let item = self.doc.item(index);
        if !item.has(Item::DIRTY) {
            return self.span(item.outer());
        }
        self.start_tag(index);
        self.content(index);
        self.end_tag(index);
    }

    /// Everything between the tags of `root`.
    pub fn content(&mut self, root: Index) {
        let mut gap = Gap::Lead(root);
        loop {
            gap = match self.gap(gap) {
                Some(next) if self.doc.item(next).has(Item::DIRTY) => {
                    self.start_tag(next);
                    Gap::Lead(next)
                }
                Some(next) => {
                    let last = self.end_of_clean_run(next).unwrap_or(next);
                    self.span(Span {
                        start: self.doc.item(next).start,
                        end: self.doc.item(last).end,
                    });
                    Gap::Tail(last)
                }
                None => match self.doc.gap_parent(gap) {
                    parent if parent == root => return,
                    parent => {
                        self.end_tag(parent);
                        Gap::Tail(parent)
                    }
                },
            };
        }
    }

    /// The last of the untouched siblings from `first` on, found without visiting them: each
    /// would be a cache miss. They are in slot order, because any change among siblings patches
    /// the one before it.
    fn end_of_clean_run(&self, first: Index) -> Option<Index> {
        let is_patched = |index| self.doc.item(index).has(Item::PATCHED);
        if self.stops.is_empty() || is_patched(first) {
            return None;
        }
        let parent = self.doc.parent(first)?;
        let stop = self.stops.get(self.stops.partition_point(|&stop| stop <= (parent, first)));
        let stop = stop.filter(|stop| stop.0 == parent).map(|stop| stop.1);
        let last = self.doc.last_child(parent)?;
        match stop.filter(|&stop| stop <= last || is_patched(last)) {
            Some(stop) => self.doc.previous_sibling(stop),
            None => Some(last),
        }
    }

    /// Writes a gap and returns the node behind it. A reference to an entity is written in place
    /// of the nodes that it brought.
    fn gap(&mut self, gap: Gap) -> Option<Index> {
        let mut next = self.doc.node_after(gap);
        let Some(source) = self.doc.entity_source(gap) else {
            self.piece(self.doc.gap_piece(gap));
            return next;
        };
        self.span(source);
        while let Some(born) = next.filter(|&next| self.doc.item(next).has(Item::FROM_ENTITY)) {
            next = self.doc.next_sibling(born);
        }
        next
    }

    /// An element that was written without an end tag needs one while it has content.
    fn has_grown(&self, index: Index) -> bool {
        self.doc.item(index).has(Item::SELF_CLOSING | Item::VOID) && self.doc.has_content(index)
    }

    pub fn start_tag(&mut self, index: Index) {
        self.piece(self.doc.start_piece(index));
        if self.doc.item(index).has(Item::SELF_CLOSING) && self.has_grown(index) {
            let text = self.text();
            text.truncate(text[..text.len() - "/>".len()].trim_end_matches(' ').len());
            // A value without quotes may end in a slash.
            *text += if text.ends_with('/') { " >" } else { ">" };
        }
    }

    pub fn end_tag(&mut self, index: Index) {
        let (doc, item) = (self.doc, self.doc.item(index));
        let tag = doc.end_piece(index);
        if self.has_grown(index) || (item.has(Item::NEEDS_END) && doc.piece_text(tag).is_empty()) {
            push_end_tag(self.text(), doc.names.qualified(item.name));
        } else {
            self.piece(tag);
        }
    }
}

impl Document {
    /// A copy of a piece, to be edited.
    pub(crate) fn markup_of(&self, piece: Piece<'_>) -> Markup {
        let mut copier = Copier::new(self, Markup::default());
        copier.piece(piece);
        copier.finish()
    }

    fn stops(&self) -> Vec<(Index, Index)> {
        let mut stops = HashSet::default();
        for mut node in self.patches.keys().copied() {
            while let Some(parent) =
                self.parent(node).filter(|&parent| stops.insert((parent, node)))
            {
                node = parent;
            }
        }
        let mut sorted = Vec::from_iter(stops);
        sorted.sort_unstable();
        sorted
    }

    fn whole_markup(&self) -> Markup {
        if self.is_record {
            return Markup::new(self.root_element().to_xml());
        }
        let room = self.source.len() + self.store.len() + 64 * self.patches.len();
        let mut copier = Copier::new(self, Markup::new(large_string(room)));
        copier.stops = self.stops();
        copier.node(DOCUMENT);
        copier.finish()
    }

    /// The document in its original encoding. What was not edited is byte for byte as it was read.
    ///
    /// # Errors
    ///
    /// If the document was parsed from a string, and a name or comment in it holds a character
    /// that the encoding it declares lacks.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let bytes = b"<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<a >caf\xE9</a>";
    /// assert_eq!(Document::from_bytes(bytes)?.to_bytes()?, bytes);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        match &self.spelling.original {
            Some(original) if !self.is_modified() => Ok(original.clone()),
            _ => self.encode(self.whole_markup()),
        }
    }
}

/// The document as text. Its declaration is not touched, so use [`Document::to_bytes`] or
/// [`Document::save`] for a file.
impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_modified() || self.is_record {
            true => f.write_str(&self.whole_markup().text),
            false => f.write_str(&self.source),
        }
    }
}

/// The markup that [`Node::to_xml`] gives.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_xml())
    }
}

impl<'d> Node<'d> {
    /// The markup between an element's tags, exactly as in the source, with edits applied.
    /// Empty for a node that can have no children.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<d>a <i>b</i> &amp; c</d>")?;
    /// assert_eq!(doc.root_element().inner_xml(), "a <i>b</i> &amp; c");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn inner_xml(self) -> Cow<'d, str> {
        let Some(index) = self.container() else { return Cow::Borrowed("") };
        let (doc, item) = (self.document(), self.document().item(index));
        if !item.has(Item::DIRTY) {
            return Cow::Borrowed(doc.slice(Span { start: item.open_end, end: item.close_start }));
        }
        let mut copier = Copier::new(doc, Markup::default());
        copier.content(index);
        Cow::Owned(copier.finish().text)
    }
}
