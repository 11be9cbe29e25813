//! Reading and writing token by token, in bounded memory.

mod cutoff;
mod documents;
mod element;
mod handover;
mod input;
mod pull;
mod reader;
mod records;
mod writer;

pub use reader::Reader;
pub use records::{Found, PlacedRecord, RecordPath, Section, SectionText, Sections};
pub use writer::Writer;
