//! From text to a tree: whole documents, fragments and the records of a stream.

mod build;
mod load;
mod record;

pub(crate) use build::Builder;
pub(crate) use record::Room;
