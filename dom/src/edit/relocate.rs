//! Moving nodes within a document.

use std::ops::Range;

use super::fragment::Fragment;
use super::gaps::is_layout;
use super::place::Spot;
use super::style::final_indent;
use super::{Place, cannot, refusal};
use crate::base::markup::Markup;
use crate::base::{Name, Result};
use crate::syntax::scan::{Fault, WrittenTag};
use crate::tree::{DOCUMENT, Document, Gap, Index, NodeId, NodeKind, Step};

impl Document {
    /// Moves a node. An element keeps its id, those inside it and its namespaces, and takes the
    /// indentation of its new place. An attribute moves into an element, and gets a new id.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Place};
    /// let mut doc = Document::parse("<r>\n <a/>\n <b/>\n</r>")?;
    /// let root = doc.root_element();
    /// doc.move_to(root.child("a").unwrap().id(), Place::Last(root.id()))?;
    /// assert_eq!(doc.to_string(), "<r>\n <b/>\n <a/>\n</r>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn move_to(&mut self, id: NodeId, place: Place) -> Result<()> {
        let (node, spot) = (self.live(id)?, self.spot(place)?);
        let (index, target) = (node.index(), self.node(self.gap_parent(spot.gap)));
        match (node.kind(), node.name()) {
            (NodeKind::Text, _) if node.gap() == Some(spot.gap) => Ok(()),
            (NodeKind::Text, _) => {
                let markup = node.gap().map(|gap| self.markup_of(self.gap_piece(gap)));
                self.put_text(spot, markup.unwrap_or_default())?;
                self.remove(id)
            }
            (NodeKind::Attribute, _) if target.index() == index => Ok(()),
            (NodeKind::Attribute, Some(name)) => {
                self.move_attribute(id, &name.to_name(), target.id())
            }
            (NodeKind::Document | NodeKind::Namespace, _) => Err(cannot("move", node)),
            _ if index == self.root_element => Err(cannot("move", node)),
            _ if target == node || target.ancestors().any(|around| around == node) => {
                Err(refusal("cannot move an element into itself").at(node))
            }
            _ if node.has_forgiven_dashes() && target.is_element() => {
                Err(refusal("a comment inside an element cannot hold `--`").at(node))
            }
            (NodeKind::Element, _) if target.index() == DOCUMENT => {
                Err(refusal("a document has exactly one root element").at(node))
            }
            _ => self.transaction(|doc| doc.move_node(index, spot)),
        }
    }

    fn move_attribute(&mut self, id: NodeId, name: &Name, target: NodeId) -> Result<()> {
        let attribute = self.live(id)?;
        if self.live(target)?.attribute(name).is_some() {
            let message = format!("the target has an attribute `{name}` already");
            return Err(refusal(message).at(attribute));
        }
        let element = self.live_element(target, "set an attribute on")?;
        let value = attribute.text().into_owned();
        let source = attribute.source_with_unread_reference().map(str::to_owned);
        self.transaction(|doc| {
            doc.remove(id)?;
            match source {
                Some(source) => doc.add_escaped_attribute(element, name.into(), &source),
                None => doc.set_attribute(target, name, &value),
            }
        })
    }

    fn move_node(&mut self, index: Index, mut spot: Spot) -> Result<()> {
        let (before, tail) = (self.gap_before(index), Gap::Tail(index));
        let is_beside = spot == Spot::end_of(before)
            || spot == Spot::start_of(tail)
            || ([before, tail].contains(&spot.gap) && is_layout(self.gap_source(spot.gap)));
        if is_beside {
            return Ok(());
        } else if spot.gap == tail {
            spot.gap = before;
        }
        let parent = self.gap_parent(spot.gap);
        let changes_parent = self.parent(index) != Some(parent);
        let bindings = if changes_parent { self.check_move(index, parent)? } else { Vec::new() };
        let old_indent = self.indent_of(index).map(str::to_owned);
        let was_layout = !self.preserves_space(self.gap_parent(before));
        self.detach(index, true);
        // The prolog may have come to stand in this gap.
        spot.at_start &= parent != DOCUMENT || is_layout(self.gap_source(spot.gap));
        let is_element = self.node(index).is_element();
        let lines = self.lines_in(spot.gap);
        let lines = lines.or_else(|| self.lines_beside_text(spot).filter(|_| is_element));
        let new_indent = lines.as_ref().map(|lines| lines.indent.clone());
        let nodes = vec![(index, Markup::default())];
        self.put_fragment(spot, Fragment { lead: Markup::default(), nodes, lines });
        if let (Some(old), Some(new), true) = (old_indent, new_indent, was_layout) {
            self.shift_lines(index, &old, &new);
        }
        self.close_voids_within(index);
        if !bindings.is_empty() {
            self.declare(index, &bindings)?;
        } else if changes_parent && self.options.is_lenient() && is_element {
            // A prefix that had no namespace may have one here.
            self.resolve_again(index)?;
        }
        Ok(())
    }

    /// Checks the depth limit, and returns what the node must declare under `parent`.
    fn check_move(&self, index: Index, parent: Index) -> Result<Vec<(String, String)>> {
        let (node, target) = (self.node(index), self.node(parent));
        let mut depth = self.depth_in(parent);
        for step in node.walk() {
            match step {
                Step::Enter(inner) => depth += usize::from(inner.is_element()),
                Step::Leave(_) => depth -= 1,
            }
            if depth > self.options.max_depth {
                return Err(Fault::too_deep(0, self.options.max_depth).unplaced().at(node));
            }
        }
        let used = node.inherited_bindings(&node.portable_markup()).into_iter();
        let missing =
            used.filter(|(p, uri)| target.lookup_namespace(p).unwrap_or_default() != *uri);
        Ok(missing.map(|(prefix, uri)| (prefix.into(), uri.into())).collect())
    }

    /// Swaps the start of the indentation in a subtree, wherever that is only layout.
    pub(super) fn shift_lines(&mut self, root: Index, old: &str, new: &str) {
        let mut pending = Vec::from_iter(Some(root).filter(|_| old != new));
        while let Some(element) = pending.pop() {
            if !self.node(element).is_element() {
                continue;
            }
            self.shift_attributes(element, old, new);
            if !self.has_only_layout(element) {
                continue;
            }
            for gap in self.gaps(element).collect::<Vec<_>>() {
                if let Some(range) = start_of_indent(self.gap_source(gap), old) {
                    let mut markup = self.take_gap(gap);
                    markup.replace(range, new);
                    self.put_gap(gap, markup);
                }
            }
            pending.extend(self.children(element));
        }
    }

    /// [`Document::shift_lines`] for the attributes that begin a line in one tag.
    fn shift_attributes(&mut self, element: Index, old: &str, new: &str) {
        let tag = self.markup_of(self.start_piece(element));
        let mut shifted = Markup::default();
        let mut done = 0;
        for space in WrittenTag::new(&tag.text).map(|written| written.space) {
            if let Some(range) = start_of_indent(&tag.text[space.clone()], old) {
                shifted.push_part(&tag, done..space.start + range.start);
                shifted.text += new;
                done = space.start + range.end;
            }
        }
        if done > 0 {
            shifted.push_part(&tag, done..tag.text.len());
            self.mark_dirty(element);
            self.patch_mut(element).start_tag = Some(shifted);
        }
    }
}

/// Where the indentation that `space` ends with has `start`, if it begins so.
fn start_of_indent(space: &str, start: &str) -> Option<Range<usize>> {
    let indent = final_indent(space).filter(|indent| indent.starts_with(start))?;
    let line_start = space.len() - indent.len();
    Some(line_start..line_start + start.len())
}
