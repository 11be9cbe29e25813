//! Carrying changed text and comments over to the document.

use arborxml_dom::__private::{DocumentInternals, Replacement, Revision};
use arborxml_dom::{Document, Node, NodeId, Place, Result};
use foldhash::HashSet;

use super::tree::Item;
use super::{diff, element};
use crate::schema::Rule;
use crate::schema::plan::PlannedField;

/// How to make `written`, which read as `old`, read as `new`.
pub(super) fn revision(written: &str, old: &str, new: &str) -> Revision {
    let text = diff::respelled_list(written, old, new).unwrap_or_else(|| new.to_owned());
    Revision { replacements: diff::replacements(written, &text), text }
}

fn revise(doc: &mut Document, id: NodeId, written: &str, new: &str) -> Result<()> {
    doc.revise(id, revision(written, "", new))
}

/// The text nodes among `children`, split at each child that `is_border`.
fn stretches<'d>(
    children: impl Iterator<Item = Node<'d>>,
    is_border: impl Fn(Node<'d>) -> bool,
) -> Vec<Vec<Node<'d>>> {
    let (mut all, mut current) = (Vec::new(), Vec::new());
    for child in children {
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

fn texts_between_children(item: &Item<'_>) -> impl Iterator<Item = String> {
    stretches(item.child_nodes(), |child| child.name().is_some()).into_iter().map(joined)
}

fn snapshot<'d>(nodes: impl IntoIterator<Item = Node<'d>>) -> Vec<(NodeId, String)> {
    nodes.into_iter().map(|node| (node.id(), node.text().into_owned())).collect()
}

/// The value keeps its text in place among its elements, as mixed content does. A `chardata` field
/// joins it instead.
#[derive(Clone, Copy)]
pub(super) struct Positional {
    /// The value passes over stretches that are only white space.
    skips_blanks: bool,
}

