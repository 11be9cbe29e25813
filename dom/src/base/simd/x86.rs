//! The primitives of `vector.rs` with SSE2, which every x86-64 processor has, and with AVX2 where
//! it is detected.

use std::arch::x86_64::*;

use super::Survey;

pub(super) type Mask = u32;
pub(super) const MASK_BITS: u32 = 1;
pub(super) const FULL_MASK: Mask = 0xFFFF;
pub(super) const SURVEY_STEP: usize = 32;

/// Marks the bytes that are a needle or less than `below`.
#[inline(always)]
pub(super) fn stops_in<const N: usize>(window: &[u8; 16], needles: [u8; N], below: u8) -> Mask {
    // SAFETY: SSE2 is part of x86-64, and `window` is 16 readable bytes.
    unsafe {
        let chunk = _mm_loadu_si128(window.as_ptr().cast());
        let mut hits = match below {
            0 => _mm_setzero_si128(),
            _ => _mm_cmpeq_epi8(_mm_min_epu8(chunk, _mm_set1_epi8((below - 1) as i8)), chunk),
        };
        for needle in needles {
            hits = _mm_or_si128(hits, _mm_cmpeq_epi8(chunk, _mm_set1_epi8(needle as i8)));
        }
        _mm_movemask_epi8(hits) as Mask
    }
}

/// One bit for each byte that is `needle`.
#[inline(always)]
pub(super) fn bits_of(block: &[u8; 64], needle: u8) -> u64 {
    let windows = block.as_chunks().0;
    let bits = |index: usize| u64::from(stops_in(&windows[index], [needle], 0)) << (16 * index);
    bits(0) | bits(1) | bits(2) | bits(3)
}

/// Marks the bytes that are the same in both windows.
#[inline(always)]
pub(super) fn equal_in(one: &[u8; 16], other: &[u8; 16]) -> Mask {
    // SAFETY: SSE2 is part of x86-64, and both arguments are 16 readable bytes.
    unsafe {
        let [one, other] = [one, other].map(|window| _mm_loadu_si128(window.as_ptr().cast()));
        _mm_movemask_epi8(_mm_cmpeq_epi8(one, other)) as Mask
    }
}

/// Counts in fewer than 256 vectors, or returns `None` if a character in them may be illegal or
/// there is no AVX2. `shifted` is the same text one byte further on.
#[inline]
pub(super) fn survey_block(vectors: &[[u8; 32]], shifted: &[[u8; 32]]) -> Option<Survey> {
    if !is_x86_feature_detected!("avx2") {
        return None;
    }
    // SAFETY: AVX2 was just detected.
    unsafe { survey_avx2(vectors, shifted) }
}

#[target_feature(enable = "avx2")]
fn survey_avx2(vectors: &[[u8; 32]], shifted: &[[u8; 32]]) -> Option<Survey> {
    let equal = |chunk: __m256i, byte: u8| _mm256_cmpeq_epi8(chunk, _mm256_set1_epi8(byte as i8));
    let [mut openings, mut equals_signs, mut returns, mut suspects] = [_mm256_setzero_si256(); 4];
    for (chunk, next) in vectors.iter().zip(shifted) {
        let (chunk, next) = (load(chunk), load(next));
        let opening = _mm256_andnot_si256(equal(next, b'/'), equal(chunk, b'<'));
        openings = _mm256_sub_epi8(openings, opening);
        equals_signs = _mm256_sub_epi8(equals_signs, equal(chunk, b'='));
        let is_return = equal(chunk, b'\r');
        returns = _mm256_or_si256(returns, is_return);
        let control = _mm256_cmpeq_epi8(_mm256_min_epu8(chunk, _mm256_set1_epi8(0x1F)), chunk);
        let tab_or_feed = _mm256_or_si256(equal(chunk, b'\t'), equal(chunk, b'\n'));
        let illegal = _mm256_andnot_si256(_mm256_or_si256(tab_or_feed, is_return), control);
        let near_ffff = _mm256_and_si256(equal(chunk, 0xEF), equal(next, 0xBF));
        suspects = _mm256_or_si256(suspects, _mm256_or_si256(illegal, near_ffff));
    }
    if _mm256_movemask_epi8(suspects) != 0 {
        return None;
    }
    Some(Survey {
        first_illegal: None,
        openings: sum_of_lanes(openings),
        equals_signs: sum_of_lanes(equals_signs),
        has_carriage_return: _mm256_movemask_epi8(returns) != 0,
    })
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(bytes: &[u8; 32]) -> __m256i {
    // SAFETY: `bytes` is 32 readable bytes, and this load needs no alignment.
    unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn sum_of_lanes(counters: __m256i) -> usize {
    let sums = _mm256_sad_epu8(counters, _mm256_setzero_si256());
    let halves = _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
    (_mm_cvtsi128_si64(halves) + _mm_extract_epi64::<1>(halves)) as usize
}
