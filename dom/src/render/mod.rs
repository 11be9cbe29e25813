//! From a tree to text, and from text to bytes.

mod access;
pub(crate) mod draft;
mod encode;
mod format;
mod fragment;
mod save;
mod source;
pub(crate) mod spell;

pub use format::Format;
pub(crate) use format::Lines;
pub use save::write_atomically;
pub(crate) use source::Copier;
