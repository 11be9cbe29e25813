//! The result of a query as a source.

use arborxml_dom::__private::{NodeInternals, NodeKey};
use arborxml_dom::{Document, Node, NodeKind, Query, Result, Value};

use crate::source::Source;
use crate::stack::StackGuard;

/// What a query found. It is not generic, so that a derived field adds no code for queries.
pub(crate) struct Matches<'d> {
    document: &'d Document,
    keys: Vec<NodeKey>,
    scalar: Option<String>,
    /// A type may query for itself, so reading the matches is a level of recursion.
    _guard: StackGuard,
}

impl<'d> Matches<'d> {
    pub fn find(node: Node<'d>, query: &Query) -> Result<Self> {
        let _guard = StackGuard::enter().map_err(|error| error.at(node))?;
        let (keys, scalar) = match query.evaluate(node)? {
            Value::Nodes(nodes) => {
                (nodes.into_iter().map(|node| below_document(node).key()).collect(), None)
            }
            scalar => (vec![node.key()], Some(scalar.to_string())),
        };
        Ok(Self { document: node.document(), keys, scalar, _guard })
    }

    pub fn source(&self) -> Source<'_, 'd> {
        Source::new(self.document, &self.keys).queried(self.scalar.as_deref())
    }
}

pub(crate) fn below_document(node: Node<'_>) -> Node<'_> {
    if node.kind() == NodeKind::Document { node.document().root_element() } else { node }
}
