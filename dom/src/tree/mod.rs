//! The arena tree.
//!
//! Only elements, comments and instructions are in the arena, as offsets into the source. Text is
//! the *gap* between two of them, and attributes are rows of one table.

mod births;
mod diagnostics;
mod document;
pub(crate) mod draft;
mod item;
mod journal;
mod links;
mod locate;
mod node;
mod order;
mod ordinals;
mod remarks;
mod siblings;
mod tokens;
mod traverse;

pub use document::Document;
pub(crate) use item::{AddedRows, EditedGap, Gap, Item, ItemKind, Patch, Piece};
pub(crate) use journal::{Journal, Relink, SavedNode};
pub(crate) use links::{DOCUMENT, Index, index_of};
pub(crate) use node::Part;
pub use node::{Node, NodeId, NodeKey, NodeKind};
pub use remarks::{Identity, Remark};
pub(crate) use traverse::Step;
