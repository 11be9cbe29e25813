//! The pull reader and the writer.

mod agreement;
mod reader;
mod writer;
