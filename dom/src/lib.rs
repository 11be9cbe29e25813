//! The XML tree behind `arborxml`: parse, query, edit, stream, and
//! write back with every untouched byte intact. Most users want that crate, which re-exports this
//! one and adds the mapping to structs.
//!
//! ```
//! use arborxml_dom::Document;
//!
//! let doc = Document::parse("<list><item n='1'>tea</item></list>")?;
//! assert_eq!(doc.root_element().child("item").unwrap().text(), "tea");
//! # Ok::<(), arborxml_dom::Error>(())
//! ```

// The layers, from the bottom up. Each imports only from those above it here.
mod base;

#[forbid(unsafe_code)]
mod syntax;

#[forbid(unsafe_code)]
mod tree;

#[forbid(unsafe_code)]
mod parse;

#[forbid(unsafe_code)]
mod query;

#[forbid(unsafe_code)]
mod render;

#[forbid(unsafe_code)]
mod output;

#[forbid(unsafe_code)]
mod edit;

#[forbid(unsafe_code)]
mod stream;

#[doc(hidden)]
#[forbid(unsafe_code)]
pub mod __private;

pub use base::threads::{max_threads, set_max_threads};
pub use base::{
    CustomEncoding, Error, ErrorKind, Mode, Name, NameRef, ParseOptions, Position, Result, Warning,
};
pub use edit::{Edit, Place};
pub use output::{DECLARATION, Output, WriteOptions};
pub use query::{Query, QueryOptions, Value, Variables};
pub use render::{Format, write_atomically};
pub use stream::{Reader, Writer};
pub use syntax::{Doctype, EndTag, ExternalDtd, Notation, StartTag, Token, escape};
pub use tree::{Document, Node, NodeId, NodeKind};

/// Property tests run the same cases every time and leave no files behind.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
