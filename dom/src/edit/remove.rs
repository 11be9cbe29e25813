//! Removing and replacing nodes.

use super::cannot;
use super::gaps::is_layout;
use super::place::{Place, Spot};
use super::style::{BLANKS, final_line_start};
use super::tag::Change;
use crate::base::Result;
use crate::base::chars::{SPACE, leading_break};
use crate::base::markup::Markup;
use crate::tree::{DOCUMENT, Document, Gap, Index, Item, NodeId, Part};

/// How many bytes on each side of a node are there only for its sake.
#[derive(Default)]
struct Margins {
    before: usize,
    after: usize,
}

impl Document {
    /// Removes a node with everything in it. If it has a line to itself, that goes too. The text
    /// after it stays.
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
        if let Some(gap @ Gap::Lead(parent)) = text
            && self.first_child(parent).is_none()
        {
            // Without its only text the element is empty, and opens up for children.
            let place = Place::Last(self.node(parent).id());
            return self.transaction(|doc| {
                doc.set_gap(gap, Markup::default());
                doc.insert_xml(place, xml)
            });
        }
        let replaces_root = text.is_none() && index == self.root_element;
        let lines = match text {
            None if self.indent_of(index).is_some() => self.lines_in(self.gap_before(index)),
            _ => None,
        };
        let spot = Spot::start_of(text.unwrap_or(Gap::Tail(index)));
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
        let spot = Spot::start_of(Gap::Lead(element));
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
        let gap = self.gap_before(index);
        let tail = Gap::Tail(index);
        let parent = self.gap_parent(gap);
        let margins = match with_its_line && !self.preserves_space(parent) {
            true => self.margins_of(index),
            false => Margins::default(),
        };
        let mut text = self.take_gap(gap);
        let after = self.take_gap(tail);
        self.retire_text_id(tail);
        self.unlink(index);
        self.structure_changed();
        text.text.truncate(text.text.len() - margins.before);
        text.join_text(&after.part(margins.after..after.text.len()));
        if self.first_child(parent).is_none() {
            self.close_up(parent, &mut text);
        }
        self.put_gap(gap, text);
    }

    /// Takes from `text` the line breaks that `parent` got with its first child.
    fn close_up(&mut self, parent: Index, text: &mut Markup) {
        let item = *self.item(parent);
        let had_text = item.has(Item::LINES_BESIDE_TEXT);
        if item.has(Item::OPENED_UP) && (had_text || is_layout(&text.text)) {
            text.text.truncate(text.text.trim_end_matches(SPACE).len());
        }
        self.item_mut(parent).flags &= !(Item::OPENED_UP | Item::LINES_BESIDE_TEXT);
    }

    fn margins_of(&mut self, index: Index) -> Margins {
        let gap = self.gap_before(index);
        let before = self.gap_source(gap);
        let after = self.gap_source(Gap::Tail(index));
        let rest = after.trim_start_matches(BLANKS);
        let blanks = after.len() - rest.len();
        let margins = match (self.indent_of(index), leading_break(rest)) {
            // It has its lines to itself.
            (Some(indent), Some(newline)) => {
                return Margins { before: indent.len(), after: blanks + newline.len() };
            }
            _ if !is_layout(before) || !is_layout(after) => return Margins::default(),
            // It ends the line of another node.
            (None, Some(_)) => Margins { before: before.len(), after: 0 },
            // It begins the line of another node.
            (Some(_), None) if self.next_sibling(index).is_some() => {
                Margins { before: 0, after: blanks }
            }
            // It begins the line of its parent's end tag.
            (Some(indent), None) => {
                Margins { before: final_line_start(before).unwrap_or(indent).len(), after: 0 }
            }
            (None, None) => return Margins::default(),
        };
        if self.is_mixed(self.gap_parent(gap)) { Margins::default() } else { margins }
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
