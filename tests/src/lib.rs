//! Helpers shared by the integration tests.

#![forbid(unsafe_code)]

mod agreement;
mod script;
mod split;

use std::path::{Path, PathBuf};

pub use agreement::{Trickle, assert_formats_safely, assert_read_alike, meaning_of};
use proptest::test_runner::{Config, RngSeed};
pub use script::assert_edits_stay_true;
pub use split::assert_splits_alike;

/// Property tests run the same cases every time and leave no files behind.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A path under the outside test data, which `ARBORXML_TEST_DATA` names.
///
/// # Panics
///
/// If the data is missing, so that a test which needs it cannot pass without it.
pub fn outside_data(relative: &str) -> PathBuf {
    let folder = std::env::var_os("ARBORXML_TEST_DATA").expect("ARBORXML_TEST_DATA is not set");
    let path = Path::new(&folder).join(relative);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// The sorted entries of a folder.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = std::fs::read_dir(folder).expect("a readable folder");
    let mut paths: Vec<_> = listing.map(|entry| entry.expect("an entry").path()).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{} is empty", folder.display());
    paths
}

/// The files in a folder and below it. A file stands for itself, and a missing path for none.
pub fn files_under(path: &Path) -> Vec<PathBuf> {
    match path.is_dir() {
        true => entries(path).iter().flat_map(|entry| files_under(entry)).collect(),
        false => Vec::from_iter(path.exists().then(|| path.to_owned())),
    }
}

/// Every file of the outside data that other people's tools wrote.
pub fn real_files() -> Vec<PathBuf> {
    let kinds = entries(&outside_data("real"));
    kinds.iter().filter(|kind| kind.is_dir()).flat_map(|kind| entries(kind)).collect()
}

/// One of the project's own sample files.
pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(name)
}

/// The code in the manual runs as doctests. The `arborxml` crate has the pages on mapping, and
/// `tests/manual` runs the tutorial.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/compressed.md")]
    struct Compressed;
    #[doc = include_str!("../../docs/converting.md")]
    struct Converting;
    #[doc = include_str!("../../docs/damaged-input.md")]
    struct DamagedInput;
    #[doc = include_str!("../../docs/editing.md")]
    struct Editing;
    #[doc = include_str!("../../docs/encodings.md")]
    struct Encodings;
    #[doc = include_str!("../../docs/generating.md")]
    struct Generating;
    #[doc = include_str!("../../docs/multiple-documents.md")]
    struct MultipleDocuments;
    #[doc = include_str!("../../docs/parsing.md")]
    struct Parsing;
    #[doc = include_str!("../../docs/queries.md")]
    struct Queries;
    #[doc = include_str!("../../docs/saving.md")]
    struct Saving;
    #[doc = include_str!("../../docs/streaming.md")]
    struct Streaming;
    #[doc = include_str!("../../docs/threads.md")]
    struct Threads;
    #[doc = include_str!("../../docs/updating.md")]
    struct Updating;
}
