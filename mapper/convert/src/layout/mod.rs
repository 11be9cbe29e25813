//! What a first pass has learned, in a form that can be stored, edited and merged.

mod learn;
mod read;
mod write;

use std::collections::BTreeMap;

use arborxml_dom::__private::quoted;
use arborxml_dom::{Error, ErrorKind, Result};

pub(crate) use learn::{Learned, Learner};

use crate::column_type::ColumnType;
use crate::outline::{Outline, TOP, Values};

/// The version of the stored form.
const VERSION: &str = "1";

/// The shapes, tables, columns and types of some inputs.
///
/// [`Conversion::learn`](crate::Conversion::learn) makes one, and
/// [`Conversion::layout`](crate::Conversion::layout) converts with it in one pass. It is stored as
/// JSON with a line for each path, which a person can edit.
///
/// ```
/// use arborxml::Reader;
/// use arborxml::convert::{Conversion, Layout};
///
/// let conversion = Conversion::of_documents().tables(true);
/// let learn = |xml: &str| conversion.learn(&mut Reader::new(xml.as_bytes()), "a.xml");
/// let mut layout = learn("<r><n>1</n></r>")?;
/// layout.merge(&learn("<r><n>2.5</n></r>")?)?;
///
/// let stored = layout.to_json();
/// assert!(stored.contains(r#"{"path": "r/n", "column": "n", "type": "decimal(18,1)", "digits": 1}"#));
/// assert_eq!(Layout::from_json(&stored)?.to_json(), stored);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layout {
    records: Option<String>,
    /// By prefix, what the path of the records is bound to.
    pub(crate) namespaces: BTreeMap<String, String>,
    /// Its top is nameless, and holds the records or the root elements.
    pub(crate) outline: Outline,
    /// If queries choose the columns, these stand in place of the outline.
    pub(crate) chosen: Vec<ChosenLayout>,
}

#[derive(Clone, Debug)]
pub(crate) struct ChosenLayout {
    pub name: String,
    pub repeats: bool,
    pub values: Values,
}

impl ChosenLayout {
    pub fn value_type(&self) -> Option<ColumnType> {
        self.values.column_type(false)
    }
}

/// What a path is called in the result.
#[derive(Clone, Default)]
struct Names {
    table: Option<String>,
    column: Option<String>,
}

impl Layout {
    pub(crate) fn new(records: Option<&str>, as_tables: bool, chosen: Vec<ChosenLayout>) -> Self {
        Self {
            records: records.map(String::from),
            namespaces: BTreeMap::new(),
            outline: Outline::with_nameless_top(as_tables),
            chosen,
        }
    }

    /// The path of the records that it describes, or `None` if it describes whole documents.
    pub fn records(&self) -> Option<&str> {
        self.records.as_deref()
    }

    /// Adds what another layout has. The result is that of learning from the inputs of both.
    ///
    /// # Errors
    ///
    /// If they describe different records or chosen columns, if they give one path two names or two
    /// chosen types, or if the result has too many tables or columns.
    pub fn merge(&mut self, other: &Layout) -> Result<()> {
        self.check_describes(other.records(), other.chosen.iter().map(|it| &*it.name))?;
        self.merge_namespaces(other)?;
        if other.outline.folds && !self.outline.folds {
            self.fold();
        }
        let mut conflicts =
            self.chosen.iter().zip(&other.chosen).filter(|it| it.0.values.contradicts(it.1.values));
        if let Some((column, _)) = conflicts.next() {
            return Err(conflict(&column.name));
        }
        for (ours, theirs) in self.chosen.iter_mut().zip(&other.chosen) {
            ours.repeats |= theirs.repeats;
            ours.values.include(theirs.values);
        }
        let paths = self.outline.absorb(&other.outline);
        for (id, theirs) in paths.into_iter().zip(&other.outline.paths) {
            let ours = &self.outline.paths[id];
            let is_renamed = |ours: &Option<Box<str>>, theirs: &Option<Box<str>>| {
                theirs.is_some() && ours != theirs
            };
            if is_renamed(&ours.table_name, &theirs.table_name)
                || is_renamed(&ours.column_name, &theirs.column_name)
                || ours.values.contradicts(theirs.values)
            {
                return Err(conflict(&self.outline.path_text(id)));
            }
        }
        if self.outline.folds { self.outline.check_size(true) } else { Ok(()) }
    }

    fn merge_namespaces(&mut self, other: &Layout) -> Result<()> {
        for (prefix, uri) in &other.namespaces {
            if self.namespaces.entry(prefix.clone()).or_insert_with(|| uri.clone()) != uri {
                let message =
                    format!("the layouts bind {} to different namespaces", quoted(prefix));
                return Err(Error::new(ErrorKind::Convert, message));
            }
        }
        Ok(())
    }

