//! What a draft's arena and tables hold. Each `value` is a range of the draft's values.

use std::ops::Range;

use crate::base::{NameId, Span};

pub(crate) struct DraftElement {
    pub name: NameId,
    pub attributes: Span,
    /// The rows of the leaves inside it, at any depth.
    pub leaves: Range<usize>,
    pub line: Line,
    pub closing: Closing,
    /// Text has turned up in it, so the lines of all nodes inside are void.
    pub is_inline: bool,
}

pub(crate) struct DraftAttribute {
    pub name: NameId,
    pub value: Range<usize>,
    pub needs_escaping: bool,
}

pub(crate) struct Leaf {
    pub kind: LeafKind,
    pub line: Line,
    pub name: NameId,
    pub value: Range<usize>,
    pub needs_escaping: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LeafKind {
    /// An element that has only text, and no attributes.
    TextElement,
    Text,
    Cdata,
    Comment,
    Instruction,
    /// Content that a user spelled, and that has been checked.
    Markup,
    /// The declaration, the DOCTYPE or white space around the root, as it is to be written.
    Prolog,
    /// The end of an element that started in an earlier draft.
    End(Closing),
}

/// Where a node starts when output is indented.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Line {
    Same,
    /// At the start of a line that has begun already.
    Current,
    Next,
}

/// How an element ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closing {
    EndTag,
    EndTagOnNextLine,
    /// `<a/>`.
    EmptyTag,
    InLaterDraft,
}

impl DraftElement {
    #[inline]
    pub(super) fn new(name: NameId, line: Line, first_leaf: usize) -> Self {
        Self {
            name,
            attributes: Span::default(),
            leaves: first_leaf..first_leaf,
            line,
            closing: Closing::InLaterDraft,
            is_inline: false,
        }
    }
}

impl Leaf {
    #[inline]
    pub fn new(kind: LeafKind) -> Self {
        Self { kind, line: Line::Same, name: NameId::default(), value: 0..0, needs_escaping: false }
    }
}
