//! The functions that write a value as XML.

use std::io::Write;

use arborxml_dom::__private::OutputInternals;
use arborxml_dom::{Document, Output, ParseOptions, Result, WriteOptions};

use crate::write::{Tag, ToXml};

/// Writes `value` on one line, without a declaration. A list gives one element for each item.
///
/// ```
/// assert_eq!(arborxml::to_string(&[1, 2])?, "<i32>1</i32><i32>2</i32>");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_string<T: ToXml + ?Sized>(value: &T) -> Result<String> {
    to_string_with(value, &WriteOptions::new())
}

/// Writes `value` with each element on a line that starts with `prefix` and has one `indent` for
/// each level. Text is never changed.
///
/// ```
/// let list = arborxml::Element::parse("<list><item>1</item></list>")?;
/// assert_eq!(arborxml::to_string_indent(&list, "", "  ")?, "<list>\n  <item>1</item>\n</list>");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_string_indent<T: ToXml + ?Sized>(
    value: &T,
    prefix: &str,
    indent: &str,
) -> Result<String> {
    to_string_with(value, &WriteOptions::new().indent(prefix, indent))
}

/// Like [`to_string`], with options for indentation, a declaration and empty elements.
///
/// ```
/// let options = arborxml::WriteOptions::new().expand_empty(true);
/// assert_eq!(arborxml::to_string_with("", &options)?, "<String></String>");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_string_with<T: ToXml + ?Sized>(value: &T, options: &WriteOptions) -> Result<String> {
    let mut out = Output::new(options);
    Tag::default().write(&mut out, value).map_err(|error| out.placed(error, ""))?;
    out.finish()
}

/// Writes `value` to `writer` as UTF-8, and flushes. If the value is refused, nothing is written.
///
/// ```
/// let mut bytes = Vec::new();
/// arborxml::to_writer(&mut bytes, &true)?;
/// assert_eq!(bytes, b"<bool>true</bool>");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_writer<T: ToXml + ?Sized>(writer: impl Write, value: &T) -> Result<()> {
    to_writer_with(writer, value, &WriteOptions::new())
}

/// Like [`to_writer`], with options.
///
/// ```
/// let mut bytes = Vec::new();
/// arborxml::to_writer_with(&mut bytes, &1, &arborxml::WriteOptions::new().declaration(true))?;
/// assert!(bytes.starts_with(b"<?xml "));
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_writer_with<T: ToXml + ?Sized>(
    mut writer: impl Write,
    value: &T,
    options: &WriteOptions,
) -> Result<()> {
    writer.write_all(to_string_with(value, options)?.as_bytes())?;
    Ok(writer.flush()?)
}

/// Builds a document from `value`, which must write exactly one element.
///
/// ```
/// let doc = arborxml::to_document(&2.5)?;
/// assert_eq!(doc.root_element().text(), "2.5");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_document<T: ToXml + ?Sized>(value: &T) -> Result<Document> {
    to_document_with(value, &WriteOptions::new())
}

/// Like [`to_document`], with options.
///
/// ```
/// let options = arborxml::WriteOptions::new().declaration(true);
/// assert!(arborxml::to_document_with(&1, &options)?.to_string().starts_with("<?xml "));
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_document_with<T: ToXml + ?Sized>(value: &T, options: &WriteOptions) -> Result<Document> {
    Document::build_with(options, |out| Tag::default().write(out, value))
}

/// Parses markup that came from a tree or a value, whose depth was already accepted.
pub(crate) fn parse_generated(xml: String) -> Result<Document> {
    Document::parse_with(xml, &ParseOptions::new().max_depth(usize::MAX))
}
