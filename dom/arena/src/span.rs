//! A range of a document's text, in 32 bits.

use std::ops::Range;

/// Bytes of the source, or of the store that is numbered on from the source's end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// Every text is checked against the limit of 4 GiB before it is scanned, so offsets fit.
    #[inline(always)]
    pub fn new(range: Range<usize>) -> Self {
        debug_assert!(u32::try_from(range.end).is_ok());
        Self { start: range.start as u32, end: range.end as u32 }
    }

    /// The same bytes, for slicing.
    #[inline(always)]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
