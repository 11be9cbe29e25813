//! Finds the slot for a node by its interned name.
//!
//! Strings are compared the first time that a table meets a name of a document. The answer is
//! remembered under the name's key, so a small document needs no set-up and a large one costs
//! one integer comparison a node.

use std::cell::Cell;

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::Node;

use crate::schema::plan::Table;

const MEMO_COUNT: usize = 512;

#[derive(Clone, Copy)]
struct Memo {
    /// The document's names, the table and the name that `slot` answers for.
    question: (u64, u32, u32),
    slot: Option<u32>,
}

thread_local! {
    /// No table has the id 0, so the initial entries answer nothing.
    static MEMOS: [Cell<Memo>; MEMO_COUNT] =
        const { [const { Cell::new(Memo { question: (0, 0, 0), slot: None }) }; MEMO_COUNT] };
}

impl Table {
    /// The slot for `node`, whose document has the names `serial`.
    #[inline(always)]
    pub(super) fn slot_for(&self, node: Node<'_>, serial: u64) -> Option<usize> {
        let name = node.name_key();
        let question = (serial, self.id, name);
        // Keys and ids are both dense; an odd stride keeps the tables' runs of keys apart.
        let place = self.id.wrapping_mul(37).wrapping_add(name) as usize % MEMO_COUNT;
        let memo = MEMOS.with(|memos| memos[place].get());
        if memo.question == question {
            return memo.slot.map(|slot| slot as usize);
        }
        self.remember(node, question, place)
    }

    #[inline(never)]
    fn remember(&self, node: Node<'_>, question: (u64, u32, u32), place: usize) -> Option<usize> {
        let slot = self.search(node);
        let memo = Memo { question, slot: slot.and_then(|slot| slot.try_into().ok()) };
        MEMOS.with(|memos| memos[place].set(memo));
        slot
    }

    /// A field with a namespace comes before a plain one, and exact case before any other.
    fn search(&self, node: Node<'_>) -> Option<usize> {
        let (local, qualified) = (node.local_name(), node.qualified_name());
        let candidates = self.entries.iter().filter(|entry| {
            (entry.ignore_case || entry.name.name == local || entry.name.name == qualified)
                && entry.name.matches(node, entry.ignore_case)
        });
        let best = candidates.reduce(|best, next| {
            std::cmp::min_by_key(best, next, |entry| {
                (entry.name.is_plain(), !entry.name.matches(node, false))
            })
        });
        best.map(|entry| entry.slot).or(self.rest)
    }
}
