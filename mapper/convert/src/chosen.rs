//! Columns that queries fill.

use arborxml_dom::__private::{NodeInternals, QueryInternals, Reach, quoted};
use arborxml_dom::{Node, Query, Result, Value, Variables};
use foldhash::HashMap;

use crate::cell::Places;
use crate::loss::{Loss, Losses};

/// The variable that holds the name of the input.
const FILE: &str = "file";

/// The columns, and the starts of paths that two of them share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chosen {
    pub columns: Vec<ChosenColumn>,
    starts: Vec<Query>,
}

#[derive(Clone, Debug)]
pub(crate) struct ChosenColumn {
    pub name: String,
    pub query: Query,
    pub reach: Reach,
    /// Indexes into [`Chosen::starts`], from the shortest to the longest.
    starts: Vec<usize>,
}

/// `$file` for a query, unless it has a value of its own.
pub(crate) fn variables(query: &Query, file: Option<&str>) -> Variables<'static> {
    match file.filter(|_| query.as_str().contains('$') && !query.binds(FILE)) {
        Some(file) => Variables::new().with(FILE, file.to_owned()),
        None => Variables::new(),
    }
}

impl Chosen {
    pub fn new(columns: impl Iterator<Item = (String, Query)>) -> Self {
        let columns: Vec<_> =
            columns.map(|(name, query)| (query.path_starts(), name, query)).collect();
        let mut users: HashMap<String, usize> = HashMap::default();
        for start in columns.iter().flat_map(|column| &column.0) {
            *users.entry(start.key.clone()).or_default() += 1;
        }
        let (mut chosen, mut indexes) = (Self::default(), HashMap::default());
        for (own_starts, name, query) in columns {
            let mut starts = Vec::new();
            for start in own_starts.into_iter().filter(|start| users[&start.key] > 1) {
                starts.push(*indexes.entry(start.key).or_insert_with(|| {
                    chosen.starts.push(start.query);
                    chosen.starts.len() - 1
                }));
            }
            let mut reach = Reach::default();
            reach.add(&query, 0);
            chosen.columns.push(ChosenColumn { name, query, reach, starts });
        }
        chosen
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| &*column.name)
    }
}

/// Evaluates the columns for one record after another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chooser {
    values: Vec<Places>,
    /// For each column that has not matched so far, the warning for it. `None` before any record.
    pub unmatched: Option<Vec<Option<String>>>,
}

impl Chooser {
    /// The values of each column.
    pub fn values(
        &mut self,
        chosen: &Chosen,
        record: Node<'_>,
        file: Option<&str>,
        losses: &mut Losses,
    ) -> Result<&[Places]> {
        self.values.resize(chosen.columns.len(), Places::default());
        let is_first = self.unmatched.is_none();
        let unmatched = self.unmatched.get_or_insert_with(|| vec![None; chosen.columns.len()]);
        // Only in a stream was the record ever a root, and only streams name their file.
        let is_taken_as_root =
            |column: &ChosenColumn| file.is_some() && column.reach.takes_as_root(record);
        let alone =
            chosen.columns.iter().any(is_taken_as_root).then(|| record.to_record()).transpose()?;
        let mut starts =
            Starts { queries: &chosen.starts, file, selected: vec![None; chosen.starts.len()] };

        for ((column, places), warning) in
            chosen.columns.iter().zip(&mut self.values).zip(unmatched)
        {
            let context = alone
                .as_ref()
                .filter(|_| is_taken_as_root(column))
                .map_or(record, |it| it.root_element());
            places.clear();
            if column.query.gives_list() {
                column.query.strings(context)?.iter().for_each(|item| places.push(Some(item)));
                continue;
            }
            match column.query.evaluate_with(context, &variables(&column.query, file))? {
                Value::Nodes(nodes) if nodes.is_empty() => {
                    if is_first {
                        *warning = Some(why_empty(column, context));
                    }
                    continue;
                }
                Value::Nodes(nodes) => {
                    let holders = starts.holders(column, context)?;
                    if !line_up(&nodes, holders, places) {
                        if holders.len() > 1 {
                            losses.note(uneven(column), record);
                        }
                        places.clear();
                        nodes.iter().for_each(|node| places.push(Some(&node.text())));
                    }
                }
                Value::String(text) => places.push(Some(&text)),
                scalar => places.push(Some(&scalar.to_string())),
            }
            *warning = None;
        }
        Ok(&self.values)
    }
}

