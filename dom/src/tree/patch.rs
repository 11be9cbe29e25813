//! The gaps between tags, and the patches that edits put on them.

use super::Index;
use crate::base::Span;
use crate::base::markup::Markup;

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
