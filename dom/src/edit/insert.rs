//! Adding nodes.

use super::fragment::Fragment;
use super::style::{BLANKS, final_indent};
use super::{as_refusal, cannot, refusal};
use crate::base::chars::is_blank;
use crate::base::markup::Markup;
use crate::base::name::declaration_name;
use crate::base::{NameRef, Result};
use crate::render::Lines;
use crate::render::spell::{comment_markup, push_attribute};
use crate::tree::{DOCUMENT, Document, Gap, Item, Node, NodeId, NodeKind, Part};

/// Where a node goes.
///
/// ```
/// # use arborxml_dom::{Document, Place};
/// let mut doc = Document::parse("<r>\n  <b/>\n</r>")?;
/// let b = doc.root_element().child("b").unwrap().id();
/// doc.insert_element(Place::Before(b), "a")?;
/// assert_eq!(doc.to_string(), "<r>\n  <a/>\n  <b/>\n</r>");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Place {
    /// In front of this node.
    Before(NodeId),
    /// Behind this node.
    After(NodeId),
    /// At the start of this element.
    First(NodeId),
    /// At the end of this element.
    Last(NodeId),
}

/// A [`Place`] as one end of a gap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Spot {
    pub gap: Gap,
    pub at_start: bool,
}

impl Document {
    /// Adds an empty element. See [`Place`] for an example.
    pub fn insert_element<'n>(
        &mut self,
        place: Place,
        name: impl Into<NameRef<'n>>,
    ) -> Result<NodeId> {
        let parent = self.gap_parent(self.spot(place)?.gap);
        let spelled =
            self.spell(parent, name.into(), false).map_err(|e| e.at(self.node(parent)))?;
        let mut xml = format!("<{}", spelled.name);
        if let Some((prefix, uri)) = &spelled.binding {
            push_attribute(&mut xml, &declaration_name(prefix), uri, '"').map_err(as_refusal)?;
        }
        self.insert_one(place, &(xml + "/>"))
    }

    /// Adds a comment.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Place};
    /// let mut doc = Document::parse("<r/>\n")?;
    /// doc.insert_comment(Place::Before(doc.root_element().id()), " generated ")?;
    /// assert_eq!(doc.to_string(), "<!-- generated -->\n<r/>\n");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn insert_comment(&mut self, place: Place, text: &str) -> Result<NodeId> {
        self.insert_one(place, &comment_markup(text).map_err(as_refusal)?)
    }

    /// Adds text, which joins any text that it touches.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Place};
    /// let mut doc = Document::parse("<p>R</p>")?;
    /// doc.insert_text(Place::Last(doc.root_element().id()), "&D")?;
    /// assert_eq!(doc.to_string(), "<p>R&amp;D</p>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn insert_text(&mut self, place: Place, text: &str) -> Result<()> {
        self.put_text(self.spot(place)?, self.text_markup(text, false)?)
    }

    pub(super) fn put_text(&mut self, spot: Spot, lead: Markup) -> Result<()> {
        if self.gap_parent(spot.gap) == DOCUMENT {
            return Err(refusal("text cannot stand outside the root element"));
        }
        self.put_fragment(spot, Fragment { lead, nodes: Vec::new(), lines: None });
        Ok(())
    }

    /// Parses content, with the namespaces and entities of that place in force, and adds it. It
    /// returns the elements, comments and instructions at its top level.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Place};
    /// let mut doc = Document::parse("<r>\n\t<a k='1'/>\n</r>")?;
    /// doc.insert_xml(Place::Last(doc.root_element().id()), r#"<b k="2"><c/></b>"#)?;
    /// assert_eq!(doc.to_string(), "<r>\n\t<a k='1'/>\n\t<b k='2'>\n\t\t<c/>\n\t</b>\n</r>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn insert_xml(&mut self, place: Place, xml: &str) -> Result<Vec<NodeId>> {
        let spot = self.spot(place)?;
        let lines = self.lines_in(spot.gap);
        let fragment = self.fragment(xml, spot.gap, lines, 0);
        let fragment = fragment.map_err(|e| e.at(self.node(self.gap_parent(spot.gap))))?;
        Ok(self.put_fragment(spot, fragment))
    }

    /// Adds a copy of an element, comment or instruction of another document, with declarations
    /// for the namespaces that it needs here. Within one document, use [`Document::copy_to`].
    ///
    /// ```
    /// # use arborxml_dom::{Document, Place};
    /// let other = Document::parse("<o xmlns:x='urn:x'><x:a/></o>")?;
    /// let mut doc = Document::parse("<r/>")?;
    /// doc.insert_copy(Place::Last(doc.root_element().id()), other.root_element().first_child().unwrap())?;
    /// assert_eq!(doc.to_string(), r#"<r><x:a xmlns:x="urn:x"/></r>"#);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn insert_copy(&mut self, place: Place, node: Node<'_>) -> Result<NodeId> {
        let xml = self.markup_for(place, node)?;
        self.insert_one(place, &xml)
    }

    /// Adds a copy of one of this document's elements, comments or instructions.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Place};
    /// let mut doc = Document::parse("<r><a>1</a></r>")?;
    /// let a = doc.root_element().child("a").unwrap().id();
    /// doc.copy_to(a, Place::After(a))?;
    /// assert_eq!(doc.to_string(), "<r><a>1</a><a>1</a></r>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn copy_to(&mut self, id: NodeId, place: Place) -> Result<NodeId> {
        let xml = self.markup_for(place, self.live(id)?)?;
        self.insert_one(place, &xml)
    }

    /// The markup that gives a copy of `node` at `place`.
    fn markup_for(&self, place: Place, node: Node<'_>) -> Result<String> {
        if node.part() != Part::Item || node.kind() == NodeKind::Document {
            return Err(cannot("copy", node));
        }
        let target = self.node(self.gap_parent(self.spot(place)?.gap));
        Ok(node.markup_within(|prefix| target.lookup_namespace(prefix)))
    }

    fn insert_one(&mut self, place: Place, xml: &str) -> Result<NodeId> {
        Ok(self.insert_xml(place, xml)?[0])
    }

    pub(super) fn spot(&self, place: Place) -> Result<Spot> {
        let (Place::Before(id) | Place::After(id) | Place::First(id) | Place::Last(id)) = place;
        let node = self.live(id)?;
        let is_child = node.part() == Part::Item && node.index() != DOCUMENT;
        let (gap, at_start) = match (place, node.gap(), node.container()) {
            (Place::First(_), _, Some(parent)) => (Gap::Lead(parent), true),
            (Place::Last(_), _, Some(parent)) => (self.last_gap(parent), false),
            (Place::First(_) | Place::Last(_), ..) => {
                return Err(cannot("put a node inside", node));
            }
            (Place::Before(_), Some(gap), _) => (gap, true),
            (Place::After(_), Some(gap), _) => (gap, false),
            (Place::Before(_), ..) if is_child => (self.gap_before(node.index()), false),
            (Place::After(_), ..) if is_child => (Gap::Tail(node.index()), true),
            _ => return Err(cannot("put a node beside", node)),
        };
        // Nothing goes in front of the byte order mark, the declaration or the DOCTYPE.
        let is_prolog = self.gap_parent(gap) == DOCUMENT && !is_blank(self.gap_source(gap));
        Ok(Spot { gap, at_start: at_start && !is_prolog })
    }

    /// Links the fragment in, and returns its nodes.
    pub(super) fn put_fragment(&mut self, spot: Spot, fragment: Fragment) -> Vec<NodeId> {
        let Fragment { lead, nodes, lines } = fragment;
        if nodes.is_empty() && lead.text.is_empty() {
            return Vec::new();
        }
        let old = self.take_gap(spot.gap);
        let (mut text, behind) = match &lines {
            Some(lines) => self.split_into_lines(spot, old, lines),
            None if spot.at_start => (Markup::default(), old),
            None => (old, Markup::default()),
        };
        if spot.at_start && !nodes.is_empty() {
            self.retire_text_id(spot.gap);
        }
        text.join_text(&lead);
        let (mut gap, mut ids) = (spot.gap, Vec::with_capacity(nodes.len()));
        for (node, tail) in nodes {
            self.put_gap(gap, std::mem::replace(&mut text, tail));
            self.link(node, gap);
            self.structure_changed();
            gap = Gap::Tail(node);
            ids.push(self.node(node).id());
        }
        text.join_text(&behind);
        self.put_gap(gap, text);
        ids
    }

    /// What stands before and behind new nodes that get lines of their own in the gap `old`.
    fn split_into_lines(&mut self, spot: Spot, mut old: Markup, lines: &Lines) -> (Markup, Markup) {
        let (parent, Lines { newline, indent, .. }) = (self.gap_parent(spot.gap), lines);
        let (line, is_last) = (format!("{newline}{indent}"), self.node_after(spot.gap).is_none());
        if spot.gap == Gap::Lead(DOCUMENT) || !(spot.at_start || is_last) {
            let begins_line = final_indent(&old.text).is_some() || spot.gap == Gap::Lead(DOCUMENT);
            old.text += if begins_line { "" } else { &line };
            return (old, Markup::new(line));
        } else if spot.gap == Gap::Lead(parent) && is_last && old.text.is_empty() {
            self.item_mut(parent).flags |= Item::OPENED_UP;
            let closing = format!("{newline}{}", self.indent_of(parent).unwrap_or_default());
            return (Markup::new(line), Markup::new(closing));
        }
        // The line before keeps its trailing blanks, and empty lines stay behind.
        let rest = old.text.trim_start_matches(BLANKS);
        let trailing = &old.text[..old.text.len() - rest.len()];
        match rest.is_empty() {
            true if is_last => (Markup::new(line), old),
            true => (Markup::new(line.clone()), Markup::new(line)),
            false => (Markup::new(format!("{trailing}{line}")), Markup::new(rest)),
        }
    }
}
