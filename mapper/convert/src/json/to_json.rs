//! The public face of XML to JSON.

use std::io::Write;

use arborxml_dom::{Node, NodeKind, Result, Value, Warning};

use super::array_path::ArrayPath;
use super::keyed::{KeyedWriter, Shapes};
use super::text::JsonText;
use super::{Shape, ordered};
use crate::loss::Losses;
use crate::outline::{Outline, PathId};

/// A node as JSON in the [stable](Shape::Stable) shape. [`ToJson`] has the options and warnings.
///
/// ```
/// let doc = arborxml::Document::parse(r#"<r id="7"><i>1</i><i>2</i></r>"#)?;
/// assert_eq!(arborxml::convert::to_json(doc.root()), r#"{"r":{"@id":"7","i":["1","2"]}}"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_json(node: Node<'_>) -> String {
    let mut json = Vec::new();
    ToJson::new(Shape::Stable).write(node, &mut json).expect("writing to memory cannot fail");
    into_string(json)
}

/// The result of a query as JSON: an array of the nodes' string values, or the scalar. JSON has
/// no NaN or infinity, so those become `null`.
///
/// ```
/// use arborxml::{Document, Query, convert::value_to_json};
///
/// let doc = Document::parse("<r><i>1</i><i>2</i></r>")?;
/// assert_eq!(value_to_json(&Query::new("//i")?.evaluate(doc.root())?), r#"["1","2"]"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn value_to_json(value: &Value<'_>) -> String {
    let mut json = JsonText::default();
    match value {
        Value::Nodes(nodes) => {
            json.punctuation(b'[');
            for node in nodes {
                json.separate();
                json.string(&node.text());
            }
            json.punctuation(b']');
        }
        Value::String(text) => json.string(text),
        Value::Number(number) if !number.is_finite() => json.literal("null"),
        scalar => json.literal(&scalar.to_string()),
    }
    into_string(json.as_bytes().to_vec())
}

fn into_string(json: Vec<u8>) -> String {
    String::from_utf8(json).expect("JSON is written from strings")
}

/// Writes documents or records as compact JSON.
///
/// A converter remembers the paths it has written: once one was an array or an object, it stays
/// one. To give the earlier results that shape too, take a first pass and hand over its
/// [`Outline`].
///
/// ```
/// use arborxml::Document;
/// use arborxml::convert::{Outline, Shape, ToJson};
///
/// let one = Document::parse("<r><i>1</i></r>")?;
/// let two = Document::parse("<r><i>2</i><i>3</i></r>")?;
/// let mut outline = Outline::new();
/// outline.learn(one.root());
/// outline.learn(two.root());
///
/// let mut json = Vec::new();
/// ToJson::new(Shape::Stable).outline(&outline).write(one.root(), &mut json)?;
/// assert_eq!(json, br#"{"r":{"i":["1"]}}"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ToJson<'o> {
    shape: Shape,
    arrays: Vec<ArrayPath>,
    first_pass: Option<&'o Outline>,
    shapes: Shapes,
    json: JsonText,
}

impl<'o> ToJson<'o> {
    /// A converter to the given shape.
    pub fn new(shape: Shape) -> Self {
        Self { shape, ..Self::default() }
    }

