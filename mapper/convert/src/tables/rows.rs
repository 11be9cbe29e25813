//! The rows of one input, held back until it is known to be good.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use arborxml_dom::__private::Spool;

use super::encode::Chunk;
use super::plan::Plan;
use crate::conversion::Report;

/// The rows that [`Tables::read`](crate::Tables::read) took from one input.
///
/// They wait in a temporary file, unless they are few, and dropping them leaves no trace.
#[derive(Debug)]
#[cfg(feature = "csv")]
pub struct Rows {
    /// For each chunk its table and its length, and then its bytes.
    spool: Spool,
    read: u64,
    pub(super) report: Report,
    /// Tells the rows of one [`Tables`](crate::Tables) from those of another.
    pub(super) origin: Arc<Plan>,
}

impl Rows {
    pub(super) fn new(origin: Arc<Plan>, folder: Option<PathBuf>) -> Self {
        Self { spool: Spool::new(folder), read: 0, report: Report::default(), origin }
    }

    /// What converting the input has shown.
    pub fn report(&self) -> &Report {
        &self.report
    }

    pub(super) fn push(&mut self, chunk: &Chunk) -> io::Result<()> {
        let head = [chunk.table as u64, chunk.bytes.len() as u64].map(u64::to_le_bytes);
        self.spool.push(head.as_flattened())?;
        self.spool.push(&chunk.bytes)
    }

    pub(super) fn next_chunk(&mut self) -> io::Result<Option<Chunk>> {
        if self.read == self.spool.end() {
            return Ok(None);
        }
        let mut head = [[0; 8]; 2];
        self.spool.read(self.read, head.as_flattened_mut())?;
        self.read += size_of_val(&head) as u64;
        let [table, length] = head.map(u64::from_le_bytes);
        let mut bytes = vec![0; length as usize];
        self.spool.read(self.read, &mut bytes)?;
        self.read += length;
        Ok(Some(Chunk { table: table as usize, bytes }))
    }
}
