//! In every mode, tree and stream agree, and what parses comes back byte for byte.

#![no_main]

use arborxml::{Mode, ParseOptions};
use arborxml_tests::{assert_formats_safely, assert_read_alike};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A small budget keeps entity bombs quick.
    let default = ParseOptions::new().max_expansion(1);
    let mut was_accepted = false;
    for options in [default.clone().mode(Mode::Strict), default.clone(), default.html()] {
        let outcome = assert_read_alike(bytes, &options, 1 + bytes.len() % 23);
        assert!(outcome.is_ok() || !was_accepted, "a laxer mode refuses more: {outcome:?}");
        was_accepted = outcome.is_ok();
        outcome.iter().for_each(|doc| assert_formats_safely(doc, &options));
    }
});
