//! Linked tables in CSV or Parquet, and records as one table in Parquet.

mod encode;
mod fill;
mod linked;
#[cfg(feature = "parquet")]
mod lists;
#[cfg(feature = "parquet")]
mod parquet;
mod plan;
mod rows;
mod writer;

use std::io::{Read, Write};
use std::path::PathBuf;
use std::sync::Arc;

use arborxml_dom::{Reader, Result, Warning};

use encode::Encoder;
use fill::Filler;
use linked::{Joiner, section_rows};
use plan::Plan;
pub use rows::Rows;
pub use writer::TableWriter;

use crate::conversion::{Conversion, Notes, Part};

/// The format of the files that tables are written to.
///
/// ```
/// assert_eq!(arborxml::convert::TableFormat::Csv.extension(), "csv");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg(feature = "csv")]
pub enum TableFormat {
    /// As [`ToCsv`](crate::ToCsv) writes it, with a header.
    Csv,
    /// With types, and compressed with Snappy. It needs the feature `parquet`.
    #[cfg(feature = "parquet")]
    Parquet,
}

impl TableFormat {
    /// The usual extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            #[cfg(feature = "parquet")]
            Self::Parquet => "parquet",
        }
    }
}

/// The tables that a [`Conversion`] with a layout gives.
///
/// With [`Conversion::tables`] they are linked by the columns `_file`, `_id` and `_parent_id`.
/// Without, there is one table in Parquet, with a row for each record and lists for what repeats.
///
/// Reading an input and appending its rows are two steps. So a bad input leaves no rows, and
/// several inputs can be read at once.
///
/// ```
/// use arborxml::Reader;
/// use arborxml::convert::{Conversion, TableFormat, Tables};
///
/// let reader = || Reader::new("<stmt><iban>X</iban><e>5</e><e>7</e></stmt>".as_bytes());
/// let conversion = Conversion::of_documents().tables(true);
/// let layout = conversion.learn(&mut reader(), "a.xml")?;
/// let tables = Tables::new(conversion.layout(layout)?, TableFormat::Csv)?;
/// assert!(tables.names().eq(["stmt", "e"]));
///
/// let mut writer = tables.writer(|_name| Ok(Vec::new()))?;
/// writer.append(tables.read(&mut reader(), "a.xml")?)?;
/// let files = writer.finish()?;
/// assert_eq!(files[0], b"_file,_id,_parent_id,iban\na.xml,1,,X\n");
/// assert_eq!(files[1], b"_file,_id,_parent_id,e\na.xml,3,1,5\na.xml,4,1,7\n");
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug)]
#[cfg(feature = "csv")]
pub struct Tables {
    conversion: Conversion,
    plan: Arc<Plan>,
    format: TableFormat,
    temporary_folder: Option<PathBuf>,
}

impl Tables {
    /// Settles the tables and their columns.
    ///
    /// # Errors
    ///
    /// If the conversion has no layout, if that has more than 500 tables or 10,000 columns, or if
    /// it is of one table and `format` is not Parquet.
    pub fn new(conversion: Conversion, format: TableFormat) -> Result<Self> {
        let plan = Arc::new(Plan::new(&conversion, format != TableFormat::Csv)?);
        Ok(Self { conversion, plan, format, temporary_folder: None })
    }

    /// Where [`Rows`] wait, in place of the system's folder for temporary files.
    #[must_use]
    pub fn temporary_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.temporary_folder = Some(folder.into());
        self
    }

    /// What the learned types may lose, whatever the input. Each input's own warnings are in its
    /// [report](Rows::report).
    ///
    /// ```
    /// # use arborxml::{Reader, convert::{Conversion, TableFormat, Tables}};
    /// let conversion = Conversion::of_documents().tables(true);
    /// let layout = conversion.learn(&mut Reader::new("<r><v>1.1</v><v>1.10</v></r>".as_bytes()), "a.xml")?;
    /// // CSV has no types, so both keep their spelling. In Parquet they would be one decimal.
    /// assert!(Tables::new(conversion.layout(layout)?, TableFormat::Csv)?.warnings().is_empty());
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        self.plan.warnings()
    }

    /// The names of the tables. They differ in more than case, and are safe as names of files.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.plan.tables.iter().map(|table| &*table.name)
    }

    /// Converts one input. `file` is its name, for the column `_file` and the variable `$file`.
    ///
    /// # Errors
    ///
    /// If the input is ill-formed or does not fit the layout.
    pub fn read<R: Read + Send>(&self, reader: &mut Reader<R>, file: &str) -> Result<Rows> {
        let (conversion, plan) = (&self.conversion, &*self.plan);
        let outline = &conversion.fitted()?.outline;
        let new_encoder = || Encoder::new(plan, self.format, conversion.raw_cells, file);
        let work = |parts: &[Part<'_>], notes: &mut Notes| {
            let (mut encoder, mut pieces) = (new_encoder(), Vec::new());
            if plan.is_linked {
                let mut filler = Filler::new(plan, outline, conversion.judge, &mut notes.losses);
                for part in parts {
                    let is_whole = conversion.path.is_none();
                    pieces.extend(section_rows(plan, part, is_whole, &mut filler, &mut encoder)?);
                }
            } else {
                #[cfg(feature = "parquet")]
                lists::record_rows(conversion, plan, parts, file, notes, &mut encoder)?;
            }
            Ok((pieces, encoder.take_chunks()?))
        };

        let mut rows = Rows::new(Arc::clone(&self.plan), self.temporary_folder.clone());
        let (mut joiner, mut joined) =
            (Joiner::new(plan, outline, conversion.judge), new_encoder());
        rows.report = conversion.run(reader, file, work, |(pieces, chunks)| {
            // A row that ends in this batch began before the batch's own rows.
            pieces.into_iter().try_for_each(|piece| joiner.add(piece, &mut joined))?;
            Ok(joined
                .take_chunks()?
                .iter()
                .chain(&chunks)
                .try_for_each(|chunk| rows.push(chunk))?)
        })?;
        rows.report.warnings.extend_from_slice(joiner.losses.warnings());
        Ok(rows)
    }

    /// Starts the files. `create` gives the output for each of the [names](Tables::names) in turn.
    ///
    /// # Errors
    ///
    /// If `create` or an output fails.
    pub fn writer<W: Write + Send>(
        &self,
        create: impl FnMut(&str) -> Result<W>,
    ) -> Result<TableWriter<W>> {
        let outputs = self.names().map(create).collect::<Result<_>>()?;
        TableWriter::new(Arc::clone(&self.plan), self.format, self.conversion.raw_cells, outputs)
    }
}
