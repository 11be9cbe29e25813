//! Adding a new item to the document, spelled with the document's namespaces.

use arborxml_dom::{
    Document, NameRef, Node, NodeId, NodeKind, Output, Place, Result, WriteOptions,
};

use super::element;
use super::items::written_attributes;
use crate::marshal::parse_generated;
use crate::write::fields::INNER_MARK;

enum Step<'m> {
    Write(Node<'m>),
    End,
}

/// Adds `parts`, which are one item, at `place` inside `parent`. Elements without a namespace get
/// `adopted`, because a plain name in a type reads any namespace.
pub(super) fn insert(
    doc: &mut Document,
    (parent, place): (NodeId, Place),
    parts: &[Node<'_>],
    adopted: Option<&str>,
) -> Result<NodeId> {
    let (scope, first) = (element(doc, parent)?, parts[0]);
    let mut out = Output::new(&WriteOptions::new());
    out.start("scope")?;
    let needed = first.namespaces().filter(|own| {
        !own.qualified_name().is_empty() && scope.lookup_namespace(own.qualified_name()).is_none()
    });
    scope.namespaces().chain(needed).try_for_each(|namespace| out.node(namespace))?;
    let mut steps = vec![Step::Write(first)];
    while let Some(step) = steps.pop() {
        match step {
            Step::End => out.end()?,
            Step::Write(node) if node.qualified_name() == INNER_MARK => out.raw(&node.text())?,
            Step::Write(node) if node.is_element() => {
                let parts = if node == first { parts } else { &[node] };
                start(&mut out, parts, scope, adopted)?;
                let children: Vec<_> = parts.iter().flat_map(|part| part.children()).collect();
                steps.push(Step::End);
                steps.extend(children.into_iter().rev().map(Step::Write));
            }
            Step::Write(node) if is_cdata(node) => out.cdata(&node.text())?,
            Step::Write(node) => out.node(node)?,
        }
    }
    out.end()?;
    let draft = parse_generated(out.finish()?)?;
    doc.insert_copy(place, draft.root_element().first_child().unwrap_or(draft.root()))
}

fn is_cdata(node: Node<'_>) -> bool {
    let leaf = node.parent().filter(|parent| parent.first_child() == parent.last_child());
    node.kind() == NodeKind::Text
        && leaf.is_some_and(|leaf| leaf.inner_xml().starts_with("<![CDATA["))
}

fn start(
    out: &mut Output,
    parts: &[Node<'_>],
    scope: Node<'_>,
    adopted: Option<&str>,
) -> Result<()> {
    let element = parts[0];
    let uri = element.namespace().or(adopted).unwrap_or_default();
    let is_bound = scope.namespaces().any(|namespace| namespace.text() == uri);
    let prefix = element.prefix().filter(|_| !is_bound).unwrap_or_default();
    out.start(NameRef::new(element.local_name()).with_namespace(uri).with_prefix(prefix))?;
    let declared = element.namespace_declarations().filter(|own| !own.qualified_name().is_empty());
    let attributes = parts.iter().flat_map(|&part| written_attributes(part));
    declared.chain(attributes).try_for_each(|node| out.node(node))
}
