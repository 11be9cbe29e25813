//! One column for every path of an outline that holds a value.

use arborxml_dom::__private::{NodeInternals, append};
use arborxml_dom::{Error, ErrorKind, Node, Result};

use crate::cell::{SEPARATOR, push_escaped};
use crate::loss::{Loss, Losses};
use crate::outline::{Lookup, NAME_COLUMN, Outline, PRESENT, PathId, Step, TOP, is_blank};

#[derive(Clone, Debug)]
pub(super) struct Flattener<'o> {
    lookup: Lookup<'o>,
    column_of_path: Vec<Option<usize>>,
    columns: Vec<Column>,
    /// How often each path has occurred in the current record.
    occurrences: Vec<usize>,
    /// For each path, which occurrence of its parent held it last.
    last_holders: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Column {
    /// The innermost repeating element at or above the column's path. The cell has one place for
    /// each of them, so that the values of neighbouring columns line up.
    repeated: Option<PathId>,
    places_filled: usize,
    is_flag: bool,
}

impl<'o> Flattener<'o> {
    /// Also returns the names of the columns.
    pub fn new(outline: &'o Outline) -> (Self, Vec<String>) {
        let paths = &outline.paths;
        let mut repeated = vec![None; paths.len()];
        for (id, path) in paths.iter().enumerate().skip(1) {
            repeated[id] = if path.facts.repeats { Some(id) } else { repeated[path.parent] };
        }

        let mut column_of_path = vec![None; paths.len()];
        let (mut columns, mut names) = (Vec::new(), Vec::new());
        if outline.tops_differ {
            columns.push(Column { repeated: None, places_filled: 0, is_flag: false });
            names.push(NAME_COLUMN.to_owned());
        }
        if !outline.is_empty() {
            for column in outline.columns(TOP, &outline.children(), |_| false, &[]) {
                column_of_path[column.path] = Some(columns.len());
                let (repeated, is_flag) = (repeated[column.path], column.is_flag);
                columns.push(Column { repeated, places_filled: 0, is_flag });
                names.push(column.name);
            }
        }
        let (occurrences, last_holders) = (vec![0; paths.len()], vec![0; paths.len()]);
        let lookup = Lookup::new(outline);
        (Self { lookup, column_of_path, columns, occurrences, last_holders }, names)
    }

    /// Fills empty cells from a record.
    pub fn fill(
        &mut self,
        record: Node<'_>,
        cells: &mut [String],
        losses: &mut Losses,
    ) -> Result<()> {
        let outline = self.lookup.outline;
        if outline.tops_differ {
            cells[0].push_str(record.qualified_name());
        } else if outline.is_empty() || outline.name(TOP) != record.qualified_name() {
            return Err(no_column(record));
        }
        self.lookup.prepare(record);
        self.occurrences.fill(0);
        self.last_holders.fill(0);
        self.columns.iter_mut().for_each(|column| column.places_filled = 0);

        self.element(record, TOP, cells, losses)?;
        // With each open element goes the path of its child before this one.
        let mut open = Vec::with_capacity(8);
        open.push((record.child_elements(), TOP, TOP));
        while let Some((children, parent, previous)) = open.last_mut() {
            let Some(child) = children.next() else {
                open.pop();
                continue;
            };
            let path = self.path_of(child, *parent, Step::Element)?;
            if self.last_holders[path] == self.occurrences[*parent] {
                if !outline.paths[path].facts.repeats {
                    return Err(no_column(child));
                } else if path != *previous {
                    losses.note(Loss::Interleaving, child.parent().unwrap_or(child));
                }
            }
            self.last_holders[path] = self.occurrences[*parent];
            *previous = path;
            if self.element(child, path, cells, losses)? {
                open.push((child.child_elements(), path, TOP));
            }
        }

        for (column, cell) in self.columns.iter_mut().zip(cells) {
            if let Some(repeated) = column.repeated.filter(|_| column.places_filled > 0) {
                column.advance_to(self.occurrences[repeated], cell);
            }
        }
        Ok(())
    }

    /// Puts the element's own values, and tells whether it has child elements.
    #[inline(always)]
    fn element(
        &mut self,
        element: Node<'_>,
        path: PathId,
        cells: &mut [String],
        losses: &mut Losses,
    ) -> Result<bool> {
        self.occurrences[path] += 1;
        for attribute in element.attributes() {
            let path = self.path_of(attribute, path, Step::Attribute)?;
            self.put(attribute, path, &attribute.text(), cells)?;
        }
        let has_children = element.has_child_elements();
        if !has_children {
            if self.column_of_path[path].is_some() || element.has_own_text() {
                self.put(element, path, &element.text(), cells)?;
            }
        } else if element.has_own_text() {
            losses.note(Loss::MixedContent, element);
            self.put(element, path, &element.own_text(), cells)?;
        }
        Ok(has_children)
    }

    #[inline]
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
        if place <= column.places_filled || (column.is_flag && !is_blank(value)) {
            return Err(no_column(node));
        }
        let value = if column.is_flag { PRESENT } else { value };
        column.advance_to(place, cell);
        match column.repeated {
            Some(_) => push_escaped(cell, value),
            None => append(cell, "", value, ""),
        }
        Ok(())
    }

    #[inline(always)]
    fn path_of(&mut self, node: Node<'_>, parent: PathId, step: Step) -> Result<PathId> {
        self.lookup.find(parent, node, step).ok_or_else(|| no_column(node))
    }
}

impl Column {
    #[inline]
    fn advance_to(&mut self, place: usize, cell: &mut String) {
        for _ in self.places_filled.max(1)..place {
            cell.push(SEPARATOR);
        }
        self.places_filled = place;
    }
}

fn no_column(node: Node<'_>) -> Error {
    Error::new(ErrorKind::Convert, "there is no column for this, as the first pass did not see it")
        .at(node)
}
