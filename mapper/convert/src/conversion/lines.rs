//! The formats that are text, with a line for each record: JSON and CSV.

use std::io::{Read, Write};

use arborxml_dom::{Document, Node, Reader, Result};

use super::{Conversion, Fitted, Notes, Part, Report, misuse};
#[cfg(feature = "csv")]
use crate::csv::{Columns, ToCsv};
use crate::loss::Losses;
use crate::misfit::{Checker, Misfit};
use crate::outline::Lookup;

/// What stands before each item of a JSON array. For the first, `[` takes the place of the comma.
const BEFORE_ITEM: &[u8] = b",\n";

/// What is left of a record or a document after checking it.
enum Checked {
    Fits,
    Shortened(Box<Document>),
    Dropped,
}

impl Conversion {
    /// Writes a line of JSON for each record. `file` is the input's name.
    ///
    /// The stable shape needs a [layout](Conversion::layout); the others and chosen columns do not.
    ///
    /// # Errors
    ///
    /// If the input is ill-formed or does not fit the layout. Some records before the fault may
    /// have been written.
    pub fn write_json_lines<R: Read + Send>(
        &self,
        reader: &mut Reader<R>,
        file: &str,
        mut out: impl Write,
    ) -> Result<Report> {
        self.write_records(reader, file, [b"", b"\n"], |lines| Ok(out.write_all(&lines)?))
    }

    /// Writes one JSON array of the records. It is otherwise like [`Conversion::write_json_lines`].
    pub fn write_json_array<R: Read + Send>(
        &self,
        reader: &mut Reader<R>,
        file: &str,
        mut out: impl Write,
    ) -> Result<Report> {
        let mut is_empty = true;
        let report = self.write_records(reader, file, [BEFORE_ITEM, b""], |mut items| {
            if let Some(comma) = items.first_mut().filter(|_| is_empty) {
                *comma = b'[';
                is_empty = false;
            }
            Ok(out.write_all(&items)?)
        })?;
        out.write_all(if is_empty { b"[]\n" } else { b"\n]\n" })?;
        Ok(report)
    }

    fn write_records<R: Read + Send>(
        &self,
        reader: &mut Reader<R>,
        file: &str,
        [before, after]: [&[u8]; 2],
        take: impl FnMut(Vec<u8>) -> Result<()>,
    ) -> Result<Report> {
        self.check_has_records()?;
        let fitted =
            (self.json.is_stable() && self.chosen.is_empty()).then(|| self.fitted()).transpose()?;
        let takes_text = fitted.map(|fitted| fitted.takes_text(false)).unwrap_or_default();
        let work = |parts: &[Part<'_>], notes: &mut Notes| {
            let (mut json, mut out) = (self.json.clone(), buffer_for(parts));
            let mut checker =
                fitted.map(|it| (it, Checker::new(Lookup::new(&it.outline), &takes_text, true)));
            let mut cells = vec![String::new(); self.chosen.columns.len()];
            for &record in parts.iter().flat_map(|part| &part.records) {
                let start = out.len();
                out.extend_from_slice(before);
                if let Some((fitted, checker)) = &mut checker {
                    // Writing a record shows whether it fits. Only if not is it checked, for why.
                    if fitted.knows(record)
                        && json.write_if_fitting(record, &fitted.outline, &takes_text, &mut out)?
                    {
                        out.extend_from_slice(after);
                        continue;
                    }
                    match self.check(record, fitted, checker, &mut notes.losses)? {
                        Checked::Fits => json.write_fitting(record, &fitted.outline, &mut out)?,
                        Checked::Shortened(copy) => {
                            json.write_fitting(copy.root_element(), &fitted.outline, &mut out)?
                        }
                        Checked::Dropped => {
                            out.truncate(start);
                            continue;
                        }
                    }
                } else if self.chosen.is_empty() {
                    json.write(record, &mut out)?;
                } else {
                    self.fill_chosen(record, file, &mut cells, notes)?;
                    json.write_fields(
                        self.chosen.names().zip(cells.iter().map(|cell| &**cell)),
                        &mut out,
                    )?;
                }
                out.extend_from_slice(after);
            }
            notes.losses.include(json.losses());
            Ok(out)
        };
        self.run(reader, file, work, take)
    }

