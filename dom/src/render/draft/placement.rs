//! Where the renderer put each node of one draft, so that a `Document` needs no scan of the text.

use std::ops::Range;
use std::sync::Arc;

use crate::base::{NameId, Names, Span};
use crate::syntax::Attribute;
use crate::tree::ItemKind;
use crate::tree::draft::{Draft, DraftAttribute, Leaf};

pub(crate) struct Placement {
    /// The offset in the text that all spans count from.
    pub base: usize,
    /// The table that the ids belong to.
    pub names: Arc<Names>,
    /// In the order of the text.
    pub parts: Vec<Placed>,
    pub node_count: usize,
    pub attributes: Vec<Attribute>,
}

#[derive(Clone, Copy)]
pub(crate) enum Placed {
    /// A comment, an instruction, or the start tag of an element.
    Node {
        kind: ItemKind,
        name: NameId,
        span: Span,
        /// Its attributes are those before this row that no earlier node has.
        attributes_end: u32,
    },
    /// A whole element that has only text.
    TextElement {
        name: NameId,
        span: Span,
        /// That of its start tag. The end tag is one byte longer.
        tag_length: u32,
        is_escaped: bool,
    },
    EndTag(Span),
    /// The last start tag has no end tag.
    SelfClosing,
    /// The text at this point has references or CDATA.
    EscapedText,
    /// Content that a user spelled, which only a scan can take apart.
    Markup(Span),
}

impl Placement {
    pub(super) fn new(draft: &Draft, base: usize) -> Self {
        Self {
            base,
            names: draft.names.table().clone(),
            parts: Vec::with_capacity(2 * draft.node_count() - draft.leaves.len()),
            node_count: draft.node_count(),
            attributes: Vec::with_capacity(draft.attributes.len()),
        }
    }

    /// Offsets past 32 bits wrap, but a text that large is refused before they are read.
    #[inline]
    fn span(&self, range: Range<usize>) -> Span {
        Span { start: (range.start - self.base) as u32, end: (range.end - self.base) as u32 }
    }

    #[inline]
    pub(super) fn node(&mut self, kind: ItemKind, name: NameId, range: Range<usize>) {
        let attributes_end = self.attributes.len() as u32;
        self.parts.push(Placed::Node { kind, name, span: self.span(range), attributes_end });
    }

    #[inline]
    pub(super) fn text_element(&mut self, leaf: &Leaf, spelling: &str, range: Range<usize>) {
        self.parts.push(Placed::TextElement {
            name: leaf.name,
            span: self.span(range),
            tag_length: (spelling.len() + "<>".len()) as u32,
            is_escaped: leaf.needs_escaping,
        });
    }

    #[inline]
    pub(super) fn attribute(&mut self, attribute: &DraftAttribute, value: Range<usize>) {
        let flags = if attribute.needs_escaping { Attribute::ESCAPED } else { 0 };
        self.attributes.push(Attribute { name: attribute.name, value: self.span(value), flags });
    }

    #[inline]
    pub(super) fn end_tag(&mut self, range: Range<usize>) {
        self.parts.push(Placed::EndTag(self.span(range)));
    }

    pub(super) fn self_closing(&mut self) {
        self.parts.push(Placed::SelfClosing);
    }

    pub(super) fn escaped_text(&mut self) {
        self.parts.push(Placed::EscapedText);
    }

    pub(super) fn markup(&mut self, range: Range<usize>) {
        // The text before it may have been respelled where they meet.
        self.escaped_text();
        self.parts.push(Placed::Markup(self.span(range)));
    }
}
