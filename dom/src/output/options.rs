//! How new markup is laid out.

use crate::render::draft::Indent;

/// The usual XML declaration, with a line feed after it.
///
/// ```
/// let xml = format!("{}<a/>", arborxml_dom::DECLARATION);
/// assert!(arborxml_dom::Document::parse(xml).is_ok());
/// ```
pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// How new markup is laid out. By default it is compact and has no declaration.
///
/// ```
/// # use arborxml_dom::{WriteOptions, Writer};
/// let mut writer = Writer::with_options(Vec::new(), &WriteOptions::new().indent("", "  "));
/// writer.start("a")?;
/// writer.text_element("b", "1")?;
/// writer.end()?;
/// assert_eq!(writer.finish()?, b"<a>\n  <b>1</b>\n</a>");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WriteOptions {
    pub(super) indent: Option<Indent>,
    pub(super) declaration: bool,
    pub(super) expand_empty: bool,
    pub(super) group_paths: bool,
    pub(super) prefixes: Vec<ChosenPrefix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ChosenPrefix {
    pub prefix: String,
    pub uri: String,
}

impl WriteOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts each element and comment on a line that starts with `prefix`, then one `indent` a
    /// level. An element with text stays on one line. If both are empty, output is compact.
    #[must_use]
    pub fn indent(self, prefix: impl Into<String>, indent: impl Into<String>) -> Self {
        let indent = Indent { prefix: prefix.into(), unit: indent.into() };
        Self { indent: (indent != Indent::default()).then_some(indent), ..self }
    }

    /// Whether to begin with [`DECLARATION`].
    #[must_use]
    pub fn declaration(self, declaration: bool) -> Self {
        Self { declaration, ..self }
    }

    /// Whether to write an empty element as `<a></a>` instead of `<a/>`.
    #[must_use]
    pub fn expand_empty(self, expand_empty: bool) -> Self {
        Self { expand_empty, ..self }
    }

    /// Whether the fields of a struct whose paths share a parent, such as `a>b` and `a>c`, are
    /// written under one parent even when other fields stand between them. The parent then takes
    /// the place of the first such field. By default the order of the fields is kept, and the
    /// parent is written again.
    ///
    /// ```
    /// let options = arborxml_dom::WriteOptions::new().group_paths(true);
    /// assert_ne!(options, arborxml_dom::WriteOptions::new());
    /// ```
    #[must_use]
    pub fn group_paths(self, group_paths: bool) -> Self {
        Self { group_paths, ..self }
    }

    /// Declares `prefix` on the root element, and spells the names in `uri` with it, whatever
    /// prefix their types prefer. An empty prefix makes `uri` the default namespace, which
    /// plain names such as `"a"` are then in. A later choice for the same prefix replaces an earlier one.
    ///
    /// ```
    /// # use arborxml_dom::{NameRef, Output, WriteOptions};
    /// let mut out = Output::new(&WriteOptions::new().declare_prefix("dc", "urn:dc"));
    /// out.start("book")?;
    /// out.text_element(NameRef::new("title").with_namespace("urn:dc"), "Emma")?;
    /// out.end()?;
    /// assert_eq!(out.finish()?, r#"<book xmlns:dc="urn:dc"><dc:title>Emma</dc:title></book>"#);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[must_use]
    pub fn declare_prefix(mut self, prefix: impl Into<String>, uri: impl Into<String>) -> Self {
        let chosen = ChosenPrefix { prefix: prefix.into(), uri: uri.into() };
        self.prefixes.retain(|earlier| earlier.prefix != chosen.prefix);
        self.prefixes.push(chosen);
        self
    }
}
