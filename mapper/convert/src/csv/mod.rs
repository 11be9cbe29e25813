//! Records as the rows of a table.

mod columns;
mod flatten;
mod to_csv;

pub use columns::Columns;
pub use to_csv::ToCsv;

/// Stands between the values in a cell that holds several.
const SEPARATOR: char = '|';

/// Appends one of several values, so that the cell can be split again.
fn push_escaped(cell: &mut String, value: &str) {
    for character in value.chars() {
        if matches!(character, SEPARATOR | '\\') {
            cell.push('\\');
        }
        cell.push(character);
    }
}
