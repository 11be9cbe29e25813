//! Undoing an edit of several steps when a later one fails.

use foldhash::HashMap;

use crate::tree::{Attribute, Gap, Index, Item, Patch};
use crate::{Document, Result};

/// What was there before. New nodes, rows and names need no undoing: nothing leads to them.
#[derive(Clone, Default)]
pub(crate) struct Journal {
    pub nodes: HashMap<Index, (Item, Option<Patch>)>,
    pub rows: HashMap<usize, Attribute>,
    /// Each node that was linked or unlinked, with the gap that it stood behind.
    pub links: Vec<(Index, Option<Gap>)>,
}

impl Document {
    /// Runs `edits`, and undoes them if they fail. Inside another call, that one undoes them.
    #[doc(hidden)]
    pub fn atomically<T>(&mut self, edits: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.journal.is_some() {
            return edits(self);
        }
        let root_element = self.root_element;
        self.journal = Some(Box::default());
        let result = edits(self);
        if let (Some(journal), Err(_)) = (self.journal.take(), &result) {
            self.undo(*journal);
            self.root_element = root_element;
        }
        result
    }

    fn undo(&mut self, journal: Journal) {
        for (index, gap) in journal.links.into_iter().rev() {
            self.unlink(index);
            gap.into_iter().for_each(|gap| self.link(index, gap));
        }
        for (index, (item, patch)) in journal.nodes {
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