    /// Refuses unless it is about these records and these chosen columns.
    pub(crate) fn check_describes<'a>(
        &self,
        records: Option<&str>,
        chosen: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        let spelled_alike = |path: &str| {
            let (names, predicates) = path.split_at(path.find('[').unwrap_or(path.len()));
            format!(
                "{}{}{predicates}",
                if path.starts_with('/') { "" } else { "/" },
                names.replace('>', "/")
            )
        };
        let about = |records: Option<&str>| {
            records.map_or("whole documents".into(), |it| format!("the records {}", quoted(it)))
        };
        let message = if self.records().map(spelled_alike) != records.map(spelled_alike) {
            format!("the layout is of {}, not of {}", about(self.records()), about(records))
        } else if !self.chosen.iter().map(|it| &*it.name).eq(chosen) {
            let names: Vec<_> = self.chosen.iter().map(|it| quoted(&it.name)).collect();
            match names.is_empty() {
                true => "the layout is of all columns, not of chosen ones".to_owned(),
                false => format!("the layout is of the chosen columns {}", names.join(", ")),
            }
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Convert, message).with_hint(
            "give `Conversion::of_records` and `Conversion::column` what it was saved with",
        ))
    }

    /// Gives an element inside another of its name that one's path, as tables need.
    pub(crate) fn fold(&mut self) {
        let mut folded = Outline::with_nameless_top(true);
        folded.merge(&self.outline);
        self.outline = folded;
    }

    /// The reverse, which is possible only if nothing was folded.
    pub(crate) fn unfold(&mut self) -> Result<()> {
        if let Some(id) = self.outline.paths.iter().position(|path| path.facts.nests) {
            let message = format!(
                "the layout is of tables, and does not say how deep {} nests",
                quoted(&self.outline.path_text(id))
            );
            return Err(Error::new(ErrorKind::Convert, message)
                .with_hint("save another without `Conversion::tables`"));
        }
        self.outline.folds = false;
        Ok(())
    }

    /// Makes every column a string.
    pub(crate) fn forget_types(&mut self) {
        let paths = self.outline.paths.iter_mut().map(|path| &mut path.values);
        for values in paths.chain(self.chosen.iter_mut().map(|it| &mut it.values)) {
            if values.kind.is_some() {
                *values = Values::STRINGS;
            }
        }
    }

    /// `column` is a column's name, perhaps after that of its table and a dot.
    pub(crate) fn set_type(&mut self, column: &str, kind: ColumnType) -> Result<()> {
        let names = self.names();
        let mut known = Vec::new();
        let mut is_found = false;
        for (id, own) in names.iter().enumerate() {
            let Some(name) = &own.column else { continue };
            let table = self.outline.outwards(id).find_map(|outer| names[outer].table.as_ref());
            let full_name = table.map_or_else(|| name.clone(), |table| format!("{table}.{name}"));
            if *name == column || full_name == column {
                self.outline.paths[id].values = Values::chosen(kind);
                is_found = true;
            }
            known.push(full_name);
        }
        for chosen in &mut self.chosen {
            if chosen.name == column {
                chosen.values = Values::chosen(kind);
                is_found = true;
            }
            known.push(chosen.name.clone());
        }
        // Where nothing was found at all, the name may well be right.
        if is_found || known.is_empty() {
            return Ok(());
        }
        let more = if known.len() > 20 { ", …" } else { "" };
        known.truncate(20);
        Err(Error::new(ErrorKind::Convert, format!("there is no column {}", quoted(column)))
            .with_hint(format!("the columns are {}{more}", known.join(", "))))
    }

    /// For each path. JSON of whole documents has neither tables nor columns.
    fn names(&self) -> Vec<Names> {
        let mut names = vec![Names::default(); self.outline.paths.len()];
        if self.outline.folds {
            for table in self.outline.tables() {
                names[table.path].table = Some(table.name);
                for column in table.columns {
                    names[column.path].column = Some(column.name);
                }
            }
        } else if self.records.is_some() && names.len() > 1 {
            let (records, paths) = self.outline.of_records();
            let mut columns = vec![None; records.paths.len()];
            for column in records.columns(TOP, &records.children(), |_| false, &[]) {
                columns[column.path] = Some(column.name);
            }
            for (own, path) in names.iter_mut().zip(paths).skip(1) {
                own.column.clone_from(&columns[path]);
            }
        }
        names
    }
}

fn conflict(path: &str) -> Error {
    let message = format!("the layouts give {} different names or chosen types", quoted(path));
    Error::new(ErrorKind::Convert, message).with_hint("merge first, and edit the result")
}
