//! Removing and replacing nodes.

use super::cannot;
use super::gaps::is_layout;
use super::insert::Spot;
use super::style::{BLANKS, BREAKS};
use super::tag::Change;
use crate::base::Result;
use crate::base::chars::leading_break;
use crate::base::markup::Markup;
use crate::tree::{DOCUMENT, Document, Gap, Index, Item, NodeId, Part};

impl Document {
    /// Removes a node with everything in it. If it has a line to itself, that goes too. The text
    /// behind it stays.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<c>\n  <a/>\n  <b/>\n</c>")?;
    /// doc.remove(doc.root_element().child("a").unwrap().id())?;
    /// assert_eq!(doc.to_string(), "<c>\n  <b/>\n</c>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn remove(&mut self, id: NodeId) -> Result<()> {
        let node = self.live(id)?;
        let index = node.index();
        match (node.part(), node.gap()) {
            (_, Some(gap)) => self.set_gap(gap, Markup::default()),
            (Part::Item, _) if index == DOCUMENT || index == self.root_element => {
                return Err(cannot("remove", node));
            }
            (Part::Item, _) => {
                self.detach(index, true);
                self.discard(index);
            }
            _ => self.change_attributes(index, &[(self.place_of(node)?, Change::Remove)])?,
        }
        Ok(())
    }

    /// Puts parsed content where a node is, as [`Document::insert_xml`] would. The root element
    /// can be replaced by one other.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<p>one <x/> three</p>")?;
    /// doc.replace(doc.root_element().child("x").unwrap().id(), "<b>two</b>,")?;
    /// assert_eq!(doc.to_string(), "<p>one <b>two</b>, three</p>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn replace(&mut self, id: NodeId, xml: &str) -> Result<Vec<NodeId>> {
        let node = self.live(id)?;
        let (index, text) = (node.index(), node.gap());
        if text.is_none() && (node.part() != Part::Item || index == DOCUMENT) {
            return Err(cannot("replace", node));
        }
        let replaces_root = text.is_none() && index == self.root_element;
        let lines = match text {
            None if self.indent_of(index).is_some() => self.lines_in(self.gap_before(index)),
            _ => None,
        };
        let spot = Spot { gap: text.unwrap_or(Gap::Tail(index)), at_start: true };
        let fragment = self.fragment(xml, spot.gap, lines, replaces_root.into());
        let mut fragment = fragment.map_err(|e| e.at(self.node(self.gap_parent(spot.gap))))?;
        // The new nodes take over the line of the old one.
        fragment.lines = None;
        if let Some(gap) = text {
            self.set_gap(gap, Markup::default());
            return Ok(self.put_fragment(spot, fragment));
        }
        if let Some(root) = fragment.element(self).filter(|_| replaces_root) {
            self.root_element = root;
        }
        let ids = self.put_fragment(spot, fragment);
        self.detach(index, xml.is_empty());
        self.discard(index);
        Ok(ids)
    }

    /// Replaces everything inside an element with parsed content, without adding any layout.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<p k='1'>old <x/></p>")?;
    /// doc.set_inner_xml(doc.root_element().id(), "<b>new</b> text")?;
    /// assert_eq!(doc.to_string(), "<p k='1'><b>new</b> text</p>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn set_inner_xml(&mut self, element: NodeId, xml: &str) -> Result<Vec<NodeId>> {
        let element = self.live_element(element, "set the content of")?;
        let spot = Spot { gap: Gap::Lead(element), at_start: true };
        let fragment =
            self.fragment(xml, spot.gap, None, 0).map_err(|e| e.at(self.node(element)))?;
        while let Some(child) = self.first_child(element) {
            self.detach(child, false);
            self.discard(child);
        }
        self.set_gap(spot.gap, Markup::default());
        Ok(self.put_fragment(spot, fragment))
    }

    /// Takes a node out of the tree and joins the text on both sides.
    pub(super) fn detach(&mut self, index: Index, with_its_line: bool) {
        let (gap, tail) = (self.gap_before(index), Gap::Tail(index));
        let parent = self.gap_parent(gap);
        let (from_before, from_behind) = match with_its_line && !self.preserves_space(parent) {
            true => self.layout_of(index),
            false => (0, 0),
        };
        let (mut text, behind) = (self.take_gap(gap), self.take_gap(tail));
        self.retire_text_id(tail);
        self.unlink(index);
        self.structure_changed();
        text.text.truncate(text.text.len() - from_before);
        text.join_text(&behind.part(from_behind..behind.text.len()));
        if self.item(parent).has(Item::OPENED_UP) && self.first_child(parent).is_none() {
            self.item_mut(parent).flags &= !Item::OPENED_UP;
            text = if is_layout(&text.text) { Markup::default() } else { text };
        }
        self.put_gap(gap, text);
    }

    /// How many bytes before and behind a node are there only for its sake.
    fn layout_of(&mut self, index: Index) -> (usize, usize) {
        let (gap, tail) = (self.gap_before(index), Gap::Tail(index));
        let (before, behind) = (self.gap_source(gap), self.gap_source(tail));
        let rest = behind.trim_start_matches(BLANKS);
        let (blanks, is_last) = (behind.len() - rest.len(), self.next_sibling(index).is_none());
        let is_between_tags = is_layout(before) && is_layout(behind);
        let indent = || self.indent_of(index);
        let lengths = match leading_break(rest) {
            Some(newline) => match indent() {
                Some(indent) => return (indent.len(), blanks + newline.len()),
                None if is_between_tags => (before.len(), 0),
                None => return (0, 0),
            },
            None => match indent().filter(|_| is_between_tags) {
                Some(_) if !is_last => (0, blanks),
                Some(indent) => {
                    let line_start = &before[..before.len() - indent.len()];
                    let crlf = usize::from(line_start.ends_with("\r\n"));
                    (indent.len() + usize::from(line_start.ends_with(BREAKS)) + crlf, 0)
                }
                None => return (0, 0),
            },
        };
        if self.is_mixed(self.gap_parent(gap)) { (0, 0) } else { lengths }
    }

    /// Makes the ids in a detached subtree stale.
    fn discard(&mut self, root: Index) {
        let mut next = Some(root);
        while let Some(index) = next {
            self.item_mut(index).flags |= Item::REMOVED;
            self.patches.remove(&index);
            next = self.next_within(root, index);
        }
    }
}
