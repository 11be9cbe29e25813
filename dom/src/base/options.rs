//! How input is read: mode, encoding, entities and limits.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crate::base::CustomEncoding;
use crate::base::declarations::Declarations;

/// How much a parser forgives.
///
/// ```
/// # use arborxml_dom::{Document, Mode, ParseOptions};
/// let doc = Document::parse_with("<t>R & D", &ParseOptions::new().mode(Mode::Lenient))?;
/// assert_eq!(doc.root_element().text(), "R & D");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Exactly well-formed XML 1.0 with namespaces.
    Strict,
    /// Also, with a warning, slips that change no data: white space before the declaration, a
    /// declaration that says UTF-16 over bytes that are plainly UTF-8, stray byte order marks and
    /// `--` in a comment outside the root element, NUL padding after it, and XML 1.1's references
    /// to control characters.
    #[default]
    Default,
    /// Also, with a warning, missing end tags, a bare `&`, unknown and HTML entities, attributes
    /// without quotes or without a value, undeclared prefixes, `--` in any comment, control
    /// characters, references to surrogate pairs, broken declarations in the DTD, and input that
    /// is cut off.
    Lenient,
}

/// The elements that HTML writes without an end tag.
const HTML_VOID_ELEMENTS: &str =
    "area base basefont br col embed frame hr img input isindex link meta param source track wbr";

/// Settings for reading XML, shared by the tree and the stream.
///
/// ```
/// # use arborxml_dom::{Document, ErrorKind, ParseOptions};
/// let options = ParseOptions::new().max_depth(1);
/// let error = Document::parse_with("<a><b/></a>", &options).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Debug)]
pub struct ParseOptions {
    pub(crate) mode: Mode,
    pub(crate) max_depth: usize,
    pub(crate) max_expansion: u64,
    pub(crate) max_input: u64,
    pub(crate) max_token: u64,
    /// Set by the document's declaration, in the copy that its nodes and records are read with.
    pub(crate) is_xml_1_1: bool,
    /// Behind a pointer, so that each small document copies the options cheaply.
    rare: Option<Arc<Rare>>,
}

#[derive(Clone, Default)]
struct Rare {
    encoding: Option<String>,
    default_namespace: Option<String>,
    auto_close: Vec<String>,
    stretch_size: Option<usize>,
    entities: BTreeMap<String, String>,
    dtd: Option<Arc<Declarations>>,
    encodings: BTreeMap<String, Arc<dyn CustomEncoding>>,
}

impl fmt::Debug for Rare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rare")
            .field("encoding", &self.encoding)
            .field("default_namespace", &self.default_namespace)
            .field("auto_close", &self.auto_close)
            .field("entities", &self.entities)
            .field("has_dtd", &self.dtd.is_some())
            .field("encodings", &self.encodings.keys())
            .finish()
    }
}

/// Offsets in a tree are 32 bits wide, and a few values are kept back as markers.
pub(crate) const LARGEST_TEXT: u64 = u32::MAX as u64 - 16;

