//! What arborxml's arenas hold, and appending to them. It is not API, and changes without notice.
//!
//! This is a crate of its own for speed. `indextree` appends through five generic functions. In a
//! large crate the compiler puts them into different code generation units, and cannot inline
//! them. Here they end up in one, and become a single function that takes a third of the instructions.
//! So keep this crate small, and call nothing else of `indextree` in it that links nodes.

#![forbid(unsafe_code)]

mod append;
mod draft;
mod item;
mod name;
mod span;

pub use append::{Index, append_draft_element, append_item, value_mut};
pub use draft::{Closing, DraftElement, Line};
pub use item::{Item, ItemKind};
pub use name::NameId;
pub use span::Span;
