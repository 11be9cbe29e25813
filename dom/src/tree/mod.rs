//! The arena tree.
//!
//! Only elements, comments and instructions are in the arena, as offsets into the source. Text is
//! the *gap* between two of them, and attributes are rows of one table.

mod births;
mod cold;
mod diagnostics;
mod document;
pub(crate) mod draft;
mod gaps;
mod journal;
mod links;
mod locate;
mod node;
mod order;
mod ordinals;
mod patch;
mod remarks;
mod rows;
mod siblings;
mod text;
mod tokens;
mod traverse;

pub(crate) use arborxml_arena::{Index, Item, ItemKind};
pub use cold::NamedChild;
pub use document::Document;
pub(crate) use journal::{Journal, Relink, SavedNode};
pub(crate) use links::{DOCUMENT, index_of};
pub(crate) use locate::STAND_IN;
pub(crate) use node::Part;
pub use node::{Node, NodeId, NodeKey, NodeKind};
pub(crate) use patch::{AddedRows, EditedGap, Gap, Patch, Piece};
pub use remarks::{Identity, Remark};
pub(crate) use traverse::Step;
