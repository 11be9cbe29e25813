//! Writes rows as CSV that a spreadsheet will not run.

use std::borrow::Cow;
use std::io::Write;

use arborxml_dom::{Error, ErrorKind, Result};

/// Writes rows as UTF-8 CSV, quoted as in RFC 4180, with `\n` after each.
///
/// A cell that a spreadsheet would take for a formula gets a leading `'`.
///
/// ```
/// use arborxml::Document;
/// use arborxml::convert::{Columns, Outline, ToCsv};
///
/// let doc = Document::parse("<t><r><a>-5</a></r><r><b>=1+1</b></r></t>")?;
/// let mut outline = Outline::new();
/// doc.root_element().child_elements().for_each(|record| outline.learn(record));
///
/// let mut columns = Columns::all(&outline);
/// let mut csv = ToCsv::new(Vec::new());
/// csv.write(columns.names())?;
/// for record in doc.root_element().child_elements() {
///     csv.write(columns.row(record)?)?;
/// }
/// assert_eq!(csv.finish()?, b"a,b\n-5,\n,'=1+1\n");
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Debug)]
#[cfg(feature = "csv")]
pub struct ToCsv<W: Write> {
    writer: csv::Writer<W>,
    raw_cells: bool,
}

impl<W: Write> ToCsv<W> {
    /// A writer that buffers its output.
    pub fn new(out: W) -> Self {
        Self { writer: csv::Writer::from_writer(out), raw_cells: false }
    }

    /// Whether to write every cell as it is, for programs rather than spreadsheets.
    ///
    /// ```
    /// # use arborxml::convert::*;
    /// let mut csv = ToCsv::new(Vec::new()).raw_cells(true);
    /// csv.write(&["=1+1"])?;
    /// assert_eq!(csv.finish()?, b"=1+1\n");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    #[must_use]
    pub fn raw_cells(mut self, raw: bool) -> Self {
        self.raw_cells = raw;
        self
    }

    /// Writes the header or a row.
    ///
    /// # Errors
    ///
    /// If the output fails, or the number of cells differs from that of the first row.
    pub fn write(&mut self, cells: &[impl AsRef<str>]) -> Result<()> {
        self.write_cells(cells.iter().map(AsRef::as_ref))
    }

    pub(crate) fn write_cells<'c>(&mut self, cells: impl Iterator<Item = &'c str>) -> Result<()> {
        let raw = self.raw_cells;
        let cells = cells.map(|cell| match cell {
            text if !raw && is_formula(text) => Cow::Owned(format!("'{text}").into_bytes()),
            text => Cow::Borrowed(text.as_bytes()),
        });
        self.writer.write_record(cells).map_err(|error| {
            let message = error.to_string();
            match error.into_kind() {
                csv::ErrorKind::Io(error) => error.into(),
                _ => Error::new(ErrorKind::Convert, message),
            }
        })
    }

    /// Flushes the rows and returns the output.
    ///
    /// # Errors
    ///
    /// If the output fails.
    pub fn finish(self) -> Result<W> {
        self.writer.into_inner().map_err(|error| error.into_error().into())
    }
}

/// Spreadsheets may skip white space before the sign. A signed number is harmless.
#[inline]
fn is_formula(cell: &str) -> bool {
    if cell.as_bytes().first().is_none_or(u8::is_ascii_alphanumeric) {
        return false;
    }
    let visible = cell.trim();
    let is_number = || visible.parse::<f64>().is_ok_and(f64::is_finite);
    cell.starts_with(['\t', '\r']) || (visible.starts_with(['=', '+', '-', '@']) && !is_number())
}
