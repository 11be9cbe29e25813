//! One element of a stream as a document.

use std::ops::Range;
use std::sync::Arc;

use indextree::Arena;

use super::Builder;
use super::load::check_size;
use crate::base::options::LARGEST_TEXT;
use crate::base::position::excerpt;
use crate::base::{Error, ParseOptions, Position, Result, Span, Warning};
use crate::syntax::decode::Detected;
use crate::syntax::dtd::Dtd;
use crate::syntax::scan::{Context, Scan, TagReader};
use crate::tree::{DOCUMENT, Document, Item, Node};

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

impl Document {
    /// `text` is one element, put together from parts of a stream. Its `original` part stands in the input at `origin`.
    pub(crate) fn from_section(
        text: String,
        original: Range<usize>,
        origin: Position,
        options: &ParseOptions,
        dtd: Option<Arc<Dtd>>,
    ) -> Result<Self> {
        // The stream has checked the entities against the limit already.
        let mut context = Context::new(options, dtd, u64::MAX);
        // The user's limit is for each record, however many a section has.
        context.options.max_input = LARGEST_TEXT;
        let outer = options.outer_namespace().map(|uri| ("", uri));
        let mut failure: Option<Error> = None;
        let scanned = Self::scan_text(
            text.into(),
            context,
            outer.as_slice(),
            Position::START,
            |builder, text| {
                builder.document(text, &mut { Detected::TEXT }).inspect_err(|fault| {
                    let fault = fault.in_text_from(original.start);
                    failure = Some(fault.locate(origin, &text[original.start..]));
                })
            },
        );
        let mut doc = scanned.map_err(|error| failure.unwrap_or(error))?;

        let text = &doc.source[original.clone()];
        let moved = |warning: &Warning| {
            let offset = (warning.position()?.offset() as usize).checked_sub(original.start)?;
            let position = origin.after(text.get(..offset)?);
            Some(Warning::placed(warning.message().to_owned(), position, excerpt(text, offset)))
        };
        doc.warnings = doc.warnings.iter().filter_map(moved).collect();
        doc.origin = origin;
        doc.options.max_input = options.max_input;
        doc.original = Some(Span::new(original));
        Ok(doc)
    }
}

impl Node<'_> {
    /// Keeps a record in a section to the limit that it would have as a document of its own.
    pub(crate) fn check_record_size(self) -> Result<()> {
        let size = self.item().outer().range().len() as u64;
        check_size(size, &self.document().options).map_err(|error| error.near(self))
    }

    /// An element of an unedited document as a stream would give it: a document of its own.
    pub(crate) fn to_record(self) -> Result<Document> {
        let doc = self.document();
        let mut outer: Vec<_> =
            self.parent().into_iter().flat_map(Node::bindings_outwards).collect();
        // The sort is stable, so the nearest binding of each prefix stays.
        outer.sort_by_key(|binding| binding.0);
        outer.dedup_by_key(|binding| binding.0);
        outer.retain(|binding| !binding.1.is_empty());
        let origin = self.position().unwrap_or(doc.origin);
        let context = (&doc.options, doc.dtd.clone());
        Document::from_record(doc.slice(self.item().outer()), context, &outer, origin)
    }
}