/// What the shared starts select in one record.
struct Starts<'a, 'd> {
    queries: &'a [Query],
    file: Option<&'a str>,
    selected: Vec<Option<Vec<Node<'d>>>>,
}

impl<'d> Starts<'_, 'd> {
    /// The elements that a column has a place for: those of the shortest shared start in which the
    /// longest does not repeat. All columns with that longest start come to the same.
    fn holders(&mut self, column: &ChosenColumn, record: Node<'d>) -> Result<&[Node<'d>]> {
        let Some(&longest) = column.starts.last() else { return Ok(&[]) };
        for &start in &column.starts {
            if self.selected[start].is_none() {
                let query = &self.queries[start];
                self.selected[start] =
                    Some(query.select_with(record, &variables(query, self.file))?);
            }
        }
        let selected = |start: usize| self.selected[start].as_deref().unwrap_or_default();
        let innermost = selected(longest);
        let holds_one_each =
            |holders: &&[Node<'d>]| holders.len() > 1 && places_of(innermost, holders).is_some();
        Ok(column
            .starts
            .iter()
            .map(|&start| selected(start))
            .find(holds_one_each)
            .unwrap_or_default())
    }
}

/// For each node, the index of the nearest of `holders` that is it or holds it. `None` unless the
/// indexes rise, so that each node has a place of its own.
fn places_of(nodes: &[Node<'_>], holders: &[Node<'_>]) -> Option<Vec<usize>> {
    let place = |&node: &Node<'_>| {
        std::iter::once(node)
            .chain(node.ancestors())
            .find_map(|outer| holders.binary_search_by(|it| it.cmp(&outer)).ok())
    };
    let places: Vec<_> = nodes.iter().map(place).collect::<Option<_>>()?;
    places.is_sorted_by(|one, next| one < next).then_some(places)
}

/// Gives each holder a place, and tells whether that could be done.
fn line_up(nodes: &[Node<'_>], holders: &[Node<'_>], places: &mut Places) -> bool {
    let Some(indexes) = (!holders.is_empty()).then(|| places_of(nodes, holders)).flatten() else {
        return false;
    };
    let mut filled = indexes.into_iter().zip(nodes).peekable();
    for index in 0..holders.len() {
        let value = filled.next_if(|next| next.0 == index).map(|(_, node)| node.text());
        places.push(value.as_deref());
    }
    true
}

fn uneven(column: &ChosenColumn) -> Loss {
    Loss::Other(format!(
        "column `{}` does not line up with those whose path starts like its own: it has several \
         values for one of their elements; `Conversion::tables`, or those elements in \
         `Conversion::of_records`, keeps them apart",
        column.name
    ))
}

/// Taken from the first record, because records are not kept.
fn why_empty(column: &ChosenColumn, record: Node<'_>) -> String {
    let ChosenColumn { name, query, reach, .. } = column;
    let expression = query.as_str();
    let mut message = format!("column `{name}` is empty: `{expression}` matched in no record");
    if reach.leaves_record() {
        return message
            + "; it starts at the record and, but for the ancestors and what they \
            hold besides records, sees nothing outside it";
    }
    // The record alone has the same path in any section.
    let is_plain = record.is_element() && !record.document().is_modified();
    let alone = is_plain.then(|| record.to_record().ok()).flatten();
    if let Some(why) = query.explain_empty(alone.as_ref().map_or(record, |it| it.root_element())) {
        message += &format!("; in the first, {why}");
    }
    if record.attribute(expression).is_some() {
        message += &format!("; the attribute is {}", quoted(&format!("@{expression}")));
    }
    message
}
