//! One element of a stream as a document.

use std::sync::Arc;

use indextree::Arena;

use super::Builder;
use crate::base::{ParseOptions, Position, Result, Span};
use crate::syntax::decode::Detected;
use crate::syntax::dtd::Dtd;
use crate::syntax::scan::{Context, Scan, TagReader};
use crate::tree::{DOCUMENT, Document, Item};

/// How many nodes and attributes the last record had, which the next is likely to have too.
pub(crate) type Room = (usize, usize);

impl Document {
    /// From the element's text. The stream has checked its entities against the limit already.
    pub(crate) fn from_record(
        text: &str,
        (options, dtd): (&ParseOptions, Option<Arc<Dtd>>),
        outer: &[(&str, &str)],
        origin: Position,
    ) -> Result<Self> {
        let context = Context::new(options, dtd, u64::MAX);
        let mut doc = Self::scan_text(text.into(), context, outer, origin, |builder, text| {
            builder.document(text, &mut { Detected::TEXT })
        })?;
        doc.is_record = !outer.is_empty() || !doc.is_self_contained();
        Ok(doc)
    }

    /// Builds the element that `text` starts with, inside `depth` others, with the stream's own
    /// tag reader. No DTD may apply, so nothing goes into the store before the source's
    /// length is known. [`Document::complete_record`] comes next.
    pub(crate) fn scan_record(
        text: &str,
        tags: &mut TagReader,
        depth: usize,
        room: &mut Room,
    ) -> Scan<Self> {
        let mut doc = Self::blank(0, Arena::with_capacity(room.0), &tags.context.options);
        doc.attributes.reserve(room.1);
        let length = Builder::new(&mut doc, tags).root_element(text, 0, depth)?;
        *room = (doc.arena.len(), doc.attributes.len());
        let whole = Span::new(0..length);
        *doc.item_mut(DOCUMENT) = Item::document(whole);
        (doc.source, doc.store_start) = (text[..length].to_owned(), whole.end);
        doc.has_carriage_return = memchr::memchr(b'\r', doc.source.as_bytes()).is_some();
        (doc.names, doc.dtd) = (tags.names.snapshot(), tags.context.dtd.clone());
        Ok(doc)
    }

    pub(crate) fn complete_record(&mut self, outer: &[(&str, &str)], origin: Position) -> Scan<()> {
        self.origin = origin;
        self.is_record = !outer.is_empty() || !self.is_self_contained();
        self.inherit(outer)
    }
}
