//! From a tree or from calls to text, and from text to bytes.

mod encode;
mod escape;
mod format;
mod fragment;
mod namespaces;
mod output;
mod save;
mod source;
mod spacing;

pub(crate) use encode::Spelling;
pub use escape::escape;
pub(crate) use escape::*;
pub use format::Format;
pub(crate) use format::Lines;
pub use output::{DECLARATION, Output, WriteOptions};
pub(crate) use output::{check_binding, check_name};
pub use save::write_atomically;
pub(crate) use source::Copier;
