//! What a draft's tables hold. Each `value` is a range of the draft's values.

use std::ops::Range;

use arborxml_arena::{Closing, Line};

use crate::base::NameId;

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

impl Leaf {
    #[inline]
    pub fn new(kind: LeafKind) -> Self {
        Self { kind, line: Line::Same, name: NameId::default(), value: 0..0, needs_escaping: false }
    }
}
