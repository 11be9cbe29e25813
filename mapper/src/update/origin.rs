//! Which of the document's elements each item of the old value was read from.

use arborxml_dom::{Node, NodeId};
use foldhash::HashMap;

use super::items::{Item, Key, is_path_parent, key_of};
use crate::schema::XSI;

pub(super) struct Origins {
    /// By item. Several if a name repeats and the last one won; none for a default.
    pub of_item: Vec<Vec<NodeId>>,
    /// By lower-case local name, the children that no item was read from, last first.
    pub unclaimed: HashMap<String, Vec<NodeId>>,
}

pub(super) fn nil_attribute(element: Node<'_>) -> Option<Node<'_>> {
    element.attributes().find(|found| found.local_name() == "nil" && found.namespace() == Some(XSI))
}

/// Keeps those that `is_better`, if at least `count` are.
fn narrow(candidates: &mut Vec<Node<'_>>, count: usize, is_better: impl Fn(Node<'_>) -> bool) {
    if candidates.iter().filter(|&&node| is_better(node)).count() >= count {
        candidates.retain(|&node| is_better(node));
    }
}

/// A set writes its items in its own order. This is `found` in that order, if the texts agree.
fn in_order_of<'d, 'm>(
    items: impl ExactSizeIterator<Item = Node<'m>>,
    found: &[Node<'d>],
) -> Option<Vec<Node<'d>>> {
    if items.len() != found.len() || found.iter().any(|node| node.has_child_elements()) {
        return None;
    }
    let mut by_text: HashMap<String, Vec<Node<'d>>> = HashMap::default();
    for &node in found.iter().rev() {
        by_text.entry(node.text().trim_ascii().into()).or_default().push(node);
    }
    items.map(|item| by_text.get_mut(item.text().trim_ascii())?.pop()).collect()
}

/// Follows the rules of reading: by local name, the field's namespace or else the parent's first,
/// and the last of several.
pub(super) fn find(parents: &[Node<'_>], old: &[Item<'_>]) -> Origins {
    let mut pool: HashMap<String, Vec<Node<'_>>> = HashMap::default();
    for child in
        parents.iter().flat_map(|parent| parent.children()).filter(|&c| key_of(c).is_some())
    {
        pool.entry(child.local_name().to_lowercase()).or_default().push(child);
    }
    let mut namesakes: HashMap<Key<'_>, Vec<usize>> = HashMap::default();
    old.iter()
        .enumerate()
        .for_each(|(number, item)| namesakes.entry(item.key).or_default().push(number));
    let mut groups: Vec<_> = namesakes.into_iter().collect();
    groups.sort_by_key(|(key, numbers)| (key.name.namespace().is_none(), numbers[0]));
    let mut of_item = vec![Vec::new(); old.len()];
    for (key, numbers) in groups {
        let Some(available) = pool.get_mut(&key.name.local().to_lowercase()) else { continue };
        let (count, namespace) = (numbers.len(), key.name.namespace());
        let fits = |node: &Node<'_>| {
            node.is_element() == key.is_element
                && (namespace.is_none() || node.namespace() == namespace)
        };
        let mut found: Vec<_> = available.iter().copied().filter(fits).collect();
        narrow(&mut found, count, |node| node.local_name() == key.name.local());
        narrow(&mut found, count, |node| {
            node.namespace() == node.parent().and_then(Node::namespace)
        });
        if !is_path_parent(old[numbers[0]].nodes[0]) && count > 1 {
            narrow(&mut found, count, |node| nil_attribute(node).is_none());
        }
        available.retain(|node| found.binary_search(node).is_err());
        let found = in_order_of(numbers.iter().map(|&number| old[number].nodes[0]), &found)
            .unwrap_or(found);
        let extra = found.len().saturating_sub(count);
        for (&number, node) in numbers.iter().zip(&found[extra..]) {
            let overruled = if count == 1 { &found[..extra] } else { &[] };
            of_item[number] = overruled.iter().chain([node]).map(|node| node.id()).collect();
        }
    }
    let in_last_parent = |nodes: Vec<Node<'_>>| {
        let own = nodes.into_iter().rev().filter(|node| node.parent().as_ref() == parents.last());
        own.map(Node::id).collect()
    };
    Origins {
        of_item,
        unclaimed: pool.into_iter().map(|(name, nodes)| (name, in_last_parent(nodes))).collect(),
    }
}
