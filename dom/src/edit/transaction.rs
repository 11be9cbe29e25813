//! Undoing an edit of several steps when a later one fails.

use crate::base::Result;
use crate::syntax::Attribute;
use crate::tree::{Document, Index, Item, Journal, Relink, SavedNode};

impl Document {
    /// Runs several edits as one: if `edits` fails, the document is as it was before.
    ///
    /// Transactions nest. An inner one that fails undoes only its own edits, and one that succeeds
    /// is undone if the outer one fails. The ids of nodes that were added and undone are stale.
    /// Undoing costs as much as the edits did, whatever the size of the document.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<c a='1'/>")?;
    /// let c = doc.root_element().id();
    /// let outcome = doc.transaction(|doc| {
    ///     doc.set_attribute(c, "a", "2")?;
    ///     doc.set_attribute(c, "no name", "3")
    /// });
    /// assert!(outcome.is_err());
    /// assert_eq!(doc.to_string(), "<c a='1'/>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn transaction<T>(&mut self, edits: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let root_element = self.root_element;
        let slot_count = self.slot_count();
        let mut outer = self.journal.replace(Box::default());
        let result = edits(self);
        match (self.journal.take(), &result, &mut outer) {
            (Some(journal), Err(_), _) => {
                self.undo(*journal);
                self.root_element = root_element;
                for added in slot_count..self.slot_count() {
                    self.item_mut(added as Index).flags |= Item::REMOVED;
                }
            }
            (Some(journal), Ok(_), Some(outer)) => outer.absorb(*journal),
            _ => {}
        }
        self.journal = outer;
        result
    }

    fn undo(&mut self, journal: Journal) {
        for Relink { node, was_after } in journal.links.into_iter().rev() {
            self.unlink(node);
            if let Some(gap) = was_after {
                self.link(node, gap);
            }
        }
        for (index, SavedNode { item, patch }) in journal.nodes {
            *self.item_mut(index) = item;
            match patch {
                Some(patch) => self.patches.insert(index, patch),
                None => self.patches.remove(&index),
            };
        }
        for (row, attribute) in journal.rows {
            self.attributes[row] = attribute;
        }
        self.structure_changed();
    }

    pub(super) fn set_row(&mut self, row: usize, attribute: Attribute) {
        let before = std::mem::replace(&mut self.attributes[row], attribute);
        if let Some(journal) = &mut self.journal {
            journal.rows.entry(row).or_insert(before);
        }
    }
}
