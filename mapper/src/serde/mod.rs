#![doc = include_str!("../../docs/serde.md")]

mod de;
mod own_types;
mod ser;

use std::io::{Read, Write};

use arborxml_dom::{Document, Error, Node, NodeId, Output, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::ser::Nones;
use crate::marshal;
use crate::read::FromXml;
use crate::schema::short_type_name;
use crate::update::{self, UpdateOptions, UpdateReport};
use crate::write::{Tag, ToXml};

/// The name of a field or variant that is an element's text.
const TEXT: &str = "$text";
/// The name of a field that takes the content which no other field does.
const VALUE: &str = "$value";

/// Reads a value from the root element of `text`. It may borrow text that needs no unescaping.
///
/// ```
/// assert_eq!(arborxml::serde::from_str::<&str>("<name>Ada</name>")?, "Ada");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_str<'de, T: Deserialize<'de>>(text: &'de str) -> Result<T> {
    de::read_parsed(&Document::parse(text)?, text.as_bytes())
}

/// Reads a value from bytes in any encoding.
///
/// ```
/// let bytes = b"<?xml version='1.0' encoding='ISO-8859-1'?><t>caf\xE9</t>";
/// assert_eq!(arborxml::serde::from_slice::<String>(bytes)?, "café");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    de::read_parsed(&Document::from_bytes(bytes)?, bytes)
}

/// Reads `reader` to its end, and a value from the document it holds.
///
/// ```
/// assert!(arborxml::serde::from_reader::<bool>(&b"<ok>true</ok>"[..])?);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_reader<T: DeserializeOwned>(reader: impl Read) -> Result<T> {
    from_node(Document::from_reader(reader)?.root())
}

/// Reads a value from a node, which is the way to parse with options. The document node stands
/// for its root element.
///
/// ```
/// let doc = arborxml::Document::parse("<r><n>7</n></r>")?;
/// assert_eq!(arborxml::serde::from_node::<u8>(doc.root_element().child("n").unwrap())?, 7);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_node<'d, T: Deserialize<'d>>(node: Node<'d>) -> Result<T> {
    de::read_root(node)
}

/// Writes `value` on one line, under the name of its type or variant. For indentation or a
/// declaration, give a [`Serde`] to [`crate::to_string_with`].
///
/// ```
/// assert_eq!(arborxml::serde::to_string(&(1..3))?, "<Range><start>1</start><end>3</end></Range>");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    marshal::to_string(&Serde(value))
}

/// Writes `value` under the name `root`. A map, or a struct with `flatten`, has none of its own.
///
/// ```
/// let map = std::collections::BTreeMap::from([("@id", 1), ("size", 2)]);
/// assert_eq!(arborxml::serde::to_string_with_root("a", &map)?, r#"<a id="1"><size>2</size></a>"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_string_with_root<T: Serialize + ?Sized>(root: &str, value: &T) -> Result<String> {
    struct Named<'a, T: ?Sized>(&'a str, &'a T);

    impl<T: Serialize + ?Sized> ToXml for Named<'_, T> {
        fn to_xml(&self, out: &mut Output, _: &Tag<'_>) -> Result<()> {
            Tag::new(self.0).write(out, &Serde(self.1))
        }
    }

    marshal::to_string(&Named(root, value))
}

/// Writes `value` to `writer` as UTF-8, and flushes. If the value is refused, nothing is written.
///
/// ```
/// let mut bytes = Vec::new();
/// arborxml::serde::to_writer(&mut bytes, &(1..))?;
/// assert_eq!(bytes, b"<RangeFrom><start>1</start></RangeFrom>");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_writer<T: Serialize + ?Sized>(writer: impl Write, value: &T) -> Result<()> {
    marshal::to_writer(writer, &Serde(value))
}

/// Makes the element `id` hold `value` by changing as little as possible, like [`crate::update`].
/// The element or attribute of a field that has become `None` is removed.
///
/// ```
/// let mut doc = arborxml::Document::parse("<r><start>01</start><!-- to --><end>2</end></r>")?;
/// let id = doc.root_element().id();
/// arborxml::serde::update(&mut doc, id, &(1..5))?;
/// assert_eq!(doc.to_string(), "<r><start>01</start><!-- to --><end>5</end></r>");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn update<T: Serialize + DeserializeOwned>(
    doc: &mut Document,
    id: NodeId,
    value: &T,
) -> Result<()> {
    let options = UpdateOptions::new();
    update::run(doc, id, &Updated::New(value), &short_type_name::<T>(), &options, None)
        .map_err(without_derive_advice)
}

