//! Finding items among the document's elements by their values, where their order cannot tell.

use arborxml_dom::Node;
use foldhash::HashMap;

use super::tree::{Digest, ItemId, Tree};

/// How far inside an element values are looked for. It keeps the time linear.
const DEEPEST: usize = 3;

/// The attribute values and texts in an element, by their paths.
type Values = HashMap<Digest, Digest>;

/// For each of `items`, those of `nodes` that hold its values. `None` if one is not among them.
/// Items that look the same take their nodes in order, unless they `must_differ`.
pub(super) fn recognize<'d>(
    tree: &Tree<'_>,
    items: &[ItemId],
    nodes: &[Node<'d>],
    must_differ: bool,
) -> Option<Vec<Vec<Node<'d>>>> {
    let of_items = Vec::from_iter(items.iter().map(|&id| values(tree, tree[id].node)));
    let of_nodes = Vec::from_iter(nodes.iter().map(|&node| values(tree, node)));
    let is_telling = telling_paths(&of_items, &of_nodes);
    let fingerprint = |values: &Values| {
        let telling = values.iter().filter(|(path, _)| is_telling.get(path) == Some(&true));
        telling.map(|value| tree.digest(value)).fold(0, Digest::wrapping_add)
    };
    let mut groups: HashMap<Digest, Group<'d>> = HashMap::default();
    for (at, values) in of_items.iter().enumerate() {
        groups.entry(fingerprint(values)).or_default().items.push(at);
    }
    for (&node, values) in nodes.iter().zip(&of_nodes) {
        groups.entry(fingerprint(values)).or_default().nodes.push(node);
    }
    let mut found = vec![Vec::new(); items.len()];
    for Group { items, nodes } in groups.into_values() {
        match items[..] {
            [] => {}
            _ if nodes.len() < items.len() => return None,
            [only] => found[only] = nodes,
            _ if must_differ || nodes.len() > items.len() => return None,
            _ => items.into_iter().zip(nodes).for_each(|(at, node)| found[at].push(node)),
        }
    }
    Some(found)
}

/// Whether `nodes` hold a value at a path where no item has one, or a comment.
pub(super) fn hold_more(tree: &Tree<'_>, items: &[ItemId], nodes: &[Node<'_>]) -> bool {
    let parts = |node: Node<'_>| {
        let elements = std::iter::once(node).chain(node.descendants()).filter(|it| !it.is_text());
        let all = elements.flat_map(|it| std::iter::once(it).chain(it.attributes()));
        Vec::from_iter(all.map(|it| tree.digest((it.kind(), it.local_name()))))
    };
    let known = foldhash::HashSet::from_iter(items.iter().flat_map(|&id| parts(tree[id].node)));
    nodes.iter().flat_map(|&node| parts(node)).any(|part| !known.contains(&part))
}

/// Items, by their places, and nodes that look the same.
#[derive(Default)]
struct Group<'d> {
    items: Vec<usize>,
    nodes: Vec<Node<'d>>,
}

/// For each path in the items, whether the nodes have all the items' values there. They do not if
/// a value is a default, or is spelled in a way that only its type understands.
fn telling_paths(of_items: &[Values], of_nodes: &[Values]) -> HashMap<Digest, bool> {
    let mut spare: HashMap<(Digest, Digest), isize> = HashMap::default();
    let mut spare_holders: HashMap<Digest, isize> = HashMap::default();
    for (all, change) in [(of_nodes, 1), (of_items, -1)] {
        for (&path, &value) in all.iter().flatten() {
            *spare.entry((path, value)).or_default() += change;
            *spare_holders.entry(path).or_default() += change;
        }
    }
    let spare_nodes = of_nodes.len() as isize - of_items.len() as isize;
    let mut is_telling = HashMap::default();
    for (&path, &value) in of_items.iter().flatten() {
        let agrees = spare[&(path, value)] >= 0 && spare_holders[&path] <= spare_nodes;
        *is_telling.entry(path).or_insert(true) &= agrees;
    }
    is_telling
}

fn values(tree: &Tree<'_>, element: Node<'_>) -> Values {
    let mut values = Values::default();
    let mut add = |path: Digest, text: &str| {
        let value = values.entry(path).or_default();
        *value = value.wrapping_add(meaning(tree, text));
    };
    let mut pending = vec![(element, 0, 0)];
    while let Some((element, path, depth)) = pending.pop() {
        let step = |node: Node<'_>| tree.digest((path, node.kind(), node.local_name()));
        element.attributes().for_each(|attribute| add(step(attribute), &attribute.text()));
        add(path, &element.own_text());
        if depth < DEEPEST {
            pending.extend(element.child_elements().map(|child| (child, step(child), depth + 1)));
        }
    }
    values
}

/// Equal for the usual spellings of one value.
fn meaning(tree: &Tree<'_>, text: &str) -> Digest {
    /// Longer numbers may differ in digits that a float lacks.
    const EXACT_DIGITS: usize = 15;
    let text = match text.trim_ascii() {
        "true" | "True" | "TRUE" => "1",
        "false" | "False" | "FALSE" => "0",
        text => text,
    };
    match text.parse::<f64>() {
        Ok(number) if text.len() <= EXACT_DIGITS => tree.digest(number.to_bits()),
        _ => tree.digest(text),
    }
}
