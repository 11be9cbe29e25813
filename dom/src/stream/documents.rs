//! Reading a row of documents, each as a tree.

use std::io::Read;

use super::Reader;
use super::pull::{Halt, Pull};
use crate::base::{Error, ErrorKind, Position, Result};
use crate::syntax::decode::Detected;
use crate::syntax::event::Event;
use crate::tree::Document;

/// A document whose end has not been scanned yet.
#[derive(Clone, Copy)]
pub(super) struct OpenDocument {
    origin: Position,
    has_declaration: bool,
}

impl<R: Read> Reader<R> {
    /// Reads the next whole document, with its declaration, DOCTYPE and comments, or gives `None`
    /// at the end of the input. Each must fit the token limit.
    ///
    /// A document goes on to the next declaration, DOCTYPE or root element, so this waits for that
    /// or for the end of the input. [`Reader::next_element`] gives each root without waiting.
    ///
    /// ```
    /// # use arborxml_dom::Reader;
    /// let mut reader = Reader::new("<a/>\n<?xml version='1.0'?><b/><!--end-->".as_bytes());
    /// reader.set_multiple_documents(true);
    /// assert_eq!(reader.next_document()?.unwrap().to_string(), "<a/>\n");
    /// assert_eq!(reader.next_document()?.unwrap().root().children().count(), 2);
    /// assert!(reader.next_document()?.is_none());
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn next_document(&mut self) -> Result<Option<Document>> {
        if !matches!(self.pull.halt, Some(Halt::InDocument(_) | Halt::Failed(_)))
            && self.depth() > 0
        {
            let message = "no document to read: an element is still open";
            return Err(Error::new(ErrorKind::Mapping, message));
        }
        self.last = None;
        self.pull.document()
    }
}

impl<R: Read> Pull<R> {
    fn document(&mut self) -> Result<Option<Document>> {
        let mut open = None;
        if let Some(Halt::InDocument(interrupted)) = self.halt {
            open = Some(interrupted);
            self.halt = None;
        }
        let scanned = self.scan_document(&mut open);
        if let (Err(error), Some(open)) = (&scanned, open)
            && error.is_resumable()
        {
            self.halt = Some(Halt::InDocument(open));
            return scanned.map(|()| None);
        }
        let has_root = std::mem::take(&mut self.grammar.outside.stops_at_next_document);
        let (Some(start), Some(open), true) = (self.record_start.take(), open, has_root) else {
            return scanned.map(|()| None);
        };
        // An error after the root does not undo the document, and the next call gives it again.
        let encoding =
            if open.has_declaration { self.input.encoding.settled() } else { Detected::TEXT };
        let text = &self.input.text[start..self.at];
        Document::from_row(text, encoding, self.options(), open.origin).map(Some)
    }

    /// Scans up to the next document. `open` tells where this one began, once it has.
    fn scan_document(&mut self, open: &mut Option<OpenDocument>) -> Result<()> {
        while let Some(event) = self.next()? {
            let has_declaration = event == Event::Declaration;
            if has_declaration || (open.is_none() && event != Event::Text) {
                self.record_start = Some(self.span.start);
                *open = Some(OpenDocument { origin: self.position(), has_declaration });
            } else if matches!(event, Event::End(_)) && self.grammar.open.is_empty() {
                self.grammar.outside.stops_at_next_document = true;
            }
        }
        Ok(())
    }
}