pub(super) fn positional(
    actual: Node<'_>,
    is_source: impl Fn(Node<'_>) -> bool,
    old: Option<&Item<'_>>,
    new: &Item<'_>,
) -> Option<Positional> {
    let exact = Positional { skips_blanks: false };
    let has_children = [old, Some(new)].into_iter().flatten().any(|it| !it.children.is_empty());
    if !has_children || !new.has_text() {
        return None;
    }
    let Some(old) = old else { return actual.first_child().is_none().then_some(exact) };
    // Trimmed text leaves room for the layout of the children.
    let is_trimmed =
        |it: &PlannedField| it.field.trim && matches!(it.field.rule, Rule::Text { .. });
    if old.has_text() && new.planned_fields().any(is_trimmed) {
        return None;
    }
    let found = Vec::from_iter(stretches(actual.children(), is_source).into_iter().map(joined));
    let read = Vec::from_iter(texts_between_children(old));
    let agrees = |(found, read): (&String, &String)| {
        found == read || (read.is_empty() && found.trim_ascii().is_empty())
    };
    let is_derived = new.note.level.is_some();
    match found == read {
        true => Some(exact),
        false if is_derived || found.len() != read.len() => None,
        false => found.iter().zip(&read).all(agrees).then_some(Positional { skips_blanks: true }),
    }
}

/// Sets the text between `placed`, the nodes that stand for the children of `new`.
pub(super) fn merge_positional(
    doc: &mut Document,
    id: NodeId,
    placed: &[NodeId],
    new: &Item<'_>,
    positional: Positional,
) -> Result<()> {
    let borders: HashSet<_> = placed.iter().collect();
    let found = stretches(element(doc, id)?.children(), |child| borders.contains(&child.id()));
    let found: Vec<_> = found.into_iter().map(snapshot).collect();
    let places =
        [Place::First(id)].into_iter().chain(placed.iter().map(|&node| Place::After(node)));
    let mut wanted = texts_between_children(new);
    // If some children were not placed, their texts go after the last that was.
    let mut texts = Vec::from_iter(wanted.by_ref().take(placed.len()));
    texts.push(wanted.collect());
    for ((nodes, place), wanted) in found.into_iter().zip(places).zip(texts) {
        let is_blank = || nodes.iter().all(|(_, text)| text.trim_ascii().is_empty());
        if nodes.is_empty() {
            doc.insert_text(place, &wanted)?;
        } else if !(positional.skips_blanks && wanted.is_empty() && is_blank()) {
            spread(doc, &nodes, &wanted)?;
        }
    }
    Ok(())
}

/// Whether `found`, which the edited document reads as, has other text among its `mixed` content
/// than `new`. An edit indents the elements that it adds, and such a field reads that as text.
pub(super) fn has_stray_layout(found: &Item<'_>, new: &Item<'_>) -> bool {
    new.planned_fields().any(|it| matches!(it.field.rule, Rule::Mixed { .. }))
        && found.inner_xml().is_empty()
        && found.children.len() == new.children.len()
        && !texts_between_children(found).eq(texts_between_children(new))
}

/// Gives the element `id` the texts of `new`, if `found` was read from it with all its text in
/// place. `children` are the nodes that the children of `found` were read from.
pub(super) fn remove_stray_layout(
    doc: &mut Document,
    id: NodeId,
    children: &[NodeId],
    found: &Item<'_>,
    new: &Item<'_>,
) -> Result<()> {
    let borders: HashSet<_> = children.iter().collect();
    let texts = stretches(element(doc, id)?.children(), |child| borders.contains(&child.id()));
    match texts.into_iter().map(joined).eq(texts_between_children(found)) {
        true => merge_positional(doc, id, children, new, Positional { skips_blanks: false }),
        false => Ok(()),
    }
}

/// Sets the element's own text. White space that the old value did not see stays around it.
pub(super) fn merge_joined(
    doc: &mut Document,
    id: NodeId,
    old: &str,
    new: &str,
    keeps_words: bool,
) -> Result<()> {
    if old == new {
        return Ok(());
    }
    let actual = element(doc, id)?;
    let (text, has_children) = (actual.own_text(), actual.has_child_elements());
    if has_children && !old.is_empty() && text != old {
        // A serde `$text` joins only the stretches that are more than layout.
        let is_worded = |child: &Node<'_>| child.is_text() && !child.text().trim_ascii().is_empty();
        if joined(actual.children().filter(is_worded)) == old {
            return spread(doc, &snapshot(actual.children().filter(is_worded)), new);
        }
    }
    let list = diff::respelled_list(&text, old, new).filter(|_| keeps_words);
    let wanted = list.unwrap_or_else(|| match text.trim_ascii() {
        _ if old != old.trim_ascii() || text == old || text == new => new.to_owned(),
        core if core == new.trim_ascii() && new != core && text.contains(new) => text.to_string(),
        "" if has_children => format!("{new}{text}"),
        "" => new.to_owned(),
        core => {
            let start = text.len() - text.trim_ascii_start().len();
            format!("{}{new}{}", &text[..start], &text[start + core.len()..])
        }
    });
    match snapshot(actual.children().filter(|child| child.is_text()))[..] {
        [] if !has_children => doc.set_text(id, &wanted),
        [(_, ref written)] if !has_children && actual.children().count() == 1 => {
            revise(doc, id, written, &wanted)
        }
        [] => doc.insert_text(Place::First(id), &wanted),
        ref nodes => spread(doc, nodes, &wanted),
    }
}

/// Empties an element that has nothing but white space left, so that its first child opens it up as
/// its neighbours are.
pub(super) fn clear_blank(doc: &mut Document, id: NodeId) -> Result<()> {
    let actual = element(doc, id)?;
    let is_blank = |child: Node<'_>| child.is_text() && child.text().trim_ascii().is_empty();
    if actual.children().all(is_blank) { doc.set_text(id, "") } else { Ok(()) }
}

pub(super) fn merge_comments(doc: &mut Document, id: NodeId, old: &str, new: &str) -> Result<()> {
    if old == new {
        return Ok(());
    }
    let nodes = snapshot(element(doc, id)?.children().filter(|child| child.is_comment()));
    if nodes.is_empty() {
        return doc.insert_comment(Place::First(id), new).map(drop);
    }
    let mut texts = shares(&nodes, new, diff::replacements);
    // A comment cannot end with a dash.
    if texts.iter().any(|text| text.ends_with('-')) {
        texts = shares(&nodes, new, diff::one_replacement);
    }
    set_texts(doc, &nodes, texts)
}

/// Makes the joined text of `nodes` be `wanted`, changing only the nodes where the two differ.
/// A node that is left with nothing is removed.
fn spread(doc: &mut Document, nodes: &[(NodeId, String)], wanted: &str) -> Result<()> {
    set_texts(doc, nodes, shares(nodes, wanted, diff::replacements))
}

fn set_texts(doc: &mut Document, nodes: &[(NodeId, String)], texts: Vec<String>) -> Result<()> {
    for ((id, old), new) in nodes.iter().zip(texts) {
        if new.is_empty() && !old.is_empty() {
            doc.remove(*id)?;
        } else if new != *old {
            revise(doc, *id, old, &new)?;
        }
    }
    Ok(())
}

/// The part of `wanted` that each of `nodes` gets, by the differences that `compare` finds.
fn shares(
    nodes: &[(NodeId, String)],
    wanted: &str,
    compare: fn(&str, &str) -> Vec<Replacement>,
) -> Vec<String> {
    let whole: String = nodes.iter().map(|node| &*node.1).collect();
    let mut changes = compare(&whole, wanted).into_iter().peekable();
    let (mut shares, mut end, mut done) = (Vec::new(), 0, 0);
    for (_, text) in nodes {
        end += text.len();
        // A change goes to the node that it starts in, and an addition to the one that it ends.
        let is_here = |Replacement { range, .. }: &Replacement| {
            range.start < end || (range.start == end && range.is_empty())
        };
        let mut share = String::new();
        while let Some(change) = changes.next_if(is_here) {
            share.extend([&whole[done..change.range.start], &change.text]);
            done = change.range.end;
        }
        share += &whole[done.min(end)..end];
        done = done.max(end);
        shares.push(share);
    }
    shares
}
