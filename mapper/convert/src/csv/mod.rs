//! Records as the rows of a table.

mod columns;
mod flatten;
mod to_csv;

pub use columns::Columns;
pub use to_csv::ToCsv;
