//! Replacing parts of a value while the rest keeps its spelling.

use std::ops::Range;

use regex::Regex;

use super::refusal;
use super::tag::Change;
use crate::base::Result;
use crate::base::chars::shared_ends;
use crate::base::markup::Markup;
use crate::syntax::scan::{CDATA_END, CDATA_START, Context, Reference, Scanner};
use crate::tree::{Document, Gap, Node, NodeId, NodeKind};

/// A range of a value, and what takes its place.
pub(super) type Replacement = (Range<usize>, String);

/// The replacements that would change `value`, and the result.
pub(super) fn replacements(value: &str, regex: &Regex, with: &str) -> (Vec<Replacement>, String) {
    let (mut found, mut result, mut done) = (Vec::new(), String::new(), 0);
    for captures in regex.captures_iter(value) {
        let (range, mut new) = (captures.get(0).map_or(0..0, |all| all.range()), String::new());
        captures.expand(with, &mut new);
        if new != value[range.clone()] {
            result.extend([&value[done..range.start], &new]);
            done = range.end;
            found.push((range, new));
        }
    }
    (found, result + &value[done..])
}

/// Walks source and value side by side.
struct Cursor<'a, F> {
    source: Scanner<'a>,
    value_at: usize,
    in_cdata: bool,
    /// The length of the value of a reference or line end.
    value_length: F,
}

impl<F: Fn(&str) -> usize> Cursor<'_, F> {
    fn cross_delimiter(&mut self) -> bool {
        let crossed = self.source.eat(if self.in_cdata { CDATA_END } else { CDATA_START });
        self.in_cdata ^= crossed;
        crossed
    }

    /// Moves to an offset of the value, and tells whether the source can be cut there.
    fn advance_to(&mut self, offset: usize) -> bool {
        while self.value_at < offset && !self.source.is_done() {
            let start = self.source.at;
            if self.cross_delimiter() {
                continue;
            } else if self.source.peek(0) == b'&' && !self.in_cdata {
                self.source.reference();
            } else if !self.source.eat("\r\n") {
                self.source.at += 1;
                self.value_at += 1;
                continue;
            }
            self.value_at += (self.value_length)(&self.source.text[start..self.source.at]);
        }
        self.value_at == offset
    }
}

/// `source` with the replacements made, each spelled by `spell`, which is told whether it stands
/// in CDATA. `None` if one cuts through a reference or across the edge of CDATA.
pub(super) fn splice(
    source: &Markup,
    replacements: &[Replacement],
    value_length: impl Fn(&str) -> usize,
    spell: impl Fn(&str, bool) -> Option<String>,
) -> Option<Markup> {
    let scanner = Scanner::new(&source.text, 0);
    let mut cursor = Cursor { source: scanner, value_at: 0, in_cdata: false, value_length };
    let (mut result, mut done) = (Markup::default(), 0);
    for (range, new) in replacements {
        cursor.advance_to(range.start).then_some(())?;
        while !range.is_empty() && cursor.cross_delimiter() {}
        let (start, in_cdata) = (cursor.source.at, cursor.in_cdata);
        (cursor.advance_to(range.end) && cursor.in_cdata == in_cdata).then_some(())?;
        source.text.get(start..cursor.source.at)?;
        result.push_part(source, done..start);
        result.text += &spell(new, in_cdata)?;
        done = cursor.source.at;
    }
    result.push_part(source, done..source.text.len());
    Some(result)
}

impl Document {
    pub(super) fn replace_in_gap(&mut self, gap: Gap, regex: &Regex, with: &str) -> Result<()> {
        let (found, value) = replacements(&self.gap_value(gap), regex, with);
        self.splice_gap(gap, &found, &value)
    }

    /// [`Document::set_text`] that keeps the spelling of an unchanged start and end.
    pub(crate) fn revise_text(&mut self, id: NodeId, text: &str) -> Result<()> {
        let node = self.live(id)?;
        let old = node.text();
        let (from, kept) = shared_ends(&old, text);
        let found = vec![(from..old.len() - kept, text[from..text.len() - kept].to_owned())];
        let only_child = node.first_child().filter(|&child| node.last_child() == Some(child));
        match node.gap().or(only_child.and_then(Node::gap)) {
            _ if old == text || from + kept == 0 => self.set_text(id, text),
            Some(gap) => self.splice_gap(gap, &found, text),
            None if node.kind() == NodeKind::Attribute => {
                let change = (self.place_of(node)?, Change::Parts(text.into(), found));
                self.change_attributes(node.index(), &[change])
            }
            None => self.set_text(id, text),
        }
    }

    fn splice_gap(&mut self, gap: Gap, found: &[Replacement], value: &str) -> Result<()> {
        if found.is_empty() {
            return Ok(());
        }
        let spell = |text: &str, in_cdata: bool| {
            let markup = self.text_markup(text, in_cdata).ok()?.text;
            let bare = || Some(markup.strip_prefix(CDATA_START)?.strip_suffix(CDATA_END)?.into());
            if in_cdata { bare() } else { Some(markup) }
        };
        let source = self.markup_of(self.gap_piece(gap));
        let spliced = splice(&source, found, |part| self.entities().text_value(part).len(), spell);
        // The new and the old may form a delimiter or a reference where they meet.
        match spliced.filter(|markup| self.reads_as(&markup.text, value)) {
            Some(markup) => self.set_gap(gap, markup),
            None if self.has_unread_reference(&source.text) => {
                let message = "the change would turn a reference to an unread entity into text";
                return Err(refusal(message).at(self.node(self.gap_parent(gap))));
            }
            None => self.set_gap_text(gap, value)?,
        }
        Ok(())
    }

    /// Whether `source` refers to an entity that is declared elsewhere, and so reads as written.
    fn has_unread_reference(&self, source: &str) -> bool {
        let mut scanner = Scanner::new(source, 0);
        while scanner.skip_to(*b"&<", 0) != 0 {
            let start = scanner.at;
            if scanner.sees(CDATA_START) {
                let _ = scanner.cdata();
            } else if let Reference::Entity(_) = scanner.reference() {
                let written = &source[start..scanner.at];
                if self.entities().text_value(written) == written {
                    return true;
                }
            }
        }
        false
    }

    fn reads_as(&self, source: &str, value: &str) -> bool {
        let mut scanner = Scanner::new(source, 0);
        let scanned = Context::new(&self.options, self.dtd.clone(), u64::MAX).text(&mut scanner);
        scanned.is_ok() && scanner.is_done() && self.entities().text_value(source) == value
    }
}
