//! Moving from a node to its relatives, attributes and namespaces. Nothing here recurses.

use std::borrow::Cow;
use std::iter::successors;

use foldhash::{HashMap, HashSet};

use super::rows::Rows;
use super::siblings::Siblings;
use super::{Document, Gap, Index, ItemKind, Node, Part};
use crate::base::NameRef;
use crate::base::name::{XML_NAMESPACE, non_empty};
use crate::syntax::Attribute;

/// Up to this many attributes, searching them for a declaration is cheaper than a table.
const FEW_ATTRIBUTES: usize = 64;

/// A step of [`Node::walk`]. Only elements and the document node are left again.
#[derive(Clone, Copy)]
pub(crate) enum Step<'d> {
    Enter(Node<'d>),
    Leave(Node<'d>),
}

impl<'d> Node<'d> {
    /// The element or document node that holds this node. An attribute's parent is its element.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<r>a<b/>c</r>")?;
    /// let b = doc.root_element().first_child().unwrap().next_sibling().unwrap();
    /// assert_eq!(b.parent(), Some(doc.root_element()));
    /// assert_eq!(b.next_sibling(), doc.root_element().last_child());
    /// assert_eq!(b.previous_sibling().unwrap().text(), "a");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[inline]
    pub fn parent(self) -> Option<Self> {
        match self.part() {
            Part::Item | Part::Tail => {
                self.doc.parent(self.index()).map(|parent| self.doc.node(parent))
            }
            _ => Some(self.doc.node(self.index())),
        }
    }

    /// The first node at or behind `gap`.
    #[inline(always)]
    fn forwards_from(self, gap: Gap) -> Option<Self> {
        self.doc.text_node(gap).or_else(|| self.doc.node_after(gap).map(|next| self.doc.node(next)))
    }

    /// The first node at or before `gap`.
    #[inline]
    fn backwards_from(self, gap: Gap) -> Option<Self> {
        self.doc
            .text_node(gap)
            .or_else(|| matches!(gap, Gap::Tail(_)).then(|| self.doc.node(gap.owner())))
    }

    /// The first child, of any kind.
    #[inline]
    pub fn first_child(self) -> Option<Self> {
        self.forwards_from(Gap::Lead(self.container()?))
    }

    /// The last child, of any kind.
    #[inline]
    pub fn last_child(self) -> Option<Self> {
        self.backwards_from(self.doc.last_gap(self.container()?))
    }

    /// The next child of the parent. Attributes have no siblings.
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        match self.part() {
            Part::Item => self.forwards_from(Gap::Tail(self.index())),
            _ => self.doc.node_after(self.gap()?).map(|next| self.doc.node(next)),
        }
    }

    /// The previous child of the parent.
    #[inline]
    pub fn previous_sibling(self) -> Option<Self> {
        match self.part() {
            Part::Item => self.backwards_from(self.doc.gap_before(self.index())),
            Part::Tail => Some(self.doc.node(self.index())),
            _ => None,
        }
    }

    /// Elements, text, comments and instructions directly inside.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<r>a<b><c/></b></r>")?;
    /// let r = doc.root_element();
    /// assert_eq!((r.children().count(), r.child_elements().count()), (2, 1));
    /// assert_eq!((r.descendants().count(), r.descendant_elements().count()), (3, 2));
    /// assert_eq!(r.children().rev().next(), r.child("b"));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[inline]
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone + use<'d> {
        let before = move |child: Option<Self>| match child {
            Some(child) => child.previous_sibling(),
            None => self.last_child(),
        };
        Siblings::new(self.first_child(), Self::next_sibling, before)
    }

    /// The slot of an arena node; any other node has nothing inside.
    #[inline(always)]
    fn slot(self) -> Option<Index> {
        (self.part() == Part::Item).then_some(self.index())
    }

    /// The elements directly inside.
    #[inline(always)]
    pub fn child_elements(self) -> impl DoubleEndedIterator<Item = Self> + Clone + use<'d> {
        let doc = self.doc;
        let before = move |child| {
            let last = match child {
                Some(child) => doc.previous_sibling(child),
                None => doc.last_child(self.index()),
            };
            let mut backwards = successors(last, |&node| doc.previous_sibling(node));
            backwards.find(|&node| doc.item(node).kind == ItemKind::Element)
        };
        let after = move |child| doc.element_from(doc.next_sibling(child));
        Siblings::new(self.first_element(), after, before).map(|child| doc.node(child))
    }

    #[inline(always)]
    fn first_element(self) -> Option<Index> {
        self.doc.element_from(self.doc.first_child(self.slot()?))
    }

    /// Whether any element is directly inside.
    #[inline(always)]
    pub fn has_child_elements(self) -> bool {
        self.first_element().is_some()
    }

    /// The first child element of a name.
    pub fn child<'n>(self, name: impl Into<NameRef<'n>>) -> Option<Self> {
        self.children_named(name.into()).next()
    }

    /// The child elements of a name.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<r><a>1</a><b/><a>2</a></r>")?;
    /// let texts: Vec<_> = doc.root_element().children_named("a").map(|a| a.text()).collect();
    /// assert_eq!(texts, ["1", "2"]);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn children_named<'n, N: Into<NameRef<'n>>>(
        self,
        name: N,
    ) -> impl DoubleEndedIterator<Item = Self> + Clone + use<'d, 'n, N> {
        let wanted = name.into();
        self.child_elements().filter(move |child| child.is_selected_by(wanted))
    }

    #[inline]
    fn is_selected_by(self, wanted: NameRef<'_>) -> bool {
        self.name().is_some_and(|name| wanted.selects(name))
    }

    /// Everything inside, in document order, without this node and without attributes.
    #[inline]
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone + use<'d> {
        self.walk().skip(1).filter_map(|step| match step {
            Step::Enter(node) => Some(node),
            Step::Leave(_) => None,
        })
    }

    /// The elements inside, in document order, without this node.
    #[inline]
    pub fn descendant_elements(self) -> impl Iterator<Item = Self> + Clone + use<'d> {
        let (doc, root, end) = (self.doc, self.index(), self.item().end);
        let next = move |&index: &Index| match doc.in_source_order {
            // A subtree is then a run of slots, which the processor can read ahead in.
            true => Some(index + 1)
                .filter(|&next| (next as usize) < doc.arena.len() && doc.item(next).start < end),
            false => doc.next_within(root, index),
        };
        successors(self.slot().as_ref().and_then(next), next)
            .filter(|&index| doc.item(index).kind == ItemKind::Element)
            .map(|index| doc.node(index))
    }

    /// The parent, its parent and so on, up to the document node.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone + use<'d> {
        successors(self.parent(), |node| node.parent())
    }

    /// This node and everything inside, in document order.
    #[inline]
    pub(crate) fn walk(self) -> impl Iterator<Item = Step<'d>> + Clone + use<'d> {
        successors(Some(Step::Enter(self)), move |&step| match step {
            Step::Enter(node) if node.container().is_some() => {
                Some(node.first_child().map_or(Step::Leave(node), Step::Enter))
            }
            Step::Enter(node) | Step::Leave(node) if node == self => None,
            Step::Enter(node) | Step::Leave(node) => {
                node.next_sibling().map(Step::Enter).or_else(|| node.parent().map(Step::Leave))
            }
        })
    }

    /// The rows that are in use, each with its place among the node's rows.
    #[inline(always)]
    pub(crate) fn rows(self) -> impl Iterator<Item = (u32, &'d Attribute)> + Clone + use<'d> {
        self.rows_where(Attribute::REMOVED, 0)
    }

    #[inline(always)]
    pub(crate) fn has_attributes_or_declarations(self) -> bool {
        self.rows().next().is_some()
    }

    #[inline(always)]
    fn rows_where(self, flags: u8, set: u8) -> Rows<'d> {
        let rows = self.slot().map_or(&[][..], |slot| self.doc.attribute_rows(slot));
        Rows { rows, place: 0, flags, set }
    }

    /// The attributes in the order written, then those that the DTD supplies. Namespace
    /// declarations are not among them.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<a xmlns:p='urn:p' p:k='1' k='2'/>")?;
    /// let names: Vec<_> = doc.root_element().attributes().map(|a| a.qualified_name()).collect();
    /// assert_eq!(names, ["p:k", "k"]);
    /// assert_eq!(doc.root_element().attribute("k").as_deref(), Some("2"));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[inline(always)]
    pub fn attributes(self) -> impl Iterator<Item = Self> + Clone + use<'d> {
        let plain = self.rows_where(Attribute::REMOVED | Attribute::DECLARATION, 0);
        plain.map(move |(place, _)| self.doc.part(self.index(), Part::Attribute(place)))
    }

    /// The value of an attribute.
    #[inline]
    pub fn attribute<'n>(self, name: impl Into<NameRef<'n>>) -> Option<Cow<'d, str>> {
        let wanted = name.into();
        self.attributes().find(|found| found.is_selected_by(wanted)).map(Self::text)
    }

    /// Whether the element has an attribute.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// assert!(Document::parse("<a hidden=''/>")?.root_element().has_attribute("hidden"));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn has_attribute<'n>(self, name: impl Into<NameRef<'n>>) -> bool {
        let wanted = name.into();
        self.attributes().any(|found| found.is_selected_by(wanted))
    }

    pub(crate) fn attributes_and_declarations(
        self,
    ) -> impl Iterator<Item = (NameRef<'d>, Cow<'d, str>)> {
        self.rows()
            .map(move |(_, row)| (self.doc.names.name(row.name), self.doc.attribute_value(row)))
    }

    /// The namespaces declared on this element. A node's name is the prefix, and its text the URI.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<r xmlns:p='urn:p'><a xmlns='urn:d'/></r>")?;
    /// let a = doc.root_element().child("a").unwrap();
    /// assert_eq!(a.namespace_declarations().next().unwrap().text(), "urn:d");
    /// assert_eq!(a.namespaces().count(), 3); // xml, p and the default
    /// assert_eq!(a.lookup_namespace("p"), Some("urn:p"));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[inline(always)]
    pub fn namespace_declarations(self) -> impl Iterator<Item = Self> + Clone + use<'d> {
        self.declaration_rows().map(move |row| self.doc.part(self.index(), Part::Namespace(row)))
    }

    #[inline]
    fn declaration_rows(self) -> impl Iterator<Item = u32> + Clone + use<'d> {
        let declarations =
            self.rows_where(Attribute::REMOVED | Attribute::DECLARATION, Attribute::DECLARATION);
        declarations.map(move |(place, _)| self.item().attributes.start + place)
    }

    /// The namespaces in scope on this element, `xml` first: XPath's `namespace` axis.
    pub fn namespaces(self) -> impl Iterator<Item = Self> + Clone + use<'d> {
        let mut found = Vec::new();
        if self.is_element() {
            let mut seen = HashSet::from_iter(["xml"]);
            let rows = self.and_ancestors().flat_map(Self::declaration_rows);
            let nodes = rows.map(|row| self.doc.part(self.index(), Part::Namespace(row)));
            found.extend(
                nodes.filter(|node| seen.insert(node.qualified_name()) && !node.text().is_empty()),
            );
            found.push(self.doc.part(self.index(), Part::XmlNamespace));
            found.sort_unstable_by_key(|node| node.part_code());
        }
        found.into_iter()
    }

    /// The URI that a prefix has here. The empty prefix asks for the default namespace.
    pub fn lookup_namespace(self, prefix: &str) -> Option<&'d str> {
        if prefix == "xml" {
            return Some(XML_NAMESPACE);
        }
        non_empty(self.and_ancestors().find_map(|node| node.declaration_of(prefix))?.bound_uri())
    }

    /// The element's own declaration of `prefix`.
    fn declaration_of(self, prefix: &str) -> Option<Self> {
        match self.declaration_table() {
            Some(rows) => Some(self.doc.part(self.index(), Part::Namespace(*rows.get(prefix)?))),
            None => self.namespace_declarations().find(|found| found.qualified_name() == prefix),
        }
    }

    /// Spares a search of many attributes for each lookup.
    fn declaration_table(self) -> Option<&'d HashMap<String, u32>> {
        if !self.is_crowded() {
            return None;
        }
        let tables = self.doc.lookups.declarations.get_or_init(|| {
            let crowded = self.doc.root().descendant_elements().filter(|it| it.is_crowded());
            crowded.map(|element| (element.index(), element.declarations_by_prefix())).collect()
        });
        tables.get(&self.index())
    }

    fn is_crowded(self) -> bool {
        self.is_element() && self.item().attributes.range().len() > FEW_ATTRIBUTES
    }

    fn declarations_by_prefix(self) -> HashMap<String, u32> {
        let prefixes = self.namespace_declarations().map(|own| own.qualified_name().into());
        prefixes.zip(self.declaration_rows()).collect()
    }

    /// The element's own bindings of `prefixes`, in the order of their declarations.
    pub(crate) fn own_bindings_of(self, prefixes: &HashSet<&str>) -> Vec<(&'d str, &'d str)> {
        if self.declaration_table().is_none_or(|table| table.len() < prefixes.len()) {
            return self.own_bindings().filter(|binding| prefixes.contains(binding.0)).collect();
        }
        let mut found: Vec<_> =
            prefixes.iter().filter_map(|own| self.declaration_of(own)).collect();
        found.sort_unstable_by_key(|node| node.part_code());
        found.into_iter().map(|node| (node.qualified_name(), node.bound_uri())).collect()
    }

    fn and_ancestors(self) -> impl Iterator<Item = Self> + use<'d> {
        successors(Some(self), |node| node.parent())
    }

    /// A namespace node's URI. Each declared URI is interned, so this borrows even an escaped one.
    fn bound_uri(self) -> &'d str {
        let names = &self.doc.names;
        match self.text() {
            Cow::Borrowed(uri) => uri,
            Cow::Owned(uri) => names.find(&uri).map_or("", |symbol| names.text(symbol)),
        }
    }

    /// Prefix and URI of each declaration on this node.
    pub(crate) fn own_bindings(self) -> impl Iterator<Item = (&'d str, &'d str)> + use<'d> {
        self.namespace_declarations().map(|node| (node.qualified_name(), node.bound_uri()))
    }

    /// The declarations on this node and around it, nearest first, hidden ones too.
    pub(crate) fn bindings_outwards(self) -> impl Iterator<Item = (&'d str, &'d str)> + use<'d> {
        self.and_ancestors().flat_map(Self::own_bindings)
    }
}

impl Document {
    /// To be called when the rows of an element have changed.
    pub(crate) fn rows_changed(&mut self, element: Index) {
        let node = self.node(element);
        let is_needed = node.is_crowded() && self.lookups.declarations.get().is_some();
        let table = is_needed.then(|| node.declarations_by_prefix());
        if let Some(tables) = self.lookups.declarations.get_mut() {
            tables.remove(&element);
            tables.extend(table.map(|table| (element, table)));
        }
    }
}
