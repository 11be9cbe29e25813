//! Rows as bytes, which can wait in a file and need little work afterwards.

use arborxml_dom::Result;

use super::TableFormat;
use super::fill::Cell;
#[cfg(feature = "parquet")]
use super::parquet::ChunkBuilder;
use super::plan::Plan;
use crate::csv::ToCsv;

/// What links a row to another.
#[derive(Clone, Copy)]
pub(super) struct Keys {
    pub id: u64,
    pub parent: Option<u64>,
}

/// Some rows of one table: lines of CSV, or columns for Parquet.
pub(super) struct Chunk {
    pub table: usize,
    pub bytes: Vec<u8>,
}

enum Builder {
    Csv(Box<ToCsv<Vec<u8>>>),
    #[cfg(feature = "parquet")]
    Parquet(ChunkBuilder),
}

pub(super) struct Encoder<'a> {
    plan: &'a Plan,
    format: TableFormat,
    raw_cells: bool,
    file: &'a str,
    /// By table, once it has a row.
    builders: Vec<Option<Builder>>,
}

impl<'a> Encoder<'a> {
    pub fn new(plan: &'a Plan, format: TableFormat, raw_cells: bool, file: &'a str) -> Self {
        Self { plan, format, raw_cells, file, builders: plan.tables.iter().map(|_| None).collect() }
    }

    #[inline]
    fn builder(&mut self, table: usize) -> &mut Builder {
        self.builders[table].get_or_insert_with(|| match self.format {
            TableFormat::Csv => {
                Builder::Csv(Box::new(ToCsv::new(Vec::new()).raw_cells(self.raw_cells)))
            }
            #[cfg(feature = "parquet")]
            TableFormat::Parquet => {
                Builder::Parquet(ChunkBuilder::new(self.plan, table, self.file))
            }
        })
    }

    pub fn linked_row(&mut self, table: usize, keys: Keys, cells: &[Cell<'_>]) -> Result<()> {
        let file = self.file;
        match self.builder(table) {
            Builder::Csv(csv) => {
                let (mut id, mut parent) = (itoa::Buffer::new(), itoa::Buffer::new());
                let keys =
                    [file, id.format(keys.id), keys.parent.map_or("", |it| parent.format(it))];
                let texts =
                    cells.iter().map(|cell| if let Cell::Text(text) = cell { &**text } else { "" });
                csv.write_cells(keys.into_iter().chain(texts))
            }
            #[cfg(feature = "parquet")]
            Builder::Parquet(chunk) => {
                chunk.linked_row(keys, cells);
                Ok(())
            }
        }
    }

    /// The one table with lists, which only Parquet has.
    #[cfg(feature = "parquet")]
    pub fn lists(&mut self) -> Option<&mut ChunkBuilder> {
        match self.builder(0) {
            Builder::Parquet(chunk) => Some(chunk),
            Builder::Csv(_) => None,
        }
    }

    /// Takes the rows so far.
    pub fn take_chunks(&mut self) -> Result<Vec<Chunk>> {
        let mut chunks = Vec::new();
        for (table, builder) in self.builders.iter_mut().enumerate() {
            let bytes = match builder.take() {
                None => continue,
                Some(Builder::Csv(csv)) => csv.finish()?,
                #[cfg(feature = "parquet")]
                Some(Builder::Parquet(chunk)) => chunk.finish(),
            };
            chunks.push(Chunk { table, bytes });
        }
        Ok(chunks)
    }
}
