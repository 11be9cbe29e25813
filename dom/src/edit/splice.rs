//! Replacing parts of a value while the rest keeps its spelling.

use std::ops::Range;

use super::references::{References, would_become_text};
use super::tag::Change;
use crate::base::Result;
use crate::base::chars::shared_ends;
use crate::base::markup::Markup;
use crate::syntax::Attribute;
use crate::syntax::scan::{CDATA_END, CDATA_START, Context, Scanner};
use crate::tree::{Document, Gap, Node, NodeId};

/// A range of a value, and the text that takes its place.
#[derive(Clone, Debug)]
pub struct Replacement {
    /// In bytes.
    pub range: Range<usize>,
    /// Unescaped.
    pub text: String,
}

impl Replacement {
    /// The least that turns `range` of `value` into `text`.
    pub fn between(value: &str, range: Range<usize>, text: &str) -> Self {
        let (start, end) = shared_ends(&value[range.clone()], text);
        let text = text[start..text.len() - end].to_owned();
        Self { range: range.start + start..range.end - end, text }
    }

    /// The least that turns `old` into `new` and cuts through none of its `references`.
    fn revising(old: &str, new: &str, references: &References) -> Self {
        let range = references.widened(Self::between(old, 0..old.len(), new).range);
        let kept_at_end = old.len().saturating_sub(range.end);
        let text = new.get(range.start..new.len() - kept_at_end).unwrap_or_default();
        Self { range, text: text.to_owned() }
    }

    pub(super) fn apply_all(replacements: &[Self], value: &str) -> String {
        let mut result = String::with_capacity(value.len());
        let mut done = 0;
        for Self { range, text } in replacements {
            result.extend([&value[done..range.start], text]);
            done = range.end;
        }
        result + &value[done..]
    }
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
fn splice(
    source: &Markup,
    replacements: &[Replacement],
    value_length: impl Fn(&str) -> usize,
    spell: impl Fn(&str, bool) -> Option<String>,
) -> Option<Markup> {
    let scanner = Scanner::new(&source.text, 0);
    let mut cursor = Cursor { source: scanner, value_at: 0, in_cdata: false, value_length };
    let (mut result, mut done) = (Markup::default(), 0);
    for Replacement { range, text } in replacements {
        if range.is_empty() && text.is_empty() {
            continue;
        }
        cursor.advance_to(range.start).then_some(())?;
        while !range.is_empty() && cursor.cross_delimiter() {}
        let (start, in_cdata) = (cursor.source.at, cursor.in_cdata);
        (cursor.advance_to(range.end) && cursor.in_cdata == in_cdata).then_some(())?;
        source.text.get(start..cursor.source.at)?;
        result.push_part(source, done..start);
        result.text += &spell(text, in_cdata)?;
        done = cursor.source.at;
    }
    result.push_part(source, done..source.text.len());
    Some(result)
}

impl Node<'_> {
    /// The change that gives an attribute `value` and keeps the spelling of what stays.
    pub(super) fn revision_to(self, value: &str) -> Change<'static> {
        let doc = self.document();
        let old = self.text();
        let written =
            self.row().filter(|row| !row.has(Attribute::DEFAULTED | Attribute::TOKENIZED));
        let references = doc.attribute_references(written.map_or("", |row| doc.slice(row.value)));
        let parts = (old != value).then(|| Replacement::revising(&old, value, &references));
        Change::Parts(value.into(), Vec::from_iter(parts))
    }
}

impl Document {
    /// [`Document::set_text`] that keeps the spelling of an unchanged start and end, and the
    /// references to entities whose text is still there.
    pub(super) fn revise_text(&mut self, id: NodeId, text: &str) -> Result<()> {
        let node = self.live(id)?;
        if node.row().is_some() {
            let change = (self.place_of(node)?, node.revision_to(text));
            return self.change_attributes(node.index(), &[change]);
        }
        let old = node.text();
        if old == text {
            return self.set_text(id, text);
        }
        let is_value = node.is_element() && !node.has_child_elements();
        let texts = node.children().filter(|_| is_value).filter_map(Node::gap);
        let gaps = Vec::from_iter(node.gap().into_iter().chain(texts));
        if let [gap] = gaps[..] {
            let replacement = Replacement::revising(&old, text, &self.text_references(gap));
            return self.splice_gap(gap, &[replacement], text);
        }
        // Comments cut the value into several texts, which will be written as one.
        let mut unread = gaps.iter().filter_map(|&gap| self.unread_reference(self.gap_source(gap)));
        match unread.find(|reference| text.contains(reference)) {
            Some(reference) => Err(would_become_text(reference).at(node)),
            None => self.set_text(id, text),
        }
    }

    fn text_references(&self, gap: Gap) -> References {
        References::new(self, self.gap_source(gap), |part| self.entities().text_value(part).into())
    }

    fn attribute_references(&self, source: &str) -> References {
        References::new(self, source, |part| self.entities().attribute_value(part).into())
    }

    /// Makes `replacements` in a text, which gives it `value`.
    pub(super) fn splice_gap(
        &mut self,
        gap: Gap,
        replacements: &[Replacement],
        value: &str,
    ) -> Result<()> {
        let parent = self.node(self.gap_parent(gap));
        let replacements =
            self.text_references(gap).spare(replacements).map_err(|e| e.at(parent))?;
        if matches!(&replacements[..], [only] if only.range.len() == self.gap_value(gap).len()) {
            return self.set_gap_text(gap, value);
        }
        let spell = |text: &str, in_cdata: bool| {
            let markup = self.text_markup(text, in_cdata).ok()?.text;
            let bare = || Some(markup.strip_prefix(CDATA_START)?.strip_suffix(CDATA_END)?.into());
            if in_cdata { bare() } else { Some(markup) }
        };
        let source = self.markup_of(self.gap_piece(gap));
        let value_length = |part: &str| self.entities().text_value(part).len();
        // The new and the old may form a delimiter or a reference where they meet.
        let spliced = splice(&source, &replacements, value_length, spell)
            .filter(|markup| self.reads_as(&markup.text, value));
        match (spliced, self.unread_reference(&source.text)) {
            (Some(markup), _) => self.set_gap(gap, markup),
            (None, Some(reference)) => return Err(would_become_text(reference).at(parent)),
            (None, None) => self.set_gap_text(gap, value)?,
        }
        Ok(())
    }

    /// The `source` of an attribute's value with `replacements` made, which gives it `value`.
    pub(super) fn spliced_value(
        &self,
        source: &Markup,
        replacements: &[Replacement],
        value: &str,
        quote: char,
    ) -> Result<Markup> {
        let replacements = self.attribute_references(&source.text).spare(replacements)?;
        let read = |source: &str| self.entities().attribute_value(source).into_owned();
        let spell = |text: &str, _| self.value_markup(text, quote).ok();
        let spliced = splice(source, &replacements, |part| read(part).len(), spell)
            .filter(|markup| read(&markup.text) == value);
        match (spliced, self.unread_reference(&source.text)) {
            (Some(markup), _) => Ok(markup),
            (None, Some(reference)) => Err(would_become_text(reference)),
            (None, None) => self.value_markup(value, quote).map(Markup::new),
        }
    }

    fn reads_as(&self, source: &str, value: &str) -> bool {
        let mut scanner = Scanner::new(source, 0);
        let scanned = Context::new(&self.options, self.dtd.clone(), u64::MAX).text(&mut scanner);
        scanned.is_ok() && scanner.is_done() && self.entities().text_value(source) == value
    }
}
