//! The columns of a table, and the cells that they take from a record.

use arborxml_dom::__private::WarningInternals;
use arborxml_dom::{Node, Query, Result, Warning};

use super::flatten::Flattener;
use crate::chosen::{Chooser, Chosen};
use crate::loss::Losses;
use crate::outline::Outline;

/// Turns records into rows of text: every value they hold, or those that queries choose.
///
/// ```
/// use arborxml::{Document, Query, convert::Columns};
///
/// let record = Document::parse(r#"<p id="7"><tag>a</tag><tag>b</tag></p>"#)?;
/// let mut columns = Columns::chosen([("id", Query::new("@id")?), ("tags", Query::new("tag")?)]);
/// assert_eq!(columns.row(record.root_element())?, ["7", "a|b"]);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug)]
#[cfg(feature = "csv")]
pub struct Columns<'o> {
    names: Vec<String>,
    source: Source<'o>,
    cells: Vec<String>,
    losses: Losses,
}

#[derive(Clone, Debug)]
enum Source<'o> {
    Paths(Flattener<'o>),
    Queries(Chosen, Chooser),
}

impl<'o> Columns<'o> {
    /// A column for each attribute and text that any record in the outline has.
    ///
    /// Nested names are joined with dots. The values of a repeated element share a cell, joined
    /// with `|`; in such a column a value's own `|` and `\` get a `\` before them. If the
    /// records differ in name, the first column, `#name`, holds it. An element that is always
    /// empty and sometimes absent is `true` where it is present.
    ///
    /// ```
    /// # use arborxml::{Document, convert::*};
    /// let mut outline = Outline::new();
    /// outline.learn(Document::parse("<p id='7'><name><first/></name></p>")?.root_element());
    /// assert_eq!(Columns::all(&outline).names(), ["id", "name.first"]);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn all(outline: &'o Outline) -> Self {
        let (flattener, names) = Flattener::new(outline);
        Self::new(names, Source::Paths(flattener))
    }

    /// Named columns, each filled by a query with the record as its context. Several matches are
    /// joined as in [`Columns::all`], and line up where two queries start with the same steps.
    pub fn chosen<N: Into<String>>(columns: impl IntoIterator<Item = (N, Query)>) -> Self {
        let chosen = Chosen::new(columns.into_iter().map(|(name, query)| (name.into(), query)));
        Self::new(
            chosen.names().map(String::from).collect(),
            Source::Queries(chosen, Chooser::default()),
        )
    }

    fn new(names: Vec<String>, source: Source<'o>) -> Self {
        Self { cells: vec![String::new(); names.len()], names, source, losses: Losses::default() }
    }

    /// The header.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The cells of one record.
    ///
    /// # Errors
    ///
    /// If a query fails, or the record has a value that the outline has no column for.
    pub fn row(&mut self, record: Node<'_>) -> Result<&[String]> {
        self.cells.iter_mut().for_each(String::clear);
        match &mut self.source {
            Source::Paths(paths) => paths.fill(record, &mut self.cells, &mut self.losses)?,
            Source::Queries(chosen, chooser) => {
                let values = chooser.values(chosen, record, None, &mut self.losses)?;
                values
                    .iter()
                    .zip(&mut self.cells)
                    .for_each(|(places, cell)| places.join_into(cell));
            }
        }
        Ok(&self.cells)
    }

    /// What the rows so far give reason to doubt: an order that was lost, or a query that never
    /// matched.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.losses.warnings().to_vec();
        if let Source::Queries(_, chooser) = &self.source {
            warnings.extend(chooser.unmatched.iter().flatten().flatten().map(Warning::new));
        }
        warnings
    }

    pub(crate) fn losses(&self) -> &Losses {
        &self.losses
    }
}
