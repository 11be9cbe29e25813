//! Each thread keeps its last draft, so that a small message needs no new arena or names.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use super::{Draft, DraftElement, DraftNames};

/// A draft whose values or elements took more bytes than this is freed.
const LARGEST_KEPT: usize = 256 << 10;
const FIRST_ROOM: usize = 32;

thread_local! {
    static SPARE: Cell<Option<Draft>> = const { Cell::new(None) };
}

/// A draft that goes back to the thread when it is dropped.
pub(crate) struct ReusedDraft(Draft);

impl ReusedDraft {
    /// An empty draft.
    pub fn take() -> Self {
        // A thread that is shutting down has no spare any more.
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        Self(spare.unwrap_or_else(|| Draft::with_room(FIRST_ROOM, DraftNames::new())))
    }
}

impl Drop for ReusedDraft {
    fn drop(&mut self) {
        if self.values.capacity().max(self.arena.capacity() * size_of::<DraftElement>())
            > LARGEST_KEPT
            || self.names.is_crowded()
        {
            return;
        }
        // What stays behind allocates nothing, and is dropped at once.
        let mut spare = Draft {
            arena: std::mem::take(&mut self.arena),
            leaves: std::mem::take(&mut self.leaves),
            attributes: std::mem::take(&mut self.attributes),
            values: std::mem::take(&mut self.values),
            names: self.names.take(),
            ..self.0
        };
        spare.clear(0);
        let _ = SPARE.try_with(|slot| slot.set(Some(spare)));
    }
}

impl Deref for ReusedDraft {
    type Target = Draft;

    #[inline]
    fn deref(&self) -> &Draft {
        &self.0
    }
}

impl DerefMut for ReusedDraft {
    #[inline]
    fn deref_mut(&mut self) -> &mut Draft {
        &mut self.0
    }
}
