//! How the neighbours are written: lines, indentation and quotes.

use std::iter::successors;

use super::gaps::is_layout;
use crate::base::chars::{BYTE_ORDER_MARK, first_break};
use crate::render::Lines;
use crate::syntax::Attribute;
use crate::tree::{DOCUMENT, Document, Gap, Index};

pub(super) const BLANKS: [char; 2] = [' ', '\t'];
pub(super) const BREAKS: [char; 2] = ['\n', '\r'];
/// How many siblings are asked before a wider guess is made.
const NEARBY: usize = 8;
const USUAL_UNIT: &str = "  ";

/// The blanks that `text` ends with, if a line starts before them.
pub(super) fn final_indent(text: &str) -> Option<&str> {
    let before = text.trim_end_matches(BLANKS);
    before.ends_with(BREAKS).then(|| &text[before.len()..])
}

/// The line break and the blanks that `text` ends with.
pub(super) fn final_line_start(text: &str) -> Option<&str> {
    let before = text.trim_end_matches(BLANKS);
    let last_line = before.strip_suffix("\r\n").or_else(|| before.strip_suffix(BREAKS))?;
    Some(&text[last_line.len()..])
}

impl Document {
    /// The indentation of a node that begins its line.
    pub(super) fn indent_of(&self, index: Index) -> Option<&str> {
        let gap = self.gap_before(index);
        let before = self.gap_source(gap);
        let at_start = Some(before.trim_start_matches(BYTE_ORDER_MARK))
            .filter(|rest| gap == Gap::Lead(DOCUMENT) && rest.trim_matches(BLANKS).is_empty());
        final_indent(before).or(at_start)
    }

    /// The siblings nearest to a gap, first those before it.
    pub(super) fn near(&self, gap: Gap) -> impl Iterator<Item = Index> {
        let owner = Some(gap.owner()).filter(|_| matches!(gap, Gap::Tail(_)));
        let before = successors(owner, |&node| self.previous_sibling(node)).take(NEARBY);
        before.chain(successors(self.node_after(gap), |&node| self.next_sibling(node)).take(NEARBY))
    }

    /// What `child` is indented by beyond its parent.
    fn step_to(&self, child: Index) -> Option<&str> {
        let parent = self.parent(child).filter(|&parent| parent != DOCUMENT)?;
        let around = self.indent_of(parent).or((parent == self.root_element).then_some(""))?;
        self.indent_of(child)?.strip_prefix(around)
    }

    /// One level of indentation, as the nodes in and around `parent` have it.
    pub(super) fn unit_near(&self, parent: Index) -> &str {
        let outwards = successors(Some(parent), |&node| self.parent(node)).take(NEARBY);
        let candidates = self.children(parent).take(NEARBY).chain(outwards);
        let mut candidates = candidates.chain(self.children(self.root_element).take(NEARBY));
        candidates.find_map(|node| self.step_to(node)).unwrap_or(USUAL_UNIT)
    }

    pub(super) fn preserves_space(&self, element: Index) -> bool {
        let mut outwards = successors(Some(self.node(element)), |node| node.parent());
        self.names.has_xml_space
            && outwards.find_map(|node| node.attribute("xml:space")).as_deref() == Some("preserve")
    }

    /// Whether white space inside `parent` is only layout.
    pub(super) fn is_laid_out(&mut self, parent: Index) -> bool {
        !self.is_mixed(parent) && !self.preserves_space(parent)
    }

    /// How to begin the lines of nodes put into `gap`. `None` if they get no line of their own.
    pub(super) fn lines_in(&mut self, gap: Gap) -> Option<Lines> {
        let parent = self.gap_parent(gap);
        if !self.is_laid_out(parent) {
            return None;
        }
        let source = self.gap_source(gap);
        let (newline, unit) = (first_break(source), self.unit_near(parent));
        let beside = self.node_after(gap).and_then(|next| self.indent_of(next));
        let beside = beside.or_else(|| self.near(gap).find_map(|node| self.indent_of(node)));
        let inward = || format!("{}{unit}", self.indent_of(parent).unwrap_or_default());
        let indent = match (gap, self.node_after(gap)) {
            _ if parent == DOCUMENT => {
                let opens_document = gap == Gap::Lead(DOCUMENT)
                    && source.trim_start_matches(BYTE_ORDER_MARK).trim_matches(BLANKS).is_empty();
                let is_lined = match self.node_after(gap) {
                    _ if opens_document => self.has_line_breaks(),
                    Some(_) if !is_layout(source) => final_indent(source).is_some(),
                    _ => newline.is_some(),
                };
                is_lined.then(|| beside.unwrap_or_default().to_owned())?
            }
            _ if newline.is_some() => beside.map_or_else(inward, str::to_owned),
            // The end tag shares the line of the last child.
            (Gap::Tail(last), None) => self.indent_of(last)?.to_owned(),
            (Gap::Lead(_), None) if source.is_empty() => {
                let around = self.gap_before(parent);
                let is_lined =
                    is_layout(self.gap_source(around)) && self.indent_of(parent).is_some();
                let outer = self.gap_parent(around);
                let indent = (is_lined && outer != DOCUMENT).then(inward)?;
                let unit = unit.to_owned();
                let newline = self.newline();
                return self.is_laid_out(outer).then_some(Lines { newline, indent, unit });
            }
            _ => return None,
        };
        Some(Lines { newline: newline.unwrap_or(self.newline()), indent, unit: unit.into() })
    }

    /// Whether the siblings near `gap` write their child elements on the line of their own tags.
    pub(super) fn has_compact_neighbours(&self, gap: Gap) -> bool {
        let mut nested = self.near(gap).filter_map(|node| self.node(node).child_elements().next());
        nested.next().is_some_and(|child| self.indent_of(child.index()).is_none())
    }

    /// The quotation mark of an element's last attribute.
    fn quote_of(&self, element: Index) -> Option<char> {
        let is_written = |row: &&Attribute| !row.has(Attribute::DEFAULTED | Attribute::REMOVED);
        self.attribute_rows(element).iter().rfind(is_written)?;
        let tag = self.piece_text(self.start_piece(element));
        tag.chars().rfind(|character| matches!(character, '"' | '\''))
    }

    /// The quotation mark to use on `element`, if there is one yet, or else in `gap`.
    pub(super) fn quote_near(&self, element: Option<Index>, gap: Gap) -> Option<char> {
        let outwards = successors(Some(self.gap_parent(gap)), |&node| self.parent(node));
        let nearby = element.into_iter().chain(self.near(gap)).chain(outwards.take(NEARBY));
        let quoted = nearby.filter(|&node| node != DOCUMENT).find_map(|node| self.quote_of(node));
        quoted.or_else(|| {
            let first =
                self.attributes.iter().take(NEARBY).find(|row| {
                    !row.has(Attribute::DEFAULTED) && row.value.end < self.store_start
                })?;
            self.source[first.value.range().end..].chars().next().filter(|c| "\"'".contains(*c))
        })
    }

    /// `markup` with the line ends of this document, which reads the same.
    pub(super) fn with_own_line_ends(&self, markup: String) -> String {
        match self.newline() {
            "\n" => markup,
            newline => markup.replace('\n', newline),
        }
    }
}
