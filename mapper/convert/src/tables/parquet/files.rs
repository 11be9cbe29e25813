//! Gathers chunks into row groups, and writes those to the tables' files.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use arborxml_dom::__private::in_order;
use arborxml_dom::{Error, ErrorKind, Result};
use parquet::errors::ParquetError;
use parquet::file::properties::WriterPropertiesPtr;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::ColumnDescPtr;

use super::column::{Encoded, encode};
use super::schema::{properties, schema};
use crate::tables::Rows;
use crate::tables::plan::Plan;

/// The size of a row group's chunks: about 100,000 rows of a narrow table.
const ROW_GROUP_SIZE: usize = 8 << 20;
/// Once the chunks of all tables come to this, the largest table's make a smaller row group.
const MOST_WAITING: usize = 24 << 20;

pub(in crate::tables) struct ParquetFiles<W: Write + Send> {
    files: Vec<SerializedFileWriter<W>>,
    gatherer: Gatherer,
    properties: WriterPropertiesPtr,
}

/// The chunks that wait for a row group to fill.
struct Gatherer {
    tables: Vec<Waiting>,
    size: usize,
}

struct Waiting {
    columns: Vec<ColumnDescPtr>,
    chunks: Vec<Vec<u8>>,
    size: usize,
}

/// One column of a row group.
struct Job {
    table: usize,
    column: usize,
    descriptor: ColumnDescPtr,
    chunks: Arc<Vec<Vec<u8>>>,
}

impl Gatherer {
    /// The jobs of the next row group. Without `rows`, the input has ended and any size will do.
    fn next_group(&mut self, rows: Option<&mut Rows>) -> io::Result<Option<Vec<Job>>> {
        let Some(rows) = rows else {
            return Ok(self.tables.iter().position(|it| it.size > 0).map(|table| self.take(table)));
        };
        while let Some(chunk) = rows.next_chunk()? {
            let waiting = &mut self.tables[chunk.table];
            waiting.size += chunk.bytes.len();
            self.size += chunk.bytes.len();
            waiting.chunks.push(chunk.bytes);
            if waiting.size >= ROW_GROUP_SIZE || self.size >= MOST_WAITING {
                let largest = (0..self.tables.len()).max_by_key(|&table| self.tables[table].size);
                return Ok(largest.map(|table| self.take(table)));
            }
        }
        Ok(None)
    }

    fn take(&mut self, table: usize) -> Vec<Job> {
        let waiting = &mut self.tables[table];
        self.size -= std::mem::take(&mut waiting.size);
        let chunks = Arc::new(std::mem::take(&mut waiting.chunks));
        let columns = waiting.columns.iter().cloned().enumerate();
        columns
            .map(|(column, descriptor)| Job {
                table,
                column,
                descriptor,
                chunks: Arc::clone(&chunks),
            })
            .collect()
    }
}

impl<W: Write + Send> ParquetFiles<W> {
    pub fn new(plan: &Plan, outputs: Vec<W>) -> Result<Self> {
        let properties = properties(plan);
        let start = |(table, out)| {
            SerializedFileWriter::new(out, schema(plan, table)?, Arc::clone(&properties))
        };
        let files = outputs
            .into_iter()
            .enumerate()
            .map(start)
            .collect::<Result<Vec<_>, _>>()
            .map_err(failure)?;
        let waiting = |file: &SerializedFileWriter<W>| Waiting {
            columns: file.schema_descr().columns().to_vec(),
            chunks: Vec::new(),
            size: 0,
        };
        let gatherer = Gatherer { tables: files.iter().map(waiting).collect(), size: 0 };
        Ok(Self { files, gatherer, properties })
    }

    /// Writes the row groups that `rows` fill, or with `None` all that wait.
    pub fn append(&mut self, mut rows: Option<Rows>) -> Result<()> {
        let Self { files, gatherer, properties } = self;
        // Most small inputs fill none, and need no threads.
        let Some(first) = gatherer.next_group(rows.as_mut())? else { return Ok(()) };
        let mut unreadable = None;
        let later = std::iter::from_fn(|| {
            gatherer.next_group(rows.as_mut()).map_err(|error| unreadable = Some(error)).ok()?
        });
        let jobs = std::iter::once(first).chain(later).flatten();
        let work = |job: Job| {
            (job.table, encode(&job.chunks, job.column, job.descriptor, Arc::clone(properties)))
        };

        let mut columns = Vec::new();
        let mut take = |table: usize, encoded: Result<Encoded, ParquetError>| {
            columns.push(encoded?);
            if columns.len() < files[table].schema_descr().num_columns() {
                return Ok(());
            }
            let mut group = files[table].next_row_group()?;
            columns
                .drain(..)
                .try_for_each(|column| group.append_column(&column.pages, column.summary))?;
            group.close().map(drop)
        };
        let flow = in_order(jobs, work, |(table, encoded)| {
            take(table, encoded).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        match flow {
            ControlFlow::Break(error) => Err(failure(error)),
            ControlFlow::Continue(()) => unreadable.map_or(Ok(()), |error| Err(error.into())),
        }
    }

    pub fn finish(mut self) -> Result<Vec<W>> {
        self.append(None)?;
        self.files.into_iter().map(|file| file.into_inner().map_err(failure)).collect()
    }
}

fn failure(error: ParquetError) -> Error {
    match error {
        ParquetError::External(cause) if cause.is::<io::Error>() => {
            cause.downcast::<io::Error>().map_or_else(io::Error::other, |error| *error).into()
        }
        other => Error::new(ErrorKind::Convert, format!("cannot write Parquet: {other}")),
    }
}
