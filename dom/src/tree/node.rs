//! The handle on a node: its identity and name.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Document, Gap, Index, Item, ItemKind};
use crate::base::{NameId, NameRef};
use crate::syntax::Attribute;

/// What a [`Node`] is. The kinds are those of XPath.
///
/// ```
/// # use arborxml_dom::{Document, NodeKind};
/// let doc = Document::parse("<a><!--c--></a>")?;
/// assert_eq!(doc.root_element().first_child().unwrap().kind(), NodeKind::Comment);
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// The parent of the root element.
    Document,
    /// An element.
    Element,
    /// An attribute, written or supplied by the DTD.
    Attribute,
    /// Text, CDATA and references that touch.
    Text,
    /// A comment.
    Comment,
    /// A processing instruction.
    ProcessingInstruction,
    /// A prefix and its namespace, as seen from one element.
    Namespace,
}

/// Names a node without borrowing its document, so that it can be edited.
///
/// The id of a removed node never comes to mean another node, and means nothing to another
/// document. The id of a text node lasts until the text is removed, joined to the text before it
/// or has a node put in front of it.
///
/// ```
/// # use arborxml_dom::Document;
/// let mut doc = Document::parse("<a><b/></a>")?;
/// let b = doc.root_element().child("b").unwrap().id();
/// doc.remove(b)?;
/// assert!(doc.get(b).is_none());
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId {
    document: u64,
    index: Index,
    part: u32,
    birth: u64,
}

/// A node of a [`Document`]. It is `Copy`, and nodes of one document sort in document order.
///
/// ```
/// # use arborxml_dom::Document;
/// let doc = Document::parse("<list><item n='1'>tea</item></list>")?;
/// let item = doc.root_element().child("item").unwrap();
/// assert_eq!(item.attribute("n").as_deref(), Some("1"));
/// assert_eq!(item.text(), "tea");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'d> {
    pub(super) doc: &'d Document,
    /// The arena slot in the upper half and the encoded [`Part`] in the lower, so that a node
    /// travels in two registers.
    key: u64,
}

/// Which of the nodes that hang on one arena slot is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Item,
    /// The binding of `xml`, which no one declares.
    XmlNamespace,
    /// A binding in scope, by the row of its declaration in the attribute table.
    Namespace(u32),
    /// By its place among the element's rows.
    Attribute(u32),
    Lead,
    Tail,
}

/// A node without its document. It is valid only until that document is edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeKey(u64);

impl NodeKey {
    /// The node, in the document that gave this key.
    #[inline]
    pub fn node(self, doc: &Document) -> Node<'_> {
        Node { doc, key: self.0 }
    }
}

// Parts are encoded in document order.
const FIRST_NAMESPACE: u32 = 2;
const FIRST_ATTRIBUTE: u32 = 1 << 31;
const LEAD: u32 = u32::MAX - 1;
const TAIL: u32 = u32::MAX;

