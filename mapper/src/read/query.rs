//! The result of a query as a source.

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Node, NodeKind, Query, Result, Value};

use crate::source::Source;
use crate::stack::StackGuard;

/// Hands the result of `query` to `read`.
pub(crate) fn with_query_source<'d, T>(
    node: Node<'d>,
    query: &Query,
    read: impl FnOnce(Source<'_, 'd>) -> Result<T>,
) -> Result<T> {
    let _guard = StackGuard::enter().map_err(|error| error.at(node))?;
    match query.evaluate(node)? {
        Value::Nodes(nodes) => {
            let keys: Vec<_> = nodes.into_iter().map(|node| below_document(node).key()).collect();
            read(Source::new(node.document(), &keys).queried(None))
        }
        scalar => {
            read(Source::new(node.document(), &[node.key()]).queried(Some(&scalar.to_string())))
        }
    }
}

pub(crate) fn below_document(node: Node<'_>) -> Node<'_> {
    if node.kind() == NodeKind::Document { node.document().root_element() } else { node }
}
