//! Putting the children of one element in their new order: keeping, moving, adding and removing.

use std::ops::Range;

use arborxml_dom::__private::DocumentInternals;
use arborxml_dom::{Error, NameRef, Node, NodeId, Place, Result};
use foldhash::{HashMap, HashSet};

use super::namespaces::Adoption;
use super::parents::{Neighbours, Parents};
use super::vacancies::Vacancies;
use super::{Job, Merger};
use crate::update::copy::{self, Addition};
use crate::update::marshalled::because_of;
use crate::update::pairing::Fate;
use crate::update::sequence::in_order;
use crate::update::tree::{ItemId, ListName};
use crate::update::{attributes, element, placed};

/// A child of the new value, and its element.
#[derive(Clone, Copy)]
struct Sibling<'m> {
    list: ListName<'m>,
    id: NodeId,
}

/// A child of the new value that was a child of the old.
struct Kept {
    old: ItemId,
    /// Empty for a default, which the document does not have.
    elements: Vec<NodeId>,
    /// It need not move.
    stays: bool,
}

/// The children of one job, while they are put in place from first to last.
struct Row<'j, 'm> {
    job: &'j Job,
    parent: NodeId,
    news: Range<ItemId>,
    /// By place among `news`.
    kept: Vec<Option<Kept>>,
    /// By place, the first sibling after it that stays.
    next_fixed: Vec<Option<Sibling<'m>>>,
    /// By place, the first sibling after it that has an element here, though it may have to move.
    next_kept: Vec<Option<Sibling<'m>>>,
    previous: Option<Sibling<'m>>,
    /// The old children that are not among the new.
    gone: Vec<ItemId>,
    /// For each list that loses elements for good, the last of those.
    leavers: HashMap<ListName<'m>, NodeId>,
    /// Whether the comments are a field's value, and so belong to no child.
    maps_comments: bool,
    /// These are worked out when the first child needs them.
    changed_lists: Option<HashSet<ListName<'m>>>,
    adoption: Option<Adoption<'m>>,
    vacancies: Option<Vacancies>,
    parents: Option<Parents>,
}

