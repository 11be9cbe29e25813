//! The rows of linked tables: those of a section, and those that span several.

use std::borrow::Cow;
use std::collections::BTreeMap;

use arborxml_dom::__private::WarningInternals;
use arborxml_dom::{Result, Warning};
use foldhash::HashSet;

use super::encode::{Encoder, Keys};
use super::fill::{Cell, Filler, Member, Spanning};
use super::plan::Plan;
use crate::conversion::Part;
use crate::loss::Losses;
use crate::misfit::{Judge, Misfit, dropped, refusal};
use crate::outline::{Outline, PathId, Step, TOP, is_blank};

/// What one section has of a row whose element spans several.
pub(super) struct RowPiece {
    table: usize,
    keys: Keys,
    cells: Vec<Cell<'static>>,
    texts: Vec<(usize, String)>,
    singles: Vec<PathId>,
    is_last: bool,
}

/// Encodes the rows that are whole in a section, and returns the pieces of the others.
pub(super) fn section_rows<'d>(
    plan: &Plan,
    part: &Part<'d>,
    is_whole_document: bool,
    filler: &mut Filler<'_, 'd>,
    encoder: &mut Encoder<'_>,
) -> Result<Vec<RowPiece>> {
    let section = part.section;
    let root = [section.root().document().root_element()];
    let mut spanning = Spanning::default();
    if is_whole_document {
        (spanning.continued, spanning.unfinished) = (section.continued(), section.unfinished());
    }
    let number_of = section.numbers();
    filler.lookup.prepare(root[0]);

    let (mut pieces, mut unvisited) = (Vec::new(), Vec::new());
    for &element in if is_whole_document { &root[..] } else { &part.records } {
        let path = filler.lookup.find(TOP, element, Step::Element);
        match path.and_then(|path| Some((path, plan.roles[path].group?))) {
            Some((path, group)) => unvisited.push((Member { element, path, group }, None)),
            None => filler.misfit(Misfit::Unknown, element)?,
        }
        while let Some((Member { element, path, group: table }, parent)) = unvisited.pop() {
            let (keys, spans) = (Keys { id: number_of(element), parent }, spanning.has(element));
            filler.fill(element, path, spans.then_some(&mut spanning))?;
            unvisited.extend(filler.members.drain(..).rev().map(|member| (member, Some(keys.id))));
            let cells = &mut filler.cells[plan.tables[table].columns.clone()];
            if spans {
                pieces.push(RowPiece {
                    table,
                    keys,
                    cells: cells.iter().map(owned).collect(),
                    texts: std::mem::take(&mut spanning.texts),
                    singles: std::mem::take(&mut spanning.singles),
                    is_last: !spanning.is_unfinished(element),
                });
            } else {
                encoder.linked_row(table, keys, cells)?;
            }
            cells.fill(Cell::Null);
        }
    }
    Ok(pieces)
}

fn owned(cell: &Cell<'_>) -> Cell<'static> {
    match cell {
        Cell::Null => Cell::Null,
        Cell::Text(text) => Cell::Text(Cow::Owned(text.to_string())),
        Cell::Stored(stored) => Cell::Stored(*stored),
    }
}

/// Puts the pieces of rows together, as the sections come in order.
pub(super) struct Joiner<'a> {
    plan: &'a Plan,
    outline: &'a Outline,
    judge: Judge,
    /// By `_id`.
    open: BTreeMap<u64, OpenRow>,
    pub losses: Losses,
}

struct OpenRow {
    cells: Vec<Cell<'static>>,
    texts: BTreeMap<usize, String>,
    singles: HashSet<PathId>,
}

impl<'a> Joiner<'a> {
    pub fn new(plan: &'a Plan, outline: &'a Outline, judge: Judge) -> Self {
        Self { plan, outline, judge, open: BTreeMap::new(), losses: Losses::default() }
    }

    /// Encodes the row if this piece completes it.
    pub fn add(&mut self, piece: RowPiece, encoder: &mut Encoder<'_>) -> Result<()> {
        let columns = self.plan.tables[piece.table].columns.clone();
        let mut row = self.open.remove(&piece.keys.id).unwrap_or_else(|| OpenRow {
            cells: vec![Cell::Null; columns.len()],
            texts: BTreeMap::new(),
            singles: HashSet::default(),
        });
        for path in piece.singles {
            if !row.singles.insert(path) {
                self.misfit(Misfit::Repeats, path, "")?;
            }
        }
        for (cell, new) in row.cells.iter_mut().zip(piece.cells).filter(|it| *it.0 == Cell::Null) {
            *cell = new;
        }
        for (column, text) in piece.texts {
            *row.texts.entry(column).or_default() += &text;
        }
        if !piece.is_last {
            self.open.insert(piece.keys.id, row);
            return Ok(());
        }

        for (&column, text) in row.texts.iter().filter(|it| !is_blank(it.1)) {
            match self.plan.columns[column].cell(Cow::Owned(text.clone())) {
                Ok(cell) => row.cells[column - columns.start] = cell,
                Err(misfit) => {
                    let path = self.plan.roles.iter().position(|role| role.column == Some(column));
                    self.misfit(misfit, path.unwrap_or(TOP), text)?;
                }
            }
        }
        encoder.linked_row(piece.table, piece.keys, &row.cells)
    }

    /// The sections are gone, so this has no line and column.
    fn misfit(&mut self, misfit: Misfit, path: PathId, value: &str) -> Result<()> {
        let path = format!("/{}", self.outline.path_text(path));
        if !self.judge.drops {
            return Err(refusal(misfit, &path, value));
        }
        self.losses.add_warnings(&[Warning::new(dropped(misfit, &path))]);
        Ok(())
    }
}
