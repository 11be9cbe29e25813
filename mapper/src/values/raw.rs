//! Markup that is kept as text.

use std::borrow::Cow;
use std::fmt;

use arborxml_dom::__private::mentioned_prefixes;
use arborxml_dom::{Node, Result};

use super::text_type::element_of_text;
use crate::source::Source;
use crate::space;
use crate::text::{Binding, FromText, Prefixed, ToText};

/// The markup inside an element, with the namespaces that it takes from around it.
///
/// As an `innerxml` field it can be written anywhere, which a `String` that uses an ancestor's
/// prefix cannot. As a field for a child element, it is the markup inside that child.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use arborxml::{FromXml, RawXml, ToXml};
///
/// #[derive(FromXml, ToXml)]
/// struct Entry {
///     content: RawXml,
/// }
///
/// let entry: Entry = arborxml::from_str("<e xmlns:h='urn:h'><content>a <h:br /></content></e>")?;
/// assert_eq!(entry.content.as_str(), "a <h:br />");
/// let expected = r#"<Entry><content xmlns:h="urn:h">a <h:br /></content></Entry>"#;
/// assert_eq!(arborxml::to_string(&entry)?, expected);
/// # }
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RawXml {
    markup: String,
    bindings: Vec<Binding>,
}

impl RawXml {
    /// Markup that takes the namespaces of wherever it is written, and is checked there.
    ///
    /// ```
    /// let raw = arborxml::RawXml::new("<b>bold</b>");
    /// assert_eq!(arborxml::to_string(&raw)?, "<RawXml><b>bold</b></RawXml>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn new(markup: impl Into<String>) -> Self {
        Self { markup: markup.into(), bindings: Vec::new() }
    }

    /// The markup.
    pub fn as_str(&self) -> &str {
        &self.markup
    }

    /// The markup, to change it. The prefixes that it was read with keep their meaning.
    ///
    /// ```
    /// let mut raw: arborxml::RawXml = arborxml::from_str("<r xmlns:h='urn:h'><h:a/></r>")?;
    /// raw.markup_mut().push_str("<h:b/>");
    /// assert_eq!(arborxml::to_string(&raw)?, r#"<RawXml xmlns:h="urn:h"><h:a/><h:b/></RawXml>"#);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn markup_mut(&mut self) -> &mut String {
        &mut self.markup
    }

    fn inside(element: Node<'_>, trim: bool) -> Self {
        let mut markup = element.inner_xml();
        // The entities of the DTD would be undeclared in another document.
        if element.document().doctype().is_some() && has_named_entity(&markup) {
            markup = element.children().map(Node::to_xml).collect();
        }
        if trim {
            markup = space::trimmed(markup);
        }
        let mut bindings = Binding::all_at(element, mentioned_prefixes(&markup));
        if element.descendant_elements().any(|inner| inner.prefix().is_none()) {
            let uri = element.lookup_namespace("").unwrap_or_default();
            bindings.push(Binding { prefix: String::new(), uri: uri.into() });
        }
        Self { markup: markup.into_owned(), bindings }
    }
}

/// Whether `markup` may refer to an entity that is not predefined.
fn has_named_entity(markup: &str) -> bool {
    const BUILT_IN: [&str; 6] = ["#", "amp;", "lt;", "gt;", "quot;", "apos;"];
    markup.split('&').skip(1).any(|rest| !BUILT_IN.iter().any(|name| rest.starts_with(name)))
}

impl fmt::Display for RawXml {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.markup)
    }
}

impl<'d> FromText<'d> for RawXml {
    fn from_text(text: Cow<'d, str>) -> Result<Self> {
        Ok(Self::new(text))
    }

    fn from_text_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        match source.node::<Self>()? {
            Some(node) if node.is_element() => Ok(Some(Self::inside(node, source.reading.trim))),
            _ => source.parse(Self::from_text),
        }
    }
}

impl ToText for RawXml {
    fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
        Ok(Some(self.as_str().into()))
    }

    fn is_empty_text(&self) -> bool {
        self.markup.is_empty()
    }

    fn prefixed(&self) -> Option<Prefixed<'_>> {
        Some(Prefixed::Markup(&self.markup, &self.bindings))
    }
}

element_of_text!("RawXml", RawXml);
