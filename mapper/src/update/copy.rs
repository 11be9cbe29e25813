//! Adding a new item to the document, spelled with the document's namespaces.

use arborxml_dom::{Document, NameRef, Node, NodeId, NodeKind, Output, Place, Result};

use super::attributes::Adopted;
use super::element;
use super::tree::{Item, ItemId, Tree};

/// An item that is to be added.
#[derive(Clone, Copy)]
pub(super) struct Addition<'a, 'm> {
    pub tree: &'a Tree<'m>,
    pub item: ItemId,
    /// The namespace for elements without one, because a plain name in a type reads any.
    pub adopted: Option<&'a str>,
    pub adopted_attributes: &'a Adopted<'m>,
    /// Whether to write more than the start tag.
    pub with_content: bool,
}

enum Step<'m> {
    Item(ItemId),
    Node(Node<'m>),
    Markup(&'m str),
    End,
}

/// Adds the item at `place`, which is inside `parent`.
pub(super) fn insert(
    doc: &mut Document,
    parent: NodeId,
    place: Place,
    addition: Addition<'_, '_>,
) -> Result<NodeId> {
    let Addition { tree, item, with_content, .. } = addition;
    let scope = element(doc, parent)?;
    let draft = Document::build(|out| {
        out.start("scope")?;
        let needed = tree[item].node.namespaces().filter(|own| {
            !own.qualified_name().is_empty()
                && scope.lookup_namespace(own.qualified_name()).is_none()
        });
        scope.namespaces().chain(needed).try_for_each(|namespace| out.node(namespace))?;
        let mut steps = vec![Step::Item(item)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Item(id) if tree[id].name.is_element => {
                    start(out, &tree[id], scope, addition)?;
                    steps.push(Step::End);
                    if with_content {
                        steps.extend(content(tree, id).into_iter().rev());
                    }
                }
                Step::Item(id) => out.node(tree[id].node)?,
                Step::Node(node) if is_cdata(node) => out.cdata(&node.text())?,
                Step::Node(node) => out.node(node)?,
                Step::Markup(markup) => out.raw(markup)?,
                Step::End => out.end()?,
            }
        }
        out.end()
    })?;
    doc.insert_copy(place, draft.root_element().first_child().unwrap_or(draft.root()))
}

fn content<'m>(tree: &Tree<'m>, id: ItemId) -> Vec<Step<'m>> {
    let mut inner_xml = tree[id].note.inner_xml.as_ref();
    let mut children = tree[id].children.clone().peekable();
    let mut steps = Vec::new();
    for node in tree[id].child_nodes() {
        if let Some(child) = children.next_if(|&child| tree[child].node == node) {
            let markup = inner_xml.take_if(|inner| inner.before <= tree[child].number);
            steps.extend(markup.map(|inner| Step::Markup(&inner.markup)));
            steps.push(Step::Item(child));
        } else if node.name().is_none() {
            steps.push(Step::Node(node));
        }
    }
    steps.extend(inner_xml.map(|inner| Step::Markup(&inner.markup)));
    steps
}

fn is_cdata(node: Node<'_>) -> bool {
    let leaf = node.parent().filter(|parent| parent.first_child() == parent.last_child());
    node.kind() == NodeKind::Text
        && leaf.is_some_and(|leaf| leaf.inner_xml().starts_with("<![CDATA["))
}

fn start<'m>(
    out: &mut Output,
    item: &Item<'m>,
    scope: Node<'_>,
    addition: Addition<'_, 'm>,
) -> Result<()> {
    let element = item.node;
    let uri = element.namespace().or(addition.adopted).unwrap_or_default();
    let is_bound = || scope.namespaces().any(|namespace| namespace.text() == uri);
    let prefix = element.prefix().filter(|_| !is_bound()).unwrap_or_default();
    out.start(NameRef::new(element.local_name()).with_namespace(uri).with_prefix(prefix))?;
    let mut declared =
        element.namespace_declarations().filter(|own| !own.qualified_name().is_empty());
    declared.try_for_each(|node| out.node(node))?;
    for attribute in item.attributes() {
        match addition.adopted_attributes.name_for(item, attribute) {
            Some(name) => out.attribute(name, &attribute.text())?,
            None => out.node(attribute)?,
        }
    }
    Ok(())
}