/// Like [`update()`], with the options and the report of [`update_with`](crate::update_with).
///
/// ```
/// use std::collections::BTreeMap;
/// use arborxml::{Document, UpdateOptions};
///
/// let mut doc = Document::parse("<ports><ssh only='lan'>22</ssh></ports>")?;
/// let (id, none) = (doc.root_element().id(), BTreeMap::<String, u16>::new());
/// let report = arborxml::serde::update_with(&mut doc, id, &none, &UpdateOptions::new().strict(true))?;
/// assert_eq!(report.removed()[0].path(), "/ports/ssh/@only");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn update_with<T: Serialize + DeserializeOwned>(
    doc: &mut Document,
    id: NodeId,
    value: &T,
    options: &UpdateOptions,
) -> Result<UpdateReport> {
    let (value, mut report) = (Updated::New(value), UpdateReport::default());
    update::run(doc, id, &value, &short_type_name::<T>(), options, Some(&mut report))
        .map_err(without_derive_advice)?;
    Ok(report)
}

/// A serde type cannot have `#[xml(key)]` or `#[xml(origin)]`.
fn without_derive_advice(error: Error) -> Error {
    match error.hint() {
        Some(hint) if hint.contains("#[xml(") => error.with_hint(
            "update the item's own element, or edit the document directly: \
             only a derived type can give its items an identity",
        ),
        _ => error,
    }
}

/// One type for both the caller's value and those that `update` reads to compare it with.
enum Updated<'v, T> {
    New(&'v T),
    Read(T),
}

impl<T: DeserializeOwned> FromXml<'_> for Updated<'_, T> {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        from_node(node).map(Self::Read)
    }
}

impl<T: Serialize> ToXml for Updated<'_, T> {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        let value = match self {
            Self::New(value) => value,
            Self::Read(value) => value,
        };
        // Any name will do for a value without one: an element keeps a name that does not change.
        ser::write(value, out, tag, Nones::LeftOut, Some("value"))
    }
}

/// Makes a serde type fit wherever a [`FromXml`] or [`ToXml`] type does.
///
/// ```
/// use arborxml::serde::Serde;
///
/// let mut reader = arborxml::Reader::new("<log><n>1</n><n>2</n></log>".as_bytes());
/// let Serde(first): Serde<u8> = reader.values("log>n")?.next().unwrap()?;
/// let indented = arborxml::to_string_indent(&Serde(first..), "", " ")?;
/// assert_eq!(indented, "<RangeFrom>\n <start>1</start>\n</RangeFrom>");
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Serde<T>(pub T);

impl<'d, T: Deserialize<'d>> FromXml<'d> for Serde<T> {
    fn from_xml(node: Node<'d>) -> Result<Self> {
        de::read_item(node).map(Self)
    }
}

impl<T: Serialize> ToXml for Serde<T> {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        ser::write(&self.0, out, tag, Nones::Empty, None)
    }
}

/// Reads a field with `#[xml(element_with = arborxml::serde)]`.
pub fn from_xml<'d, T: Deserialize<'d>>(node: Node<'d>) -> Result<T> {
    de::read_field(node)
}

/// Writes a field with `#[xml(element_with = arborxml::serde)]`. As in the type around it, a
/// field that is `None` is left out.
pub fn to_xml<T: Serialize>(value: &T, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
    ser::write(value, out, tag, Nones::LeftOut, None)
}

/// Reads an attribute or a text with `#[xml(with = arborxml::serde)]`.
pub fn from_text<T: DeserializeOwned>(text: &str) -> Result<T> {
    de::read_text(text)
}

/// Writes an attribute or a text with `#[xml(with = arborxml::serde)]`.
pub fn to_text<T: Serialize>(value: &T) -> Result<String> {
    ser::to_text(value)
}
