//! The searches a byte at a time. They define what the vector versions must return.

use super::Survey;

/// The first index from `from` on whose byte is a needle or less than `below`, else the length.
#[inline]
pub(crate) fn find<const N: usize>(
    bytes: &[u8],
    from: usize,
    needles: [u8; N],
    below: u8,
) -> usize {
    let stops = |byte: u8| needles.iter().fold(byte < below, |stop, &n| stop | (n == byte));
    bytes[from..].iter().position(|&byte| stops(byte)).map_or(bytes.len(), |found| from + found)
}

/// The first index from `from` on whose byte is not white space, else the length.
#[inline(never)]
pub(crate) fn skip_space(bytes: &[u8], from: usize) -> usize {
    from + bytes[from..].iter().take_while(|&&byte| crate::base::chars::is_space(byte)).count()
}

/// The 16 bytes from `at` on, if there are so many.
pub(crate) fn window(bytes: &[u8], at: usize) -> Option<&[u8; 16]> {
    bytes.get(at..)?.first_chunk()
}

pub(crate) fn find_in<const N: usize>(window: &[u8; 16], needles: [u8; N], below: u8) -> usize {
    find(window, 0, needles, below)
}

/// A bit for each byte, from the lowest on, which is set if the byte is `needle`.
pub(crate) fn bits_of(block: &[u8; 64], needle: u8) -> u64 {
    block.iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte == needle))
}

/// How many bytes are equal from the start.
pub(crate) fn shared_start(one: &[u8; 16], other: &[u8; 16]) -> usize {
    one.iter().zip(other).take_while(|(one, other)| one == other).count()
}

pub(crate) fn survey(bytes: &[u8]) -> Survey {
    let mut found = Survey::default();
    survey_range(bytes, 0..bytes.len(), &mut found);
    found
}

pub(super) fn survey_range(bytes: &[u8], range: std::ops::Range<usize>, found: &mut Survey) {
    for at in range {
        let illegal = match bytes[at] {
            b'<' => {
                found.openings += usize::from(bytes.get(at + 1) != Some(&b'/'));
                false
            }
            b'=' => {
                found.equals_signs += 1;
                false
            }
            b'\r' => {
                found.has_carriage_return = true;
                false
            }
            b'\t' | b'\n' => false,
            // U+FFFE and U+FFFF. Surrogates cannot occur in UTF-8.
            0xEF => matches!(bytes.get(at + 1..at + 3), Some([0xBF, 0xBE | 0xBF])),
            byte => byte < b' ',
        };
        if illegal {
            found.first_illegal = Some(at);
            return;
        }
    }
}