impl<'m> Merger<'_, 'm> {
    /// Returns the nodes that stand for the new children.
    pub(super) fn children(&mut self, job: &Job) -> Result<Vec<NodeId>> {
        let Some(mut row) = self.row(job) else { return Ok(Vec::new()) };
        let mut elements = Vec::new();
        for new in row.news.clone() {
            let outcome = self.put_in_place(&mut row, new);
            let refusal = |cause| {
                placed(because_of(&self.inputs.new.path(new), &cause), self.doc, row.parent)
            };
            if let Some(id) = outcome.map_err(refusal)? {
                row.previous = Some(Sibling { list: self.inputs.new[new].list(), id });
                elements.push(id);
            }
        }
        row.gone.iter().try_for_each(|&old| self.take_away(&row, old))?;
        Ok(elements)
    }

    /// `None` if there are no children.
    fn row<'j>(&self, job: &'j Job) -> Option<Row<'j, 'm>> {
        let (old, new) = (self.old(job.old), job.new.map(|new| &self.inputs.new[new]));
        let [olds, news] = [old, new].map(|item| item.map_or(0..0, |item| item.children.clone()));
        if olds.is_empty() && news.is_empty() {
            return None;
        }
        let kept = self.kept(job, news.clone());
        let sibling = |at: usize, kept: &Kept| {
            Some(Sibling {
                list: self.inputs.new[news.start + at].list(),
                id: *kept.elements.last()?,
            })
        };
        let (mut next_fixed, mut next_kept) = (vec![None; news.len()], vec![None; news.len()]);
        for at in (1..news.len()).rev() {
            let own = kept[at].as_ref();
            next_fixed[at - 1] =
                own.filter(|it| it.stays).and_then(|it| sibling(at, it)).or(next_fixed[at]);
            next_kept[at - 1] = own.and_then(|it| sibling(at, it)).or(next_kept[at]);
        }
        let mut is_kept = vec![false; olds.len()];
        kept.iter().flatten().for_each(|kept| is_kept[kept.old - olds.start] = true);
        let gone = Vec::from_iter(olds.clone().filter(|&old| !is_kept[old - olds.start]));
        let leavers =
            gone.iter().filter(|&&old| !self.goes_elsewhere(job, old)).filter_map(|&old| {
                Some((self.old(Some(old))?.list(), *self.sources(old, job.copy).last()?))
            });
        Some(Row {
            job,
            parent: *job.actual.last()?,
            leavers: leavers.collect(),
            news,
            kept,
            next_fixed,
            next_kept,
            previous: None,
            gone,
            maps_comments: [old, new].into_iter().flatten().any(|item| item.has_comments()),
            changed_lists: None,
            adoption: None,
            vacancies: None,
            parents: None,
        })
    }

    fn kept(&self, job: &Job, news: Range<ItemId>) -> Vec<Option<Kept>> {
        let old_of = |new: ItemId| match self.inputs.pairing.fates[new] {
            Fate::Kept(old) if job.old.is_some() => Some(old),
            _ => None,
        };
        // A set has no order, so its members stay wherever they are.
        let is_ordered = |new: ItemId| !self.inputs.new[new].note.is_set_member;
        let order = Vec::from_iter(news.clone().map(|it| old_of(it).filter(|_| is_ordered(it))));
        let kept = |(new, stays): (ItemId, bool)| {
            let old = old_of(new)?;
            Some(Kept {
                old,
                elements: self.sources(old, job.copy),
                stays: stays || !is_ordered(new),
            })
        };
        news.zip(in_order(&order)).map(kept).collect()
    }

    /// Whether an old child that the job does not keep is moved to another list.
    fn goes_elsewhere(&self, job: &Job, old: ItemId) -> bool {
        job.copy.is_none() && self.inputs.pairing.survives[old]
    }

    /// Returns the item's element, unless it needs none.
    fn put_in_place(&mut self, row: &mut Row<'_, 'm>, new: ItemId) -> Result<Option<NodeId>> {
        if let Some(kept) = &row.kept[new - row.news.start] {
            let (old, elements, stays) = (kept.old, kept.elements.clone(), kept.stays);
            let Some(&id) = elements.last() else {
                // A default that still holds need not be written.
                return match self.is_list_changed(row, new) {
                    true => self.add(row, new).map(Some),
                    false => Ok(None),
                };
            };
            if !stays {
                self.move_here(row, new, id, true)?;
            }
            self.descend(row, elements, Some(old), new, row.job.copy);
            return Ok(Some(id));
        }
        let fate = self.inputs.pairing.fates[new];
        let sources = fate.old().map(|old| self.sources(old, None)).unwrap_or_default();
        match (fate, sources.split_last()) {
            (Fate::Moved(old), Some((&id, overruled))) => {
                self.raided.extend(overruled);
                self.move_here(row, new, id, false)?;
                self.descend(row, vec![id], Some(old), new, None);
                Ok(Some(id))
            }
            (Fate::Copied(old), Some((&source, _))) => {
                let id = self.copy_here(row, new, source)?;
                let copy = self.note_copy(source, id)?;
                self.descend(row, vec![id], Some(old), new, Some(copy));
                Ok(Some(id))
            }
            (Fate::Imported(source), _) => {
                let id = self.copy_here(row, new, source)?;
                self.note_import(source, id)?;
                self.rename(id, &self.inputs.new[new], true)?;
                Ok(Some(id))
            }
            _ => self.add(row, new).map(Some),
        }
    }

    /// Plans the job for a child, if anything in it may have changed.
    fn descend(
        &mut self,
        row: &Row<'_, 'm>,
        mut actual: Vec<NodeId>,
        old: Option<ItemId>,
        new: ItemId,
        copy: Option<usize>,
    ) {
        let item = &self.inputs.new[new];
        let is_equal = self.old(old).is_some_and(|old| old.content == item.content);
        if is_equal && !item.holds_identity {
            return;
        }
        let mut repeats_at = None;
        if item.is_path_parent() {
            repeats_at =
                row.job.repeats_at.map(|level| level + 1).or((actual.len() > 1).then_some(0));
        } else {
            actual.drain(..actual.len() - 1);
        }
        self.jobs.push(Job { actual, old, new: Some(new), copy, repeats_at });
    }

    fn is_list_changed(&self, row: &mut Row<'_, 'm>, new: ItemId) -> bool {
        let tree = self.inputs.new;
        let changed_lists = row.changed_lists.get_or_insert_with(|| {
            let is_as_before = |new: ItemId, kept: &Kept| {
                kept.stays
                    && self.old(Some(kept.old)).is_some_and(|it| it.content == tree[new].content)
            };
            let news = row.news.clone().zip(&row.kept);
            let changed =
                news.filter(|(new, kept)| !kept.as_ref().is_some_and(|it| is_as_before(*new, it)));
            let gone = row.gone.iter().filter_map(|&old| self.old(Some(old)));
            changed.map(|(new, _)| tree[new].list()).chain(gone.map(|old| old.list())).collect()
        });
        changed_lists.contains(&tree[new].list())
    }

    /// `is_sibling` tells that the element is in this list already.
    fn move_here(
        &mut self,
        row: &mut Row<'_, 'm>,
        new: ItemId,
        id: NodeId,
        is_sibling: bool,
    ) -> Result<()> {
        let (_, place) = self.place(row, new, Some(id).filter(|_| is_sibling))?;
        let old_parent = self.old(self.inputs.pairing.fates[new].old()).and_then(|old| old.parent);
        let were_mapped =
            old_parent.is_some_and(|parent| self.inputs.pairing.maps_comments[parent]);
        match row.maps_comments || were_mapped {
            true => self.doc.move_to(id, place),
            false => self.doc.move_with_comments(id, place),
        }
    }

    /// Adds a copy of `source` as it was before any edit.
    fn copy_here(&mut self, row: &mut Row<'_, 'm>, new: ItemId, source: NodeId) -> Result<NodeId> {
        let (_, place) = self.place(row, new, None)?;
        let original = self.original.get_or_insert_with(|| self.doc.clone());
        let with_comments = self.inputs.options.with_comments && !row.maps_comments;
        self.doc.insert_clone(place, element(original, source)?, with_comments)
    }

    /// Gives a new item an element: one that the old value read as empty or absent, or a new one.
    fn add(&mut self, row: &mut Row<'_, 'm>, new: ItemId) -> Result<NodeId> {
        let tree = self.inputs.new;
        let adopted = row.adoption.get_or_insert_with(|| self.adoption(row.job)).of(&tree[new]);
        let adopted = adopted.map(str::to_owned);
        let vacancies = row.vacancies.get_or_insert_with(|| self.vacancies(row.job));
        let reused = vacancies.take(self.doc, tree, new, adopted.as_deref())?;
        if let Some(&id) = reused.last() {
            self.descend(row, reused, None, new, None);
            return Ok(id);
        }
        let (parent, place) = self.place(row, new, None)?;
        let with_content = !self.has_arrivals[new];
        let addition = Addition {
            tree,
            item: new,
            adopted: adopted.as_deref(),
            adopted_attributes: &self.adopted_attributes,
            with_content,
        };
        let id = copy::insert(self.doc, parent, place, addition)?;
        self.name_like_siblings(row, new, id)?;
        if !with_content {
            self.jobs.push(Job { actual: vec![id], new: Some(new), ..Job::default() });
        }
        Ok(id)
    }

    /// The items of a list with its own element may have any name, so a new one takes the others'.
    fn name_like_siblings(&mut self, row: &Row<'_, 'm>, new: ItemId, id: NodeId) -> Result<()> {
        let tree = self.inputs.new;
        if !row.job.new.is_some_and(|parent| tree[parent].note.is_list) {
            return Ok(());
        }
        let list = tree[new].list();
        let mut siblings = row.previous.into_iter().chain(row.next_kept[new - row.news.start]);
        let sibling = siblings.find(|it| it.list == list).map(|it| it.id);
        let model = sibling.or(row.leavers.get(&list).copied()).and_then(|it| self.doc.get(it));
        let own = tree[new].name.name.local();
        match model.and_then(Node::name).filter(|name| name.local() != own).map(NameRef::to_name) {
            Some(name) => self.doc.rename(id, &name),
            None => Ok(()),
        }
    }

    /// The element that an item goes in, and where. That is beside an item of its list if it has
    /// one, and never between a neighbour and that neighbour's comments. `own` is the item's
    /// element, if it only moves within its list.
    fn place(
        &mut self,
        row: &mut Row<'_, 'm>,
        new: ItemId,
        own: Option<NodeId>,
    ) -> Result<(NodeId, Place)> {
        let (at, list) = (new - row.news.start, self.inputs.new[new].list());
        let in_list = |it: Option<Sibling<'m>>| it.filter(|it| it.list == list).map(|it| it.id);
        let (previous, next) = (row.previous, row.next_fixed[at]);
        let mut parent = row.parent;
        if let Some(levels) = row.job.repeats_at {
            let next = if own.is_some() { next } else { row.next_kept[at] };
            let neighbours = Neighbours { previous: in_list(previous), next: in_list(next) };
            parent = self.choose_parent(row, levels, neighbours, own)?;
        }
        let is_inside = |id: &NodeId| {
            self.doc.get(*id).and_then(|node| node.parent()).is_some_and(|it| it.id() == parent)
        };
        let after = |id: Option<NodeId>| id.filter(is_inside).map(Place::AfterComments);
        let before = |id: Option<NodeId>| id.filter(is_inside).map(Place::BeforeComments);
        let (after_previous, before_next) =
            (after(previous.map(|it| it.id)), before(next.map(|it| it.id)));
        let follows = self.choices.follows_previous;
        let place = after(in_list(previous))
            .or_else(|| before(in_list(next)))
            .or_else(|| after(row.leavers.get(&list).copied()).filter(|_| follows))
            .or(if follows {
                after_previous.or(before_next)
            } else {
                before_next.or(after_previous)
            });
        Ok((parent, place.unwrap_or(Place::Last(parent))))
    }

    fn choose_parent(
        &mut self,
        row: &mut Row<'_, 'm>,
        levels: usize,
        neighbours: Neighbours,
        own: Option<NodeId>,
    ) -> Result<NodeId> {
        let parents = row.parents.get_or_insert_with(|| self.parents(row.job, levels));
        let parent = match own {
            Some(own) => parents.for_moved(self.doc, own, neighbours)?,
            None => parents.for_new(self.doc, neighbours)?,
        };
        if let Some(new) = row.job.new {
            attributes::clear_nil(self.doc, parent, &self.inputs.new[new])?;
        }
        Ok(parent)
    }

    fn take_away(&mut self, row: &Row<'_, 'm>, old: ItemId) -> Result<()> {
        let (job, Some(held)) = (row.job, self.inputs.held) else { return Ok(()) };
        let actual = self.sources(old, job.copy);
        if actual.is_empty() || self.goes_elsewhere(job, old) {
            return Ok(());
        } else if held.tree[old].is_path_parent() {
            self.vacated.extend(&actual);
            self.jobs.push(Job { actual, old: Some(old), copy: job.copy, ..Job::default() });
        } else if job.copy.is_none() && self.is_raided[old] {
            self.raided.extend(actual);
        } else {
            let outcome = actual.into_iter().try_for_each(|id| self.remove(id, !row.maps_comments));
            let refusal = |cause: Error| because_of(&held.tree.path(old), &cause);
            outcome.map_err(|cause| placed(refusal(cause), self.doc, row.parent))?;
        }
        Ok(())
    }
}
