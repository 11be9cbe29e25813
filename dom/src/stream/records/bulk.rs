//! Taking text from the stream to be parsed elsewhere.

use std::io::Read;

use super::section::Surroundings;
use crate::base::{Error, ErrorKind, Position, Result};
use crate::stream::pull::Pull;
use crate::syntax::scan::Ending;

impl<R> Pull<R> {
    /// The last event, or what was last passed, as it is written.
    pub(super) fn source(&self) -> &str {
        &self.text()[self.span.clone()]
    }

    pub(super) fn surroundings(&self) -> Surroundings {
        Surroundings { options: self.options().clone(), dtd: self.grammar.tags.context.dtd.clone() }
    }

    /// The end tag for the element whose start was the last event. `<a/>` needs none.
    pub(super) fn end_tag(&self) -> String {
        match self.grammar.open.last().filter(|open| open.tag.ending != Ending::SelfClosing) {
            Some(open) => format!("</{}>", self.grammar.tags.names.qualified(open.tag.name)),
            None => String::new(),
        }
    }

    /// Whether the elements at the cursor, up to `length` bytes of them, can be told by their tags.
    pub(super) fn may_skim(&self, length: usize) -> bool {
        let is_open = self.grammar.open.last().is_some_and(|open| open.tag.ending == Ending::Open);
        // Lenient mode supplies end tags, and entities bring elements.
        let has_dtd =
            self.grammar.tags.context.dtd.as_ref().is_some_and(|dtd| dtd.affects_content());
        let is_plain = !has_dtd && !self.options().is_lenient();
        is_open && is_plain && self.halt.is_none() && self.options().max_token >= length as u64
    }

    /// The text at the cursor that has been read, up to `most` bytes.
    fn at_hand(&self, most: usize) -> &[u8] {
        let rest = &self.input.text.as_bytes()[self.at..];
        &rest[..most.min(rest.len())]
    }

    /// Moves over whole elements. Whoever takes their [`Pull::source`] must parse it.
    pub(super) fn pass(&mut self, length: usize) {
        let start = self.at;
        self.move_to(start + length);
        self.span.start = start;
    }

    /// Keeps to the limit for a record that is being copied, and has `text` so far.
    pub(super) fn check_record_size(&self, text: &str, start: Position) -> Result<()> {
        let limit = self.options().max_token;
        if text.len() as u64 <= limit {
            return Ok(());
        }
        let message = format!("this record passes the token limit of {limit} bytes");
        Err(Error::new(ErrorKind::Limit, message)
            .in_part(start, text, 0)
            .with_hint("raise it with `ParseOptions::max_token`"))
    }
}

impl<R: Read> Pull<R> {
    /// The next `length` bytes of text, or all that can be read.
    pub(super) fn look_ahead(&mut self, length: usize) -> Result<&[u8]> {
        if self.at_hand(length).len() < length
            && !self.input.is_complete()
            && !self.input.is_blocked()
        {
            self.read_ahead(length)?;
        }
        Ok(self.at_hand(length))
    }
}
