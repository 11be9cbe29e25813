//! Some rows of one table, laid out by column.
//!
//! A chunk starts with numbers: its count of rows, and the offsets between which its streams
//! stand. Each column has three streams: definition levels, repetition levels and values. A level
//! takes a byte, a number its own width, and a string its length and its bytes. The column `_file`
//! has its one value once, and no levels.

use parquet::basic::Type as Physical;

use super::schema::{fields, physical_type};
use crate::tables::encode::Keys;
use crate::tables::fill::Cell;
use crate::tables::plan::Plan;

const WORD: usize = size_of::<u64>();
const STREAMS: usize = 3;

/// Where a value stands among lists, in Parquet's terms.
#[derive(Clone, Copy)]
pub(in crate::tables) struct Levels {
    /// The depth of the list that it continues; 0 if it starts a row.
    repetition: u8,
    /// How many lists around it are there.
    depth: u8,
}

impl Levels {
    pub const ROW: Self = Self { repetition: 0, depth: 0 };

    /// Those of the item at `index` in a list that stands here.
    pub fn item(self, index: usize) -> Self {
        let depth = self.depth + 1;
        Self { repetition: if index == 0 { self.repetition } else { depth }, depth }
    }
}

#[derive(Default)]
struct ColumnBuilder {
    definitions: Vec<u8>,
    repetitions: Vec<u8>,
    values: Vec<u8>,
    /// How many bytes a number takes.
    width: usize,
    is_list: bool,
}

impl ColumnBuilder {
    #[inline(always)]
    fn push(&mut self, levels: Levels, cell: &Cell<'_>) {
        // Each list counts twice: it is not null, and it is not empty.
        self.definitions.push(2 * levels.depth + u8::from(!matches!(cell, Cell::Null)));
        if self.is_list {
            self.repetitions.push(levels.repetition);
        }
        match cell {
            Cell::Null => {}
            Cell::Text(text) => self.push_text(text),
            // The usual width has an arm of its own, which spares it a call to copy the bytes.
            Cell::Stored(number) if self.width == 8 => {
                self.values.extend((*number as u64).to_le_bytes())
            }
            Cell::Stored(number) => {
                self.values.extend_from_slice(&number.to_le_bytes()[..self.width])
            }
        }
    }

    /// A tree holds at most 4 GiB, so a length fits 32 bits.
    #[inline]
    fn push_text(&mut self, text: &str) {
        self.values.extend((text.len() as u32).to_le_bytes());
        self.values.extend_from_slice(text.as_bytes());
    }
}

pub(in crate::tables) struct ChunkBuilder {
    columns: Vec<ColumnBuilder>,
    rows: u64,
}

impl ChunkBuilder {
    pub fn new(plan: &Plan, table: usize, file: &str) -> Self {
        let builder = |field: super::schema::Field<'_>| {
            let width = match physical_type(field.kind) {
                Physical::BOOLEAN => 1,
                Physical::INT32 => 4,
                Physical::FIXED_LEN_BYTE_ARRAY => 16,
                _ => 8,
            };
            ColumnBuilder { width, is_list: field.depth > 0, ..ColumnBuilder::default() }
        };
        let mut columns: Vec<_> = fields(plan, table).map(builder).collect();
        if plan.is_linked {
            columns[0].push_text(file);
        }
        Self { columns, rows: 0 }
    }

    #[inline]
    pub fn linked_row(&mut self, keys: Keys, cells: &[Cell<'_>]) {
        let keys = [Some(keys.id), keys.parent]
            .map(|key| key.map_or(Cell::Null, |it| Cell::Stored(it.into())));
        for (column, cell) in self.columns[1..].iter_mut().zip(keys.iter().chain(cells)) {
            column.push(Levels::ROW, cell);
        }
        self.end_row();
    }

    /// Null, at fewer levels than the column has lists, stands for a list that is absent.
    #[inline]
    pub fn value(&mut self, column: usize, levels: Levels, cell: &Cell<'_>) {
        self.columns[column].push(levels, cell);
    }

    pub fn end_row(&mut self) {
        self.rows += 1;
    }

    pub fn finish(self) -> Vec<u8> {
        let streams =
            || self.columns.iter().flat_map(|it| [&it.definitions, &it.repetitions, &it.values]);
        let mut end = (2 + STREAMS * self.columns.len()) * WORD;
        let mut bytes = Vec::with_capacity(end + streams().map(Vec::len).sum::<usize>());
        bytes.extend(self.rows.to_le_bytes());
        bytes.extend((end as u64).to_le_bytes());
        for stream in streams() {
            end += stream.len();
            bytes.extend((end as u64).to_le_bytes());
        }
        streams().for_each(|stream| bytes.extend_from_slice(stream));
        bytes
    }
}

/// One column of a finished chunk.
pub(super) struct Streams<'c> {
    pub rows: usize,
    pub definitions: &'c [u8],
    pub repetitions: &'c [u8],
    pub values: &'c [u8],
}

impl<'c> Streams<'c> {
    pub fn of(chunk: &'c [u8], column: usize) -> Self {
        let number = |index: usize| u64::from_le_bytes(chunk.as_chunks().0[index]) as usize;
        let stream = |index: usize| {
            let first = 1 + STREAMS * column + index;
            &chunk[number(first)..number(first + 1)]
        };
        Self { rows: number(0), definitions: stream(0), repetitions: stream(1), values: stream(2) }
    }
}
