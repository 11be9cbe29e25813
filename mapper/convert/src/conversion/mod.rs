//! Converting whole streams, on all cores.

mod fitted;
mod lines;
mod pipeline;

use std::io::Read;
use std::sync::Arc;

use arborxml_dom::__private::{QueryInternals, RecordPath, quoted};
use arborxml_dom::{Error, ErrorKind, Query, QueryOptions, Reader, Result};

pub(crate) use fitted::Fitted;
pub use pipeline::Report;
pub(crate) use pipeline::{Notes, Part};

use crate::chosen::Chosen;
use crate::column_type::ColumnType;
use crate::json::ToJson;
use crate::layout::{ChosenLayout, Layout, Learned, Learner};
use crate::misfit::Judge;
use crate::outline::Values;

/// What to take from a stream, and how to lay it out.
///
/// A conversion reads its input in sections, which [all threads](arborxml_dom::set_max_threads)
/// parse and convert; the result is the same for any number. Most results need a [`Layout`], so
/// that the first record has the shape of the last. [Learn](Conversion::learn) it in a first pass,
/// or read one that was stored.
///
/// ```
/// use arborxml::convert::Conversion;
/// use arborxml::{Query, QueryOptions, Reader};
///
/// let xml = "<bank><stmt><e>5</e><e>0</e><iban>X</iban></stmt></bank>";
/// let conversion = Conversion::of_records("//e[. > 0]", &QueryOptions::new())?
///     .column("amount", Query::new(".")?)?
///     .column("iban", Query::new("../iban")?)?;
/// let mut lines = Vec::new();
/// conversion.write_json_lines(&mut Reader::new(xml.as_bytes()), "bank.xml", &mut lines)?;
/// assert_eq!(lines, b"{\"amount\":\"5\",\"iban\":\"X\"}\n");
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Conversion {
    pub(crate) path: Option<RecordPath>,
    pub(crate) chosen: Chosen,
    json: ToJson<'static>,
    pub(crate) as_tables: bool,
    pub(crate) judge: Judge,
    pub(crate) raw_cells: bool,
    pub(crate) strings: bool,
    types: Vec<(String, ColumnType)>,
    fitted: Option<Arc<Fitted>>,
}

impl Conversion {
    /// A conversion of whole documents.
    pub fn of_documents() -> Self {
        Self {
            path: None,
            chosen: Chosen::default(),
            json: ToJson::default(),
            as_tables: false,
            judge: Judge { drops: false },
            raw_cells: false,
            strings: false,
            types: Vec::new(),
            fitted: None,
        }
    }

    /// A conversion of the elements at a [path](Reader::records). `options` bind its prefixes, and
    /// the variables of its predicates.
    ///
    /// # Errors
    ///
    /// If `path` is none, or its predicates reach other records.
    pub fn of_records(path: &str, options: &QueryOptions) -> Result<Self> {
        Ok(Self { path: Some(RecordPath::new(path, options)?), ..Self::of_documents() })
    }

    /// Whether a record inside a record is written by itself too. Otherwise it gets a warning.
    pub fn nested(mut self, nested: bool) -> Self {
        self.path.iter_mut().for_each(|path| path.set_nested(nested));
        self
    }

    /// Adds a column that `query` fills; only those added are then written.
    ///
    /// The query starts at the record. It also sees the record's ancestors, with whatever they hold
    /// outside the records. `$file` is the input's name, unless the query's options set it.
    ///
    /// # Errors
    ///
    /// If there are no records, the name is taken, or the query asks for the record's position or
    /// plainly reaches other records. One that does so only in some inputs is an error in those.
    pub fn column(mut self, name: &str, query: Query) -> Result<Self> {
        if self.chosen.names().any(|known| known == name) {
            return Err(misuse(&format!("the column {} is given twice", quoted(name))));
        }
        if query.uses_position() {
            return Err(misuse("a record does not know its position, so `position()` and `last()` would always be 1")
                .with_hint("the `_id` of `Conversion::tables` numbers the elements"));
        }
        let known = self.chosen.columns.into_iter().map(|column| (column.name, column.query));
        self.chosen = Chosen::new(known.chain([(name.to_owned(), query)]));
        match (&mut self.path, self.chosen.columns.last()) {
            (Some(path), Some(column)) => path.serve(&column.reach)?,
            _ => return Err(misuse("only records can have chosen columns")),
        }
        Ok(self)
    }

