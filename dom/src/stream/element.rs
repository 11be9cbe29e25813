//! Reading one element of a stream as a document.

use std::io::Read;

use foldhash::HashSet;

use super::pull::{Halt, OpenRecord, Pull};
use crate::base::Result;
use crate::base::chars::mentioned_prefixes;
use crate::syntax::scan::Fault;
use crate::tree::Document;

/// A record gets all the prefixes in scope up to this many, and else only those it mentions.
const FEW_PREFIXES: usize = 32;
/// Up to this size, copying the table of names is cheaper than filling one for each record.
const SMALL_NAMES: usize = 32 << 10;

impl<R: Read> Pull<R> {
    /// The element whose start was the last event.
    pub fn record(&mut self, is_start_seen: bool) -> Result<Document> {
        let (origin, start) = (self.position(), self.span.start);
        if let Some(mut record) = self.record_in_one_scan()? {
            let text = &self.input.text[start..self.at];
            let completed = record.complete_record(&self.bindings_for(text), origin);
            return completed.map(|()| record).map_err(Fault::unplaced);
        }
        // An element that starts in an entity ends there too, so the input does not move.
        self.record_start = (!self.is_in_entity()).then_some(self.span.start);
        self.finish_record(OpenRecord {
            depth: self.grammar.open.len(),
            is_start_seen,
            tag_length: self.span.len(),
            origin,
            expanded: self.grammar.tags.context.expanded,
        })
    }

    /// Scans to the end of a record, and builds it from its text.
    pub fn finish_record(&mut self, record: OpenRecord) -> Result<Document> {
        let start_in_entity = self.span.start;
        let scanned = self.leave(record.depth, Halt::InRecord(record));
        let start = self.record_start.unwrap_or(start_in_entity);
        if self.interrupted_record().is_none() {
            self.record_start = None;
        }
        scanned?;
        let text = &self.text()[start..self.span.end];
        let context = (self.options(), self.grammar.tags.context.dtd.clone());
        Document::from_record(text, context, &self.bindings_for(text), record.origin)
    }

    /// Most records lie whole in the buffer, and can be built without looking for their end first.
    /// If this one cannot, the last event is still its start.
    fn record_in_one_scan(&mut self) -> Result<Option<Document>> {
        let tags = &self.grammar.tags;
        let has_dtd = tags.context.dtd.as_ref().is_some_and(|dtd| dtd.affects_content());
        let may_warn = self.options().is_lenient() || self.options().is_xml_1_1;
        if has_dtd
            || may_warn
            || tags.context.has_illegal_characters
            || tags.names.size() > SMALL_NAMES
        {
            return Ok(None);
        }
        self.grammar.retract_start();
        self.at = self.span.start;
        let (depth, text) = (self.grammar.open.len(), &self.input.text[self.at..]);
        let scanned =
            Document::scan_record(text, &mut self.grammar.tags, depth, &mut self.record_room);
        match scanned.ok().filter(|record| record.source.len() as u64 <= self.options().max_token) {
            Some(record) => {
                self.at += record.source.len();
                self.grammar.pass_element();
                Ok(Some(record))
            }
            None => self.next().map(|_| None),
        }
    }

    /// The bindings in force that `record` may need.
    fn bindings_for<'a>(&'a self, record: &'a str) -> Vec<(&'a str, &'a str)> {
        let (names, scope) = (&self.grammar.tags.names, &self.grammar.tags.scope);
        let mut bindings: Vec<_> = if scope.prefixes().len() <= FEW_PREFIXES {
            scope.prefixes().map(|(prefix, uri)| (names.text(prefix), names.text(uri))).collect()
        } else {
            let dtd = self.grammar.tags.context.dtd.as_deref();
            let texts = dtd.into_iter().flat_map(|dtd| dtd.supplied_markup()).chain([record]);
            let mentioned: HashSet<&str> = texts.flat_map(mentioned_prefixes).collect();
            let bound =
                |prefix| Some((prefix, names.text(scope.lookup(Some(names.find(prefix)?))?)));
            mentioned.into_iter().filter_map(bound).collect()
        };
        bindings.extend(scope.lookup(None).map(|uri| ("", names.text(uri))));
        bindings.sort_unstable();
        bindings
    }
}
