//! The arena tree.
//!
//! Only elements, comments and instructions are in the arena, as offsets into the source. Text is
//! the *gap* between two of them, and attributes are rows of one table.

mod build;
mod document;
mod item;
mod links;
mod load;
mod locate;
mod names;
mod node;
mod order;
mod record;
mod traverse;

pub(crate) use build::Builder;
pub use document::Document;
pub(crate) use item::{Attribute, EditedGap, Gap, Item, ItemKind, Patch, Piece, Span};
pub(crate) use links::{DOCUMENT, Index};
pub(crate) use names::{NameId, Names, Symbol};
pub(crate) use node::Part;
pub use node::{Node, NodeId, NodeKey, NodeKind};
pub(crate) use record::Room;
pub(crate) use traverse::Step;
