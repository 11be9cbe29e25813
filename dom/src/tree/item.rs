//! What the arena and the side tables hold.

use super::Index;
use crate::base::markup::Markup;
use crate::base::{NameId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Document,
    Element,
    Comment,
    Instruction,
}

/// An arena node. Its offsets never change: an edit overrides them with a [`Patch`].
///
/// ```text
/// <a k="v">lead<b/>tail of b</a>
/// ^start   ^open_end        ^close_start, then end
/// ```
///
/// A comment or instruction is all start tag.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub start: u32,
    pub open_end: u32,
    pub close_start: u32,
    pub end: u32,
    pub name: NameId,
    /// Rows of the document's attribute table.
    pub attributes: Span,
    pub flags: u16,
    pub kind: ItemKind,
}

impl Item {
    /// The lead has references or CDATA.
    pub const LEAD_ESCAPED: u16 = 1;
    pub const TAIL_ESCAPED: u16 = 1 << 1;
    pub const SELF_CLOSING: u16 = 1 << 2;
    /// Closed automatically in lenient mode.
    pub const VOID: u16 = 1 << 3;
    /// The document has a [`Patch`] for this node.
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
    pub fn document(span: Span) -> Self {
        Self { open_end: span.start, ..Self::leaf(ItemKind::Document, NameId::default(), span) }
    }

    /// Whether any of `flags` is set.
    #[inline(always)]
    pub fn has(&self, flags: u16) -> bool {
        self.flags & flags != 0
    }

    #[inline]
    pub fn outer(&self) -> Span {
        Span { start: self.start, end: self.end }
    }

    /// Whether this is an element that lenient mode closed for want of an end tag.
    pub fn lacks_end_tag(&self) -> bool {
        self.kind == ItemKind::Element
            && self.close_start == self.end
            && !self.has(Self::SELF_CLOSING | Self::VOID | Self::NEEDS_END)
    }
}

/// The character data between two tags. It may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gap {
    /// Behind the start tag of this node.
    Lead(Index),
    /// Behind the end of this node.
    Tail(Index),
}

impl Gap {
    #[inline(always)]
    pub fn owner(self) -> Index {
        match self {
            Self::Lead(owner) | Self::Tail(owner) => owner,
        }
    }
}

/// What edits have put in place of a node's spans.
///
/// A gap without a patch ends where the next node starts, so a gap gets one before its
/// neighbours change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Patch {
    pub start_tag: Option<Markup>,
    pub end_tag: Option<Markup>,
    pub lead: Option<EditedGap>,
    pub tail: Option<EditedGap>,
    /// How many gaps inside hold more than layout, once an edit has asked.
    pub text_gaps: Option<u32>,
    /// In order of place.
    pub added_rows: Vec<AddedRows>,
}

/// The attributes that one edit added to an element.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AddedRows {
    pub first_place: u32,
    pub birth: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct EditedGap {
    pub markup: Markup,
    /// If a run of nodes from an entity follows: the source that stands for this gap, that run
    /// and its tails.
    pub entity_source: Option<Span>,
    /// The birth of its text. It changes when other text comes to stand here.
    pub generation: u64,
}

#[derive(Clone, Copy)]
pub(crate) enum Piece<'d> {
    Span(Span),
    Edited(&'d Markup),
}
