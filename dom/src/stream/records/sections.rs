//! A whole stream as batches of sections, for threads to share.

use std::io::Read;

use super::cutter::{Cutter, SECTION_SIZE};
use super::path::RecordPath;
use super::placer::Placer;
use super::section::SectionText;
use crate::base::{Error, ErrorKind, Result};
use crate::stream::Reader;

/// The sections of a stream, in batches that are worth handing to a thread. It ends after an error.
pub struct Sections<'r, R> {
    reader: &'r mut Reader<R>,
    path: Option<&'r RecordPath>,
    source: Source,
    /// The error that follows the last batch.
    failure: Option<Error>,
    has_ended: bool,
}

enum Source {
    Cut(Cutter),
    Placed(Box<Placer>),
}

impl<'r, R: Read> Sections<'r, R> {
    /// No section ends inside a record of `path`, and each has what the path was made to serve.
    ///
    /// # Errors
    ///
    /// If the reader is inside an element.
    pub fn new(reader: &'r mut Reader<R>, path: Option<&'r RecordPath>) -> Result<Self> {
        check_outside_elements(reader)?;
        let source = match path.filter(|path| !path.reach.routes.is_empty()) {
            Some(path) => Source::Placed(Box::new(Placer::new(path.clone()))),
            None => Source::Cut(Cutter::default()),
        };
        Ok(Self { reader, path, source, failure: None, has_ended: false })
    }

    /// An element in no section that a step would match but for its prefix.
    pub fn near_miss(&self) -> Option<&str> {
        match &self.source {
            Source::Cut(_) => None,
            Source::Placed(placer) => placer.near_miss.as_deref(),
        }
    }
}

impl<R: Read> Iterator for Sections<'_, R> {
    type Item = Result<Vec<SectionText>>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut batch, mut size) = (Vec::new(), 0);
        while !self.has_ended && size < SECTION_SIZE {
            let next = match &mut self.source {
                Source::Cut(cutter) => cutter.next(&mut self.reader.pull, self.path),
                Source::Placed(placer) => placer.next(&mut self.reader.pull),
            };
            match next {
                Ok(Some(section)) => {
                    size += section.size();
                    batch.push(section);
                }
                end => (self.has_ended, self.failure) = (true, end.err()),
            }
        }
        if batch.is_empty() { self.failure.take().map(Err) } else { Some(Ok(batch)) }
    }
}

impl<R> std::fmt::Debug for Sections<'_, R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sections").field("reader", &self.reader).finish_non_exhaustive()
    }
}

/// The start tags that a reader has passed are gone, and so is what came after them.
pub(super) fn check_outside_elements<R>(reader: &Reader<R>) -> Result<()> {
    if reader.depth() == 0 {
        return Ok(());
    }
    let message = "the records' ancestors are needed, but the reader is already inside them";
    Err(Error::new(ErrorKind::Query, message).with_hint("ask for the records before any token"))
}
