//! Reading and writing token by token, in bounded memory.

mod cutoff;
mod documents;
mod handover;
mod input;
mod pull;
mod reader;
mod record_path;
mod writer;

pub use reader::Reader;
pub use writer::Writer;
