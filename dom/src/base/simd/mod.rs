//! Byte searches, with vector instructions on x86-64 and AArch64 and a portable twin for the rest.

#[cfg_attr(not(test), allow(dead_code, reason = "the vector code calls only a part of its twin"))]
mod portable;

#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
#[allow(unsafe_code)]
#[path = "vector.rs"]
mod searches;
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
use portable as searches;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
#[path = "neon.rs"]
mod processor;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[path = "x86.rs"]
mod processor;

pub(crate) use searches::{bits_of, find, find_in, shared_start, skip_space, survey, window};

/// What one pass over UTF-8 text learns before it is scanned.
///
/// Because this pass has checked every character, the scanner only looks for delimiters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Survey {
    /// The first character that XML does not allow. The counts stop there.
    pub first_illegal: Option<usize>,
    /// How often `<` is not followed by `/`: an upper bound of the nodes.
    pub openings: usize,
    /// How often `=` occurs: an upper bound of the attributes.
    pub equals_signs: usize,
    pub has_carriage_return: bool,
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Mostly plain text, so that searches cross several vectors before they stop.
    fn text() -> impl Strategy<Value = String> {
        let rare = vec!["<", "</", "&", "=", "\r", "\n", "\t", "é", "\u{FFFD}", "\u{FEFF}"];
        let illegal = vec!["\0", "\u{B}", "\u{1F}", "\u{FFFE}", "\u{FFFF}"];
        let piece = prop_oneof![
            200 => prop::sample::select(vec!["a", " ", "long run of text", "         "]),
            60 => prop::sample::select(rare),
            1 => prop::sample::select(illegal),
        ];
        prop::collection::vec(piece, 0..120).prop_map(|pieces| pieces.concat())
    }

    proptest! {
        #![proptest_config(crate::seeded(400))]

        #[test]
        fn the_vector_path_agrees_with_its_portable_twin(text in text()) {
            let bytes = text.as_bytes();
            prop_assert_eq!(survey(bytes), portable::survey(bytes));
            for from in 0..=bytes.len() {
                let (plain, wide) = (*b"<&", [b'=', 0xEF]);
                prop_assert_eq!(find(bytes, from, plain, 0), portable::find(bytes, from, plain, 0));
                prop_assert_eq!(find(bytes, from, wide, 32), portable::find(bytes, from, wide, 32));
                prop_assert_eq!(skip_space(bytes, from), portable::skip_space(bytes, from));
                prop_assert_eq!(window(bytes, from), portable::window(bytes, from));
                if let Some(block) = bytes[from..].first_chunk() {
                    prop_assert_eq!(bits_of(block, b'a'), portable::bits_of(block, b'a'));
                }
                if let (Some(one), Some(other)) = (window(bytes, from), window(bytes, from / 2)) {
                    prop_assert_eq!(find_in(one, wide, 32), portable::find_in(one, wide, 32));
                    prop_assert_eq!(shared_start(one, other), portable::shared_start(one, other));
                }
            }
        }
    }

    #[test]
    fn counters_do_not_overflow_on_long_runs() {
        let text = "<=".repeat(20_000);
        let found = survey(text.as_bytes());
        assert_eq!((found.openings, found.equals_signs), (20_000, 20_000));
    }
}
