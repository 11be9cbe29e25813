//! Elements that a new item can take over: those of its name that the old value read as empty or
//! absent, or did not get to read.

use arborxml_dom::__private::Identity;
use arborxml_dom::{Document, Error, ErrorKind, Node, NodeId, Result};
use foldhash::{HashMap, HashSet};

use super::{Job, Merger};
use crate::update::recognize::{hold_more, recognize};
use crate::update::tree::{ItemId, Tree};

pub(super) struct Vacancies {
    /// The children that no old item was read from.
    by_local_name: HashMap<String, Vec<NodeId>>,
    /// Those that have been shared out, by new item.
    reserved: HashMap<ItemId, Vec<NodeId>>,
}

impl Merger<'_, '_> {
    pub(super) fn vacancies(&self, job: &Job) -> Vacancies {
        let parents = job.actual.iter().filter_map(|&id| self.doc.get(id));
        let children = parents.flat_map(Node::children).filter(|child| child.name().is_some());
        let (sources, others): (Vec<_>, Vec<_>) = children.partition(|&it| self.is_source(it));
        // If the value read some elements of a name, it passed over the others on purpose.
        let read = HashSet::from_iter(sources.into_iter().map(Node::name));
        let mut by_local_name: HashMap<String, Vec<NodeId>> = HashMap::default();
        for child in others.into_iter().filter(|child| !read.contains(&child.name())) {
            by_local_name.entry(child.local_name().into()).or_default().push(child.id());
        }
        Vacancies { by_local_name, reserved: HashMap::default() }
    }
}

impl Vacancies {
    /// The element for the item `new`, if there is one. The parent of a path gets all there are.
    pub fn take(
        &mut self,
        doc: &Document,
        tree: &Tree<'_>,
        new: ItemId,
        adopted: Option<&str>,
    ) -> Result<Vec<NodeId>> {
        let name = tree[new].name;
        if let Some(ids) = self.by_local_name.remove(name.name.local()) {
            let fits = |node: &Node<'_>| {
                node.is_element() == name.is_element
                    && node.namespace() == name.name.namespace().or(adopted)
            };
            let nodes = Vec::from_iter(ids.into_iter().filter_map(|id| doc.get(id)).filter(fits));
            let end = tree[new].parent.map_or(new, |parent| tree[parent].children.end);
            let items = Vec::from_iter((new..end).filter(|&it| tree[it].name == name));
            let shares = share_out(tree, &items, &nodes)?.into_iter();
            let ids = shares.map(|nodes| nodes.into_iter().map(Node::id).collect());
            self.reserved.extend(items.into_iter().zip(ids));
        }
        Ok(self.reserved.remove(&new).unwrap_or_default())
    }
}

/// For each of `items`, or for the first few, the `nodes` that it takes.
fn share_out<'d>(
    tree: &Tree<'_>,
    items: &[ItemId],
    nodes: &[Node<'d>],
) -> Result<Vec<Vec<Node<'d>>>> {
    let in_order = || nodes.iter().map(|&node| vec![node]).collect();
    if items.len() == 1 && !tree[items[0]].is_listed {
        return Ok(vec![nodes.to_vec()]);
    } else if !hold_more(tree, items, nodes) || (items.len() == 1 && nodes.len() == 1) {
        return Ok(in_order());
    }
    let by_id: HashMap<_, _> = nodes.iter().map(|&it| (Identity::ReadFrom(it.id()), it)).collect();
    let by_origin = items.iter().map(|&item| Some(vec![*by_id.get(&tree[item].origin()?)?]));
    // Elements that only their order tells apart are no better known than before.
    let are_distinct = |shares: &Vec<Vec<Node<'_>>>| shares.iter().all(|nodes| nodes.len() == 1);
    let shares = by_origin.collect::<Option<_>>().or_else(|| recognize(tree, items, nodes, true));
    shares.filter(are_distinct).ok_or_else(|| {
        let message = "it is not known which element is which item, and they hold unmapped content";
        Error::new(ErrorKind::Edit, message)
    })
}
