//! Adding nodes.

use std::cell::OnceCell;

use super::fragment::Fragment;
use super::gaps::is_layout;
use super::place::{Place, Spot};
use super::style::{BLANKS, final_indent};
use super::{as_refusal, cannot, refusal};
use crate::base::error::quoted;
use crate::base::markup::Markup;
use crate::base::name::declaration_name;
use crate::base::{NameRef, Result};
use crate::render::Lines;
use crate::render::spell::{comment_markup, push_attribute, push_tag_end, push_tag_start};
use crate::tree::{DOCUMENT, Document, Gap, Item, Node, NodeId, NodeKind, Part};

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
        let mut xml = String::new();
        push_tag_start(&mut xml, &spelled.name);
        if let Some((prefix, uri)) = &spelled.binding {
            push_attribute(&mut xml, &declaration_name(prefix), uri, '"').map_err(as_refusal)?;
        }
        push_tag_end(&mut xml, true);
        self.insert_one(place, &xml)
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
        let lines = self.lines_in(spot.gap).or_else(|| self.lines_beside_text(spot));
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
    pub(super) fn markup_for(&self, place: Place, node: Node<'_>) -> Result<String> {
        if node.part() != Part::Item || node.kind() == NodeKind::Document {
            return Err(cannot("copy", node));
        }
        let target = self.node(self.gap_parent(self.spot(place)?.gap));
        let origin = node.document();
        // The first text or value whose references would mean something else here.
        let foreign = OnceCell::new();
        let markup = node.portable_markup_with(|part| {
            let source = part.source_with_unread_reference()?;
            if self.dtd.is_none()
                || self.entities().text_value(source) != origin.entities().text_value(source)
            {
                foreign.get_or_init(|| source);
            }
            Some(source)
        });
        if let Some(reference) = foreign.get().and_then(|source| origin.unread_reference(source)) {
            let message = format!("{} is an unread entity of another document", quoted(reference));
            return Err(refusal(message).at(node).with_hint("read that document with its DTD"));
        }
        Ok(node.with_declarations(markup, |prefix| target.lookup_namespace(prefix)))
    }

    fn insert_one(&mut self, place: Place, xml: &str) -> Result<NodeId> {
        Ok(self.insert_xml(place, xml)?[0])
    }

    /// Links the fragment in, and returns its nodes.
    pub(super) fn put_fragment(&mut self, spot: Spot, fragment: Fragment) -> Vec<NodeId> {
        let Fragment { lead, nodes, lines } = fragment;
        if nodes.is_empty() && lead.text.is_empty() {
            return Vec::new();
        }
        let old = self.take_gap(spot.gap);
        let (mut text, after) = match &lines {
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
        text.join_text(&after);
        self.put_gap(gap, text);
        ids
    }

    /// What stands before and after new nodes that get lines of their own in the gap `old`.
    fn split_into_lines(&mut self, spot: Spot, mut old: Markup, lines: &Lines) -> (Markup, Markup) {
        let parent = self.gap_parent(spot.gap);
        let line = format!("{}{}", lines.newline, lines.indent);
        let is_last = self.node_after(spot.gap).is_none();
        let opens_document = spot.gap == Gap::Lead(DOCUMENT);
        if parent != DOCUMENT && !is_layout(&old.text) {
            self.item_mut(parent).flags |= Item::LINES_BESIDE_TEXT;
            if is_last && !spot.at_start {
                return self.split_after_text(parent, &old, lines);
            }
        }
        if opens_document || !(spot.at_start || is_last) {
            let begins_line = opens_document || final_indent(&old.text).is_some();
            old.text += if begins_line { "" } else { &line };
            return (old, Markup::new(line));
        }
        if spot.gap == Gap::Lead(parent) && is_last && old.text.is_empty() {
            self.item_mut(parent).flags |= Item::OPENED_UP;
            let closing = [lines.newline, self.indent_of(parent).unwrap_or_default()].concat();
            return (Markup::new(line), Markup::new(closing));
        }
        // The line before keeps its trailing blanks, and empty lines come after the new nodes.
        let blanks = old.text.len() - old.text.trim_start_matches(BLANKS).len();
        if blanks < old.text.len() {
            let before = [&old.text[..blanks], &line].concat();
            return (Markup::new(before), old.part(blanks..old.text.len()));
        }
        let after = if is_last { old } else { Markup::new(&line) };
        (Markup::new(line), after)
    }
}
