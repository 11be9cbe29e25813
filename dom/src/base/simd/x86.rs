//! The searches with SSE2, which every x86-64 processor has, and AVX2 where it is detected.

use std::arch::x86_64::*;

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
        let stops = stops_in(window, needles, below);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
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
    (stops_in(window, needles, below) | 1 << 16).trailing_zeros() as usize
}

#[inline(always)]
fn stops_in<const N: usize>(window: &[u8; 16], needles: [u8; N], below: u8) -> u32 {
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
        _mm_movemask_epi8(hits) as u32
    }
}

#[inline(always)]
pub(crate) fn skip_space(bytes: &[u8], from: usize) -> usize {
    let mut at = from;
    while let Some(window) = window(bytes, at) {
        let spaces = stops_in(window, *b" \t\n\r", 0);
        if spaces != 0xFFFF {
            return at + spaces.trailing_ones() as usize;
        }
        at += 16;
    }
    portable::skip_space(bytes, at)
}

#[inline(always)]
pub(crate) fn shared_start(one: &[u8; 16], other: &[u8; 16]) -> usize {
    // SAFETY: SSE2 is part of x86-64, and both arguments are 16 readable bytes.
    let equal = unsafe {
        let [one, other] = [one, other].map(|window| _mm_loadu_si128(window.as_ptr().cast()));
        _mm_movemask_epi8(_mm_cmpeq_epi8(one, other)) as u32
    };
    equal.trailing_ones() as usize
}

pub(crate) fn survey(bytes: &[u8]) -> Survey {
    let mut found = Survey::default();
    let mut done = 0;
    if is_x86_feature_detected!("avx2") {
        // SAFETY: AVX2 was just detected.
        done = unsafe { survey_avx2(bytes, &mut found) };
    }
    if found.first_illegal.is_none() {
        portable::survey_range(bytes, done..bytes.len(), &mut found);
    }
    found
}

/// Surveys all whole vectors that have one more byte behind them, and returns where they end.
#[target_feature(enable = "avx2")]
fn survey_avx2(bytes: &[u8], found: &mut Survey) -> usize {
    /// The counters are one byte a lane, so a block stays under 256 vectors.
    const BLOCK: usize = 32 * 128;
    let equal = |chunk: __m256i, byte: u8| _mm256_cmpeq_epi8(chunk, _mm256_set1_epi8(byte as i8));
    let end = bytes.len().saturating_sub(1) / 32 * 32;
    for start in (0..end).step_by(BLOCK) {
        let block = start..end.min(start + BLOCK);
        let [mut openings, mut equals_signs, mut returns, mut suspects] =
            [_mm256_setzero_si256(); 4];
        let (chunks, _) = bytes[block.clone()].as_chunks::<32>();
        let (shifted, _) = bytes[block.start + 1..block.end + 1].as_chunks::<32>();
        for (chunk, next) in chunks.iter().zip(shifted) {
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
        if _mm256_movemask_epi8(suspects) == 0 {
            found.openings += sum_of_lanes(openings);
            found.equals_signs += sum_of_lanes(equals_signs);
            found.has_carriage_return |= _mm256_movemask_epi8(returns) != 0;
        } else {
            portable::survey_range(bytes, block, found);
            if found.first_illegal.is_some() {
                break;
            }
        }
    }
    end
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
