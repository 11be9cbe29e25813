//! Lines for the children of an element that had only text.
//!
//! White space beside text is part of that text, so it is added only where the document shows
//! that it does no harm: the text stands on lines of its own, or a namesake nearby has text and
//! then children on lines.

use super::gaps::is_layout;
use super::place::Spot;
use super::style::{BLANKS, final_indent, final_line_start};
use crate::base::chars::{SPACE, leading_break};
use crate::base::markup::Markup;
use crate::render::Lines;
use crate::tree::{DOCUMENT, Document, Gap, Index, Item};

/// The indentation of `text`, if it starts on a new line.
fn first_indent(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(BLANKS);
    let line = &rest[leading_break(rest)?.len()..];
    Some(&line[..line.len() - line.trim_start_matches(BLANKS).len()])
}

impl Document {
    /// How to begin the lines of elements put at `spot`, in a parent that has text.
    pub(super) fn lines_beside_text(&self, spot: Spot) -> Option<Lines> {
        let parent = self.gap_parent(spot.gap);
        if parent == DOCUMENT || self.preserves_space(parent) {
            return None;
        }
        let indent = match self.first_child(parent) {
            None => self.indent_of_first_child(parent, spot.at_start)?,
            Some(first) if self.item(parent).has(Item::LINES_BESIDE_TEXT) => {
                let text = self.gap_source(spot.gap);
                let edge = if spot.at_start { first_indent(text) } else { final_indent(text) };
                edge.and(self.indent_of(first))?.to_owned()
            }
            Some(_) => return None,
        };
        Some(Lines { newline: self.newline(), indent, unit: self.unit_near(parent).into() })
    }

    fn indent_of_first_child(&self, parent: Index, is_before_text: bool) -> Option<String> {
        let text = self.gap_source(Gap::Lead(parent));
        if is_layout(text) {
            return None;
        }
        if is_before_text {
            return first_indent(text).map(str::to_owned);
        }
        if let Some(end_tag_indent) = final_indent(text) {
            let inward = || format!("{end_tag_indent}{}", self.unit_near(parent));
            return Some(first_indent(text).map_or_else(inward, str::to_owned));
        }
        // Removing the child trims the text again, which must not take blanks that it had.
        if text.ends_with(SPACE) {
            return None;
        }
        let is_model = |&other: &Index| {
            self.item(other).name == self.item(parent).name
                && !is_layout(self.gap_source(Gap::Lead(other)))
                && self.first_child(other).is_some()
        };
        let model = self.near(self.gap_before(parent)).find(is_model)?;
        self.indent_of(self.first_child(model)?).map(str::to_owned)
    }

    /// Cuts the last text of `parent` for nodes that follow it on `lines` of their own.
    /// Returns what stands before them and after them.
    pub(super) fn split_after_text(
        &mut self,
        parent: Index,
        text: &Markup,
        lines: &Lines,
    ) -> (Markup, Markup) {
        let closing = match final_line_start(&text.text) {
            Some(closing) => closing.to_owned(),
            None => {
                self.item_mut(parent).flags |= Item::OPENED_UP;
                format!("{}{}", lines.newline, self.indent_of(parent).unwrap_or_default())
            }
        };
        let end = text.text.strip_suffix(&closing).map_or(text.text.len(), str::len);
        let mut before = text.part(0..end);
        before.text.extend([lines.newline, &lines.indent]);
        (before, Markup::new(closing))
    }
}