    /// Writes a whole document as one line of JSON, in the shape of the layout if there is one.
    ///
    /// # Errors
    ///
    /// If it does not fit the layout, and then nothing is written.
    ///
    /// ```
    /// # use arborxml::{Document, Reader, convert::Conversion};
    /// let conversion = Conversion::of_documents();
    /// let layout = conversion.learn(&mut Reader::new("<r><i/><i/></r>".as_bytes()), "a.xml")?;
    /// let mut json = Vec::new();
    /// conversion.layout(layout)?.write_document(&Document::parse("<r><i>1</i></r>")?, &mut json)?;
    /// assert_eq!(json, b"{\"r\":{\"i\":[\"1\"]}}\n");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn write_document(&self, doc: &Document, mut out: impl Write) -> Result<Report> {
        if self.path.is_some() || self.as_tables {
            return Err(misuse(
                "this is a conversion of records or to tables, not of a document to JSON",
            ));
        }
        let (mut json, mut losses) = (self.json.clone(), Losses::default());
        if let Some(fitted) = self.fitted.as_deref().filter(|_| json.is_stable()) {
            let takes_text = fitted.takes_text(false);
            let mut checker = Checker::new(Lookup::new(&fitted.outline), &takes_text, true);
            match self.check(doc.root(), fitted, &mut checker, &mut losses)? {
                Checked::Fits => json.write_fitting(doc.root(), &fitted.outline, &mut out)?,
                Checked::Shortened(copy) => {
                    json.write_fitting(copy.root(), &fitted.outline, &mut out)?
                }
                Checked::Dropped => out.write_all(b"{}")?,
            }
        } else {
            json.write(doc.root(), &mut out)?;
        }
        out.write_all(b"\n")?;
        losses.include(json.losses());
        Ok(Report::of_losses(&losses))
    }

    fn check(
        &self,
        top: Node<'_>,
        fitted: &Fitted,
        checker: &mut Checker<'_>,
        losses: &mut Losses,
    ) -> Result<Checked> {
        if top.is_element() && !fitted.knows(top) {
            return self.judge.rule(Misfit::Unknown, top, losses).map(|()| Checked::Dropped);
        }
        let misfits = checker.misfits(top);
        for &(misfit, node) in &misfits {
            self.judge.rule(misfit, node, losses)?;
        }
        Ok(match misfits.first() {
            None => Checked::Fits,
            Some(&(Misfit::Unknown, node)) if node == top.document().root_element() => {
                Checked::Dropped
            }
            Some(_) => Checked::Shortened(Box::new(checker.fitting_copy(top)?)),
        })
    }

    fn fill_chosen(
        &self,
        record: Node<'_>,
        file: &str,
        cells: &mut [String],
        notes: &mut Notes,
    ) -> Result<()> {
        for (cell, places) in
            cells.iter_mut().zip(notes.chosen_values(&self.chosen, record, file)?)
        {
            cell.clear();
            places.join_into(cell);
        }
        Ok(())
    }

    fn check_has_records(&self) -> Result<()> {
        match self.path.is_some() && !self.as_tables {
            true => Ok(()),
            false => {
                Err(misuse("this is a conversion of documents or to linked tables, not of records"))
            }
        }
    }
}

#[cfg(feature = "csv")]
impl Conversion {
    /// Writes the line that names the columns, if there are any.
    ///
    /// Unless the columns are chosen, this needs a [layout](Conversion::layout).
    ///
    /// ```
    /// # use arborxml::{QueryOptions, Reader, convert::Conversion};
    /// let reader = || Reader::new("<t><r><a>1</a></r><r><b>2</b></r></t>".as_bytes());
    /// let conversion = Conversion::of_records("t>r", &QueryOptions::new())?;
    /// let layout = conversion.learn(&mut reader(), "t.xml")?;
    /// let (conversion, mut csv) = (conversion.layout(layout)?, Vec::new());
    /// conversion.write_csv_header(&mut csv)?;
    /// conversion.write_csv_rows(&mut reader(), "t.xml", &mut csv)?;
    /// assert_eq!(csv, b"a,b\n1,\n,2\n");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn write_csv_header(&self, out: impl Write) -> Result<()> {
        self.check_has_records()?;
        let names: Vec<_> = match self.chosen.is_empty() {
            true => Columns::all(&self.fitted()?.outline).names().to_vec(),
            false => self.chosen.names().map(String::from).collect(),
        };
        let mut csv = ToCsv::new(out).raw_cells(self.raw_cells);
        if !names.is_empty() {
            csv.write(&names)?;
        }
        csv.finish().map(drop)
    }

    /// Writes a row of CSV for each record. It fails as [`Conversion::write_json_lines`] does.
    pub fn write_csv_rows<R: Read + Send>(
        &self,
        reader: &mut Reader<R>,
        file: &str,
        mut out: impl Write,
    ) -> Result<Report> {
        self.check_has_records()?;
        let fitted = self.chosen.is_empty().then(|| self.fitted()).transpose()?;
        let all = fitted.map(|fitted| (fitted, Columns::all(&fitted.outline)));
        let takes_text = fitted.map(|fitted| fitted.takes_text(true)).unwrap_or_default();
        let work = |parts: &[Part<'_>], notes: &mut Notes| {
            let mut csv = ToCsv::new(buffer_for(parts)).raw_cells(self.raw_cells);
            let records = parts.iter().flat_map(|part| &part.records);
            let Some((fitted, mut columns)) = all.clone() else {
                let mut cells = vec![String::new(); self.chosen.columns.len()];
                for &record in records {
                    self.fill_chosen(record, file, &mut cells, notes)?;
                    csv.write(&cells)?;
                }
                return csv.finish();
            };
            let mut checker = Checker::new(Lookup::new(&fitted.outline), &takes_text, false);
            for &record in records {
                // Filling a row shows whether a record fits. Only if not is it checked, for why.
                if let Some(Ok(cells)) = fitted.knows(record).then(|| columns.row(record)) {
                    csv.write(cells)?;
                    continue;
                }
                match self.check(record, fitted, &mut checker, &mut notes.losses)? {
                    Checked::Fits => csv.write(columns.row(record)?)?,
                    Checked::Shortened(copy) => csv.write(columns.row(copy.root_element())?)?,
                    Checked::Dropped => {}
                }
            }
            notes.losses.include(columns.losses());
            csv.finish()
        };
        self.run(reader, file, work, |rows| Ok(out.write_all(&rows)?))
    }
}

/// Large enough for most batches, so that it does not grow step by step.
fn buffer_for(parts: &[Part<'_>]) -> Vec<u8> {
    let records: usize = parts.iter().map(|part| part.records.len()).sum();
    Vec::with_capacity((records * 512).min(160 << 10))
}
