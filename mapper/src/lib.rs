//! Map XML to structs, query it, edit it, and write it back with every untouched byte intact.
//!
//! Input is parsed into one tree, a [`Document`], and checked against all of XML 1.0 with namespaces.
//! Nothing that a document names is ever loaded. This page is a tour; the `docs` folder of the
//! repository has a tutorial and the full manual, and the crate `arborxml-cli` has the command line.
//!
//! # Mapping
//!
//! [Derive `FromXml`](derive.FromXml.html) and `ToXml`. A field is a child element of its name,
//! unless a tag in the grammar of Go's `encoding/xml` says otherwise.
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
//!
//! [`from_slice`] and [`from_reader`] take bytes in any encoding. An [`Error`] has the line, the
//! column and the path.
//!
//! # Queries
//!
//! [`Document::select`] takes XPath 1.0, and gives [`Node`]s. A [`Query`] is compiled once, and can
//! also give a string, a number, or through [`from_query`] your own type.
//!
//! ```
//! use arborxml::{Document, Query};
//!
//! let doc = Document::parse("<shelf><book year='1965'>Dune</book><book year='1815'>Emma</book></shelf>")?;
//! assert_eq!(doc.select("//book[@year < 1900]")?[0].text(), "Emma");
//!
//! let years: Vec<u16> = arborxml::from_query(doc.root(), &Query::new("//book/@year")?)?;
//! assert_eq!(years, [1965, 1815]);
//! # Ok::<(), arborxml::Error>(())
//! ```
//!
//! # Edits
//!
//! An [`Edit`] changes every match of a query, and methods such as [`Document::set_text`] change one
//! node. The rest stays byte for byte, and new nodes are laid out like their neighbours.
//! [`Document::save`] replaces a file atomically.
//!
//! ```
//! use arborxml::{Document, Edit, Query};
//!
//! let mut doc = Document::parse("<app port = '80'>\n  <host>a</host>\n</app>")?;
//! Edit::set(Query::new("/app/@port")?, "443").apply(&mut doc)?;
//! Edit::append(Query::new("/app")?, "<host>b</host>").apply(&mut doc)?;
//! assert_eq!(doc.to_string(), "<app port = '443'>\n  <host>a</host>\n  <host>b</host>\n</app>");
//! # Ok::<(), arborxml::Error>(())
//! ```
//!
//! # Changing a document through a struct
//!
//! [`update()`] writes a value back into the element that it was read from, and keeps what the struct
//! does not map. In a list, a `key` field or an [`Origin`] tells it which item is which.
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! use arborxml::{Document, FromXml, ToXml};
//!
//! #[derive(FromXml, ToXml)]
//! struct Pool {
//!     host: Vec<Host>,
//! }
//!
//! #[derive(FromXml, ToXml)]
//! struct Host {
//!     #[xml(attr, key)]
//!     name: String,
//! }
//!
//! let mut doc = Document::parse("<pool><host name='b' tls='on'/><host name='a'/></pool>")?;
//! let mut pool: Pool = arborxml::from_node(doc.root_element())?;
//! pool.host.sort_by(|x, y| x.name.cmp(&y.name));
//! let root = doc.root_element().id();
//! arborxml::update(&mut doc, root, &pool)?;
//! assert_eq!(doc.to_string(), "<pool><host name='a'/><host name='b' tls='on'/></pool>");
//! # }
//! # Ok::<(), arborxml::Error>(())
//! ```
//!
//! # Streaming
//!
//! A [`Reader`] holds one token or record at a time, so its input may have any size. A [`Writer`]
//! refuses whatever would not be well-formed.
//!
//! ```
//! use arborxml::{Reader, Writer};
//!
//! let mut reader = Reader::new("<log><ms>12</ms><ms>340</ms></log>".as_bytes());
//! let mut writer = Writer::new(Vec::new());
//! writer.start("slow")?;
//! for time in reader.values::<u32>("log>ms")? {
//!     let time = time?;
//!     if time > 100 {
//!         writer.text_element("ms", &time.to_string())?;
//!     }
//! }
//! writer.end()?;
//! assert_eq!(writer.finish()?, b"<slow><ms>340</ms></slow>");
//! # Ok::<(), arborxml::Error>(())
//! ```
//!
//! # Conversion
//!
//! The module [`convert`](convert/index.html) turns XML into JSON, CSV and Parquet with no mapping,
//! and JSON into XML.
//!
//! ```
//! # #[cfg(feature = "json")] {
//! let doc = arborxml::Document::parse("<r id='7'><i>1</i><i>2</i></r>")?;
//! assert_eq!(arborxml::convert::to_json(doc.root()), r#"{"r":{"@id":"7","i":["1","2"]}}"#);
//! # }
//! # Ok::<(), arborxml::Error>(())
//! ```
//!
//! # Features
//!
//! Only `derive` is on by default. Parsing, queries, edits, `update` and streams need no feature.
//!
//! | feature | adds |
//! |---|---|
//! | `derive` | `#[derive(FromXml, ToXml)]` |
//! | `serde` | [`serde`](serde/index.html): types written for quick-xml, read, written and updated |
//! | `tokio` | [`tokio`](tokio/index.html): `AsyncReader` and `AsyncWriter` |
//! | `unpack` | [`unpack`](unpack/index.html): gzip, bzip2, xz, zstd and zip |
//! | `json` | [`convert`](convert/index.html): JSON and JSON Lines, and JSON to XML |
//! | `csv` | That, and records and linked tables as CSV |
//! | `parquet` | Both, and Parquet |
//! | `generate` | [`generate`](generate/index.html): structs from XML Schema, also in `build.rs` |
//! | `infer` | [`infer`](infer/index.html): structs from sample documents |
//! | `chrono`, `jiff`, `time` | That crate's dates, times and durations as fields; [`xsd`] has types that need no feature |
//! | `indexmap`, `rust_decimal`, `url`, `uuid` | That crate's types as fields |
//! | `base64` | [`Base64`](struct.Base64.html) and its codec, for binary fields |
//!
//! # Threads
//!
//! Large documents and long lists use all cores, with the same results as on one.
//! [`set_max_threads`] limits that.

#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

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
#[cfg(feature = "json")]
#[doc(inline)]
pub use arborxml_convert as convert;
// The pages link to each other's files. A link's first definition wins, so here these do.
#[cfg(feature = "derive")]
/// Derives [`trait@FromXml`]. These rules hold for [`derive@ToXml`] too.
///
/// [custom]: #custom-mappings
/// [enums]: #enums-and-mixed-content
/// [mapping]: #field-types
/// [namespaces]: #namespaces-in-structs
/// [threads]: set_max_threads
/// [types]: #dates-amounts-and-other-types
/// [updating]: update()
/// [writing]: #options-for-writing
///
#[doc = include_str!("../docs/mapping.md")]
#[doc = include_str!("../docs/namespaces.md")]
#[doc = include_str!("../docs/enums.md")]
#[doc = include_str!("../docs/custom-mapping.md")]
#[doc = include_str!("../docs/writing.md")]
#[cfg_attr(
    all(feature = "jiff", feature = "rust_decimal", feature = "uuid"),
    doc = include_str!("../docs/types.md")
)]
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