impl Default for ParseOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl ParseOptions {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            mode: Mode::Default,
            max_depth: 10_000,
            max_expansion: 20,
            max_input: LARGEST_TEXT,
            max_token: 256 << 20,
            is_xml_1_1: false,
            rare: None,
        }
    }

    /// How much to forgive.
    #[must_use]
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Lenient mode, with HTML's void elements (`br`, `img`, ...) closed automatically.
    ///
    /// ```
    /// # use arborxml_dom::{Document, ParseOptions};
    /// let doc = Document::parse_with("<p>a<br>b&nbsp;</p>", &ParseOptions::new().html())?;
    /// assert_eq!(doc.root_element().own_text(), "ab\u{A0}");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[must_use]
    pub fn html(self) -> Self {
        self.mode(Mode::Lenient).auto_close(HTML_VOID_ELEMENTS.split(' '))
    }

    /// Adds elements that, in lenient mode, are empty unless they have an end tag of their own.
    /// Names match in any ASCII case.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Mode, ParseOptions};
    /// let options = ParseOptions::new().mode(Mode::Lenient).auto_close(["pb"]);
    /// assert_eq!(Document::parse_with("<t>a<pb>b</t>", &options)?.root_element().own_text(), "ab");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[must_use]
    pub fn auto_close(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.rare_mut().auto_close.extend(names.into_iter().map(Into::into));
        self
    }

    /// Makes `&name;` stand for `text`, in any mode, unless the document declares that entity.
    ///
    /// ```
    /// # use arborxml_dom::{Document, ParseOptions};
    /// let options = ParseOptions::new().entity("co", "R&D Ltd");
    /// assert_eq!(Document::parse_with("<t>&co;</t>", &options)?.root_element().text(), "R&D Ltd");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[must_use]
    pub fn entity(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.rare_mut().entities.insert(name.into(), text.into());
        self
    }

    /// Reads the input as if an element around it declared this default namespace.
    ///
    /// ```
    /// # use arborxml_dom::{Document, ParseOptions};
    /// let doc = Document::parse_with("<a/>", &ParseOptions::new().default_namespace("urn:d"))?;
    /// assert_eq!(doc.root_element().namespace(), Some("urn:d"));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[must_use]
    pub fn default_namespace(mut self, uri: impl Into<String>) -> Self {
        self.rare_mut().default_namespace = Some(uri.into());
        self
    }

    /// Decodes bytes in this encoding, whatever they declare. A byte order mark still wins.
    ///
    /// ```
    /// # use arborxml_dom::{Document, ParseOptions};
    /// let doc = Document::from_bytes_with(b"<a>\xE9</a>", &ParseOptions::new().encoding("latin1"))?;
    /// assert_eq!(doc.root_element().text(), "é");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[must_use]
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.rare_mut().encoding = Some(name.into());
        self
    }

    /// Teaches the parser an encoding by name. See [`CustomEncoding`] for an example.
    #[must_use]
    pub fn custom_encoding(mut self, name: &str, encoding: impl CustomEncoding + 'static) -> Self {
        self.rare_mut().encodings.insert(name.to_ascii_lowercase(), Arc::new(encoding));
        self
    }

    /// How deep elements may nest. The default is 10,000.
    #[must_use]
    pub fn max_depth(self, levels: usize) -> Self {
        Self { max_depth: levels, ..self }
    }

    /// How much text entities and attribute defaults may produce, as a multiple of the input's
    /// size. A smaller input counts as 256 KiB. The default is 20.
    #[must_use]
    pub fn max_expansion(self, ratio: u64) -> Self {
        Self { max_expansion: ratio, ..self }
    }

    /// The largest input to read into a tree. The default, 4 GiB, is also the most there can be.
    #[must_use]
    pub fn max_input(self, bytes: u64) -> Self {
        Self { max_input: bytes.min(LARGEST_TEXT), ..self }
    }

    /// The largest token or record that a stream holds in memory. The default is 256 MiB, and
    /// 1 GiB is the most there can be.
    #[must_use]
    pub fn max_token(self, bytes: u64) -> Self {
        Self { max_token: bytes.min(1 << 30), ..self }
    }

    /// For tests: splits the parse of any document, into stretches of about this many bytes.
    pub(crate) fn force_stretch_size(mut self, bytes: usize) -> Self {
        self.rare_mut().stretch_size = Some(bytes.max(1));
        self
    }

    pub(crate) fn forced_stretch_size(&self) -> Option<usize> {
        self.rare.as_ref()?.stretch_size
    }

    pub(crate) fn is_lenient(&self) -> bool {
        self.mode == Mode::Lenient
    }

    pub(crate) fn forced_encoding(&self) -> Option<&str> {
        self.rare.as_ref()?.encoding.as_deref()
    }

    pub(crate) fn outer_namespace(&self) -> Option<&str> {
        self.rare.as_ref()?.default_namespace.as_deref()
    }

    pub(crate) fn named_dtd(&self) -> Option<&Arc<Declarations>> {
        self.rare.as_ref()?.dtd.as_ref()
    }

    pub(crate) fn with_named_dtd(mut self, declarations: Arc<Declarations>) -> Self {
        self.rare_mut().dtd = Some(declarations);
        self
    }

    pub(crate) fn has_custom_entities(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| !rare.entities.is_empty())
    }

    pub(crate) fn custom_entity(&self, name: &str) -> Option<&str> {
        self.rare.as_ref()?.entities.get(name).map(String::as_str)
    }

    pub(crate) fn custom_encoding_named(&self, name: &str) -> Option<Arc<dyn CustomEncoding>> {
        self.rare.as_ref()?.encodings.get(&name.to_ascii_lowercase()).cloned()
    }

    pub(crate) fn closes_automatically(&self, name: &str) -> bool {
        let listed =
            |rare: &Arc<Rare>| rare.auto_close.iter().any(|n| n.eq_ignore_ascii_case(name));
        self.is_lenient() && self.rare.as_ref().is_some_and(listed)
    }

    fn rare_mut(&mut self) -> &mut Rare {
        Arc::make_mut(self.rare.get_or_insert_default())
    }
}
