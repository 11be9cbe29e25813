//! What a draft's arena holds.

use std::ops::Range;

use crate::{NameId, Span};

/// An element of new content, which has children or attributes.
#[derive(Debug)]
pub struct DraftElement {
    /// In the draft's table of names.
    pub name: NameId,
    /// Rows of the draft's attribute table.
    pub attributes: Span,
    /// The rows of the leaves inside it, at any depth.
    pub leaves: Range<usize>,
    /// Where it starts.
    pub line: Line,
    /// How it ends.
    pub closing: Closing,
    /// Text has turned up in it, so the lines of all nodes inside are void.
    pub is_inline: bool,
}

/// Where a node starts when output is indented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    /// Right after what came before.
    Same,
    /// At the start of a line that has begun already.
    Current,
    /// On a new line.
    Next,
}

/// How an element ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closing {
    /// `</a>`, right after its content.
    EndTag,
    /// `</a>`, on a new line.
    EndTagOnNextLine,
    /// `<a/>`.
    EmptyTag,
    /// It is still open where this draft ends.
    InLaterDraft,
}

impl DraftElement {
    /// An open element with nothing in it yet.
    #[inline]
    pub fn new(name: NameId, line: Line, first_leaf: usize) -> Self {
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
