//! The public face of JSON to XML: options, decoding, and the choice of a root element.

use std::borrow::Cow;

use arborxml_dom::__private::NameStep;
use arborxml_dom::__private::decode_text;
use arborxml_dom::{Error, ErrorKind, Result, Warning};

use super::Shape;
use super::array_path::names_only;
use super::markup::{Builder, ITEM, is_json_ml};
use super::mend::mend_names;
use super::tape::{Kind, Tape};

/// Holds JSON that does not name one root element itself.
const ROOT: &str = "root";

/// Turns JSON into XML: any [`Shape`], JSON Lines, and JSON that never was XML.
///
/// Numbers keep their spelling, `null` is an empty element, and a repeated key repeats its
/// element. Anything but an object with one key goes into `<root>`, and array items that have no
/// key are named `<item>`. What XML cannot hold is an error that names the key.
///
/// ```
/// use arborxml::convert::FromJson;
///
/// let xml = FromJson::new().convert(r#"{"r": {"@id": 7, "i": [1.10, null]}}"#)?;
/// assert_eq!(xml, r#"<r id="7"><i>1.10</i><i/></r>"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FromJson {
    shape: Option<Shape>,
    /// The names of the elements around the records, and then theirs.
    records: Option<Vec<String>>,
    encoding: Option<String>,
    max_depth: usize,
    mends_names: bool,
}

impl Default for FromJson {
    fn default() -> Self {
        Self::new()
    }
}

impl FromJson {
    /// A converter that tells the shape from the JSON.
    pub fn new() -> Self {
        Self { shape: None, records: None, encoding: None, max_depth: 10_000, mends_names: false }
    }

    /// States the shape, which JSON from [`ToJson`](super::ToJson) never needs. `["a", "b"]` is
    /// read as a list of two items unless the shape is [`Shape::Ordered`], where it is `<a>b</a>`.
    ///
    /// ```
    /// # use arborxml::convert::*;
    /// assert_eq!(FromJson::new().shape(Shape::Ordered).convert(r#"["a","b"]"#)?, "<a>b</a>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    #[must_use]
    pub fn shape(mut self, shape: Shape) -> Self {
        self.shape = Some(shape);
        self
    }

    /// Reads the JSON as records, one a line or all in an array, and puts them at a path such as
    /// `people>person`.
    ///
    /// # Errors
    ///
    /// If a step of `path` is not a name.
    ///
    /// ```
    /// # use arborxml::convert::*;
    /// assert_eq!(FromJson::new().records("t>r")?.convert("1\n2")?, "<t><r>1</r><r>2</r></t>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn records(mut self, path: &str) -> Result<Self> {
        let steps = names_only(path)?.steps;
        let names: Option<Vec<_>> = steps.iter().map(NameStep::name).collect();
        let Some(mut records) = names.filter(|_| !steps[1..].iter().any(|step| step.at_any_depth))
        else {
            let message =
                format!("`{path}` must name each element to write, so `*` and `//` cannot be used");
            return Err(Error::new(ErrorKind::Convert, message));
        };
        if records.len() == 1 {
            records.insert(0, ROOT.to_owned());
        }
        self.records = Some(records);
        Ok(self)
    }

    /// Names the encoding of JSON that is not UTF-8, UTF-16 or UTF-32. Names mean what they mean
    /// for XML.
    ///
    /// # Errors
    ///
    /// If the encoding is unknown.
    ///
    /// ```
    /// # use arborxml::convert::*;
    /// assert_eq!(FromJson::new().encoding("latin1")?.convert(b"{\"a\":\"\xE9\"}")?, "<a>é</a>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn encoding(mut self, name: &str) -> Result<Self> {
        decode_text(&[], Some(name))?;
        self.encoding = Some(name.to_owned());
        Ok(self)
    }

    /// How deep the elements may nest. The default is 10,000.
    #[must_use]
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.max_depth = depth;
        self
    }

    /// Whether a key that is no XML name is turned into one, with `_` for what a name cannot hold.
    /// Otherwise it is an error. [`FromJson::convert_with_warnings`] says which were.
    ///
    /// ```
    /// # use arborxml::convert::*;
    /// let (xml, warnings) = FromJson::new().mend_names(true).convert_with_warnings(r#"{"1 a":2}"#)?;
    /// assert_eq!(xml, "<_1_a>2</_1_a>");
    /// assert_eq!(warnings[0].message(), "the key `1 a` is written as `_1_a`");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    #[must_use]
    pub fn mend_names(mut self, mends: bool) -> Self {
        self.mends_names = mends;
        self
    }

    /// The XML, with no declaration and no white space added.
    ///
    /// # Errors
    ///
    /// If the input is not JSON, nests too deeply, or holds what XML cannot.
    pub fn convert(&self, json: impl AsRef<[u8]>) -> Result<String> {
        Ok(self.convert_with_warnings(json)?.0)
    }

    /// [`FromJson::convert`], with a warning for each key that was mended.
    pub fn convert_with_warnings(&self, json: impl AsRef<[u8]>) -> Result<(String, Vec<Warning>)> {
        let source = self.decode(json.as_ref())?;
        let mut tape = Tape::parse(&source, self.max_depth)?;
        let is_single = tape.children(0).count() == 1;
        let ordered = match self.shape {
            Some(shape) => shape == Shape::Ordered,
            None => is_json_ml(&tape),
        };
        let warnings =
            if self.mends_names && !ordered { mend_names(&mut tape) } else { Vec::new() };
        let is_one_array = is_single && tape.items[1].kind == Kind::Array;
        let is_one_element = is_one_array
            && ordered
            && tape.children(1).next().is_some_and(|name| tape.items[name].kind == Kind::String);
        let list = usize::from(is_one_array && !is_one_element);

        let mut builder = Builder::new(&tape, self.max_depth, ordered);
        if let Some((name, parents)) = self.records.as_ref().and_then(|at| at.split_last()) {
            builder.list(parents, name, list)?;
        } else if tape.items.len() == 1 {
            return Err(Error::new(ErrorKind::Syntax, "not valid JSON: the input is empty"));
        } else if !is_single || list == 1 {
            builder.list(&[ROOT], ITEM, list)?;
        } else if let Some(key) = root_key(&tape).filter(|_| !ordered) {
            builder.element(&tape.items[key].text, key + 1)?;
        } else {
            builder.element(ROOT, 1)?;
        }
        Ok((builder.finish()?, warnings))
    }

    fn decode<'j>(&self, bytes: &'j [u8]) -> Result<Cow<'j, str>> {
        decode_text(bytes, self.encoding.as_deref()).map_err(|error| match error.position() {
            Some(_) => error.with_hint("name its encoding with `FromJson::encoding`"),
            None => error,
        })
    }
}

/// The key of an object that stands for exactly one element.
fn root_key(tape: &Tape<'_>) -> Option<usize> {
    let mut keys = tape.children(1);
    let key =
        keys.next().filter(|_| tape.items[1].kind == Kind::Object && keys.next().is_none())?;
    let is_one_element =
        !tape.items[key].text.starts_with(['@', '#']) && tape.items[key + 1].kind != Kind::Array;
    is_one_element.then_some(key)
}
