//! The walk over the three trees, which turns each difference into an edit.

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Document, Node, NodeId, Place, Result};
use foldhash::{HashMap, HashSet};

use super::align::Alignment;
use super::items::{Contents, Item, Key, is_path_parent};
use super::origin::{self, Origins};
use super::{attributes, copy, element, text};
use crate::write::fields::INNER_MARK;

/// What marshalled XML leaves open. The usual reading is tried first.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    /// A new element without a namespace takes that of its neighbours.
    adopts_namespace: bool,
    /// A new item between two of other names belongs with the one before it.
    follows_previous: bool,
}

impl Choices {
    pub const ALL: [Self; 4] = [
        Self { adopts_namespace: true, follows_previous: true },
        Self { adopts_namespace: true, follows_previous: false },
        Self { adopts_namespace: false, follows_previous: true },
        Self { adopts_namespace: false, follows_previous: false },
    ];
}

/// One element in each tree. A parent that paths open may be several, or missing.
struct Job<'m> {
    /// Never empty. The last gets the edits to attributes and text.
    actual: Vec<NodeId>,
    old: Vec<Node<'m>>,
    new: Vec<Node<'m>>,
}

struct Merger<'a, 'm> {
    doc: &'a mut Document,
    choices: Choices,
    contents: Contents<'m>,
    jobs: Vec<Job<'m>>,
    /// Parents that the new value does not open. They go if nothing unknown is left in them.
    vacated: Vec<NodeId>,
}

/// The children of one element in each tree.
struct Siblings<'a, 'm> {
    parent: NodeId,
    old: &'a [Item<'m>],
    new: &'a [Item<'m>],
    origins: Origins,
}

pub(super) fn merge<'m>(
    doc: &mut Document,
    id: NodeId,
    old: Option<Node<'m>>,
    new: Node<'m>,
    choices: Choices,
) -> Result<()> {
    if let Some(name) = new.name().filter(|&name| old.is_some_and(|old| old.name() != Some(name))) {
        let namespace =
            name.namespace().or(element(doc, id)?.namespace().filter(|_| choices.adopts_namespace));
        let name = name.to_name().with_namespace(namespace.unwrap_or_default());
        doc.rename(id, &name)?;
    }
    let mut contents = Contents::default();
    old.into_iter().chain([new]).for_each(|root| contents.add(root));
    let jobs = vec![Job { actual: vec![id], old: Vec::from_iter(old), new: vec![new] }];
    let mut merger = Merger { doc, choices, contents, jobs, vacated: Vec::new() };
    while let Some(job) = merger.jobs.pop() {
        merger.run(&job)?;
    }
    for id in merger.vacated.into_iter().rev() {
        let node = element(doc, id)?;
        let is_layout = |child: Node<'_>| child.is_text() && child.text().trim_ascii().is_empty();
        if node.attributes().next().is_none() && node.children().all(is_layout) {
            doc.remove(id)?;
        }
    }
    Ok(())
}

