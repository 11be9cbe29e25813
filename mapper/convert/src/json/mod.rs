//! JSON in both directions.

mod array_path;
mod from_json;
mod keyed;
mod markup;
mod mend;
mod ordered;
pub(crate) mod tape;
pub(crate) mod text;
mod to_json;

pub use from_json::FromJson;
pub use to_json::{ToJson, to_json, value_to_json};

/// How XML is laid out as JSON. In every shape, values stay strings.
///
/// ```
/// # use arborxml::{Document, convert::*};
/// let mut json = Vec::new();
/// ToJson::new(Shape::Ordered).write(Document::parse("<p>a<b/></p>")?.root(), &mut json)?;
/// assert_eq!(json, br#"["p","a",["b"]]"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// `@attr` and `#text` keys. A path that repeats anywhere is an array everywhere, and one
    /// that is an object anywhere is an object everywhere.
    #[default]
    Stable,
    /// What Python's `xmltodict.parse` returns by default.
    XmlToDict,
    /// JsonML, with `["#comment", text]` and `["?target", data]`. It keeps order and white space.
    Ordered,
}

const TEXT_KEY: &str = "#text";
const COMMENT_KEY: &str = "#comment";
