//! The functions that read a value from XML.

use std::io::Read;

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Document, Error, Node, ParseOptions, Query, Result};

use crate::read::query::{Matches, below_document};
use crate::read::{FromXml, FromXmlOwned};
use crate::source::Source;
use crate::stack::StackGuard;

/// Reads a value from the root element of `text`.
///
/// ```
/// assert_eq!(arborxml::from_str::<u32>("<n> 42 </n>")?, 42);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_str<T: FromXmlOwned>(text: &str) -> Result<T> {
    from_str_with(text, &ParseOptions::new())
}

/// Like [`from_str`], with options for the parser.
///
/// ```
/// let options = arborxml::ParseOptions::new().html();
/// assert_eq!(arborxml::from_str_with::<String>("<p>R&D", &options)?, "R&D");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_str_with<T: FromXmlOwned>(text: &str, options: &ParseOptions) -> Result<T> {
    from_node(Document::parse_with(text, options)?.root_element())
}

/// Reads a value from bytes in any encoding.
///
/// ```
/// let bytes = b"<?xml version='1.0' encoding='ISO-8859-1'?><t>caf\xE9</t>";
/// assert_eq!(arborxml::from_slice::<String>(bytes)?, "café");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_slice<T: FromXmlOwned>(bytes: &[u8]) -> Result<T> {
    from_slice_with(bytes, &ParseOptions::new())
}

/// Like [`from_slice`], with options for the parser.
///
/// ```
/// let options = arborxml::ParseOptions::new().encoding("ISO-8859-1");
/// assert_eq!(arborxml::from_slice_with::<String>(b"<t>caf\xE9</t>", &options)?, "café");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_slice_with<T: FromXmlOwned>(bytes: &[u8], options: &ParseOptions) -> Result<T> {
    from_node(Document::from_bytes_with(bytes, options)?.root_element())
}

/// Reads `reader` to its end, and a value from the document it holds.
///
/// ```
/// assert!(arborxml::from_reader::<bool>(&b"<ok>true</ok>"[..])?);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_reader<T: FromXmlOwned>(reader: impl Read) -> Result<T> {
    from_reader_with(reader, &ParseOptions::new())
}

/// Like [`from_reader`], with options for the parser.
///
/// ```
/// let options = arborxml::ParseOptions::new().max_depth(1);
/// assert!(arborxml::from_reader_with::<String>(&b"<a><b/></a>"[..], &options).is_err());
/// ```
pub fn from_reader_with<T: FromXmlOwned>(reader: impl Read, options: &ParseOptions) -> Result<T> {
    from_node(Document::from_reader_with(reader, options)?.root_element())
}

/// Reads a value from a node of a parsed document. `Cow<str>` fields borrow from the document.
///
/// The document node stands for its root element.
///
/// ```
/// use std::borrow::Cow;
///
/// let doc = arborxml::Document::parse("<t>plain</t>")?;
/// assert!(matches!(arborxml::from_node(doc.root_element())?, Cow::Borrowed("plain")));
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_node<'d, T: FromXml<'d>>(node: Node<'d>) -> Result<T> {
    let node = below_document(node);
    StackGuard::enter().and_then(|_guard| T::from_xml(node)).map_err(|error| error.at(node))
}

/// Reads `text` over an existing value: what the document leaves out keeps its value.
///
/// Nested structs and maps are merged; a list that is present replaces the old one. After an
/// error, the fields before the faulty one have already changed.
///
/// ```
/// use std::collections::BTreeMap;
///
/// let mut ports = BTreeMap::from([("http".to_owned(), 80), ("ssh".to_owned(), 22)]);
/// arborxml::from_str_into("<ports><http>8080</http></ports>", &mut ports)?;
/// assert_eq!((ports["http"], ports["ssh"]), (8080, 22));
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_str_into<T: FromXmlOwned>(text: &str, value: &mut T) -> Result<()> {
    from_node_into(Document::parse(text)?.root_element(), value)
}

/// Like [`from_str_into`], from a node of a parsed document.
///
/// ```
/// let doc = arborxml::Document::parse("<n>2</n>")?;
/// let mut number = 1;
/// arborxml::from_node_into(doc.root_element(), &mut number)?;
/// assert_eq!(number, 2);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_node_into<'d, T: FromXml<'d>>(node: Node<'d>, value: &mut T) -> Result<()> {
    let _guard = StackGuard::enter().map_err(|error| error.at(node))?;
    value.merge_source(Source::new(node.document(), &[below_document(node).key()]))
}

/// Evaluates `query` at `node` and maps the result.
///
/// A collection receives every match, any other type the first, and an `Option` is `None` if
/// there is none. A scalar result is read as text.
///
/// ```
/// use arborxml::{Document, Query, from_query};
///
/// let doc = Document::parse(r#"<r><i n="1"/><i n="2"/></r>"#)?;
/// assert_eq!(from_query::<Vec<u32>>(doc.root(), &Query::new("//@n")?)?, [1, 2]);
/// assert_eq!(from_query::<usize>(doc.root(), &Query::new("count(//i)")?)?, 2);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_query<'d, T: FromXml<'d>>(node: Node<'d>, query: &Query) -> Result<T> {
    T::from_source(Matches::find(node, query)?.source())?.ok_or_else(|| {
        let error = Error::custom(format!("the query `{}` matches nothing", query.as_str()));
        match query.explain_empty(node) {
            Some(reason) => error.with_hint(reason).at(node),
            None => error.at(node),
        }
    })
}
