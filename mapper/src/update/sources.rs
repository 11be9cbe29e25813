//! Which of the document's elements each item of the old value was read from.

use arborxml_dom::__private::Identity;
use arborxml_dom::{Node, NodeId};
use foldhash::{HashMap, HashSet};

use super::recognize::recognize;
use super::tree::{ItemId, ItemName, ROOT, Tree};
use crate::schema::XSI;

#[derive(Default)]
pub(super) struct Sources {
    /// By item. None for a default. Several for the parent of a path, for a member that a set has
    /// twice, and where a name repeats and the last one won.
    of_item: Vec<Vec<NodeId>>,
    /// All of them.
    pub all: HashSet<NodeId>,
}

pub(super) fn nil_attribute(element: Node<'_>) -> Option<Node<'_>> {
    element.attributes().find(|found| found.local_name() == "nil" && found.namespace() == Some(XSI))
}

impl Sources {
    /// `tree` is the value that `element` holds.
    pub fn find(tree: &Tree<'_>, element: Node<'_>) -> Self {
        let mut nodes = vec![Vec::new(); tree.items.len()];
        nodes[ROOT].push(element);
        for (id, item) in tree.items.iter().enumerate().filter(|(_, it)| !it.children.is_empty()) {
            let parents = match nodes[id].last() {
                Some(&last) if !item.is_path_parent() => vec![last],
                _ => nodes[id].clone(),
            };
            match list_items(tree, id, &parents) {
                Some(found) => {
                    assign(tree, &Vec::from_iter(item.children.clone()), &found, &mut nodes)
                }
                None => find_children(tree, id, &parents, &mut nodes),
            }
        }
        let ids = |nodes: Vec<Node<'_>>| nodes.into_iter().map(Node::id).collect();
        let of_item: Vec<Vec<NodeId>> = nodes.into_iter().map(ids).collect();
        Self { all: of_item.iter().flatten().copied().collect(), of_item }
    }

    pub fn of(&self, item: ItemId) -> &[NodeId] {
        &self.of_item[item]
    }

    /// The source of the item, or of the nearest one around it that has any.
    pub fn nearest(&self, tree: &Tree<'_>, item: ItemId) -> Option<NodeId> {
        tree.outwards(item).find_map(|id| self.of(id).last().copied())
    }
}

/// The children of a list's own element, if each was read as an item, and all of those are written
/// under one name.
fn list_items<'d>(tree: &Tree<'_>, list: ItemId, elements: &[Node<'d>]) -> Option<Vec<Node<'d>>> {
    let element = elements.last().filter(|_| tree[list].note.is_list)?;
    let items = &tree.items[tree[list].children.clone()];
    let found = Vec::from_iter(element.child_elements());
    let are_all_read = found.len() == items.len() || items[0].note.is_set_member;
    (are_all_read && items.iter().all(|item| item.name == items[0].name)).then_some(found)
}

/// Follows the rules of reading: by local name, and the field's namespace or else the parent's
/// first.
fn find_children<'d>(
    tree: &Tree<'_>,
    parent: ItemId,
    parents: &[Node<'d>],
    sources: &mut [Vec<Node<'d>>],
) {
    let mut pool: HashMap<String, Vec<Node<'d>>> = HashMap::default();
    for child in parents.iter().flat_map(|it| it.children()).filter(|it| it.name().is_some()) {
        pool.entry(child.local_name().to_lowercase()).or_default().push(child);
    }
    let mut namesakes: HashMap<ItemName<'_>, Vec<ItemId>> = HashMap::default();
    for id in tree[parent].children.clone() {
        namesakes.entry(tree[id].name).or_default().push(id);
    }
    let mut groups = Vec::from_iter(namesakes);
    groups.sort_by_key(|(name, items)| (name.name.namespace().is_none(), items[0]));
    for (ItemName { name, is_element }, items) in groups {
        let Some(available) = pool.get_mut(&name.local().to_lowercase()) else { continue };
        let fits = |node: &Node<'_>| {
            node.is_element() == is_element
                && (name.namespace().is_none() || node.namespace() == name.namespace())
        };
        let mut found = Vec::from_iter(available.iter().copied().filter(fits));
        let count = items.len();
        narrow(&mut found, count, |node| node.local_name() == name.local());
        narrow(&mut found, count, |it| it.namespace() == it.parent().and_then(Node::namespace));
        if !tree[items[0]].is_path_parent() && count > 1 {
            narrow(&mut found, count, |node| nil_attribute(node).is_none());
        }
        if found.len() == available.len() {
            available.clear();
        } else {
            let taken = HashSet::from_iter(found.iter().copied());
            available.retain(|node| !taken.contains(node));
        }
        assign(tree, &items, &found, sources);
    }
}

/// Keeps those that `is_better`, if at least `count` are.
fn narrow(candidates: &mut Vec<Node<'_>>, count: usize, is_better: impl Fn(Node<'_>) -> bool) {
    let has_choice = candidates.len() > count;
    if has_choice && candidates.iter().filter(|&&node| is_better(node)).count() >= count {
        candidates.retain(|&node| is_better(node));
    }
}

/// Shares out the namesakes `found` among the `items` that were read from them.
fn assign<'d>(
    tree: &Tree<'_>,
    items: &[ItemId],
    found: &[Node<'d>],
    sources: &mut [Vec<Node<'d>>],
) {
    let (first, Some(doc)) = (&tree[items[0]], found.first().map(|node| node.document())) else {
        return;
    };
    let is_one_to_one = items.len() == found.len();
    let is_single_field = items.len() == 1 && !first.is_listed && first.field.is_some();
    // A set has an order of its own, and a type written by hand may sort or skip.
    let is_read_in_order = first.field.is_some() && !first.note.is_set_member;
    let is_plain = found.len() == 1
        || first.is_path_parent()
        || is_single_field
        || (is_one_to_one && is_read_in_order);
    let recognized = if is_plain { None } else { recognize(tree, items, found, false) };
    let skipped = found.len().saturating_sub(items.len());
    match recognized {
        Some(nodes) => items.iter().zip(nodes).for_each(|(&id, nodes)| sources[id] = nodes),
        None if items.len() == 1 => sources[items[0]] = found.to_vec(),
        None => items.iter().zip(&found[skipped..]).for_each(|(&id, &it)| sources[id] = vec![it]),
    }
    for &id in items {
        if let Some(Identity::ReadFrom(origin)) = tree[id].origin()
            && sources[id].last().map(|node| node.id()) != Some(origin)
        {
            let others = sources[id].iter().copied().filter(|node| node.id() != origin);
            let has_several = sources[id].len() > 1;
            sources[id] = others.filter(|_| has_several).chain(doc.get(origin)).collect();
        }
    }
}
