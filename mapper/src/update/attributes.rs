//! Carrying changed attributes over to the document.

use arborxml_dom::__private::DocumentInternals;
use arborxml_dom::{Document, NameRef, Node, NodeId, Result};
use foldhash::HashMap;

use super::element;
use super::items::written_attributes;
use super::origin::nil_attribute;

type Attributes<'m> = HashMap<NameRef<'m>, Node<'m>>;

fn by_name<'m>(elements: &[Node<'m>]) -> Attributes<'m> {
    let all = elements.iter().flat_map(|&element| written_attributes(element));
    all.filter_map(|attribute| Some((attribute.name()?, attribute))).collect()
}

/// The attribute that a field of this name reads: a plain name takes one in a namespace too,
/// unless another field has it.
fn origin<'d>(actual: Node<'d>, name: NameRef<'_>, old: &Attributes<'_>) -> Option<Node<'d>> {
    let is_loose_match = |found: NameRef<'_>| {
        old.contains_key(&name)
            && !old.contains_key(&found)
            && found.local().to_lowercase() == name.local().to_lowercase()
            && name.namespace().is_none_or(|wanted| found.namespace() == Some(wanted))
    };
    let exact = actual.attributes().find(|found| found.name() == Some(name));
    exact.or_else(|| actual.attributes().find(|found| found.name().is_some_and(is_loose_match)))
}

pub(super) fn merge(
    doc: &mut Document,
    id: NodeId,
    old: &[Node<'_>],
    new: &[Node<'_>],
) -> Result<()> {
    let (before, after) = (by_name(old), by_name(new));
    let gone = before.keys().filter(|name| !after.contains_key(name));
    let actual = element(doc, id)?;
    let mut removed: Vec<_> = gone.filter_map(|&name| origin(actual, name, &before)).collect();
    // An element that read as `None` now gets a value.
    removed.extend(nil_attribute(actual).filter(|_| old.is_empty()));
    removed.sort_unstable();
    let removed: Vec<_> = removed.into_iter().map(Node::id).collect();
    for attribute in new.iter().flat_map(|&element| written_attributes(element)) {
        let (Some(name), value) = (attribute.name(), attribute.text()) else { continue };
        if before.get(&name).is_some_and(|earlier| earlier.text() == value) {
            continue;
        }
        declare_prefix_of_value(doc, id, attribute)?;
        match origin(element(doc, id)?, name, &before).map(Node::id) {
            Some(found) => doc.revise_text(found, &value)?,
            None => doc.set_attribute(id, name, &value)?,
        }
    }
    removed.into_iter().try_for_each(|attribute| doc.remove(attribute))
}

/// For a value like `xsi:type="p:x"`.
fn declare_prefix_of_value(doc: &mut Document, id: NodeId, attribute: Node<'_>) -> Result<()> {
    let value = attribute.text();
    let prefix = value.split_once(':').map(|parts| parts.0).filter(|prefix| !prefix.is_empty());
    match prefix.and_then(|prefix| Some((prefix, attribute.lookup_namespace(prefix)?))) {
        Some((prefix, uri)) if element(doc, id)?.lookup_namespace(prefix).is_none() => {
            doc.set_attribute(id, &format!("xmlns:{prefix}"), uri)
        }
        _ => Ok(()),
    }
}
