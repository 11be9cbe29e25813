//! The interned names of drafts, with a small cache in front of the interner.
//!
//! A hit proves that a name is valid, so each distinct name is checked once.

use std::sync::Arc;

use crate::base::chars::is_ncname;
use crate::base::{NameId, Names};

const CACHE_SLOTS: usize = 256;
/// A [`Key`] holds a name of up to this many bytes whole.
const KEY_LENGTH: usize = 16;
/// A table past this size is started anew, so that ever new names do not fill memory.
const CROWDED_SIZE: usize = 32 << 10;

#[derive(Clone)]
pub(crate) struct DraftNames {
    /// Shared with the drafts that are being rendered, and copied if it must grow meanwhile.
    table: Arc<Names>,
    cache: Vec<Entry>,
    /// The size of the names that were carried over from the last table.
    carried: usize,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    key: Key,
    name: NameId,
}

/// The first and last bytes of a name, which overlap in a short one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Key {
    first: u64,
    last: u64,
    /// Zero in a vacant slot.
    length: usize,
}

impl Key {
    /// `None` for an empty name.
    #[inline]
    fn of(name: &[u8]) -> Option<Self> {
        let length = name.len();
        if let (Some(&first), Some(&last)) = (name.first_chunk(), name.last_chunk()) {
            let [first, last] = [first, last].map(u64::from_le_bytes);
            return Some(Self { first, last, length });
        }
        if let (Some(&first), Some(&last)) = (name.first_chunk(), name.last_chunk()) {
            let [first, last] = [first, last].map(|bytes| u32::from_le_bytes(bytes).into());
            return Some(Self { first, last, length });
        }
        let bytes = [*name.first()?, name[length / 2], name[length - 1], 0];
        Some(Self { first: u32::from_le_bytes(bytes).into(), last: 0, length })
    }

    /// The first of the two slots that the name may be in.
    #[inline]
    fn home(self) -> usize {
        let folded = self.first ^ self.last.rotate_left(29) ^ self.length as u64;
        (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize % CACHE_SLOTS
    }
}

impl DraftNames {
    pub(super) fn new() -> Self {
        let cache = vec![Entry::default(); CACHE_SLOTS];
        Self { table: Arc::new(Names::with_capacity(32)), cache, carried: 0 }
    }

    /// Moves the names out without allocating. What is left can only be dropped.
    pub(super) fn take(&mut self) -> Self {
        Self { table: self.table.clone(), cache: std::mem::take(&mut self.cache), carried: 0 }
    }

    #[inline]
    pub fn table(&self) -> &Arc<Names> {
        &self.table
    }

    #[inline]
    pub fn spelling(&self, name: NameId) -> &str {
        self.table.qualified(name)
    }

    /// The id of a name without a prefix, if it is valid.
    #[inline]
    pub fn plain(&mut self, local: &str) -> Option<NameId> {
        let key = Key::of(local.as_bytes())?;
        let entry = &self.cache[key.home()];
        if entry.key == key && key.length <= KEY_LENGTH {
            return Some(entry.name);
        }
        self.uncached(local, key)
    }

    #[inline(never)]
    fn uncached(&mut self, local: &str, key: Key) -> Option<NameId> {
        let slots = [key.home(), key.home() ^ 1];
        for entry in slots.map(|slot| self.cache[slot]) {
            if entry.key == key && self.spelling(entry.name) == local {
                return Some(entry.name);
            }
        }
        let name = is_ncname(local).then(|| self.intern(local))?;
        // The newcomer gets the home slot, so that the names in use push out those that are not.
        if self.cache[slots[0]].key.length > 0 {
            self.cache[slots[1]] = self.cache[slots[0]];
        }
        self.cache[slots[0]] = Entry { key, name };
        Some(name)
    }

    /// The id of a spelling that is known to be valid.
    pub fn intern(&mut self, spelling: &str) -> NameId {
        let known = self.table.find_unresolved(spelling);
        known.unwrap_or_else(|| Arc::make_mut(&mut self.table).unresolved(spelling))
    }

    pub fn is_crowded(&self) -> bool {
        self.table.size() > CROWDED_SIZE + 2 * self.carried
    }

    /// Starts a new table with only the names in `in_use`, and gives those their new ids.
    pub fn start_anew<'n>(&mut self, in_use: impl Iterator<Item = &'n mut NameId>) {
        let old = std::mem::replace(self, Self::new());
        for name in in_use {
            *name = self.intern(old.spelling(*name));
        }
        self.carried = self.table.size();
    }
}
