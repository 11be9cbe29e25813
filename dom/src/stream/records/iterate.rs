//! Records one at a time, on the calling thread.

use std::collections::VecDeque;
use std::io::Read;
use std::sync::Arc;

use super::path::{Progress, RecordPath};
use super::placer::Placer;
use super::sections::check_outside_elements;
use crate::base::{Error, Result};
use crate::query::Variables;
use crate::stream::Reader;
use crate::syntax::event::Event;
use crate::tree::{Document, Node, NodeKey};

/// A record, with as much of its surroundings as its path was made to serve.
#[derive(Debug)]
#[allow(clippy::large_enum_variant)] // Nearly all are alone, and a box would cost each of them.
pub enum PlacedRecord {
    /// The root element of a document.
    Alone(Document),
    /// An element in a tree that other records may share.
    Within(Arc<Document>, NodeKey),
}

impl PlacedRecord {
    /// The record's element.
    pub fn node(&self) -> Node<'_> {
        match self {
            Self::Alone(doc) => doc.root_element(),
            Self::Within(doc, key) => key.node(doc),
        }
    }

    pub(in crate::stream) fn into_document(self) -> Result<Document> {
        match self {
            Self::Alone(doc) => Ok(doc),
            Self::Within(..) => self.node().to_record(),
        }
    }
}

/// What a search for records has read and not handed out. It is the reader's, so that a new
/// iterator goes on where the last one stopped.
#[derive(Default)]
pub(in crate::stream) struct Pending {
    path: String,
    /// The reader's offset and depth when the search last ran. If they change, it is void.
    place: (u64, usize),
    ready: VecDeque<PlacedRecord>,
    placer: Option<Box<Placer>>,
    failure: Option<Error>,
}

impl<R: Read> Reader<R> {
    /// The remaining records of `path`. It ends after an error that is not an interruption.
    pub(crate) fn placed_records<'r>(
        &'r mut self,
        path: RecordPath,
    ) -> Result<impl Iterator<Item = Result<PlacedRecord>> + use<'r, R>> {
        self.is_held_back = false;
        if self.pending.path != path.as_str() || self.pending.place != (self.offset(), self.depth())
        {
            self.pending = Pending { path: path.as_str().to_owned(), ..Pending::default() };
        }
        // Inside an element, an absolute path can only start at the record.
        let needs_place = path.reach.climbs() || (path.reach.leaves_record() && self.depth() == 0);
        if needs_place && self.pending.placer.is_none() {
            check_outside_elements(self)?;
            self.pending.placer = Some(Box::new(Placer::new(path.clone())));
        }
        let mut progress = vec![RecordPath::START];
        for (depth, open) in self.pull.grammar.open.iter().enumerate() {
            let name = self.pull.grammar.tags.names.name(open.tag.name);
            progress.push(path.enter(progress[depth], name));
        }
        let mut has_failed = false;
        Ok(std::iter::from_fn(move || {
            if has_failed {
                return None;
            }
            let record = self.next_record(&path, &mut progress).transpose();
            self.pending.place = (self.offset(), self.depth());
            has_failed = matches!(&record, Some(Err(error)) if !error.is_resumable());
            record
        }))
    }

    fn next_record(
        &mut self,
        path: &RecordPath,
        progress: &mut Vec<Progress>,
    ) -> Result<Option<PlacedRecord>> {
        loop {
            if let Some(record) = self.pending.ready.pop_front() {
                return Ok(Some(record));
            }
            if self.pending.placer.is_some() {
                let placed = self.place_next(path);
                self.pending.failure = placed.clone().err().filter(|error| !error.is_resumable());
                if !placed? {
                    return Ok(None);
                }
                continue;
            }
            let Some(candidate) = self.next_candidate(path, progress)? else { return Ok(None) };
            if path.filter().is_none() {
                return Ok(Some(PlacedRecord::Alone(candidate)));
            }
            self.queue_records(path, candidate, progress[self.depth()])?;
        }
    }

    /// Queues the records of the next section, and tells whether there was one.
    fn place_next(&mut self, path: &RecordPath) -> Result<bool> {
        self.last = None;
        let section = match (&self.pending.failure, &mut self.pending.placer) {
            (Some(failure), _) => return Err(failure.clone()),
            (None, Some(placer)) => placer.next(&mut self.pull)?,
            (None, None) => None,
        };
        let Some(section) = section else { return Ok(false) };
        self.queue_records(path, section.parse()?.doc, RecordPath::START).map(|()| true)
    }

    fn queue_records(&mut self, path: &RecordPath, doc: Document, around: Progress) -> Result<()> {
        let doc = Arc::new(doc);
        for record in path.find_from(doc.root(), around, &Variables::new())?.records {
            self.pending.ready.push_back(match path.reach.takes_as_root(record) {
                true => PlacedRecord::Alone(record.to_record()?),
                false => PlacedRecord::Within(Arc::clone(&doc), record.key()),
            });
        }
        Ok(())
    }

    /// `progress` has that of the document and of each open element.
    fn next_candidate(
        &mut self,
        path: &RecordPath,
        progress: &mut Vec<Progress>,
    ) -> Result<Option<Document>> {
        if let Some(record) = self.interrupted_find()
            && path.is_complete(progress[record.depth])
        {
            return self.pull.finish_record(record).map(Some);
        }
        while let Some(event) = self.advance()? {
            let Event::Start(name) = event else { continue };
            let depth = self.pull.grammar.open.len();
            progress.truncate(depth);
            let name = self.pull.grammar.tags.names.name(name);
            progress.push(path.enter(progress[depth - 1], name));
            if path.is_complete(progress[depth]) {
                return self.found_element();
            }
        }
        Ok(None)
    }
}
