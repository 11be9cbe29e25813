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

#[forbid(unsafe_code)]
mod chars;
#[forbid(unsafe_code)]
mod decode;
#[forbid(unsafe_code)]
mod dtd;
#[forbid(unsafe_code)]
mod edit;
#[forbid(unsafe_code)]
mod error;
#[forbid(unsafe_code)]
mod markup;
#[allow(unsafe_code)]
mod memory;
#[forbid(unsafe_code)]
mod name;
#[forbid(unsafe_code)]
mod options;
#[forbid(unsafe_code)]
mod position;
#[forbid(unsafe_code)]
mod query;
#[forbid(unsafe_code)]
mod render;
#[forbid(unsafe_code)]
mod scan;
mod simd;
#[forbid(unsafe_code)]
mod stream;
#[forbid(unsafe_code)]
mod token;
#[forbid(unsafe_code)]
mod tree;

#[doc(hidden)]
pub use chars::{is_ncname, is_qname, shared_ends};
pub use decode::CustomEncoding;
pub use dtd::{Doctype, Notation};
pub use edit::{Edit, Place};
#[doc(hidden)]
pub use error::quoted;
pub use error::{Error, ErrorKind, Result, Warning};
pub use name::{Name, NameRef};
pub use options::{Mode, ParseOptions};
pub use position::Position;
pub use query::{Query, QueryOptions, Value, Variables};
#[doc(hidden)]
pub use render::write_atomically;
pub use render::{DECLARATION, Format, Output, WriteOptions, escape};
pub use stream::{Reader, Writer};
pub use token::{EndTag, StartTag, Token};
#[doc(hidden)]
pub use tree::NodeKey;
pub use tree::{Document, Node, NodeId, NodeKind};

/// Property tests run the same cases every time and leave no files behind.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
