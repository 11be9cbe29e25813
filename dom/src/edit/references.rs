//! References to entities in a value that is being changed, copied or moved.
//!
//! An entity that is declared in a file that we do not open is *unread*. A reference to it reads
//! as it is written, `&name;`, so writing that value back would escape it and lose the entity.

use std::ops::Range;

use foldhash::HashSet;

use super::refusal;
use super::splice::Replacement;
use crate::base::error::quoted;
use crate::base::{Error, Result};
use crate::syntax::Attribute;
use crate::syntax::scan::{CDATA_START, Reference, Scanner};
use crate::tree::{Document, Node};

/// Where `source` refers to entities other than the five that are built in.
fn reference_ranges(source: &str) -> impl Iterator<Item = Range<usize>> {
    let mut scanner = Scanner::new(source, 0);
    std::iter::from_fn(move || {
        loop {
            let stop = scanner.skip_to(*b"&<", 0);
            let start = scanner.at;
            match stop {
                0 => return None,
                b'<' if scanner.sees(CDATA_START) => _ = scanner.cdata().ok()?,
                b'<' => scanner.at += 1,
                _ => match scanner.reference() {
                    Reference::Entity("amp" | "lt" | "gt" | "quot" | "apos") => {}
                    Reference::Entity(_) => return Some(start..scanner.at),
                    _ => {}
                },
            }
        }
    })
}

fn references_in(source: &str) -> impl Iterator<Item = &str> {
    reference_ranges(source).map(|range| &source[range])
}

fn entity_name(reference: &str) -> &str {
    &reference[1..reference.len() - 1]
}

pub(super) fn would_become_text(reference: &str) -> Error {
    let reference = quoted(reference);
    refusal(format!(
        "the change would turn {reference}, a reference to an unread entity, into text"
    ))
    .with_hint("give the entities with `ParseOptions::dtd`, or set the whole text")
}

/// The references in one value.
pub(super) struct References {
    value: String,
    /// In order.
    parts: Vec<ReferencePart>,
}

/// The part of a value that a reference stands for.
struct ReferencePart {
    range: Range<usize>,
    is_unread: bool,
}

impl References {
    /// `read` gives the value of a part of `source`.
    pub fn new(doc: &Document, source: &str, read: impl Fn(&str) -> String) -> Self {
        let mut value = String::new();
        let mut parts = Vec::new();
        let mut done = 0;
        for written in reference_ranges(source) {
            value += &read(&source[done..written.start]);
            done = written.end;
            let reference = &source[written];
            let start = value.len();
            value += &read(reference);
            if start < value.len() {
                let is_unread = doc.unread_reference(reference).is_some();
                parts.push(ReferencePart { range: start..value.len(), is_unread });
            }
        }
        value += &read(&source[done..]);
        Self { value, parts }
    }

    /// `range` grown so that it cuts through no reference.
    pub fn widened(&self, range: Range<usize>) -> Range<usize> {
        let around = |offset: usize| {
            let mut ranges = self.parts.iter().map(|part| &part.range);
            ranges.find(|range| range.start < offset && offset < range.end)
        };
        let start = around(range.start).map_or(range.start, |cut| cut.start);
        start..around(range.end).map_or(range.end, |cut| cut.end)
    }

    /// The same change as `replacements`, made around the references whose text outlasts it.
    /// It fails if an unread one would be written anew, because it is repeated or reordered.
    pub fn spare(&self, replacements: &[Replacement]) -> Result<Vec<Replacement>> {
        let mut spared = Vec::with_capacity(replacements.len());
        replacements.iter().for_each(|replacement| self.split(replacement, &mut spared));
        let unread = self.parts.iter().filter(|part| part.is_unread);
        let unread: HashSet<_> =
            unread.flat_map(|part| references_in(&self.value[part.range.clone()])).collect();
        let lost =
            spared.iter().flat_map(|it| references_in(&it.text)).find(|it| unread.contains(it));
        match lost {
            Some(lost) => Err(would_become_text(lost)),
            None => Ok(spared),
        }
    }

    fn split(&self, replacement: &Replacement, pieces: &mut Vec<Replacement>) {
        let Replacement { range, text } = replacement;
        let first = self.parts.partition_point(|part| part.range.start < range.start);
        let inside = self.parts[first..].iter().take_while(|part| part.range.end <= range.end);
        let mut start = range.start;
        let mut rest = text.as_str();
        // Searching in vain only once for each entity keeps this linear.
        let mut gone = HashSet::default();
        for part in inside {
            let kept = &self.value[part.range.clone()];
            let found = (!gone.contains(kept)).then(|| self.find(part, rest)).flatten();
            let Some(found) = found else {
                gone.insert(kept);
                continue;
            };
            pieces.push(Replacement::between(&self.value, start..part.range.start, &rest[..found]));
            start = part.range.end;
            rest = &rest[found + kept.len()..];
        }
        pieces.push(match start == range.start {
            true => replacement.clone(),
            false => Replacement::between(&self.value, start..range.end, rest),
        });
    }

    /// Where `part` still stands in `text`. The text of a known entity may be there by chance, so
    /// it counts only beside a character that it stood beside before.
    fn find(&self, part: &ReferencePart, text: &str) -> Option<usize> {
        let kept = &self.value[part.range.clone()];
        let before = self.value[..part.range.start].chars().next_back();
        let after = self.value[part.range.end..].chars().next();
        text.match_indices(kept).map(|(at, _)| at).find(|&at| {
            part.is_unread
                || before.is_some_and(|before| text[..at].ends_with(before))
                || after.is_some_and(|after| text[at + kept.len()..].starts_with(after))
        })
    }
}

impl Document {
    /// The first reference in `source` that is, or leads to, one to an unread entity.
    pub(super) fn unread_reference<'s>(&self, source: &'s str) -> Option<&'s str> {
        let mut seen = HashSet::default();
        references_in(source).find(|&outermost| {
            let mut pending = vec![outermost];
            while let Some(reference) = pending.pop() {
                if !seen.insert(reference) {
                    continue;
                }
                let text =
                    self.dtd.as_ref().map_or("", |dtd| dtd.replacement(entity_name(reference)));
                if text.is_empty() && self.entities().text_value(reference) == reference {
                    return true;
                }
                pending.extend(references_in(text));
            }
            false
        })
    }
}

impl<'d> Node<'d> {
    /// The source of a text or an attribute's value, if only that can carry it elsewhere: it refers
    /// to an entity that the DTD leaves to another file.
    pub(super) fn source_with_unread_reference(self) -> Option<&'d str> {
        let doc = self.document();
        let dtd = doc.dtd.as_deref()?;
        let source = match (self.gap(), self.row()) {
            (Some(gap), _) => doc.gap_source(gap),
            (_, Some(row)) if !row.has(Attribute::DEFAULTED) => doc.slice(row.value),
            _ => return None,
        };
        // What lenient mode forgave is no reference at all, and may not stand in new markup.
        let name = entity_name(doc.unread_reference(source)?);
        (dtd.may_be_incomplete() || dtd.declared.entities.contains_key(name)).then_some(source)
    }
}
