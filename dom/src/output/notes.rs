//! What the mapper records beside a tree while it builds it, for `update`.
//!
//! Elements are numbered from 0 as they start, which is their order in the finished document.

use std::any::Any;

use super::Output;

/// A table of the mapper's, which this crate only carries.
pub type Notes = Box<dyn Any + Send + Sync>;

impl Output {
    /// An output that has notes is written on one thread, so that they are complete.
    #[inline]
    pub(crate) fn notes(&mut self) -> &mut Option<Notes> {
        &mut self.notes
    }

    /// The number that the next element will get.
    #[inline]
    pub(crate) fn next_element_number(&self) -> usize {
        self.element_count
    }

    /// The number of the innermost open element.
    #[inline]
    pub(crate) fn open_element_number(&self) -> Option<usize> {
        self.open.last().map(|open| open.number)
    }
}
