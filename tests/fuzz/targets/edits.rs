//! A document, a NUL, and bytes that choose edits. The tree stays what its output parses to.

#![no_main]

use arborxml::{Document, ParseOptions};
use arborxml_tests::assert_edits_stay_true;

const LONGEST_SCRIPT: usize = 64;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(end) = bytes.iter().position(|&byte| byte == 0) else { return };
    let (input, script) = (&bytes[..end], &bytes[end + 1..bytes.len().min(end + LONGEST_SCRIPT)]);
    for options in [ParseOptions::new(), ParseOptions::new().html()] {
        if let Ok(doc) = Document::from_bytes_with(input, &options.clone().max_expansion(1)) {
            return assert_edits_stay_true(doc, &options, script);
        }
    }
});
