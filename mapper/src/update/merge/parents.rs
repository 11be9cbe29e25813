//! Choosing among the parents of a path such as `a>b`, where the document has several `a`.
//!
//! Reading joins their children into one list, but a parent's unknown parts, such as a condition,
//! may be about its children. So an item stays among parents that are alike in those.

use arborxml_dom::{Document, Error, ErrorKind, Name, Node, NodeId, Place, Result};
use foldhash::HashMap;

use super::{Job, Merger};
use crate::update::element;
use crate::update::tree::Digest;
use crate::update::unmapped::unmapped_in;

/// The elements of the items on both sides of one that is to be placed, within its list.
#[derive(Clone, Copy)]
pub(super) struct Neighbours {
    pub previous: Option<NodeId>,
    pub next: Option<NodeId>,
}

#[derive(Clone, Copy)]
struct Parent {
    id: NodeId,
    /// Twice its place among those that the document had. One that is added comes between.
    rank: usize,
    /// Of its unknown parts, and those of the path's other parents around it. 0 if there are none.
    unknown: Digest,
}

pub(super) struct Parents {
    /// Those that the document had, in order. Never empty.
    original: Vec<Parent>,
    by_id: HashMap<NodeId, Parent>,
    /// How far out the first parent is that repeats.
    levels: usize,
}

impl Merger<'_, '_> {
    pub(super) fn parents(&self, job: &Job, levels: usize) -> Parents {
        let tree = self.inputs.new;
        let items =
            Vec::from_iter(job.new.into_iter().flat_map(|it| tree.outwards(it)).take(levels + 1));
        let mut known: HashMap<Node<'_>, Digest> = HashMap::default();
        let mut original = Vec::new();
        for (place, parent) in job.actual.iter().filter_map(|&id| self.doc.get(id)).enumerate() {
            let mut unknown: Digest = 0;
            for (node, &item) in std::iter::once(parent).chain(parent.ancestors()).zip(&items) {
                let own = known.entry(node).or_insert_with(|| {
                    let parts = unmapped_in(node, &tree[item], |child| self.is_source(child));
                    let parts = parts.into_iter().filter(|part| !part.is_comment());
                    parts.map(|part| tree.digest(part.to_xml())).fold(0, Digest::wrapping_add)
                });
                unknown = unknown.wrapping_add(*own);
            }
            original.push(Parent { id: parent.id(), rank: 2 * place + 1, unknown });
        }
        Parents { by_id: original.iter().map(|it| (it.id, *it)).collect(), original, levels }
    }
}

impl Parents {
    fn of(&self, doc: &Document, child: Option<NodeId>) -> Option<Parent> {
        self.by_id.get(&doc.get(child?)?.parent()?.id()).copied()
    }

    /// The parent in which the element `own` can stand between its new neighbours.
    pub fn for_moved(&self, doc: &Document, own: NodeId, neighbours: Neighbours) -> Result<NodeId> {
        let [home, previous, next] =
            [Some(own), neighbours.previous, neighbours.next].map(|child| self.of(doc, child));
        let is_between = |home: &Parent| {
            previous.is_none_or(|it| it.rank <= home.rank)
                && next.is_none_or(|it| home.rank <= it.rank)
        };
        let is_alike = |other: &Parent| home.is_some_and(|home| home.unknown == other.unknown);
        let chosen =
            home.filter(is_between).or(previous.filter(is_alike)).or(next.filter(is_alike));
        chosen.map(|parent| parent.id).ok_or_else(|| {
            let name = doc.get(self.original[0].id).map_or("", Node::qualified_name);
            let message = format!(
                "the new order would move it to another <{name}>, which differs in unmapped parts"
            );
            let hint =
                format!("keep the order across them, or map each <{name}> to a struct of its own");
            Error::new(ErrorKind::Edit, message).with_hint(hint)
        })
    }

    /// The parent for a new item: one without unknown parts, which is added if the order of the
    /// list leaves no other. Only between two items of one parent is there no choice.
    pub fn for_new(&mut self, doc: &mut Document, neighbours: Neighbours) -> Result<NodeId> {
        let [previous, next] =
            [neighbours.previous, neighbours.next].map(|child| self.of(doc, child));
        let low = previous.map_or(0, |parent| parent.rank);
        let high = next.map_or(usize::MAX, |parent| parent.rank);
        if let Some(shared) = previous.filter(|_| high <= low) {
            return Ok(shared.id);
        }
        let between =
            self.original[low / 2..self.original.len().min(high / 2)].iter().rev().copied();
        let mut candidates = previous.into_iter().chain(next).chain(between);
        match candidates.find(|parent| parent.unknown == 0) {
            Some(plain) => Ok(plain.id),
            None => self.add(doc, previous, next),
        }
    }

    fn add(
        &mut self,
        doc: &mut Document,
        previous: Option<Parent>,
        next: Option<Parent>,
    ) -> Result<NodeId> {
        let model = previous.or(next).unwrap_or(self.original[self.original.len() - 1]);
        let parent = element(doc, model.id)?;
        let chain =
            Vec::from_iter(std::iter::once(parent).chain(parent.ancestors()).take(self.levels + 1));
        let outermost = chain[chain.len() - 1].id();
        let names: Vec<Name> =
            chain.iter().rev().filter_map(|it| Some(it.name()?.to_name())).collect();
        let (mut place, rank) = match (previous, next) {
            (None, Some(_)) => (Place::BeforeComments(outermost), model.rank - 1),
            _ => (Place::AfterComments(outermost), model.rank + 1),
        };
        let mut id = outermost;
        for name in names {
            id = doc.insert_element(place, &name)?;
            place = Place::Last(id);
        }
        self.by_id.insert(id, Parent { id, rank, unknown: 0 });
        Ok(id)
    }
}
