//! Appends rows to the files of the tables.

use std::fmt;
use std::io::Write;
use std::sync::Arc;

use arborxml_dom::Result;

#[cfg(feature = "parquet")]
use super::parquet::ParquetFiles;
use super::plan::Plan;
use super::{Rows, TableFormat};
use crate::conversion::misuse;
use crate::csv::ToCsv;
use crate::outline::KEY_COLUMNS;

/// The files of some [`Tables`](crate::Tables), while they are being written.
#[cfg(feature = "csv")]
pub struct TableWriter<W: Write + Send> {
    plan: Arc<Plan>,
    files: Files<W>,
}

enum Files<W: Write + Send> {
    Csv(Vec<W>),
    #[cfg(feature = "parquet")]
    Parquet(ParquetFiles<W>),
}

impl<W: Write + Send> TableWriter<W> {
    pub(super) fn new(
        plan: Arc<Plan>,
        format: TableFormat,
        raw_cells: bool,
        mut outputs: Vec<W>,
    ) -> Result<Self> {
        let files = match format {
            TableFormat::Csv => {
                for (table, out) in plan.tables.iter().zip(&mut outputs) {
                    let names =
                        plan.columns[table.columns.clone()].iter().map(|column| &*column.name);
                    let mut csv = ToCsv::new(out).raw_cells(raw_cells);
                    csv.write_cells(KEY_COLUMNS.into_iter().chain(names))?;
                    csv.finish()?;
                }
                Files::Csv(outputs)
            }
            #[cfg(feature = "parquet")]
            TableFormat::Parquet => Files::Parquet(ParquetFiles::new(&plan, outputs)?),
        };
        Ok(Self { plan, files })
    }

    /// Appends the rows of one input.
    ///
    /// # Errors
    ///
    /// If the rows are those of other tables, or an output fails. The files are then of no use.
    pub fn append(&mut self, mut rows: Rows) -> Result<()> {
        if !Arc::ptr_eq(&self.plan, &rows.origin) {
            return Err(misuse("these rows were read for other tables"));
        }
        match &mut self.files {
            Files::Csv(outputs) => {
                while let Some(chunk) = rows.next_chunk()? {
                    outputs[chunk.table].write_all(&chunk.bytes)?;
                }
                Ok(())
            }
            #[cfg(feature = "parquet")]
            Files::Parquet(files) => files.append(Some(rows)),
        }
    }

    /// Completes and flushes the files, and returns the outputs in the order of the names.
    ///
    /// # Errors
    ///
    /// If an output fails.
    pub fn finish(self) -> Result<Vec<W>> {
        #[cfg_attr(not(feature = "parquet"), allow(clippy::infallible_destructuring_match))]
        let mut outputs = match self.files {
            Files::Csv(outputs) => outputs,
            #[cfg(feature = "parquet")]
            Files::Parquet(files) => files.finish()?,
        };
        outputs.iter_mut().try_for_each(Write::flush)?;
        Ok(outputs)
    }
}

impl<W: Write + Send> fmt::Debug for TableWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TableWriter").field("tables", &self.plan.tables).finish_non_exhaustive()
    }
}
