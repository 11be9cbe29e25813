//! Carrying changed text and comments over to the document.

use arborxml_dom::__private::{DocumentInternals, shared_ends};
use arborxml_dom::{Document, Node, NodeId, Place, Result};
use foldhash::HashSet;

use super::element;
use super::items::{comments_of, key_of};

/// The text nodes inside `parent`, split at each child that `is_border`.
fn stretches<'d>(parent: Node<'d>, is_border: impl Fn(Node<'d>) -> bool) -> Vec<Vec<Node<'d>>> {
    let (mut all, mut current) = (Vec::new(), Vec::new());
    for child in parent.children() {
        if child.is_text() {
            current.push(child);
        } else if is_border(child) {
            all.push(std::mem::take(&mut current));
        }
    }
    all.push(current);
    all
}

fn joined<'d>(nodes: impl IntoIterator<Item = Node<'d>>) -> String {
    nodes.into_iter().map(Node::text).collect()
}

fn texts_between_items(marshalled: Node<'_>) -> impl Iterator<Item = String> {
    stretches(marshalled, |child| key_of(child).is_some()).into_iter().map(joined)
}

fn snapshot<'d>(nodes: impl IntoIterator<Item = Node<'d>>) -> Vec<(NodeId, String)> {
    nodes.into_iter().map(|node| (node.id(), node.text().into_owned())).collect()
}

/// Whether the value keeps its text in place among its elements, as mixed content does. A
/// `chardata` field joins it instead.
pub(super) fn is_positional(
    actual: Node<'_>,
    mapped: &[NodeId],
    old: Node<'_>,
    new: Node<'_>,
) -> bool {
    let has =
        |test: fn(Node<'_>) -> bool| [old, new].into_iter().flat_map(Node::children).any(test);
    let mapped: HashSet<_> = mapped.iter().collect();
    let found = || stretches(actual, |child| mapped.contains(&child.id())).into_iter().map(joined);
    has(|child| child.is_text())
        && has(|child| key_of(child).is_some())
        && found().eq(texts_between_items(old))
}

/// Sets the text between `placed`, the nodes that stand for the items of `new`.
pub(super) fn merge_positional(
    doc: &mut Document,
    id: NodeId,
    placed: &[NodeId],
    new: Node<'_>,
) -> Result<()> {
    let borders: HashSet<_> = placed.iter().collect();
    let found = stretches(element(doc, id)?, |child| borders.contains(&child.id()));
    let found: Vec<_> = found.into_iter().map(snapshot).collect();
    let places =
        [Place::First(id)].into_iter().chain(placed.iter().map(|&node| Place::After(node)));
    for ((nodes, place), wanted) in found.into_iter().zip(places).zip(texts_between_items(new)) {
        match nodes.is_empty() {
            true => doc.insert_text(place, &wanted)?,
            false => spread(doc, &nodes, &wanted)?,
        }
    }
    Ok(())
}

/// Sets the element's own text. White space that the old value did not see stays around it.
pub(super) fn merge_joined(doc: &mut Document, id: NodeId, old: &str, new: &str) -> Result<()> {
    if old == new {
        return Ok(());
    }
    let actual = element(doc, id)?;
    let (text, has_children) = (actual.own_text(), actual.has_child_elements());
    let wanted = match text.trim_ascii() {
        _ if old != old.trim_ascii() || text == old => new.to_owned(),
        "" if has_children => format!("{new}{text}"),
        "" => new.to_owned(),
        core => {
            let start = text.len() - text.trim_ascii_start().len();
            format!("{}{new}{}", &text[..start], &text[start + core.len()..])
        }
    };
    match snapshot(actual.children().filter(|child| child.is_text()))[..] {
        [] | [_] if !has_children => doc.revise_text(id, &wanted),
        [] => doc.insert_text(Place::First(id), &wanted),
        ref nodes => spread(doc, nodes, &wanted),
    }
}

pub(super) fn merge_comments(
    doc: &mut Document,
    id: NodeId,
    old: &[Node<'_>],
    new: &[Node<'_>],
) -> Result<()> {
    let all = |parents: &[Node<'_>]| joined(parents.iter().flat_map(|&parent| comments_of(parent)));
    let wanted = all(new);
    if all(old) == wanted {
        return Ok(());
    }
    match snapshot(comments_of(element(doc, id)?))[..] {
        [] => doc.insert_comment(Place::First(id), &wanted).map(drop),
        ref nodes => spread(doc, nodes, &wanted),
    }
}

/// Makes the joined text of `nodes` be `wanted`, changing only the nodes where the two differ.
/// A node that is left with nothing is removed.
fn spread(doc: &mut Document, nodes: &[(NodeId, String)], wanted: &str) -> Result<()> {
    let whole: String = nodes.iter().map(|node| &*node.1).collect();
    let (from, kept) = shared_ends(&whole, wanted);
    let (to, mut addition) = (whole.len() - kept, &wanted[from..wanted.len() - kept]);
    let mut start = 0;
    for (id, text) in nodes {
        let end = start + text.len();
        let cut = |at: usize| at.clamp(start, end) - start;
        let takes_addition = from < end || (from == end && (from == to || end == whole.len()));
        let middle = if takes_addition { std::mem::take(&mut addition) } else { "" };
        match format!("{}{middle}{}", &text[..cut(from)], &text[cut(to)..]) {
            same if same == *text => {}
            nothing if nothing.is_empty() => doc.remove(*id)?,
            changed => doc.revise_text(*id, &changed)?,
        }
        start = end;
    }
    Ok(())
}