impl Document {
    #[inline(always)]
    pub(crate) fn node(&self, index: Index) -> Node<'_> {
        self.part(index, Part::Item)
    }

    #[inline(always)]
    pub(crate) fn part(&self, index: Index, part: Part) -> Node<'_> {
        let code = match part {
            Part::Item => 0,
            Part::XmlNamespace => 1,
            Part::Namespace(row) => FIRST_NAMESPACE + row,
            // An attribute takes four bytes or more, so the mask changes nothing. It shows the
            // compiler that this is no other part, which spares it decoding the key again.
            Part::Attribute(place) => FIRST_ATTRIBUTE + (place & (u32::MAX / 4)),
            Part::Lead => LEAD,
            Part::Tail => TAIL,
        };
        Node { doc: self, key: u64::from(index) << 32 | u64::from(code) }
    }

    /// The text node in a gap, if it holds one.
    #[inline(always)]
    pub(crate) fn text_node(&self, gap: Gap) -> Option<Node<'_>> {
        let part = if matches!(gap, Gap::Lead(_)) { Part::Lead } else { Part::Tail };
        self.is_text(gap).then(|| self.part(gap.owner(), part))
    }

    /// The node with this id, unless it was removed or belongs to another document.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<a/>")?;
    /// assert_eq!(doc.get(doc.root_element().id()), Some(doc.root_element()));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn get(&self, id: NodeId) -> Option<Node<'_>> {
        if !self.has_had(id) || self.item(id.index).has(Item::REMOVED) {
            return None;
        }
        let node = Node { doc: self, key: u64::from(id.index) << 32 | u64::from(id.part) };
        let exists = match node.part() {
            Part::Item => true,
            Part::Namespace(row)
                if self.item(id.index).attributes.range().contains(&(row as usize)) =>
            {
                node.row().is_some_and(|row| {
                    row.has(Attribute::DECLARATION) && !row.has(Attribute::REMOVED)
                })
            }
            Part::XmlNamespace | Part::Namespace(_) => {
                self.node(id.index).namespaces().any(|n| n == node)
            }
            Part::Attribute(place) => {
                let row = self.attribute_rows(id.index).get(place as usize);
                row.is_some_and(|row| !row.has(Attribute::REMOVED))
            }
            Part::Lead | Part::Tail => node.gap().is_some_and(|gap| self.is_text(gap)),
        };
        (exists && node.birth() == id.birth).then_some(node)
    }

    /// Whether the id is of this document, though its node may have been removed.
    pub(crate) fn has_had(&self, id: NodeId) -> bool {
        let is_item = id.part == 0;
        id.document == self.serial
            && (id.index as usize) < self.arena.len()
            && (!is_item || id.birth == self.lineage.birth_of_slot(id.index))
    }

    #[inline(always)]
    pub(crate) fn attribute_rows(&self, index: Index) -> &[Attribute] {
        &self.attributes[self.item(index).attributes.range()]
    }

    #[inline(always)]
    pub(crate) fn attribute_value(&self, row: &Attribute) -> Cow<'_, str> {
        row.value(|span| self.slice(span), self.entities())
    }
}

impl<'d> Node<'d> {
    #[inline(always)]
    pub(crate) fn index(self) -> Index {
        (self.key >> 32) as Index
    }

    #[inline(always)]
    pub(crate) fn part_code(self) -> u32 {
        self.key as u32
    }

    #[inline(always)]
    pub(crate) fn part(self) -> Part {
        match self.part_code() {
            0 => Part::Item,
            1 => Part::XmlNamespace,
            LEAD => Part::Lead,
            TAIL => Part::Tail,
            code @ FIRST_ATTRIBUTE.. => Part::Attribute(code - FIRST_ATTRIBUTE),
            code => Part::Namespace(code - FIRST_NAMESPACE),
        }
    }