    /// Makes the elements at a path an array even where there is only one.
    ///
    /// `/a/b` starts at the root element; `a>b`, `a/b` and `//a/b` match at any depth; `*` stands
    /// for any name, and `//` for any number of them. The root element is never an array, and the ordered shape is not affected.
    ///
    /// # Errors
    ///
    /// If `path` is not a path of names.
    ///
    /// ```
    /// # use arborxml::{Document, convert::*};
    /// let (mut converter, mut json) = (ToJson::new(Shape::Stable).array("r>i")?, Vec::new());
    /// converter.write(Document::parse("<r><i>1</i></r>")?.root(), &mut json)?;
    /// assert_eq!(json, br#"{"r":{"i":["1"]}}"#);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn array(mut self, path: &str) -> Result<Self> {
        self.arrays.push(ArrayPath::new(path)?);
        self.shapes = Shapes::default();
        Ok(self)
    }

    /// Settles the stable shape by all that a first pass has seen.
    #[must_use]
    pub fn outline(mut self, outline: &'o Outline) -> Self {
        self.first_pass = Some(outline);
        self.shapes = Shapes::default();
        self
    }

    /// Writes one JSON value, with no line break in or after it.
    ///
    /// In the keyed shapes a document node gives `{"root": content}`, and an element gives its
    /// content alone, as suits a record. Any other node gives its text.
    ///
    /// # Errors
    ///
    /// Only if `out` fails.
    pub fn write(&mut self, node: Node<'_>, mut out: impl Write) -> Result<()> {
        self.json.clear();
        match (node.kind(), self.shape) {
            (NodeKind::Document, Shape::Ordered) => {
                ordered::write(node.document().root_element(), &mut self.json, &mut out)?;
            }
            (NodeKind::Element, Shape::Ordered) => ordered::write(node, &mut self.json, &mut out)?,
            (NodeKind::Document | NodeKind::Element, shape) => {
                if shape == Shape::Stable || !self.arrays.is_empty() {
                    self.shapes.settle(node, self.first_pass, &self.arrays);
                } else {
                    self.shapes.start(node);
                }
                KeyedWriter::new(&mut self.shapes, &mut self.json, shape == Shape::Stable)
                    .write(node, &mut out)?;
            }
            _ => self.json.string(&node.text()),
        }
        Ok(out.write_all(self.json.as_bytes())?)
    }

    /// Writes an object of strings, such as the cells that chosen columns take from a record.
    ///
    /// # Errors
    ///
    /// Only if `out` fails.
    ///
    /// ```
    /// # use arborxml::{Document, convert::*};
    /// let mut json = Vec::new();
    /// ToJson::default().write_fields([("id", "7")], &mut json)?;
    /// assert_eq!(json, br#"{"id":"7"}"#);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn write_fields<'a>(
        &mut self,
        fields: impl IntoIterator<Item = (&'a str, &'a str)>,
        mut out: impl Write,
    ) -> Result<()> {
        self.json.clear();
        self.json.punctuation(b'{');
        for (name, text) in fields {
            self.json.separate();
            self.json.string(name);
            self.json.punctuation(b':');
            self.json.string(text);
        }
        self.json.punctuation(b'}');
        Ok(out.write_all(self.json.as_bytes())?)
    }

    /// What a keyed shape has lost so far: the order of text among elements, and that of elements
    /// whose names alternate. Each is reported once, at its first place.
    ///
    /// ```
    /// # use arborxml::{Document, convert::*};
    /// let mut converter = ToJson::new(Shape::Stable);
    /// converter.write(Document::parse("<p>a<b/></p>")?.root(), std::io::sink())?;
    /// assert!(converter.warnings()[0].message().contains("order is lost"));
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Warning] {
        self.shapes.losses.warnings()
    }

    pub(crate) fn losses(&self) -> &Losses {
        &self.shapes.losses
    }

    pub(crate) fn is_stable(&self) -> bool {
        self.shape == Shape::Stable
    }

    /// Whether [`ToJson::array`] has named this path.
    pub(crate) fn forces_array(&self, outline: &Outline, path: PathId) -> bool {
        self.arrays.iter().any(|array| array.matches(outline, path))
    }

    /// [`ToJson::write`] in the stable shape of `outline`, which `node` has been checked against.
    pub(crate) fn write_fitting(
        &mut self,
        node: Node<'_>,
        outline: &Outline,
        out: &mut dyn Write,
    ) -> Result<()> {
        self.json.clear();
        self.shapes.adopt(node, outline);
        KeyedWriter::new(&mut self.shapes, &mut self.json, true).write(node, out)?;
        Ok(out.write_all(self.json.as_bytes())?)
    }

    /// [`ToJson::write_fitting`] for a record that has not been checked. If it may not fit, this
    /// returns false and leaves no trace. `takes_text` tells which paths may have text.
    pub(crate) fn write_if_fitting(
        &mut self,
        record: Node<'_>,
        outline: &Outline,
        takes_text: &[bool],
        out: &mut Vec<u8>,
    ) -> Result<bool> {
        let (length, losses) = (out.len(), self.shapes.losses.warnings().len());
        self.json.clear();
        self.shapes.adopt(record, outline);
        let writer = KeyedWriter::new(&mut self.shapes, &mut self.json, true);
        let fits = writer.watching(takes_text).write(record, out)?;
        if fits {
            out.extend_from_slice(self.json.as_bytes());
        } else {
            out.truncate(length);
            self.shapes.losses.truncate(losses);
        }
        Ok(fits)
    }
}
