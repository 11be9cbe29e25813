//! From text to a tree: whole documents, fragments and the records of a stream.

mod build;
mod items;
mod load;
mod record;
mod split;
mod surveyed;

pub(crate) use build::Builder;
pub(crate) use record::Room;
