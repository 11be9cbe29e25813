//! An owned subtree.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use arborxml_dom::{Document, Error, NameRef, Node, NodeKind, Output, Result};

use super::subtree::Subtree;
use crate::read::FromXml;
use crate::unmarshal::from_node;
use crate::write::{Tag, ToXml};

/// Any element with all that it holds, to keep as it is or to map later.
///
/// It owns a copy of the subtree. A small one takes little more memory than its markup, until
/// [`node`](Self::node), [`read`](Self::read) or [`document_mut`](Self::document_mut) needs a
/// tree. Two elements are equal if they have the same names, attributes and content, however these
/// are spelled.
///
/// ```
/// use arborxml::Element;
///
/// let element = Element::parse(r#"<size unit="cm">12</size>"#)?;
/// assert_eq!(element.node().attribute("unit").unwrap(), "cm");
/// assert_eq!(element.read::<u32>()?, 12);
/// assert_eq!(element, Element::parse("<size unit='cm'>&#49;2</size>")?);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Element {
    subtree: Subtree,
}

impl Element {
    /// Parses one element.
    ///
    /// ```
    /// assert!(arborxml::Element::parse("<a/><b/>").is_err());
    /// ```
    pub fn parse(xml: &str) -> Result<Self> {
        Ok(Self { subtree: Subtree::parsed(xml, Document::parse(xml)?) })
    }

    /// The element as a node, to navigate and query.
    ///
    /// ```
    /// let element = arborxml::Element::parse("<a>1<b>2</b></a>")?;
    /// assert_eq!(element.node().select("b")?.len(), 1);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn node(&self) -> Node<'_> {
        self.subtree.document().root_element()
    }

    /// The element's name.
    ///
    /// ```
    /// let element = arborxml::Element::parse("<a>1<b>2</b></a>")?;
    /// assert_eq!(element.name().local(), "a");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn name(&self) -> NameRef<'_> {
        self.subtree.name()
    }

    /// All the text inside the element.
    ///
    /// ```
    /// let element = arborxml::Element::parse("<a>1<b>2</b></a>")?;
    /// assert_eq!(element.text(), "12");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn text(&self) -> Cow<'_, str> {
        if let Some(text) = self.subtree.plain_text() {
            return text.into();
        }
        match self.subtree.existing() {
            Some(document) => document.root_element().text(),
            None => self.subtree.with_root(|root| root.text().into_owned()).into(),
        }
    }

    /// Maps the element to a value. Places in errors count from the element's start.
    ///
    /// ```
    /// assert_eq!(arborxml::Element::parse("<n>7</n>")?.read::<u8>()?, 7);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn read<'d, T: FromXml<'d>>(&'d self) -> Result<T> {
        from_node(self.node())
    }

    /// The document whose root is this element, to edit it.
    ///
    /// ```
    /// let mut element = arborxml::Element::parse("<n>1</n>")?;
    /// let id = element.node().id();
    /// element.document_mut().set_text(id, "2")?;
    /// assert_eq!(element.to_string(), "<n>2</n>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn document_mut(&mut self) -> &mut Document {
        self.subtree.document_mut()
    }
}

/// Like [`Element::parse`].
impl FromStr for Element {
    type Err = Error;

    fn from_str(xml: &str) -> Result<Self> {
        Self::parse(xml)
    }
}

/// Takes the document's root element.
impl From<Document> for Element {
    fn from(document: Document) -> Self {
        Self { subtree: document.into() }
    }
}

impl From<Element> for Document {
    fn from(element: Element) -> Self {
        element.subtree.into_document()
    }
}

impl FromXml<'_> for Element {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        if !node.is_element() {
            return Err(Error::custom("an `Element` can only be read from an element").at(node));
        }
        Ok(Self { subtree: Subtree::copy_of(node)? })
    }
}

impl ToXml for Element {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        let own = self.name();
        let name = tag.choose_name(None, Some(own)).unwrap_or(own);
        let keeps_name = name.local() == own.local() && name.namespace() == own.namespace();
        if !keeps_name || tag.has_attributes() {
            return self.subtree.with_root(|root| write_as(name, root, out, tag));
        }
        match self.subtree.plain_text() {
            Some(text) => out.text_element(own, text),
            None => self.subtree.with_root(|root| out.node(root)),
        }
    }
}

/// Writes the element `node` under another start tag.
fn write_as(name: NameRef<'_>, node: Node<'_>, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
    out.start(name)?;
    // Values inside may use these. The new name has the first claim on its own prefix.
    for declaration in node.namespace_declarations() {
        if declaration.qualified_name() != name.prefix().unwrap_or("") {
            out.declare(declaration.qualified_name(), &declaration.text())?;
        }
    }
    tag.write_attributes(out)?;
    for attribute in node.attributes() {
        if let Some(name) = attribute.name().filter(|&name| !tag.has_attribute(name)) {
            out.attribute(name, &attribute.text())?;
        }
    }
    if node.children().any(|child| child.is_text()) {
        out.keep_inline();
    }
    node.children().try_for_each(|child| out.node(child))?;
    out.end()
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        self.subtree
            .with_root(|left| other.subtree.with_root(|right| outline(left).eq(outline(right))))
    }
}

impl Eq for Element {}

type Described<'d> = (&'d str, Option<&'d str>, Cow<'d, str>);

/// Each node in document order, with enough about it to tell any two subtrees apart.
fn outline(
    root: Node<'_>,
) -> impl Iterator<Item = (NodeKind, Described<'_>, Vec<Described<'_>>, [bool; 2])> {
    fn describe(node: Node<'_>) -> Described<'_> {
        let text = if node.is_element() { Cow::Borrowed("") } else { node.text() };
        (node.local_name(), node.namespace(), text)
    }
    std::iter::once(root).chain(root.descendants()).map(move |node| {
        let mut attributes: Vec<_> = node.attributes().map(describe).collect();
        attributes.sort();
        let links = [node.first_child().is_some(), node != root && node.next_sibling().is_some()];
        (node.kind(), describe(node), attributes, links)
    })
}

impl fmt::Display for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.subtree.with_root(|root| root.to_xml()))
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Element").field(&self.to_string()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_element_keeps_no_tree_until_a_node_is_borrowed() {
        let doc = Document::parse("<r xmlns:p='urn:p'><p:i>1</p:i></r>").unwrap();
        let mut element: Element = from_node(doc.select("/r/*").unwrap()[0]).unwrap();
        let markup = r#"<p:i xmlns:p="urn:p">1</p:i>"#;
        assert_eq!(element.name(), NameRef::new("i").with_namespace("urn:p"));
        assert_eq!((element.name().prefix(), &*element.text()), (Some("p"), "1"));
        assert_eq!(crate::to_string(&element).unwrap(), markup);
        assert_eq!(element.clone(), markup.parse().unwrap());
        assert!(element.subtree.existing().is_none());
        assert!(size_of::<Element>() <= 40);

        for (xml, text) in
            [("<i>a > b</i>", "a > b"), ("<i>&lt;\r\n</i>", "<\n"), ("<i><i/></i>", "")]
        {
            assert_eq!(Element::parse(xml).unwrap().text(), text);
        }

        let id = element.node().id();
        element.document_mut().rename(id, "j").unwrap();
        assert_eq!((element.name().local(), element.node().id()), ("j", id));
    }
}
