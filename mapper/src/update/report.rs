//! What went with the items that an update removed.

use std::fmt;

use arborxml_dom::__private::quoted;
use arborxml_dom::{Document, Node, NodeKind, Position};
use foldhash::HashSet;

use super::UpdateOptions;
use super::pairing::{Fate, Pairing};
use super::tree::ItemId;
use super::unmapped::Held;

/// What [`update_with`](crate::update_with) did beyond the value's own changes.
///
/// ```
/// use std::collections::BTreeMap;
/// use arborxml::{Document, UpdateOptions};
///
/// let mut doc = Document::parse("<ports><ssh only='lan'>22</ssh></ports>")?;
/// let id = doc.root_element().id();
/// let none = BTreeMap::<String, u16>::new();
/// let report = arborxml::update_with(&mut doc, id, &none, &UpdateOptions::new())?;
/// assert_eq!(report.removed()[0].path(), "/ports/ssh/@only");
/// assert_eq!(report.removed()[0].xml(), r#"only="lan""#);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UpdateReport {
    pub(super) removed: Vec<Unmapped>,
}

impl UpdateReport {
    /// The unmapped things that went with removed items, in the order that they had.
    pub fn removed(&self) -> &[Unmapped] {
        &self.removed
    }
}

/// An attribute, element, comment, instruction or text that the value did not map. See
/// [`UpdateReport`] for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unmapped {
    kind: NodeKind,
    path: String,
    position: Option<Position>,
    xml: String,
}

impl Unmapped {
    /// What kind of node it was.
    pub fn kind(&self) -> NodeKind {
        self.kind
    }

    /// Its path before the update, such as `/r/i[2]/@n`.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Where it stood in the input, unless an edit had added it.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// All of it, as [`Node::to_xml`] gives it.
    pub fn xml(&self) -> &str {
        &self.xml
    }

    fn of(node: Node<'_>) -> Self {
        Self { kind: node.kind(), path: node.path(), position: node.position(), xml: node.to_xml() }
    }
}

impl fmt::Display for Unmapped {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.path, quoted(&self.xml))
    }
}

/// What will go when the document is edited by `pairing`.
pub(super) fn losses(
    doc: &Document,
    held: Held<'_, '_>,
    pairing: &Pairing,
    options: &UpdateOptions,
) -> Vec<Unmapped> {
    let Held { tree, sources } = held;
    let own_comments = |id: ItemId| {
        sources.of(id).iter().filter_map(|&it| doc.get(it)).flat_map(Node::own_comments)
    };
    let (mut lost, mut rescued) = (Vec::new(), HashSet::default());
    let mut is_removed = vec![false; tree.items.len()];
    let mut is_in_inner_xml = vec![false; tree.items.len()];
    let mut is_moved = vec![false; tree.items.len()];
    for &fate in &pairing.fates {
        if let Fate::Moved(old) = fate {
            is_moved[old] = true;
        }
    }
    for (id, item) in tree.items.iter().enumerate() {
        let Some(parent) = item.parent else { continue };
        is_in_inner_xml[id] = is_in_inner_xml[parent] || !tree[parent].inner_xml().is_empty();
        // The parent of a path stays for as long as anything unknown is in it.
        is_removed[id] = !pairing.survives[id] && (is_removed[parent] || !item.is_path_parent());
        if is_moved[id] {
            lost.extend(held.overruled(doc, id));
        }
        if !is_removed[id] {
            rescued.extend(is_removed[parent].then(|| own_comments(id)).into_iter().flatten());
        } else if !is_in_inner_xml[id] {
            let overruled = HashSet::from_iter(held.overruled(doc, id));
            let is_elsewhere =
                |part: &Node<'_>| part.parent().is_none_or(|it| !overruled.contains(&it));
            lost.extend(held.unmapped(doc, id).into_iter().filter(is_elsewhere));
            lost.extend(overruled);
            if options.with_comments && !is_removed[parent] && !pairing.maps_comments[parent] {
                lost.extend(own_comments(id));
            }
        }
    }
    lost.retain(|node| !rescued.contains(node));
    lost.sort_unstable();
    lost.into_iter().map(Unmapped::of).collect()
}
