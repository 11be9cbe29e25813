//! Parquet, through the `parquet` crate.
//!
//! The threads that convert sections lay their rows out by column, in chunks. When an input's
//! rows are appended, the chunks are gathered into row groups, whose columns are encoded and
//! compressed on all threads.

mod chunk;
mod column;
mod files;
mod schema;

pub(super) use chunk::{ChunkBuilder, Levels};
pub(super) use files::ParquetFiles;
