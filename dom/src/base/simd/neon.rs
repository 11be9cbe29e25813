//! The primitives of `vector.rs` with NEON.

use std::arch::aarch64::*;

use super::Survey;

pub(super) type Mask = u64;
pub(super) const MASK_BITS: u32 = 4;
pub(super) const FULL_MASK: Mask = Mask::MAX;
pub(super) const SURVEY_STEP: usize = 16;

/// Marks the bytes that are a needle or less than `below`.
#[inline(always)]
pub(super) fn stops_in<const N: usize>(window: &[u8; 16], needles: [u8; N], below: u8) -> Mask {
    // SAFETY: this module is compiled only for targets that have NEON.
    unsafe {
        let chunk = load(window);
        let mut hits = vcltq_u8(chunk, vdupq_n_u8(below));
        for needle in needles {
            hits = vorrq_u8(hits, vceqq_u8(chunk, vdupq_n_u8(needle)));
        }
        mask_of(hits)
    }
}

/// One bit for each byte that is `needle`. Each lane gets the weight of its bit, and three rounds
/// of adding neighbours gather eight lanes into a byte.
#[inline(always)]
pub(super) fn bits_of(block: &[u8; 64], needle: u8) -> u64 {
    const WEIGHTS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    let windows = block.as_chunks().0;
    // SAFETY: this module is compiled only for targets that have NEON.
    unsafe {
        let weighted = |index: usize| {
            let hits = vceqq_u8(load(&windows[index]), vdupq_n_u8(needle));
            vandq_u8(hits, load(&WEIGHTS))
        };
        let first_half = vpaddq_u8(weighted(0), weighted(1));
        let second_half = vpaddq_u8(weighted(2), weighted(3));
        let nibbles = vpaddq_u8(first_half, second_half);
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(nibbles, nibbles)))
    }
}

/// Marks the bytes that are the same in both windows.
#[inline(always)]
pub(super) fn equal_in(one: &[u8; 16], other: &[u8; 16]) -> Mask {
    // SAFETY: this module is compiled only for targets that have NEON.
    unsafe { mask_of(vceqq_u8(load(one), load(other))) }
}

/// Counts in fewer than 256 vectors, or returns `None` if a character in them may be illegal.
/// `shifted` is the same text one byte further on.
#[inline]
pub(super) fn survey_block(vectors: &[[u8; 16]], shifted: &[[u8; 16]]) -> Option<Survey> {
    // SAFETY: this module is compiled only for targets that have NEON.
    unsafe { survey_neon(vectors, shifted) }
}

#[target_feature(enable = "neon")]
fn survey_neon(vectors: &[[u8; 16]], shifted: &[[u8; 16]]) -> Option<Survey> {
    let equal = |chunk: uint8x16_t, byte: u8| vceqq_u8(chunk, vdupq_n_u8(byte));
    let [mut openings, mut equals_signs, mut returns, mut suspects] = [vdupq_n_u8(0); 4];
    for (chunk, next) in vectors.iter().zip(shifted) {
        let (chunk, next) = (load(chunk), load(next));
        // A lane that matches is -1, so subtracting it counts.
        openings = vsubq_u8(openings, vbicq_u8(equal(chunk, b'<'), equal(next, b'/')));
        equals_signs = vsubq_u8(equals_signs, equal(chunk, b'='));
        let is_return = equal(chunk, b'\r');
        returns = vorrq_u8(returns, is_return);
        let control = vcltq_u8(chunk, vdupq_n_u8(b' '));
        let tab_or_feed = vorrq_u8(equal(chunk, b'\t'), equal(chunk, b'\n'));
        let illegal = vbicq_u8(control, vorrq_u8(tab_or_feed, is_return));
        let near_ffff = vandq_u8(equal(chunk, 0xEF), equal(next, 0xBF));
        suspects = vorrq_u8(suspects, vorrq_u8(illegal, near_ffff));
    }
    (mask_of(suspects) == 0).then(|| Survey {
        first_illegal: None,
        openings: usize::from(vaddlvq_u8(openings)),
        equals_signs: usize::from(vaddlvq_u8(equals_signs)),
        has_carriage_return: mask_of(returns) != 0,
    })
}

#[inline(always)]
fn load(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the target has NEON, `bytes` is 16 readable bytes, and this load needs no alignment.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

/// NEON cannot gather one bit from each lane. Narrowing each pair of lanes to its middle eight
/// bits keeps four of each, in the order of the bytes on a little-endian target.
#[inline]
#[target_feature(enable = "neon")]
fn mask_of(hits: uint8x16_t) -> Mask {
    vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(hits))))
}
