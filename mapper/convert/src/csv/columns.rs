//! The columns of a table, and the cells that they take from a record.

use arborxml_dom::__private::WarningInternals;
use arborxml_dom::{Node, Query, Result, Value, Warning};

use super::flatten::Flattener;
use super::{SEPARATOR, push_escaped};
use crate::Outline;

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
pub struct Columns<'o> {
    names: Vec<String>,
    source: Source<'o>,
    cells: Vec<String>,
    lost_order: Option<Warning>,
}

#[derive(Clone, Debug)]
enum Source<'o> {
    Paths(Flattener<'o>),
    Queries(Vec<Chosen>),
}

#[derive(Clone, Debug)]
struct Chosen {
    query: Query,
    /// None until a record has been seen.
    ever_matched: Option<bool>,
}

impl<'o> Columns<'o> {
    /// A column for each attribute and text that any record in the outline has.
    ///
    /// Nested names are joined with dots. The values of a repeated element share a cell, joined
    /// with `|`; in such a column a value's own `|` and `\` get a `\` before them. If the
    /// records differ in name, the first column, `#name`, holds it.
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
    /// joined as in [`Columns::all`].
    pub fn chosen<N: Into<String>>(columns: impl IntoIterator<Item = (N, Query)>) -> Self {
        let (names, queries) = columns
            .into_iter()
            .map(|(name, query)| (name.into(), Chosen { query, ever_matched: None }))
            .unzip();
        Self::new(names, Source::Queries(queries))
    }

    fn new(names: Vec<String>, source: Source<'o>) -> Self {
        Self { cells: vec![String::new(); names.len()], names, source, lost_order: None }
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
            Source::Paths(paths) => paths.fill(record, &mut self.cells, &mut self.lost_order)?,
            Source::Queries(queries) => {
                for (chosen, cell) in queries.iter_mut().zip(&mut self.cells) {
                    let matched = fill(cell, chosen.query.evaluate(record)?);
                    *chosen.ever_matched.get_or_insert(false) |= matched;
                }
            }
        }
        Ok(&self.cells)
    }

    /// What the rows so far give reason to doubt: mixed content, or a query that never matched.
    pub fn warnings(&self) -> Vec<Warning> {
        let Source::Queries(queries) = &self.source else {
            return self.lost_order.iter().cloned().collect();
        };
        let columns = self.names.iter().zip(queries);
        columns
            .filter(|(_, chosen)| chosen.ever_matched == Some(false))
            .map(|(name, chosen)| {
                Warning::new(format!(
                    "column `{name}` is empty: `{}` matched in no record (it starts at the \
                     record, and sees nothing outside it)",
                    chosen.query.as_str()
                ))
            })
            .collect()
    }
}

/// Returns whether there was a value.
fn fill(cell: &mut String, value: Value<'_>) -> bool {
    let Value::Nodes(nodes) = value else {
        *cell = value.to_string();
        return true;
    };
    if let [only] = nodes[..] {
        cell.push_str(&only.text());
    } else {
        for (index, node) in nodes.iter().enumerate() {
            cell.extend((index > 0).then_some(SEPARATOR));
            push_escaped(cell, &node.text());
        }
    }
    !nodes.is_empty()
}
