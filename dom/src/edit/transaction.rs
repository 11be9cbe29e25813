//! Undoing an edit of several steps when a later one fails.

use crate::base::Result;
use crate::syntax::Attribute;
use crate::tree::{Document, Index, Item, Journal, Relink, SavedNode};

/// An open transaction. It ends when it is dropped, so that a panic undoes it too.
struct Transaction<'d> {
    doc: &'d mut Document,
    /// The journal of the transaction around this one.
    outer: Option<Box<Journal>>,
    root_element: Index,
    slot_count: usize,
    succeeded: bool,
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        // Without a journal the caller has put another document here, and there is nothing to undo.
        let Some(journal) = self.doc.journal.take() else { return };
        if !self.succeeded {
            self.doc.undo(*journal);
            self.doc.root_element = self.root_element;
            for added in self.slot_count..self.doc.slot_count() {
                self.doc.item_mut(added as Index).flags |= Item::REMOVED;
            }
        } else if let Some(outer) = &mut self.outer {
            outer.absorb(*journal);
        }
        self.doc.journal = self.outer.take();
    }
}

impl Document {
    /// Runs several edits as one: if `edits` fails or panics, the document is as it was before.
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
        let mut transaction = Transaction {
            root_element: self.root_element,
            slot_count: self.slot_count(),
            outer: self.journal.replace(Box::default()),
            succeeded: false,
            doc: self,
        };
        let result = edits(transaction.doc);
        transaction.succeeded = result.is_ok();
        result
    }

    fn undo(&mut self, journal: Journal) {
        if !journal.links.is_empty() {
            self.structure_changed();
        }
        for Relink { node, was_after } in journal.links.into_iter().rev() {
            self.unlink(node);
            if let Some(gap) = was_after {
                self.link(node, gap);
            }
        }
        for (parent, gap) in journal.renumbered {
            self.renumber_from(parent, gap);
        }
        let has_changed_rows = !journal.rows.is_empty();
        for (row, attribute) in journal.rows {
            self.attributes[row] = attribute;
        }
        for (index, SavedNode { item, patch }) in journal.nodes {
            let undone = std::mem::replace(self.item_mut(index), item);
            match patch {
                Some(patch) => self.patches.insert(index, patch),
                None => self.patches.remove(&index),
            };
            if has_changed_rows || undone.attributes != item.attributes {
                self.rows_changed(index);
            }
        }
    }

    pub(super) fn set_row(&mut self, row: usize, attribute: Attribute) {
        let before = std::mem::replace(&mut self.attributes[row], attribute);
        if let Some(journal) = &mut self.journal {
            journal.rows.entry(row).or_insert(before);
        }
    }
}
