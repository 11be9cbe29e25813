//! When each node came to be, which tells it from others that come to have its place.
//!
//! Two clones of a document fill the same slots with different nodes, and an undone attribute or a
//! removed text leaves its place to the next. So an id holds the node's *birth*: 0 for what was
//! parsed, and otherwise a number that the process hands out only once, and in rising order.

use super::{Document, EditedGap, Index, Node, Part};
use crate::base::fresh_serial;

/// The slots and rows that were added by one clone of a document.
#[derive(Clone, Copy)]
struct Era {
    first_slot: Index,
    first_row: u32,
    birth: u64,
}

/// The eras of a document and of those that it is a clone of, oldest first.
#[derive(Default)]
pub(super) struct Lineage {
    eras: Vec<Era>,
    /// The last era is still that of the original, which may go on adding to it.
    is_fresh_clone: bool,
}

impl Clone for Lineage {
    fn clone(&self) -> Self {
        Self { eras: self.eras.clone(), is_fresh_clone: true }
    }
}

impl Lineage {
    fn birth(&self, has_begun: impl Fn(&Era) -> bool) -> u64 {
        let begun = &self.eras[..self.eras.partition_point(has_begun)];
        begun.last().map_or(0, |era| era.birth)
    }

    pub(super) fn birth_of_slot(&self, slot: Index) -> u64 {
        self.birth(|era| era.first_slot <= slot)
    }
}

impl EditedGap {
    /// The birth of a gap whose next text will be a new node.
    pub const VACANT: u64 = u64::MAX;
}

impl Document {
    /// To be called before an edit adds slots or rows.
    pub(crate) fn prepare_to_grow(&mut self) {
        if std::mem::take(&mut self.lineage.is_fresh_clone) {
            self.lineage.eras.push(Era {
                first_slot: self.slot_count() as Index,
                first_row: self.attributes.len() as u32,
                birth: fresh_serial(),
            });
        }
    }
}

impl Node<'_> {
    pub(super) fn birth(self) -> u64 {
        let doc = self.doc;
        let own = match (self.part(), self.gap()) {
            (_, Some(gap)) => doc.edited_gap(gap).map(|edited| edited.generation),
            (Part::Attribute(place), _) => doc.patch(self.index()).and_then(|patch| {
                let begun = patch.added_rows.partition_point(|rows| rows.first_place <= place);
                Some(patch.added_rows[..begun].last()?.birth)
            }),
            (Part::Namespace(row), _) => Some(doc.lineage.birth(|era| era.first_row <= row)),
            _ => None,
        };
        own.unwrap_or(0).max(doc.lineage.birth_of_slot(self.index()))
    }
}
