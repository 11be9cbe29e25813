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

#[cfg(any(test, not(target_arch = "x86_64")))]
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
