//! An owned subtree.

use std::borrow::Cow;
use std::fmt;

use arborxml_dom::{Document, Error, NameRef, Node, NodeKind, Output, Result};

use crate::marshal::parse_generated;
use crate::read::FromXml;
use crate::unmarshal::from_node;
use crate::write::{Tag, ToXml};

/// Any element with all that it holds, to keep as it is or to map later.
///
/// It owns a copy of the subtree, as a document of its own. Two elements are equal if they have
/// the same names, attributes and content, however these are spelled.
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
    document: Box<Document>,
}

impl Element {
    /// Parses one element.
    ///
    /// ```
    /// assert!(arborxml::Element::parse("<a/><b/>").is_err());
    /// ```
    pub fn parse(xml: &str) -> Result<Self> {
        Document::parse(xml).map(Self::from)
    }

    /// The element as a node, to navigate and query.
    ///
    /// ```
    /// let element = arborxml::Element::parse("<a>1<b>2</b></a>")?;
    /// assert_eq!(element.node().select("b")?.len(), 1);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn node(&self) -> Node<'_> {
        self.document.root_element()
    }

    /// The element's name.
    ///
    /// ```
    /// let element = arborxml::Element::parse("<a>1<b>2</b></a>")?;
    /// assert_eq!(element.name().local(), "a");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn name(&self) -> NameRef<'_> {
        self.node().name().unwrap_or(NameRef::new(""))
    }

    /// All the text inside the element.
    ///
    /// ```
    /// let element = arborxml::Element::parse("<a>1<b>2</b></a>")?;
    /// assert_eq!(element.text(), "12");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn text(&self) -> Cow<'_, str> {
        self.node().text()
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
        &mut self.document
    }
}

/// Takes the document's root element.
impl From<Document> for Element {
    fn from(document: Document) -> Self {
        Self { document: Box::new(document) }
    }
}

impl From<Element> for Document {
    fn from(element: Element) -> Self {
        *element.document
    }
}

impl FromXml<'_> for Element {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        if !node.is_element() {
            return Err(Error::custom("an `Element` can only be read from an element").at(node));
        }
        parse_generated(node.to_xml()).map(Self::from)
    }
}

impl ToXml for Element {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        let (node, own) = (self.node(), self.name());
        let name = tag.choose_name(None, Some(own)).unwrap_or(own);
        let keeps_name = name.local() == own.local() && name.namespace() == own.namespace();
        if keeps_name && !tag.has_attributes() {
            return out.node(node);
        }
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
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        let (left, right) = (self.node(), other.node());
        outline(left).eq(outline(right))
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
        formatter.write_str(&self.node().to_xml())
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Element").field(&self.node().to_xml()).finish()
    }
}
