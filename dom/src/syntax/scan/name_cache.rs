//! A small table in front of the interner. A hit proves that a name is valid and gives its
//! resolved id, for the price of one multiplication and one comparison.

use crate::base::{NameId, Symbol, simd};

/// The first 16 bytes of a name, padded with zeros.
pub(super) type Head = u128;
pub(super) const HEAD_LENGTH: usize = size_of::<Head>();

const MASKS: [Head; HEAD_LENGTH + 1] = {
    let mut masks = [Head::MAX; HEAD_LENGTH + 1];
    let mut length = 0;
    while length < HEAD_LENGTH {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// The head of the `length` bytes at `at`.
#[inline(always)]
pub(super) fn head(bytes: &[u8], at: usize, length: usize) -> Head {
    match simd::window(bytes, at) {
        Some(window) => masked(window, length),
        None => short_window(bytes, at) & MASKS[length.min(HEAD_LENGTH)],
    }
}

#[inline(always)]
pub(super) fn masked(window: &[u8; HEAD_LENGTH], length: usize) -> Head {
    Head::from_le_bytes(*window) & MASKS[length.min(HEAD_LENGTH)]
}

#[cold]
fn short_window(bytes: &[u8], at: usize) -> Head {
    bytes.iter().skip(at).rev().fold(0, |window, &byte| window << 8 | Head::from(byte))
}

/// Length and role in one number that is never zero. Attributes resolve differently from
/// elements, and have odd shapes.
#[inline(always)]
pub(super) fn shape(length: usize, is_attribute: bool) -> u32 {
    (length as u32) << 2 | 2 | u32::from(is_attribute)
}

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub head: Head,
    /// Zero if the slot is vacant.
    pub shape: u32,
    /// The state of the bindings under which `name` was resolved.
    pub epoch: u32,
    pub found: Found,
}

/// What is known of a name, in one word: as a struct it would pass through memory in pieces.
#[derive(Clone, Copy, Default)]
pub(super) struct Found(u64);

impl Found {
    const SPECIAL: u64 = 1 << 63;

    pub fn new(name: NameId, local: Symbol, is_special: bool) -> Self {
        let special = if is_special { Self::SPECIAL } else { 0 };
        Self(u64::from(name.0) | 1 << (32 + local.index() % 31) | special)
    }

    #[inline(always)]
    pub fn name(self) -> NameId {
        NameId(self.0 as u32)
    }

    /// A tag with this name needs more than the fast path does.
    #[inline(always)]
    pub fn is_special(self) -> bool {
        self.0 & Self::SPECIAL != 0
    }

    /// Adds an attribute to those of a tag. The sum is special if one of them is, or if two have
    /// the same bit for their local names, and so could be the same attribute.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        let may_repeat = (self.0 & other.0) >> 32 != 0;
        Self(self.0 | other.0 | u64::from(may_repeat) << 63)
    }
}

pub(super) struct NameCache {
    entries: Box<[Entry]>,
}

impl NameCache {
    /// A name lives in one of this many slots from its home on, or is not cached.
    pub const PROBES: usize = 4;

    /// Sized so that clearing it stays cheap beside scanning `input_size` bytes.
    pub fn new(input_size: usize) -> Self {
        let slots = (input_size / 32).clamp(8, 1024).next_power_of_two();
        Self { entries: vec![Entry::default(); slots].into() }
    }

    #[inline(always)]
    pub fn home(head: Head, shape: u32) -> usize {
        let folded = head as u64 ^ ((head >> 64) as u64).rotate_left(29) ^ u64::from(shape);
        (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 54) as usize
    }

    #[inline(always)]
    pub fn slot(&mut self, index: usize) -> &mut Entry {
        &mut self.entries[index & (self.entries.len() - 1)]
    }

    pub fn clear(&mut self) {
        self.entries.fill(Entry::default());
    }
}
