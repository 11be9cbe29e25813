//! One column for every path of an outline that holds a value.

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Error, ErrorKind, Node, Result, Warning};
use foldhash::HashSet;

use super::{SEPARATOR, push_escaped};
use crate::lost_order;
use crate::outline::{Outline, PathId, Step, TOP};

/// Where records differ in name, these hold the name and the record's own text.
const NAME_COLUMN: &str = "#name";
const TEXT_COLUMN: &str = "#text";

#[derive(Clone, Debug)]
pub(super) struct Flattener<'o> {
    outline: &'o Outline,
    column_of_path: Vec<Option<usize>>,
    columns: Vec<Column>,
    /// How often each path has occurred in the current record.
    occurrences: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Column {
    /// The innermost repeating element at or above the column's path. The cell has one place for
    /// each of them, so that the values of neighbouring columns line up.
    repeated: Option<PathId>,
    places_filled: usize,
}

impl<'o> Flattener<'o> {
    /// Also returns the names of the columns.
    pub fn new(outline: &'o Outline) -> (Self, Vec<String>) {
        let paths = &outline.paths;
        let mut children = vec![Vec::new(); paths.len()];
        let mut repeated = vec![None; paths.len()];
        for (id, path) in paths.iter().enumerate().skip(1) {
            children[path.parent].push(id);
            repeated[id] = if path.facts.repeats { Some(id) } else { repeated[path.parent] };
        }

        let mut column_of_path = vec![None; paths.len()];
        let (mut columns, mut names) = (Vec::new(), Vec::new());
        if outline.tops_differ {
            columns.push(Column { repeated: None, places_filled: 0 });
            names.push(NAME_COLUMN.to_owned());
        }
        let own_text = || if outline.tops_differ { TEXT_COLUMN } else { outline.name(TOP) };
        let mut dotted = String::new();
        let mut unvisited = if paths.is_empty() { Vec::new() } else { vec![(TOP, 0)] };
        while let Some((id, parent_length)) = unvisited.pop() {
            dotted.truncate(parent_length);
            if id != TOP {
                push_step(&mut dotted, outline, id);
            }
            if paths[id].facts.has_text || children[id].is_empty() {
                column_of_path[id] = Some(columns.len());
                columns.push(Column { repeated: repeated[id], places_filled: 0 });
                names.push(if id == TOP { own_text().to_owned() } else { dotted.clone() });
            }
            children[id].sort_by_key(|&child| paths[child].step == Step::Element);
            unvisited.extend(children[id].iter().rev().map(|&child| (child, dotted.len())));
        }
        make_distinct(&mut names);
        (Self { outline, column_of_path, columns, occurrences: vec![0; paths.len()] }, names)
    }

    /// Fills empty cells from a record.
    pub fn fill(
        &mut self,
        record: Node<'_>,
        cells: &mut [String],
        warning: &mut Option<Warning>,
    ) -> Result<()> {
        if self.outline.tops_differ {
            cells[0].push_str(record.qualified_name());
        } else if self.outline.is_empty() || self.outline.name(TOP) != record.qualified_name() {
            return Err(no_column(record));
        }
        self.occurrences.fill(0);
        self.columns.iter_mut().for_each(|column| column.places_filled = 0);

        self.element(record, TOP, cells, warning)?;
        let mut open = vec![(record.child_elements(), TOP)];
        while let Some((children, parent)) = open.last_mut() {
            let Some(child) = children.next() else {
                open.pop();
                continue;
            };
            let path = self.path_of(child, *parent, Step::Element)?;
            self.element(child, path, cells, warning)?;
            open.push((child.child_elements(), path));
        }

        for (column, cell) in self.columns.iter_mut().zip(cells) {
            if let Some(repeated) = column.repeated.filter(|_| column.places_filled > 0) {
                column.advance_to(self.occurrences[repeated], cell);
            }
        }
        Ok(())
    }

    fn element(
        &mut self,
        element: Node<'_>,
        path: PathId,
        cells: &mut [String],
        warning: &mut Option<Warning>,
    ) -> Result<()> {
        self.occurrences[path] += 1;
        for attribute in element.attributes() {
            let path = self.path_of(attribute, path, Step::Attribute)?;
            self.put(attribute, path, &attribute.text(), cells)?;
        }
        if !element.has_child_elements() {
            if self.column_of_path[path].is_some() || element.has_own_text() {
                self.put(element, path, &element.text(), cells)?;
            }
        } else if element.has_own_text() {
            warning.get_or_insert_with(|| lost_order(element));
            self.put(element, path, &element.own_text(), cells)?;
        }
        Ok(())
    }

    fn put(
        &mut self,
        node: Node<'_>,
        path: PathId,
        value: &str,
        cells: &mut [String],
    ) -> Result<()> {
        let index = self.column_of_path[path].ok_or_else(|| no_column(node))?;
        let (column, cell) = (&mut self.columns[index], &mut cells[index]);
        let place = column.repeated.map_or(1, |repeated| self.occurrences[repeated]);
        if place <= column.places_filled {
            return Err(no_column(node));
        }
        column.advance_to(place, cell);
        match column.repeated {
            Some(_) => push_escaped(cell, value),
            None => cell.push_str(value),
        }
        Ok(())
    }

    fn path_of(&self, node: Node<'_>, parent: PathId, step: Step) -> Result<PathId> {
        self.outline.find(parent, node.qualified_name(), step).ok_or_else(|| no_column(node))
    }
}

impl Column {
    fn advance_to(&mut self, place: usize, cell: &mut String) {
        cell.extend(std::iter::repeat_n(SEPARATOR, place - self.places_filled.max(1)));
        self.places_filled = place;
    }
}

/// An attribute goes without `@` where it can, since a spreadsheet takes that for a formula.
fn push_step(dotted: &mut String, outline: &Outline, id: PathId) {
    let (path, name) = (&outline.paths[id], outline.name(id));
    if !dotted.is_empty() {
        dotted.push('.');
    }
    if path.step == Step::Attribute && outline.find(path.parent, name, Step::Element).is_some() {
        dotted.push('@');
    }
    dotted.push_str(name);
}

/// Names may hold dots themselves, so two paths can spell one column. No name holds `#`.
fn make_distinct(names: &mut [String]) {
    let mut taken = HashSet::default();
    for name in names {
        let (length, mut copy) = (name.len(), 1);
        while !taken.insert(name.clone()) {
            copy += 1;
            name.replace_range(length.., &format!("#{copy}"));
        }
    }
}

fn no_column(node: Node<'_>) -> Error {
    Error::new(ErrorKind::Convert, "there is no column for this, as the first pass did not see it")
        .at(node)
}