    #[inline(always)]
    pub(crate) fn item(self) -> &'d Item {
        self.doc.item(self.index())
    }

    /// The gap that a text node fills.
    #[inline(always)]
    pub(crate) fn gap(self) -> Option<Gap> {
        match self.part() {
            Part::Lead => Some(Gap::Lead(self.index())),
            Part::Tail => Some(Gap::Tail(self.index())),
            _ => None,
        }
    }

    /// The slot of an element or the document node.
    #[inline(always)]
    pub(crate) fn container(self) -> Option<Index> {
        let holds = || matches!(self.item().kind, ItemKind::Element | ItemKind::Document);
        (self.part() == Part::Item && holds()).then_some(self.index())
    }

    /// The row of an attribute, or of the declaration behind a namespace node.
    #[inline(always)]
    pub(crate) fn row(self) -> Option<&'d Attribute> {
        match self.part() {
            Part::Attribute(place) => {
                self.doc.attributes.get((self.item().attributes.start + place) as usize)
            }
            Part::Namespace(row) => self.doc.attributes.get(row as usize),
            _ => None,
        }
    }

    /// The name of an element, attribute or instruction.
    #[inline(always)]
    pub(crate) fn name_id(self) -> Option<NameId> {
        match self.part() {
            Part::Item => {
                let item = self.item();
                matches!(item.kind, ItemKind::Element | ItemKind::Instruction).then_some(item.name)
            }
            Part::Attribute(_) => self.row().map(|row| row.name),
            _ => None,
        }
    }

    /// The document that this node is in.
    #[inline]
    pub fn document(self) -> &'d Document {
        self.doc
    }

    /// An id that outlives this borrow of the document.
    pub fn id(self) -> NodeId {
        NodeId {
            document: self.doc.serial,
            index: self.index(),
            part: self.part_code(),
            birth: self.birth(),
        }
    }

    /// What kind of node this is.
    #[inline]
    pub fn kind(self) -> NodeKind {
        match self.part() {
            Part::Item => match self.item().kind {
                ItemKind::Document => NodeKind::Document,
                ItemKind::Element => NodeKind::Element,
                ItemKind::Comment => NodeKind::Comment,
                ItemKind::Instruction => NodeKind::ProcessingInstruction,
            },
            Part::XmlNamespace | Part::Namespace(_) => NodeKind::Namespace,
            Part::Attribute(_) => NodeKind::Attribute,
            Part::Lead | Part::Tail => NodeKind::Text,
        }
    }

    /// Whether this is an element.
    #[inline]
    pub fn is_element(self) -> bool {
        self.part() == Part::Item && self.item().kind == ItemKind::Element
    }

    /// Whether this is text.
    #[inline]
    pub fn is_text(self) -> bool {
        self.part_code() >= LEAD
    }

    /// Whether this is a comment.
    #[inline]
    pub fn is_comment(self) -> bool {
        self.kind() == NodeKind::Comment
    }

    /// The name of an element or attribute, or the target of a processing instruction.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<p:a xmlns:p='urn:p'/>")?;
    /// let a = doc.root_element();
    /// assert_eq!(a.name().unwrap().to_string(), a.qualified_name());
    /// assert_eq!((a.prefix(), a.local_name(), a.namespace()), (Some("p"), "a", Some("urn:p")));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[inline]
    pub fn name(self) -> Option<NameRef<'d>> {
        self.name_id().map(|name| self.doc.names.name(name))
    }

    /// The name as written, with its prefix. For a namespace node it is the prefix, and it is
    /// empty for a node without a name.
    #[inline(always)]
    pub fn qualified_name(self) -> &'d str {
        match self.name_id() {
            Some(name) => self.doc.names.qualified(name),
            None => self.bound_prefix(),
        }
    }

    /// [`Node::qualified_name`] without the prefix.
    #[inline]
    pub fn local_name(self) -> &'d str {
        let names = &self.doc.names;
        self.name_id()
            .map_or_else(|| self.bound_prefix(), |name| names.text(names.record(name).local))
    }

    fn bound_prefix(self) -> &'d str {
        match (self.part(), self.row()) {
            (Part::XmlNamespace, _) => "xml",
            (_, Some(row)) => self.doc.names.name(row.name).declared_prefix().unwrap_or_default(),
            _ => "",
        }
    }

    /// The namespace URI of the name.
    #[inline]
    pub fn namespace(self) -> Option<&'d str> {
        let names = &self.doc.names;
        Some(names.text(names.record(self.name_id()?).namespace?))
    }

    /// The prefix of the name.
    #[inline]
    pub fn prefix(self) -> Option<&'d str> {
        let names = &self.doc.names;
        Some(names.text(names.record(self.name_id()?).prefix?))
    }

    /// For the mapper, which cannot outlive an edit and so needs none of an id's checks.
    #[inline]
    pub(crate) fn key(self) -> NodeKey {
        NodeKey(self.key)
    }

    /// A dense number for prefix, local name and namespace together; `u32::MAX` without a name.
    #[inline(always)]
    pub(crate) fn name_key(self) -> u32 {
        self.name_id().map_or(u32::MAX, |name| name.0)
    }

    /// Whether this is an attribute of type ID in the DTD, or `xml:id`.
    pub(crate) fn is_id_attribute(self) -> bool {
        self.row().is_some_and(|row| row.has(Attribute::ID) || self.qualified_name() == "xml:id")
    }
}

impl PartialEq for Node<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && std::ptr::eq(self.doc, other.doc)
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}

impl PartialOrd for Node<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Node<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match std::ptr::eq(self.doc, other.doc) {
            true => self.order(*other),
            false => std::ptr::from_ref(self.doc).cmp(&std::ptr::from_ref(other.doc)),
        }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Node({})", self.path())
    }
}
