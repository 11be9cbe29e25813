//! What the mapper's `update` remembers about elements from one call to the next.

use super::{Document, NodeId};

/// What an `Origin` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Identity {
    /// The value was read from this element.
    ReadFrom(NodeId),
    /// The value was made by the program, and has this number.
    New(u64),
}

/// What is remembered about one element. This crate only carries it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Remark {
    /// The origin of the item that the element was added or copied for.
    pub made_from: Option<Identity>,
    /// A hash of the `innerxml` field that was last written back, if the content is another.
    pub stale_markup: Option<u64>,
}

impl Document {
    pub(crate) fn remark(&self, element: NodeId) -> Remark {
        self.remarks.as_ref().and_then(|all| all.get(&element)).copied().unwrap_or_default()
    }

    pub(crate) fn remark_mut(&mut self, element: NodeId) -> &mut Remark {
        self.remarks.get_or_insert_default().entry(element).or_default()
    }
}
