//! The searches in vector steps, on top of the few primitives that each processor supplies.
//!
//! A primitive compares a window of 16 bytes and returns a `Mask`: `MASK_BITS` bits for each byte,
//! the first byte's lowest, all set where the comparison holds. `FULL_MASK` has them all set.

use super::processor::{self, FULL_MASK, MASK_BITS, Mask, SURVEY_STEP};
use super::{Survey, portable};

/// See [`portable::find`]. Runs between delimiters are short, so inlined 16-byte steps beat a
/// call into wider code.
#[inline(always)]
pub(crate) fn find<const N: usize>(
    bytes: &[u8],
    from: usize,
    needles: [u8; N],
    below: u8,
) -> usize {
    let mut at = from;
    while let Some(window) = window(bytes, at) {
        let stops = processor::stops_in(window, needles, below);
        if stops != 0 {
            return at + first_marked(stops);
        }
        at += 16;
    }
    find_near_the_end(bytes, at, needles, below)
}

#[cold]
#[inline(never)]
fn find_near_the_end<const N: usize>(
    bytes: &[u8],
    from: usize,
    needles: [u8; N],
    below: u8,
) -> usize {
    portable::find(bytes, from, needles, below)
}

/// See [`portable::window`]. This takes one comparison, whose right side does not change in a loop.
#[inline(always)]
pub(crate) fn window(bytes: &[u8], at: usize) -> Option<&[u8; 16]> {
    // SAFETY: the comparison shows that the 16 bytes from `at` on lie inside `bytes`.
    (at < bytes.len().saturating_sub(15)).then(|| unsafe { &*bytes.as_ptr().add(at).cast() })
}

#[inline(always)]
pub(crate) fn find_in<const N: usize>(window: &[u8; 16], needles: [u8; N], below: u8) -> usize {
    // Marking what lies past the window gives 16 when nothing in it stops the search.
    first_marked(processor::stops_in(window, needles, below) | !FULL_MASK)
}

#[inline(always)]
pub(crate) fn skip_space(bytes: &[u8], from: usize) -> usize {
    let mut at = from;
    while let Some(window) = window(bytes, at) {
        let spaces = processor::stops_in(window, *b" \t\n\r", 0);
        if spaces != FULL_MASK {
            return at + first_marked(!spaces);
        }
        at += 16;
    }
    portable::skip_space(bytes, at)
}

#[inline(always)]
pub(crate) fn shared_start(one: &[u8; 16], other: &[u8; 16]) -> usize {
    first_marked(!processor::equal_in(one, other))
}

/// See [`portable::bits_of`].
#[inline(always)]
pub(crate) fn bits_of(block: &[u8; 64], needle: u8) -> u64 {
    processor::bits_of(block, needle)
}

#[inline(always)]
fn first_marked(mask: Mask) -> usize {
    (mask.trailing_zeros() / MASK_BITS) as usize
}

pub(crate) fn survey(bytes: &[u8]) -> Survey {
    /// The counters are one byte a lane, so a block stays under 256 vectors.
    const BLOCK: usize = SURVEY_STEP * 128;
    let mut found = Survey::default();
    // Each byte is judged together with the next, so the last one is never in a vector.
    let end = bytes.len().saturating_sub(1) / SURVEY_STEP * SURVEY_STEP;
    for start in (0..end).step_by(BLOCK) {
        let block = start..end.min(start + BLOCK);
        let (vectors, _) = bytes[block.clone()].as_chunks();
        let (shifted, _) = bytes[block.start + 1..block.end + 1].as_chunks();
        if let Some(counted) = processor::survey_block(vectors, shifted) {
            found.openings += counted.openings;
            found.equals_signs += counted.equals_signs;
            found.has_carriage_return |= counted.has_carriage_return;
        } else {
            portable::survey_range(bytes, block, &mut found);
            if found.first_illegal.is_some() {
                return found;
            }
        }
    }
    portable::survey_range(bytes, end..bytes.len(), &mut found);
    found
}
