//! Turning markup from outside into nodes that are written like their future neighbours.

use std::iter::successors;

use super::style::BREAKS;
use super::{Place, as_refusal, refusal};
use crate::base::error::{ill_formed, quoted};
use crate::base::markup::Markup;
use crate::base::{ErrorKind, Mode, Result};
use crate::parse::Builder;
use crate::render::Lines;
use crate::syntax::Attribute;
use crate::syntax::scan::{Context, TagReader, normalize_line_ends};
use crate::tree::{DOCUMENT, Document, Gap, Index, ItemKind, Node};

/// Nodes that are in the arena but not in the tree, with the text around them.
pub(super) struct Fragment {
    pub lead: Markup,
    /// Each with its tail.
    pub nodes: Vec<(Index, Markup)>,
    /// How the nodes get lines of their own, if they do.
    pub lines: Option<Lines>,
}

impl Document {
    /// Reads `xml` as content for `gap`, laid out by `lines` unless it has text. Outside the root
    /// it must hold `roots` elements. The tree does not change.
    pub(super) fn fragment(
        &mut self,
        xml: &str,
        gap: Gap,
        lines: Option<Lines>,
        roots: usize,
    ) -> Result<Fragment> {
        let parent = self.gap_parent(gap);
        let bindings = self.owned_bindings(parent, Some(xml));
        let outer: Vec<_> = bindings.iter().map(|(prefix, uri)| (&**prefix, &**uri)).collect();
        let draft =
            Self::parse_content_with(&normalize_line_ends(xml), &outer, self.edit_context());
        let mut draft = draft.map_err(|cause| match cause.kind() {
            ErrorKind::Limit => cause,
            _ => as_refusal(ill_formed(&format!("the markup {}", quoted(xml)), &cause)),
        })?;
        let has_text = draft.has_outer_text();
        if parent == DOCUMENT && has_text {
            return Err(refusal("text cannot stand outside the root element"));
        } else if parent == DOCUMENT && draft.root().child_elements().count() != roots {
            return Err(refusal("a document has exactly one root element"));
        }
        self.quote_near(None, gap).into_iter().for_each(|quote| draft.requote(quote));
        let has_nodes = draft.first_child(DOCUMENT).is_some();
        let has_elements = draft.root().has_child_elements();
        // A comment alone leaves its parent a value, to which no white space may be added.
        let lines =
            lines.filter(|_| !has_text && has_nodes && (has_elements || !self.is_mixed(parent)));
        let text = match &lines {
            Some(lines) => {
                let keeps_inside = !xml.trim().contains(BREAKS) && self.has_compact_neighbours(gap);
                let plain = Lines { newline: "\n", ..lines.clone() };
                draft.format_content(&plain, keeps_inside)
            }
            None => draft.source,
        };
        let text = match lines.as_ref().map_or(self.newline(), |lines| lines.newline) {
            "\n" => text,
            newline => text.replace('\n', newline),
        };
        let text = self.spelling.fit(&text)?;
        self.has_carriage_return |= text.contains('\r');
        let (context, depth) = (self.edit_context(), self.depth_in(parent));
        let mut tags = TagReader::new(std::mem::take(&mut self.names), context, text.len());
        outer.iter().for_each(|(prefix, uri)| tags.bind(0, prefix, uri));
        self.prepare_to_grow();
        let holder = Builder::new(self, &mut tags).detached_fragment(&text, depth);
        self.names = tags.names;
        Ok(self.unpack(holder.map_err(|fault| fault.unplaced())?, lines))
    }

    /// `xml` with declarations for those of `bindings` that it uses and `place` lacks. `None` if
    /// there are none, or if it is ill-formed even with them.
    pub(super) fn with_missing_declarations(
        &self,
        place: Place,
        xml: &str,
        bindings: &[(&str, &str)],
    ) -> Option<String> {
        let parent = self.gap_parent(self.spot(place).ok()?.gap);
        let is_missing =
            |binding: &&(&str, &str)| self.node(parent).lookup_namespace(binding.0).is_none();
        let missing = Vec::from_iter(bindings.iter().filter(is_missing).copied());
        let outer = [self.bindings_in(parent, Some(xml)), missing.clone()].concat();
        let mut draft = Self::parse_content_with(xml, &outer, self.edit_context()).ok()?;
        for element in Vec::from_iter(draft.root().child_elements().map(Node::index)) {
            let node = draft.node(element);
            let used = node.inherited_bindings(&node.portable_markup()).into_iter();
            let needed = used.filter(|binding| missing.contains(binding));
            let needed = Vec::from_iter(needed.map(|(prefix, uri)| (prefix.into(), uri.into())));
            draft.declare(element, &needed).ok()?;
        }
        draft.is_modified().then(|| draft.to_string())
    }

    /// New markup must be well-formed, even in a document that was read leniently.
    fn edit_context(&self) -> Context {
        let options = self.options.clone().mode(Mode::Default);
        Context::new(&options, self.dtd.clone(), self.source.len() as u64)
    }

    fn unpack(&mut self, holder: Index, lines: Option<Lines>) -> Fragment {
        let children: Vec<_> =
            successors(self.first_child(holder), |&c| self.next_sibling(c)).collect();
        let lead = self.take_gap(Gap::Lead(holder));
        let nodes =
            children.iter().map(|&child| (child, self.take_gap(Gap::Tail(child)))).collect();
        children.into_iter().for_each(|child| self.unlink(child));
        Fragment { lead, nodes, lines }
    }

    /// Puts the values that can stand in `quote` in it. No offset changes.
    fn requote(&mut self, quote: char) {
        let (mut buffer, inherited) = ([0; 4], self.item(DOCUMENT).attributes.range().end);
        let mark = &*quote.encode_utf8(&mut buffer);
        for row in &self.attributes[inherited..] {
            let value = row.value.range();
            let is_written = !row.has(Attribute::DEFAULTED) && row.value.start < self.store_start;
            if is_written && !self.source[value.clone()].contains(quote) {
                self.source.replace_range(value.start - 1..value.start, mark);
                self.source.replace_range(value.end..value.end + 1, mark);
            }
        }
    }
}

impl Fragment {
    pub fn element(&self, doc: &Document) -> Option<Index> {
        let mut nodes = self.nodes.iter().map(|node| node.0);
        nodes.find(|&node| doc.item(node).kind == ItemKind::Element)
    }
}
