//! What a document's arena holds.

use crate::{NameId, Span};

/// The kinds of node that have a slot. Text and attributes have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// The node around the root element.
    Document,
    /// An element.
    Element,
    /// A comment.
    Comment,
    /// A processing instruction.
    Instruction,
}

/// An arena node. Its offsets never change: an edit overrides them with a patch.
///
/// ```text
/// <a k="v">lead<b/>tail of b</a>
/// ^start   ^open_end        ^close_start, then end
/// ```
///
/// A comment or instruction is all start tag.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    /// Where its start tag starts.
    pub start: u32,
    /// Where its start tag ends.
    pub open_end: u32,
    /// Where its end tag starts.
    pub close_start: u32,
    /// Where its end tag ends.
    pub end: u32,
    /// The name of an element, or the target of an instruction.
    pub name: NameId,
    /// Rows of the document's attribute table.
    pub attributes: Span,
    /// Any of the constants of this type.
    pub flags: u16,
    /// What it is.
    pub kind: ItemKind,
}

impl Item {
    /// The lead has references or CDATA.
    pub const LEAD_ESCAPED: u16 = 1;
    /// The tail has references or CDATA.
    pub const TAIL_ESCAPED: u16 = 1 << 1;
    /// Written as `<a/>`.
    pub const SELF_CLOSING: u16 = 1 << 2;
    /// Closed automatically in lenient mode.
    pub const VOID: u16 = 1 << 3;
    /// The document has a patch for this node.
    pub const PATCHED: u16 = 1 << 4;
    /// `start..end` is out of date. The ancestors of a dirty node are dirty.
    pub const DIRTY: u16 = 1 << 5;
    /// One of a run of siblings that a reference to an entity brought.
    pub const FROM_ENTITY: u16 = 1 << 6;
    /// Slots are never reused, so the id of a removed node cannot come to mean another.
    pub const REMOVED: u16 = 1 << 7;
    /// Its end tag was missing, and an edit has made one necessary.
    pub const NEEDS_END: u16 = 1 << 8;
    /// Its end tag got a line of its own along with its first child.
    pub const OPENED_UP: u16 = 1 << 9;
    /// It had only text, and its children get lines all the same.
    pub const LINES_BESIDE_TEXT: u16 = 1 << 10;

    /// A node without attributes or content.
    #[inline(always)]
    pub fn leaf(kind: ItemKind, name: NameId, span: Span) -> Self {
        let Span { start, end } = span;
        let attributes = Span::default();
        Self { start, open_end: end, close_start: end, end, name, attributes, flags: 0, kind }
    }

    /// A document node around `span`.
    #[inline]
    pub fn document(span: Span) -> Self {
        Self { open_end: span.start, ..Self::leaf(ItemKind::Document, NameId::default(), span) }
    }

    /// Whether any of `flags` is set.
    #[inline(always)]
    pub fn has(&self, flags: u16) -> bool {
        self.flags & flags != 0
    }

    /// From its first byte to its last.
    #[inline]
    pub fn outer(&self) -> Span {
        Span { start: self.start, end: self.end }
    }

    /// Whether this is an element that lenient mode closed for want of an end tag.
    #[inline]
    pub fn lacks_end_tag(&self) -> bool {
        self.kind == ItemKind::Element
            && self.close_start == self.end
            && !self.has(Self::SELF_CLOSING | Self::VOID | Self::NEEDS_END)
    }
}
