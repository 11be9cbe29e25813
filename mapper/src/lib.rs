//! Map XML to structs, query it, edit it, and write it back byte for byte.
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! use arborxml::{FromXml, ToXml};
//!
//! #[derive(Debug, PartialEq, FromXml, ToXml)]
//! #[xml("person")]
//! struct Person {
//!     #[xml("id,attr")]
//!     id: u64,
//!     #[xml("name>first")]
//!     first: String,
//!     age: Option<u8>,
//! }
//!
//! let text = r#"<person id="7"><name><first>Ada</first></name></person>"#;
//! let person: Person = arborxml::from_str(text)?;
//! assert_eq!(person, Person { id: 7, first: "Ada".into(), age: None });
//! assert_eq!(arborxml::to_string(&person)?, text);
//! # }
//! # Ok::<(), arborxml::Error>(())
//! ```

#![forbid(unsafe_code)]

// The layers, from the bottom up. Each imports only from those above it here. Some hold the
// derives' support items, which are `pub` but not part of the API.
mod order;
mod origin;
mod space;
mod stack;

mod lexical;

#[allow(missing_docs)]
mod schema;

mod source;

#[allow(missing_docs)]
mod text;

#[allow(missing_docs)]
mod read;
#[allow(missing_docs)]
mod write;

mod marshal;
#[allow(missing_docs)]
mod probe;
mod unmarshal;

#[cfg(feature = "base64")]
pub mod base64;
pub mod display;
pub mod hex;
pub mod rfc2822;

mod values;
pub mod xsd;

mod stream;
mod update;

#[cfg(feature = "serde")]
pub mod serde;
#[cfg(feature = "tokio")]
pub mod tokio;

#[doc(hidden)]
pub mod __private;

#[cfg(feature = "generate")]
#[doc(inline)]
pub use arborxml_codegen::generate;
#[cfg(feature = "infer")]
#[doc(inline)]
pub use arborxml_codegen::infer;
#[cfg(any(feature = "json", feature = "csv"))]
#[doc(inline)]
pub use arborxml_convert as convert;
#[cfg(feature = "derive")]
#[doc = include_str!("../docs/mapping.md")]
pub use arborxml_derive::FromXml;
/// It follows the rules of [`derive@FromXml`].
///
/// ```
/// #[derive(arborxml::ToXml)]
/// #[xml("point")]
/// struct Point(#[xml("x,attr")] i32, #[xml("y,attr")] i32);
///
/// assert_eq!(arborxml::to_string(&Point(1, 2))?, r#"<point x="1" y="2"/>"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
///
#[cfg(feature = "derive")]
pub use arborxml_derive::ToXml;
pub use arborxml_dom::{
    CustomEncoding, DECLARATION, Doctype, Document, Edit, EndTag, Error, ErrorKind, ExternalDtd,
    Format, Mode, Name, NameRef, Node, NodeId, NodeKind, Notation, Output, ParseOptions, Place,
    Position, Query, QueryOptions, Result, StartTag, Token, Value, Variables, Warning,
    WriteOptions, escape, max_threads, set_max_threads, write_atomically,
};
#[cfg(feature = "unpack")]
#[doc(inline)]
pub use arborxml_unpack as unpack;
pub use marshal::{
    to_document, to_document_with, to_string, to_string_indent, to_string_with, to_writer,
    to_writer_with,
};
pub use order::Order;
pub use origin::Origin;
pub use read::{FromXml, FromXmlOwned};
pub use stack::with_stack_limit;
pub use stream::{Reader, Writer};
pub use text::{FromText, ToText};
pub use unmarshal::{
    from_node, from_node_into, from_query, from_reader, from_reader_with, from_slice,
    from_slice_with, from_str, from_str_into, from_str_with,
};
pub use update::{Unmapped, UpdateOptions, UpdateReport, update, update_with};
#[cfg(feature = "base64")]
pub use values::Base64;
pub use values::{Attribute, Element, Hex, QName, RawXml, Registry, Tracked};
pub use write::{Tag, ToXml};

#[cfg(all(doctest, feature = "derive"))]
#[doc = include_str!("../docs/from-go.md")]
struct FromGo;

#[cfg(all(
    doctest,
    feature = "derive",
    feature = "jiff",
    feature = "rust_decimal",
    feature = "uuid"
))]
#[doc = include_str!("../docs/types.md")]
struct Types;
