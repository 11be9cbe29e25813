//! Carrying changed attributes over to the document.

use arborxml_dom::__private::{AttributeEdit, DocumentInternals, possible_prefixes};
use arborxml_dom::{Document, Name, NameRef, Node, NodeId, Result};
use foldhash::HashMap;

use super::element;
use super::sources::nil_attribute;
use super::text::revision;
use super::tree::Item;
use super::unmapped::Held;

/// The attributes that an item has.
pub(super) struct Written<'m>(HashMap<NameRef<'m>, Node<'m>>);

impl<'m> Written<'m> {
    pub fn of(item: Option<&Item<'m>>) -> Self {
        let attributes = item.into_iter().flat_map(Item::attributes);
        Self(attributes.filter_map(|attribute| Some((attribute.name()?, attribute))).collect())
    }

    /// For each name, the attribute of `element` that it was read from. A plain name takes one in
    /// a namespace too, and any name one in another case, unless that has a field of its own.
    pub fn sources<'d>(&self, element: Node<'d>) -> HashMap<NameRef<'m>, Node<'d>> {
        let mut sources = HashMap::default();
        let mut others = Vec::new();
        for found in element.attributes() {
            match found.name().and_then(|name| self.find(name)) {
                Some(name) => drop(sources.insert(name, found)),
                None => others.push(found),
            }
        }
        if sources.len() == self.0.len() {
            return sources;
        }
        let mut by_local: HashMap<String, Vec<Node<'d>>> = HashMap::default();
        for found in others {
            by_local.entry(found.local_name().to_lowercase()).or_default().push(found);
        }
        for &name in self.0.keys() {
            let mut similar = by_local.get(&name.local().to_lowercase()).into_iter().flatten();
            let fits =
                |found: &&Node<'_>| name.namespace().is_none_or(|it| found.namespace() == Some(it));
            if let Some(&found) = similar.find(fits) {
                sources.entry(name).or_insert(found);
            }
        }
        sources
    }

    fn find(&self, name: NameRef<'_>) -> Option<NameRef<'m>> {
        let by_name: &HashMap<NameRef<'_>, Node<'m>> = &self.0;
        by_name.get(&name)?.name()
    }
}

/// The namespaces in which the document has the attributes that the type names without one.
#[derive(Default)]
pub(super) struct Adopted<'m>(HashMap<AttributePlace<'m>, Option<Name>>);

/// The local names of an element and of its attribute.
#[derive(PartialEq, Eq, Hash)]
struct AttributePlace<'m> {
    element: &'m str,
    attribute: &'m str,
}

impl<'m> Adopted<'m> {
    /// A name counts only if all the attributes that it was read from agree on a namespace.
    pub fn learn(doc: &Document, held: Held<'_, 'm>) -> Self {
        let read = held.tree.items.iter().enumerate().filter_map(|(id, item)| {
            item.attributes().next()?;
            Some((item, doc.get(*held.sources.of(id).last()?)?))
        });
        let has_namespace = |attribute: Node<'_>| attribute.namespace().is_some();
        let mut adopted = Self::default();
        if !read.clone().any(|(_, source)| source.attributes().any(has_namespace)) {
            return adopted;
        }
        for (item, source) in read {
            let sources = Written::of(Some(item)).sources(source);
            for (name, found) in sources.into_iter().filter(|it| it.0.namespace().is_none()) {
                let place =
                    AttributePlace { element: item.node.local_name(), attribute: name.local() };
                let found =
                    found.name().map(NameRef::to_name).filter(|it| it.namespace().is_some());
                let known = adopted.0.entry(place).or_insert_with(|| found.clone());
                if *known != found {
                    *known = None;
                }
            }
        }
        adopted
    }

    /// The name that a new attribute of `item` gets in place of its own, if any.
    pub fn name_for<'a>(&'a self, item: &Item<'m>, attribute: Node<'m>) -> Option<NameRef<'a>> {
        let local = attribute.local_name();
        let place = AttributePlace { element: item.node.local_name(), attribute: local };
        let found = self.0.get(&place)?.as_ref()?;
        let is_plain_and_alone =
            item.attributes().all(|it| it.local_name() != local || it.namespace().is_none());
        is_plain_and_alone.then(|| found.into())
    }
}

/// Rewrites the start tag of the element `id` once, however many attributes change.
pub(super) fn merge<'m>(
    doc: &mut Document,
    id: NodeId,
    old: Option<&Item<'_>>,
    new: Option<&Item<'m>>,
    adopted: &Adopted<'m>,
    keeps_words: bool,
) -> Result<()> {
    let (before, after) = (Written::of(old), Written::of(new));
    let is_changed = |attribute: &Node<'_>| {
        let earlier = attribute.name().and_then(|name| before.0.get(&name));
        earlier.is_none_or(|earlier| earlier.text() != attribute.text())
    };
    let changed = Vec::from_iter(new.into_iter().flat_map(Item::attributes).filter(is_changed));
    let gone = Vec::from_iter(before.0.keys().filter(|name| !after.0.contains_key(name)));
    if changed.is_empty() && gone.is_empty() {
        return Ok(());
    }
    changed.iter().try_for_each(|&it| declare_prefix_in(doc, id, &it.text(), it))?;
    let actual = element(doc, id)?;
    let sources = before.sources(actual);
    let by_name: HashMap<_, _> = actual.attributes().map(|it| (it.name(), it)).collect();
    let removed = gone.into_iter().filter_map(|name| sources.get(name));
    let mut edits = Vec::from_iter(removed.map(|found| AttributeEdit::Remove(found.id())));
    for attribute in changed {
        let (Some(name), value) = (attribute.name(), attribute.text()) else { continue };
        let new_name = new.and_then(|new| adopted.name_for(new, attribute)).unwrap_or(name);
        let namesake = || by_name.get(&Some(name)).or(by_name.get(&Some(new_name)));
        edits.push(match sources.get(&name).or_else(namesake) {
            Some(found) => {
                let earlier = before.0.get(&name).filter(|_| keeps_words).map(|it| it.text());
                let revision = revision(&found.text(), &earlier.unwrap_or_default(), &value);
                AttributeEdit::Revise(found.id(), revision)
            }
            None => AttributeEdit::Add(new_name, value),
        });
    }
    doc.edit_attributes(id, edits)
}

/// Removes an `xsi:nil` that would deny the element the value `new`, unless the value says nil itself.
pub(super) fn clear_nil(doc: &mut Document, id: NodeId, new: &Item<'_>) -> Result<()> {
    let is_true = |nil: &Node<'_>| matches!(nil.text().trim_ascii(), "true" | "1");
    match nil_attribute(element(doc, id)?).filter(is_true).map(Node::id) {
        Some(nil) if new.nodes().all(|node| nil_attribute(node).is_none()) => doc.remove(nil),
        _ => Ok(()),
    }
}

/// For a `value` like `p:x q:y`, whose prefixes are bound at the marshalled node `scope`.
pub(super) fn declare_prefix_in(
    doc: &mut Document,
    id: NodeId,
    value: &str,
    scope: Node<'_>,
) -> Result<()> {
    for prefix in possible_prefixes(value) {
        if let Some(uri) = scope.lookup_namespace(prefix)
            && element(doc, id)?.lookup_namespace(prefix).is_none()
        {
            doc.set_attribute(id, &format!("xmlns:{prefix}"), uri)?;
        }
    }
    Ok(())
}
