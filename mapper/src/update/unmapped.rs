//! The parts of the document's elements that the old value knows nothing of.

use arborxml_dom::{Document, Node};

use super::attributes::Written;
use super::sources::{Sources, nil_attribute};
use super::tree::{Digest, Item, ItemId, Tree};
use crate::schema::plan::{Entry, Table};

/// The value that the document holds, and where it holds it.
#[derive(Clone, Copy)]
pub(super) struct Held<'a, 'm> {
    pub tree: &'a Tree<'m>,
    pub sources: &'a Sources,
}

impl Held<'_, '_> {
    /// What is directly in the item's elements and unmapped: attributes, elements, comments,
    /// instructions and text.
    pub fn unmapped<'d>(self, doc: &'d Document, id: ItemId) -> Vec<Node<'d>> {
        let item = &self.tree[id];
        let is_source = |node: Node<'_>| self.sources.all.contains(&node.id());
        let elements = self.sources.of(id).iter().filter_map(|&source| doc.get(source));
        elements.flat_map(|element| unmapped_in(element, item, is_source)).collect()
    }

    /// The elements before the item's own that have its name, where the last one wins. Nothing in
    /// them has reached the value, and they cannot stay without the item.
    pub fn overruled<'d>(self, doc: &'d Document, id: ItemId) -> impl Iterator<Item = Node<'d>> {
        let (item, sources) = (&self.tree[id], self.sources.of(id));
        let is_single = item.field.is_some() && !item.is_listed && !item.is_path_parent();
        let count =
            if is_single || item.note.is_map_entry { sources.len().saturating_sub(1) } else { 0 };
        sources[..count].iter().filter_map(|&source| doc.get(source))
    }

    /// For each item, a digest of all that is unmapped in it and of its own comments, or 0 if there
    /// is nothing. Items with an origin take theirs along, so they do not count for their parents.
    pub fn baggage(self, doc: &Document) -> Vec<Digest> {
        let mut baggage: Vec<Digest> = vec![0; self.tree.items.len()];
        for (id, item) in self.tree.items.iter().enumerate().rev() {
            let element = self.sources.of(id).last().and_then(|&source| doc.get(source));
            let comments = element.map(Node::own_comments).unwrap_or_default();
            let parts = self.unmapped(doc, id).into_iter().chain(comments);
            let own = parts.map(|part| self.tree.digest(part.to_xml()));
            let children = item.children.clone().filter(|&it| self.tree[it].origin().is_none());
            let inner = children.map(|child| baggage[child]).filter(|&digest| digest != 0);
            baggage[id] = own.chain(inner).fold(0, |sum, part| self.tree.digest((sum, part)));
        }
        baggage
    }
}

/// The attributes and children of `element` that neither `item` nor its children stand for.
pub(super) fn unmapped_in<'d>(
    element: Node<'d>,
    item: &Item<'_>,
    is_source: impl Fn(Node<'d>) -> bool,
) -> Vec<Node<'d>> {
    // An empty value may be mapped without being written, so the struct's own names count too.
    let level = item.note.level.map(|(plan, level)| &plan.levels[level]);
    let written = Written::of(Some(item));
    let sources = written.sources(element);
    let sources = foldhash::HashSet::from_iter(sources.into_values());
    let nil = nil_attribute(element);
    let mut parts = Vec::from_iter(element.attributes().filter(|&attribute| {
        let is_named = level.is_some_and(|level| names(&level.attributes, attribute));
        !sources.contains(&attribute) && Some(attribute) != nil && !is_named
    }));
    if !item.inner_xml().is_empty() {
        return parts;
    }
    let (has_text, has_comments) = (item.has_text(), item.has_comments());
    let is_empty_value = |child: Node<'_>| {
        let has_attributes = child.attributes().count() > nil_attribute(child).iter().count();
        let is_named = level.is_some_and(|level| names(&level.elements, child));
        let is_read = || child.text().trim_ascii().is_empty() || is_text_read(child, item);
        is_named && !has_attributes && child.children().all(Node::is_text) && is_read()
    };
    parts.extend(element.children().filter(|&child| match child {
        _ if child.is_text() => !has_text && !child.text().trim_ascii().is_empty(),
        _ if child.is_comment() => !has_comments,
        _ => !is_source(child) && !is_empty_value(child),
    }));
    parts
}

/// Whether a field of `item` gets the text of `child`, which has a name that the struct knows. None
/// does if a later namesake overrules it, or if it is only the parent of a path.
fn is_text_read(child: Node<'_>, item: &Item<'_>) -> bool {
    let Some((plan, level)) = item.note.level else { return false };
    let is_its_field = |entry: &Entry| {
        entry.slot < plan.fields.len() && entry.name.matches(child, entry.ignore_case)
    };
    let mut later = std::iter::successors(child.next_sibling(), |it| it.next_sibling());
    plan.levels[level].elements.entries.iter().any(is_its_field)
        && !later.any(|it| it.name() == child.name())
}

/// Whether a field has the node's name, and no reason to pass it over for one from nearer home.
fn names(table: &Table, node: Node<'_>) -> bool {
    let home = node.parent().filter(|_| node.is_element()).and_then(Node::namespace);
    table.entries.iter().any(|entry| {
        entry.name.matches(node, entry.ignore_case)
            && (!entry.name.is_plain() || node.namespace() == home)
    })
}
