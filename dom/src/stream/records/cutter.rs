//! Cuts a stream into sections of about one size, anywhere but inside a record.
//!
//! Where it cuts depends on the input alone, not on threads or on how the bytes arrive.

use std::io::Read;

use super::path::{Progress, RecordPath};
use super::section::{Numbering, SectionText, Surroundings};
use super::skim::Skimmer;
use crate::base::{Error, Position, Result};
use crate::stream::pull::Pull;
use crate::syntax::event::Event;

/// The tree of so much text stays in a core's own cache.
pub(super) const SECTION_SIZE: usize = 128 << 10;
/// How far past that size an element may end and still be skimmed whole.
const OVERHANG: usize = 32 << 10;

#[derive(Default)]
pub(super) struct Cutter {
    /// The start tags of the open elements, up to that of a record.
    tags: String,
    open: Vec<Open>,
    record: Option<OpenRecord>,
    elements: u64,
    /// The last event was a tag like `<a/>`.
    is_self_closing: bool,
    skimmer: Skimmer,
    /// It comes after the section that was under way, which may hold an earlier one.
    failure: Option<Error>,
}

struct Open {
    tag_start: usize,
    name_length: usize,
    number: u64,
    progress: Progress,
}

/// The candidate that is being copied.
struct OpenRecord {
    depth: usize,
    /// In the section's text.
    start: usize,
    position: Position,
}

/// A section under way.
struct Draft {
    text: String,
    /// The length of the start tags that it begins with.
    start: usize,
    /// Known once it has some text of its own.
    origin: Option<(Position, Surroundings)>,
    numbering: Numbering,
}

impl Draft {
    /// How much more text it wants. Long start tags are repeated rarely enough to stay linear.
    fn room(&self) -> usize {
        SECTION_SIZE.max(2 * self.start).saturating_sub(self.text.len() - self.start)
    }
}

impl Cutter {
    /// The next section, or `None` at the end of the input. Without a path nothing is a record.
    pub fn next<R: Read>(
        &mut self,
        pull: &mut Pull<R>,
        path: Option<&RecordPath>,
    ) -> Result<Option<SectionText>> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let continued = self.open.iter().map(|open| open.number).collect();
        let mut draft = Draft {
            text: self.tags.clone(),
            start: self.tags.len(),
            origin: None,
            numbering: Numbering { continued, first: self.elements + 1, unfinished: 0 },
        };
        if let Err(error) = self.fill(&mut draft, pull, path) {
            // What was skimmed has yet to be checked, but a broken record is not to be used.
            let broken = self.record.take().map(|record| record.start);
            draft.text.truncate(broken.unwrap_or(draft.text.len()));
            self.failure = Some(error.clone());
            if draft.text.len() == draft.start {
                return Err(error);
            }
        }
        Ok(self.finish(draft))
    }

    fn finish(&self, draft: Draft) -> Option<SectionText> {
        let Draft { mut text, start, origin, mut numbering } = draft;
        let (origin, surroundings) = origin?;
        let original = start..text.len();
        for open in self.open.iter().rev() {
            let name = &self.tags[open.tag_start + "<".len()..][..open.name_length];
            text.extend(["</", name, ">"]);
        }
        numbering.unfinished = self.open.len();
        Some(SectionText { text, original, origin, surroundings, numbering })
    }

    /// Stops when the draft is full, or at the end of a root element.
    fn fill<R: Read>(
        &mut self,
        draft: &mut Draft,
        pull: &mut Pull<R>,
        path: Option<&RecordPath>,
    ) -> Result<()> {
        loop {
            let has_ended_element = match self.skim(draft, pull)? {
                true => true,
                false => match pull.next()? {
                    Some(event) => self.copy_event(event, draft, pull, path),
                    None => return Ok(()),
                },
            };
            if let Some(record) = &self.record {
                pull.check_record_size(&draft.text[record.start..], record.position)?;
                if pull.grammar.open.len() >= record.depth {
                    continue;
                }
                self.record = None;
            }
            // Cutting only after an element keeps the text of each leaf in one piece.
            if has_ended_element && (self.open.is_empty() || draft.room() == 0) {
                return Ok(());
            }
        }
    }

    /// Copies whole elements without scanning them, and tells whether there were any.
    fn skim<R: Read>(&mut self, draft: &mut Draft, pull: &mut Pull<R>) -> Result<bool> {
        // In a record that lacks an end tag, skimming would take in all that follow it.
        let is_possible = self.record.is_none() && pull.may_skim(SECTION_SIZE + OVERHANG);
        if !is_possible || !self.skimmer.is_worthwhile(pull.offset()) {
            return Ok(false);
        }
        let enough = draft.room().clamp(1, SECTION_SIZE);
        let skimmed = self.skimmer.skim(pull.look_ahead(enough + OVERHANG)?, enough);
        if skimmed.length == 0 {
            return Ok(false);
        }
        pull.pass(skimmed.length);
        self.elements += skimmed.elements;
        copy(draft, pull);
        Ok(true)
    }

    /// Tells whether the event ends an element.
    fn copy_event<R>(
        &mut self,
        event: Event,
        draft: &mut Draft,
        pull: &Pull<R>,
        path: Option<&RecordPath>,
    ) -> bool {
        let is_self_closing = matches!(event, Event::Start(_)) && pull.source().ends_with("/>");
        let was_self_closing = std::mem::replace(&mut self.is_self_closing, is_self_closing);
        match event {
            Event::Start(name) => {
                self.elements += 1;
                self.skimmer.entered_element();
                if self.record.is_none() {
                    let around = self.open.last().map_or(RecordPath::START, |open| open.progress);
                    let names = &pull.grammar.tags.names;
                    let progress = path.map_or(0, |path| path.enter(around, names.name(name)));
                    if path.is_some_and(|path| path.is_complete(progress)) {
                        let (depth, start) = (pull.grammar.open.len(), draft.text.len());
                        self.record = Some(OpenRecord { depth, start, position: pull.position() });
                    } else {
                        let (tag_start, name_length) =
                            (self.tags.len(), names.qualified(name).len());
                        self.open.push(Open {
                            tag_start,
                            name_length,
                            number: self.elements,
                            progress,
                        });
                        self.tags += pull.source();
                    }
                }
            }
            Event::End(_) if self.record.is_none() => {
                let closed = self.open.pop();
                self.tags.truncate(closed.map_or(0, |closed| closed.tag_start));
            }
            Event::End(_) => {}
            _ if pull.grammar.open.is_empty() => return false,
            _ => {}
        }
        copy(draft, pull);
        // An end that lenient mode supplied is not in the text, so no cut can follow it.
        let is_written = !pull.span.is_empty() || was_self_closing;
        matches!(event, Event::End(_)) && (is_written || pull.grammar.open.is_empty())
    }
}

/// Appends what `pull` has just moved over.
fn copy<R>(draft: &mut Draft, pull: &Pull<R>) {
    draft.origin.get_or_insert_with(|| (pull.position(), pull.surroundings()));
    draft.text += pull.source();
}
