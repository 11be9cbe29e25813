//! XPath and tag paths, through the public API.

mod diagnostics;
mod expressions;
mod jaxen;
mod later_functions;
mod namespaces;
mod paths;
mod shortcuts;

use arborxml::{Document, Node, NodeKind, Query, Value};

/// A scalar's string value, or each node's name (or else its quoted text) with any `n` attribute,
/// joined by spaces.
fn shown(value: &Value<'_>) -> String {
    let label = |node: &Node<'_>| match node.kind() {
        NodeKind::Document => "/".to_owned(),
        NodeKind::Element => {
            format!("{}{}", node.qualified_name(), node.attribute("n").unwrap_or_default())
        }
        NodeKind::Attribute => format!("@{}={}", node.qualified_name(), node.text()),
        _ => format!("'{}'", node.text()),
    };
    match value {
        Value::Nodes(nodes) => nodes.iter().map(label).collect::<Vec<_>>().join(" "),
        scalar => scalar.to_string(),
    }
}

#[track_caller]
fn check(xml: &str, cases: &[(&str, &str)]) {
    let document = Document::parse(xml).unwrap();
    for (expression, expected) in cases {
        let value = Query::new(expression).and_then(|query| query.evaluate(document.root()));
        let value = value.unwrap_or_else(|error| panic!("{expression}: {error}"));
        assert_eq!(shown(&value), *expected, "{expression}");
    }
}
