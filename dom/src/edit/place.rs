//! Where a node goes: as users name it, and as one end of a gap.

use super::cannot;
use crate::base::Result;
use crate::base::chars::is_blank;
use crate::tree::{DOCUMENT, Document, Gap, NodeId, Part};

/// Where a node goes.
///
/// ```
/// # use arborxml_dom::{Document, Place};
/// let mut doc = Document::parse("<r>\n  <!-- B -->\n  <b/>\n</r>")?;
/// let b = doc.root_element().child("b").unwrap().id();
/// doc.insert_element(Place::BeforeComments(b), "a")?;
/// doc.insert_element(Place::After(b), "c")?;
/// assert_eq!(doc.to_string(), "<r>\n  <a/>\n  <!-- B -->\n  <b/>\n  <c/>\n</r>");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Place {
    /// Right before this node.
    Before(NodeId),
    /// Right after this node.
    After(NodeId),
    /// At the start of this element.
    First(NodeId),
    /// At the end of this element.
    Last(NodeId),
    /// Before this node and its [own comments](crate::tree::Node::own_comments).
    BeforeComments(NodeId),
    /// After this node and its [own comments](crate::tree::Node::own_comments).
    AfterComments(NodeId),
}

impl Place {
    /// The node that this place is named by.
    fn anchor(self) -> NodeId {
        match self {
            Self::Before(id) | Self::BeforeComments(id) | Self::First(id) => id,
            Self::After(id) | Self::AfterComments(id) | Self::Last(id) => id,
        }
    }

    /// The node that this place is beside, unless it is inside one.
    pub(super) fn sibling(self) -> Option<NodeId> {
        (!matches!(self, Self::First(_) | Self::Last(_))).then(|| self.anchor())
    }
}

/// A [`Place`] as one end of a gap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Spot {
    pub gap: Gap,
    pub at_start: bool,
}

impl Spot {
    pub fn start_of(gap: Gap) -> Self {
        Self { gap, at_start: true }
    }

    pub fn end_of(gap: Gap) -> Self {
        Self { gap, at_start: false }
    }
}

impl Document {
    pub(super) fn spot(&self, place: Place) -> Result<Spot> {
        let node = self.live(place.anchor())?;
        let is_child = node.part() == Part::Item && node.index() != DOCUMENT;
        let spot = match (place, node.gap(), node.container()) {
            (Place::BeforeComments(_), ..) => self.spot(node.place_before_comments())?,
            (Place::AfterComments(_), ..) => self.spot(node.place_after_comments())?,
            (Place::First(_), _, Some(parent)) => Spot::start_of(Gap::Lead(parent)),
            (Place::Last(_), _, Some(parent)) => Spot::end_of(self.last_gap(parent)),
            (Place::First(_) | Place::Last(_), ..) => {
                return Err(cannot("put a node inside", node));
            }
            (Place::Before(_), Some(text), _) => Spot::start_of(text),
            (Place::After(_), Some(text), _) => Spot::end_of(text),
            (Place::Before(_), ..) if is_child => Spot::end_of(self.gap_before(node.index())),
            (Place::After(_), ..) if is_child => Spot::start_of(Gap::Tail(node.index())),
            _ => return Err(cannot("put a node beside", node)),
        };
        if self.gap_parent(spot.gap) != DOCUMENT || is_blank(self.gap_source(spot.gap)) {
            return Ok(spot);
        }
        // Nothing goes before the byte order mark, the declaration or the DOCTYPE, and nothing
        // after the padding or the unfinished markup that ends a file.
        let ends_file = self.node_after(spot.gap).is_none();
        Ok(if ends_file { Spot::start_of(spot.gap) } else { Spot::end_of(spot.gap) })
    }
}
