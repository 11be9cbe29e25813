//! Finds the slot for a node by its interned name.
//!
//! Strings are compared the first time that a table meets a name of a document. The answer is
//! remembered under the name's key, so a small document needs no set-up and a large one costs
//! one integer comparison a node.

use std::cell::Cell;

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::Node;

use crate::schema::plan::{Entry, Table};

const MEMO_COUNT: usize = 512;

/// Stands for a name that no field takes.
const NO_SLOT: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
struct Question {
    /// That of the document's names.
    serial: u64,
    /// The table's id, then the name's key.
    table_and_name: u64,
}

#[derive(Clone, Copy)]
struct Memo {
    question: Question,
    slot: u32,
}

/// No table has the id 0, so this answers nothing.
const BLANK: Memo = Memo { question: Question { serial: 0, table_and_name: 0 }, slot: NO_SLOT };

thread_local! {
    static MEMOS: [Cell<Memo>; MEMO_COUNT] = const { [const { Cell::new(BLANK) }; MEMO_COUNT] };
}

impl Table {
    /// The slot for `node`, whose document has the names `serial`.
    #[inline(always)]
    pub(super) fn slot_for(&self, node: Node<'_>, serial: u64) -> Option<usize> {
        self.slot_for_name(node, node.name_key(), serial)
    }

    /// The same for a node whose name's key is at hand.
    #[inline(always)]
    pub(super) fn slot_for_name(&self, node: Node<'_>, name: u32, serial: u64) -> Option<usize> {
        let question =
            Question { serial, table_and_name: u64::from(self.id) << 32 | u64::from(name) };
        // Keys and ids are both dense; an odd stride keeps the tables' runs of keys apart.
        let place = self.id.wrapping_mul(37).wrapping_add(name) as usize % MEMO_COUNT;
        let slot = match MEMOS.with(|memos| memos[place].get()) {
            memo if memo.question == question => memo.slot,
            _ => self.remember(node, question, place),
        };
        (slot != NO_SLOT).then_some(slot as usize)
    }

    #[cold]
    #[inline(never)]
    fn remember(&self, node: Node<'_>, question: Question, place: usize) -> u32 {
        let slot = self.search(node).and_then(|slot| slot.try_into().ok()).unwrap_or(NO_SLOT);
        MEMOS.with(|memos| memos[place].set(Memo { question, slot }));
        slot
    }

    /// A field with a namespace comes before a plain one, and exact case before any other.
    fn search(&self, node: Node<'_>) -> Option<usize> {
        let (local, qualified) = (node.local_name(), node.qualified_name());
        let mut best: Option<&Entry> = None;
        for entry in &self.entries {
            let label = &entry.name;
            let is_spelled = label.name == local || label.name == qualified;
            let matches = match is_spelled && label.namespace.is_none() {
                true => true,
                false => {
                    (is_spelled || entry.ignore_case) && label.matches(node, entry.ignore_case)
                }
            };
            let rank = |entry: &Entry| (entry.name.is_plain(), !entry.name.matches(node, false));
            if matches && best.is_none_or(|best| rank(entry) < rank(best)) {
                best = Some(entry);
            }
        }
        best.map(|entry| entry.slot).or(self.rest)
    }
}