fn inner_markup(parents: &[Node<'_>]) -> String {
    parents.iter().filter_map(|parent| parent.child(INNER_MARK)).map(Node::text).collect()
}

impl<'m> Merger<'_, 'm> {
    fn run(&mut self, job: &Job<'m>) -> Result<()> {
        let Some(&id) = job.actual.last() else { return Ok(()) };
        if !job.new.first().is_none_or(|new| new.is_element()) {
            return self.doc.set_text(id, &job.new[0].text());
        }
        attributes::merge(self.doc, id, &job.old, &job.new)?;
        let inner = inner_markup(&job.new);
        if inner != inner_markup(&job.old) {
            self.doc.set_inner_xml(id, &inner)?;
            return Ok(());
        }
        let (old, new) = (self.contents.items(&job.old), self.contents.items(&job.new));
        let actual: Vec<_> = job.actual.iter().filter_map(|&id| self.doc.get(id)).collect();
        let origins = origin::find(&actual, &old);
        let mapped: Vec<_> = origins.of_item.iter().filter_map(|ids| ids.last().copied()).collect();
        let mixed = match (&job.old[..], &job.new[..], actual.last()) {
            (&[old], &[new], Some(&actual)) => {
                text::is_positional(actual, &mapped, old, new).then_some(new)
            }
            _ => None,
        };
        if mixed.is_none() {
            let own_text =
                |parents: &[Node<'_>]| parents.iter().map(|p| p.own_text()).collect::<String>();
            text::merge_joined(self.doc, id, &own_text(&job.old), &own_text(&job.new))?;
        }
        text::merge_comments(self.doc, id, &job.old, &job.new)?;
        let placed = self.children(Siblings { parent: id, old: &old, new: &new, origins })?;
        mixed.map_or(Ok(()), |new| text::merge_positional(self.doc, id, &placed, new))
    }

    /// Returns the nodes that stand for the new items.
    fn children(&mut self, mut siblings: Siblings<'_, 'm>) -> Result<Vec<NodeId>> {
        let Siblings { parent, old, new, .. } = siblings;
        let alignment = Alignment::new(old, new, &mut self.contents);
        let (stays, namespaces) = (alignment.stays(), self.adopted_namespaces(&siblings)?);
        let origins = std::mem::take(&mut siblings.origins.of_item);
        let origin_of =
            |to: usize| alignment.sources[to].and_then(|from| origins[from].last().copied());
        let gone = || (0..old.len()).filter(|&from| !alignment.survives[from]);
        let is_changed = |to: usize| {
            alignment.sources[to].is_none_or(|from| old[from].content != new[to].content)
        };
        let changed =
            (0..new.len()).filter(|&to| is_changed(to) || !stays[to]).map(|to| new[to].key);
        let changed_lists: HashSet<_> = changed.chain(gone().map(|from| old[from].key)).collect();
        let leavers = gone().filter_map(|from| Some((old[from].key, *origins[from].last()?)));
        let leavers: HashMap<_, _> = leavers.collect();
        let mut fixed = (0..new.len())
            .filter(|&to| stays[to])
            .filter_map(|to| Some((to, origin_of(to)?)))
            .peekable();
        let (mut previous, mut placed) = (None, Vec::new());
        for (to, item) in new.iter().enumerate() {
            while fixed.next_if(|next| next.0 <= to).is_some() {}
            let next = fixed.peek().map(|&(at, id)| (new[at].key, id));
            let leaver = leavers.get(&item.key).copied();
            let place = |this: &Self| this.place(parent, item.key, [previous, next], leaver);
            let id = match (alignment.sources[to], origin_of(to)) {
                (Some(from), Some(id)) => {
                    if !stays[to] {
                        self.doc.move_with_comments(id, place(self))?;
                    }
                    if is_changed(to) {
                        let (old, new) = (old[from].nodes.clone(), item.nodes.clone());
                        self.jobs.push(Job { actual: origins[from].clone(), old, new });
                    }
                    id
                }
                // A default that still holds need not be written.
                _ if !changed_lists.contains(&item.key) => continue,
                _ => {
                    let adopted = namespaces.get(&Some(item.key)).or(namespaces.get(&None));
                    let adopted = adopted.map(String::as_str).filter(|uri| !uri.is_empty());
                    match self.reusable(&mut siblings.origins, item, adopted) {
                        Some(id) => {
                            self.jobs.push(Job {
                                actual: vec![id],
                                old: Vec::new(),
                                new: item.nodes.clone(),
                            });
                            id
                        }
                        None => {
                            copy::insert(self.doc, (parent, place(self)), &item.nodes, adopted)?
                        }
                    }
                }
            };
            previous = Some((item.key, id));
            placed.push(id);
        }
        for from in gone() {
            let (actual, nodes) = (&origins[from], &old[from].nodes);
            if is_path_parent(nodes[0]) {
                self.vacated.extend(actual);
                self.jobs.push(Job { actual: actual.clone(), old: nodes.clone(), new: Vec::new() });
            } else {
                actual.iter().try_for_each(|&id| self.doc.remove(id))?;
            }
        }
        Ok(placed)
    }

    /// The namespace that the document has for each name without one, and under `None` for others.
    fn adopted_namespaces(
        &self,
        siblings: &Siblings<'_, 'm>,
    ) -> Result<HashMap<Option<Key<'m>>, String>> {
        let mut namespaces = HashMap::default();
        if !self.choices.adopts_namespace {
            return Ok(namespaces);
        }
        for (item, origins) in siblings.old.iter().zip(&siblings.origins.of_item) {
            let origin = origins.last().and_then(|&id| self.doc.get(id));
            if let Some(origin) =
                origin.filter(|node| node.is_element() && item.key.name.namespace().is_none())
            {
                for key in [Some(item.key), None] {
                    namespaces
                        .entry(key)
                        .or_insert_with(|| origin.namespace().unwrap_or_default().into());
                }
            }
        }
        let default = element(self.doc, siblings.parent)?.lookup_namespace("");
        namespaces.entry(None).or_insert_with(|| default.unwrap_or_default().into());
        Ok(namespaces)
    }

    /// An element of the item's name that the old value read as empty or absent.
    fn reusable(
        &self,
        origins: &mut Origins,
        item: &Item<'m>,
        adopted: Option<&str>,
    ) -> Option<NodeId> {
        let name = item.key.name;
        origins.unclaimed.get_mut(&name.local().to_lowercase())?.pop_if(|id| {
            self.doc.get(*id).is_some_and(|node| {
                node.is_element() == item.key.is_element
                    && node.local_name() == name.local()
                    && node.namespace() == name.namespace().or(adopted)
            })
        })
    }

    /// Where an item goes: beside a namesake if it has one, and never between a neighbour and
    /// that neighbour's comments.
    fn place(
        &self,
        parent: NodeId,
        key: Key<'m>,
        [previous, next]: [Option<(Key<'m>, NodeId)>; 2],
        leaver: Option<NodeId>,
    ) -> Place {
        let behind = |id| self.doc.get(id).map(Node::place_behind_line);
        let before = |id| self.doc.get(id).map(Node::place_before_comments);
        let namesake = |(other, id): (Key<'m>, NodeId)| (other == key).then_some(id);
        let (after_previous, before_next) = (|| behind(previous?.1), || before(next?.1));
        let place = (previous.and_then(namesake).and_then(behind))
            .or_else(|| next.and_then(namesake).and_then(before))
            .or_else(|| leaver.filter(|_| self.choices.follows_previous).and_then(behind))
            .or_else(
                || if self.choices.follows_previous { after_previous() } else { before_next() },
            )
            .or_else(after_previous)
            .or_else(before_next);
        place.unwrap_or(Place::Last(parent))
    }
}
