//! A parse in tiny stretches gives the tree, the warnings and the error of a plain one.

#![no_main]

use arborxml::{Mode, ParseOptions};
use arborxml_fuzz::{Vocabulary, mutate};
use arborxml_tests::assert_splits_alike;

const WORDS: Vocabulary = Vocabulary {
    elements: "a b p:a q:b br",
    attributes: "k p:k q:k xmlns xmlns:p xmlns:q xml:space",
    values: "u v <a/> </a> ]]> & preserve",
};

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    mutate(data, size, most, seed, &WORDS)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // On one thread the scouts run all the same, and an input always takes the same path.
    arborxml::set_max_threads(1);
    let choice: usize = bytes.iter().map(|&byte| usize::from(byte)).sum();
    let default = ParseOptions::new().max_expansion(1);
    let options = match choice % 7 {
        0 => default.mode(Mode::Strict),
        1 => default.mode(Mode::Lenient),
        2 => default.html(),
        3 => default.max_depth(3),
        4 => default.default_namespace("u"),
        _ => default,
    };
    assert_splits_alike(bytes, &options, &[1, 2 + choice % 61, usize::from(u16::MAX)]);
});