    /// The shape and the forced arrays of JSON. The default is the stable shape.
    pub fn json(mut self, json: ToJson<'static>) -> Self {
        self.json = json;
        self
    }

    /// Whether each element that repeats becomes a table of its own, linked to its parent's.
    pub fn tables(mut self, as_tables: bool) -> Self {
        self.as_tables = as_tables;
        self
    }

    /// Whether what does not fit the layout is left out with a warning. Otherwise it is an error.
    pub fn drop_misfits(mut self, drops: bool) -> Self {
        self.judge.drops = drops;
        self
    }

    /// Whether CSV cells that a spreadsheet would run as formulas are written as they are.
    pub fn raw_cells(mut self, raw: bool) -> Self {
        self.raw_cells = raw;
        self
    }

    /// Whether all columns are strings, but for those that get a [type](Conversion::column_type).
    pub fn strings(mut self, strings: bool) -> Self {
        self.strings = strings;
        self
    }

    /// Gives a column, or `table.column`, a type in place of the learned one.
    ///
    /// Its values are then trimmed, and converted where that loses only their spelling: `007`
    /// becomes 7, and an empty value null. Any other value does not fit.
    pub fn column_type(mut self, column: &str, kind: ColumnType) -> Self {
        self.types.push((column.to_owned(), kind));
        self
    }

    /// Reads an input to learn its layout. `file` is its name.
    ///
    /// # Errors
    ///
    /// If the input is ill-formed, or has too many tables or columns.
    pub fn learn<R: Read + Send>(&self, reader: &mut Reader<R>, file: &str) -> Result<Layout> {
        let blank = self.blank_layout();
        let work = |parts: &[Part<'_>], notes: &mut Notes| {
            let mut learned = Learned::new(&blank);
            for Part { section, records } in parts {
                if self.path.is_none() {
                    learned.section(section);
                }
                for &record in records {
                    match self.chosen.is_empty() {
                        true => learned.record(record),
                        false => learned.chosen_values(notes.chosen_values(
                            &self.chosen,
                            record,
                            file,
                        )?),
                    }
                }
            }
            Ok(learned)
        };
        let mut learner = Learner::new(&blank);
        self.run(reader, file, work, |learned| learner.add(learned))?;
        Ok(learner.layout)
    }

    /// The layout of no input, into which others can be [merged](Layout::merge).
    pub fn blank_layout(&self) -> Layout {
        let column = |name: &str| ChosenLayout {
            name: name.to_owned(),
            repeats: false,
            values: Values::default(),
        };
        let records = self.path.as_ref().map(RecordPath::as_str);
        let mut layout =
            Layout::new(records, self.as_tables, self.chosen.names().map(column).collect());
        layout.namespaces.extend(self.path.iter().flat_map(RecordPath::namespaces));
        layout
    }

    /// Converts with this layout. Call it after the other settings, some of which change it.
    ///
    /// A prefix in the path of the records that the options do not bind means what it meant when
    /// the layout was learned.
    ///
    /// # Errors
    ///
    /// If it is the layout of other records or columns, or a column that got a type is not in it.
    pub fn layout(mut self, mut layout: Layout) -> Result<Self> {
        self.path = self.path.map(|path| path.with_namespaces(&layout.namespaces)).transpose()?;
        layout.namespaces.extend(self.path.iter().flat_map(RecordPath::namespaces));
        self.fitted = Some(Arc::new(Fitted::new(&self, layout)?));
        Ok(self)
    }

    /// The layout that was given, with the chosen types and the forced arrays in it.
    pub fn layout_in_use(&self) -> Option<&Layout> {
        self.fitted.as_ref().map(|fitted| &fitted.layout)
    }

    pub(crate) fn fitted(&self) -> Result<&Fitted> {
        self.fitted.as_deref().ok_or_else(|| {
            misuse("this conversion needs a layout")
                .with_hint("learn one, and give it to `Conversion::layout`")
        })
    }
}

pub(crate) fn misuse(message: &str) -> Error {
    Error::new(ErrorKind::Convert, message)
}
