//! Edits that change only the bytes they must.
//!
//! Every edit keeps these invariants:
//! - Writing the document and parsing that gives the same tree.
//! - The ancestors of a dirty node are dirty, and none of them stands for an entity reference.
//! - A gap has a patch before its neighbours change.
//! - Nothing changes before the last step that can fail, unless a journal can undo it.

mod apply;
mod attributes;
mod beside_text;
mod by_query;
mod comments;
mod create;
mod fragment;
mod gaps;
mod insert;
mod namespaces;
mod place;
mod references;
mod relocate;
mod remove;
mod rename;
mod replace;
mod revise;
mod slips;
mod splice;
mod style;
mod tag;
mod tag_text;
mod text;
mod transaction;

pub use by_query::Edit;
pub use place::Place;
pub use revise::{AttributeEdit, Revision};
pub use splice::Replacement;

use crate::base::{Error, ErrorKind, Result};
use crate::tree::{Document, Index, Node, NodeId, NodeKind};

#[cold]
fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Edit, message)
}

/// The objection of the escaper or the scanner, as that of an edit.
fn as_refusal(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Encoding | ErrorKind::Limit | ErrorKind::Edit => error,
        _ => refusal(error.message()),
    }
}

/// The refusal to `act` on a node of the wrong kind.
fn cannot(act: &str, node: Node<'_>) -> Error {
    let kind = match node.kind() {
        NodeKind::Document => "the document node",
        NodeKind::Element if node == node.document().root_element() => "the root element",
        NodeKind::Element => "an element",
        NodeKind::Attribute => "an attribute",
        NodeKind::Text => "text",
        NodeKind::Comment => "a comment",
        NodeKind::ProcessingInstruction => "a processing instruction",
        NodeKind::Namespace => "a namespace node",
    };
    refusal(format!("cannot {act} {kind}")).at(node)
}

impl Document {
    fn live(&self, id: NodeId) -> Result<Node<'_>> {
        self.get(id).ok_or_else(|| refusal("the node was removed, or belongs to another document"))
    }

    fn live_element(&self, id: NodeId, act: &str) -> Result<Index> {
        let node = self.live(id)?;
        if node.is_element() { Ok(node.index()) } else { Err(cannot(act, node)) }
    }
}
