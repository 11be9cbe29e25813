//! Our side of the comparison with libxml2: `xpath-oracle FILE [PREFIX=URI]...`.
//!
//! Each input line is a context node's number and an expression; each output line is the result as
//! JSON. Nodes are numbered in document order, and attributes and namespaces are named after their
//! element: `7@id`, `7#xml`.

use std::collections::HashMap;
use std::error::Error;

use arborxml::{Document, Node, NodeId, NodeKind, Query, QueryOptions, Value};
use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let document = Document::open(arguments.next().ok_or("no file named")?)?;
    let mut options = QueryOptions::new().strict_namespaces(true);
    for binding in arguments {
        let (prefix, uri) = binding.split_once('=').ok_or("expected PREFIX=URI")?;
        options = options.namespace(prefix, uri);
    }
    let nodes: Vec<_> =
        [document.root()].into_iter().chain(document.root().descendants()).collect();
    let numbers: HashMap<_, _> = nodes.iter().map(|node| node.id()).zip(0..).collect();

    for line in std::io::stdin().lines() {
        let (context, expression): (usize, String) = serde_json::from_str(&line?)?;
        let query = Query::with_options(&expression, &options)?;
        let answer = match query.evaluate(nodes[context])? {
            Value::Nodes(found) => {
                assert_eq!(query.first(nodes[context])?, found.first().copied(), "{expression}");
                json!(["nodes", Vec::from_iter(found.iter().map(|node| label(*node, &numbers)))])
            }
            Value::String(text) => json!(["string", text]),
            Value::Number(number) => json!(["number", number.to_string()]),
            Value::Boolean(boolean) => json!(["boolean", boolean]),
        };
        println!("{answer}");
    }
    Ok(())
}

fn label(node: Node<'_>, numbers: &HashMap<NodeId, usize>) -> String {
    match (node.kind(), node.parent()) {
        (NodeKind::Attribute, Some(owner)) => {
            format!("{}@{}", numbers[&owner.id()], node.qualified_name())
        }
        (NodeKind::Namespace, Some(owner)) => {
            format!("{}#{}", numbers[&owner.id()], node.qualified_name())
        }
        _ => numbers[&node.id()].to_string(),
    }
}
