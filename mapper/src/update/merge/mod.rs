//! The walk over the three trees, which turns each difference into an edit.
//!
//! It goes from the outside in, so an element is in its new place before anything is put in it.

mod children;
mod namespaces;
mod parents;
mod vacancies;

use arborxml_dom::__private::Identity;
use arborxml_dom::{Document, Error, Node, NodeId, Result};
use foldhash::{HashMap, HashSet};

use super::marshalled::because_of;
use super::pairing::{Fate, Pairing};
use super::sources::Sources;
use super::tree::{Item, ItemId, ROOT, Tree};
use super::unmapped::Held;
use super::{UpdateOptions, attributes, element, placed, remarks, text};
use crate::schema::Rule;

/// What marshalled XML leaves open.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    /// A new element or attribute without a namespace takes that of its neighbours.
    adopts_namespace: bool,
    /// A new item between two of other names belongs with the one before it.
    follows_previous: bool,
    /// A text of several words is a list, whose words can be spelled one by one.
    keeps_words: bool,
}

impl Choices {
    pub const USUAL: Self =
        Self { adopts_namespace: true, follows_previous: true, keeps_words: true };
    pub const OTHERS: [Self; 4] = [
        Self { adopts_namespace: true, follows_previous: true, keeps_words: false },
        Self { adopts_namespace: true, follows_previous: false, keeps_words: false },
        Self { adopts_namespace: false, follows_previous: true, keeps_words: false },
        Self { adopts_namespace: false, follows_previous: false, keeps_words: false },
    ];
}

#[derive(Clone, Copy)]
pub(super) struct Inputs<'a, 'm> {
    /// `None` if the element does not read as a value.
    pub held: Option<Held<'a, 'm>>,
    pub new: &'a Tree<'m>,
    pub pairing: &'a Pairing,
    pub options: &'a UpdateOptions,
}

/// One element in each tree.
#[derive(Clone, Default)]
struct Job {
    /// Never empty. Only the parent of a path can be several.
    actual: Vec<NodeId>,
    old: Option<ItemId>,
    /// `None` for the parent of a path that the new value does not open.
    new: Option<ItemId>,
    /// The copy that the element is in, among [`Merger::copies`].
    copy: Option<usize>,
    /// For the parent of a path, if it or one around it repeats: how far out the first such is.
    repeats_at: Option<usize>,
}

struct Merger<'a, 'm> {
    doc: &'a mut Document,
    inputs: Inputs<'a, 'm>,
    choices: Choices,
    adopted_attributes: attributes::Adopted<'m>,
    /// The document before any edit, if clones are to be made from it.
    original: Option<Document>,
    /// For each clone, the nodes of the copy by those of the original.
    copies: Vec<HashMap<NodeId, NodeId>>,
    /// The nodes in copies that stand for mapped ones.
    copied_sources: HashSet<NodeId>,
    /// By old item: something inside it goes to another place.
    is_raided: Vec<bool>,
    /// By new item: something inside it comes from another place.
    has_arrivals: Vec<bool>,
    jobs: Vec<Job>,
    /// Elements to remove when all that leaves them has left.
    raided: Vec<NodeId>,
    /// Parents that the new value does not open. They go if nothing unknown is left in them.
    vacated: Vec<NodeId>,
}

pub(super) fn merge(
    doc: &mut Document,
    id: NodeId,
    inputs: Inputs<'_, '_>,
    choices: Choices,
) -> Result<()> {
    let mut merger = Merger::new(doc, inputs, choices);
    let old = inputs.held.map(|_| ROOT);
    merger.jobs.push(Job { actual: vec![id], old, new: Some(ROOT), ..Job::default() });
    while let Some(job) = merger.jobs.pop() {
        merger.run(&job)?;
    }
    merger.finish()
}

impl<'a, 'm> Merger<'a, 'm> {
    fn new(doc: &'a mut Document, inputs: Inputs<'a, 'm>, choices: Choices) -> Self {
        let fates = &inputs.pairing.fates;
        let mut is_raided = vec![false; inputs.pairing.survives.len()];
        let mut has_arrivals = vec![false; fates.len()];
        for (new, &fate) in fates.iter().enumerate() {
            if let (Fate::Moved(old), Some(held)) = (fate, inputs.held) {
                mark_ancestors(held.tree, old, &mut is_raided);
            }
            if !matches!(fate, Fate::New | Fate::Kept(_)) {
                mark_ancestors(inputs.new, new, &mut has_arrivals);
            }
        }
        let has_clones =
            fates.iter().any(|fate| matches!(fate, Fate::Copied(_) | Fate::Imported(_)));
        let held = inputs.held.filter(|_| choices.adopts_namespace);
        Self {
            adopted_attributes: held
                .map(|it| attributes::Adopted::learn(doc, it))
                .unwrap_or_default(),
            original: has_clones.then(|| doc.clone()),
            doc,
            inputs,
            choices,
            copies: Vec::new(),
            copied_sources: HashSet::default(),
            is_raided,
            has_arrivals,
            jobs: Vec::new(),
            raided: Vec::new(),
            vacated: Vec::new(),
        }
    }

    fn finish(mut self) -> Result<()> {
        for id in std::mem::take(&mut self.raided) {
            if self.doc.get(id).is_some() {
                self.remove(id, true)?;
            }
        }
        let is_layout = |child: Node<'_>| child.is_text() && child.text().trim_ascii().is_empty();
        for id in std::mem::take(&mut self.vacated).into_iter().rev() {
            let node = element(self.doc, id)?;
            if node.attributes().next().is_none() && node.children().all(is_layout) {
                self.doc.remove(id)?;
            }
        }
        Ok(())
    }

    fn old(&self, id: Option<ItemId>) -> Option<&'a Item<'m>> {
        Some(&self.inputs.held?.tree[id?])
    }

    /// The elements that the old item was read from, or those that stand for them in a copy.
    fn sources(&self, old: ItemId, copy: Option<usize>) -> Vec<NodeId> {
        let ids = self.inputs.held.map_or(&[][..], |held| held.sources.of(old));
        match copy {
            Some(copy) => ids.iter().filter_map(|id| self.copies[copy].get(id).copied()).collect(),
            None => ids.to_vec(),
        }
    }

    fn is_source(&self, node: Node<'_>) -> bool {
        let is_in = |sources: &Sources| sources.all.contains(&node.id());
        self.inputs.held.is_some_and(|it| is_in(it.sources))
            || self.copied_sources.contains(&node.id())
    }

    fn run(&mut self, job: &Job) -> Result<()> {
        let Some(&id) = job.actual.last() else { return Ok(()) };
        let (old, new) = (self.old(job.old), job.new.map(|new| &self.inputs.new[new]));
        if let Some(instruction) = new.filter(|new| !new.name.is_element) {
            let outcome = self.doc.set_text(id, &instruction.node.text());
            return outcome.map_err(|cause| self.refusal(job, |_| false, &cause));
        }
        self.start_tag(job, old, new).map_err(|cause| self.refusal(job, |_| false, &cause))?;
        if let Some(new) = new.filter(|new| self.replaces_content(job, new)) {
            let outcome = self.doc.set_inner_xml(id, new.inner_xml()).map(drop);
            return outcome.map_err(|it| self.refusal(job, |it| matches!(it, Rule::InnerXml), &it));
        }
        let is_source = |node: Node<'_>| self.is_source(node);
        let actual = element(self.doc, id)?;
        let mixed = new.and_then(|new| Some((new, text::positional(actual, is_source, old, new)?)));
        let is_text = |rule: &Rule| matches!(rule, Rule::Text { .. } | Rule::Mixed { .. });
        if mixed.is_none() {
            self.joined_text(id, old, new).map_err(|cause| self.refusal(job, is_text, &cause))?;
        }
        let comments = [old, new].map(|item| item.map(Item::comments).unwrap_or_default());
        text::merge_comments(self.doc, id, &comments[0], &comments[1])
            .map_err(|cause| self.refusal(job, |rule| matches!(rule, Rule::Comment), &cause))?;
        let children = self.children(job)?;
        let outcome =
            mixed.map(|(new, how)| text::merge_positional(self.doc, id, &children, new, how));
        outcome.unwrap_or(Ok(())).map_err(|cause| self.refusal(job, is_text, &cause))
    }

    fn replaces_content(&self, job: &Job, new: &Item<'m>) -> bool {
        match job.old.and(job.new) {
            Some(id) => self.inputs.pairing.replaces_content[id],
            None => !new.inner_xml().is_empty(),
        }
    }

    fn start_tag(
        &mut self,
        job: &Job,
        old: Option<&Item<'m>>,
        new: Option<&Item<'m>>,
    ) -> Result<()> {
        let Some(&last) = job.actual.last() else { return Ok(()) };
        if let Some((old, new)) = old.zip(new).filter(|(old, new)| old.name != new.name) {
            self.rename(last, new, old.name.name.namespace().is_none())?;
        }
        // Of several parents, the last that has an attribute was the one to be read.
        let written = attributes::Written::of(old.filter(|_| job.actual.len() > 1));
        let has_any =
            |id: &&NodeId| self.doc.get(**id).is_some_and(|it| !written.sources(it).is_empty());
        let holder = job.actual.iter().rfind(has_any).copied().unwrap_or(last);
        attributes::merge(
            self.doc,
            holder,
            old,
            new,
            &self.adopted_attributes,
            self.choices.keeps_words,
        )?;
        let has_content = |item: &Item<'m>| item.child_nodes().any(|child| !child.is_comment());
        let gets_value = |new: &&Item<'m>| match old {
            Some(old) => old.content != new.content && !has_content(old) && has_content(new),
            None => has_content(new) || !new.is_path_parent(),
        };
        match new.filter(gets_value).filter(|_| job.repeats_at.is_none()) {
            Some(new) => attributes::clear_nil(self.doc, last, new),
            None => Ok(()),
        }
    }

    /// With `keeps_namespace`, a name without a namespace leaves the element the one it has.
    fn rename(&mut self, id: NodeId, new: &Item<'m>, keeps_namespace: bool) -> Result<()> {
        let name = new.name.name;
        let own = element(self.doc, id)?.namespace();
        let own = own.filter(|_| keeps_namespace && self.choices.adopts_namespace);
        let name = name.to_name().with_namespace(name.namespace().or(own).unwrap_or_default());
        self.doc.rename(id, &name)
    }

    fn joined_text(
        &mut self,
        id: NodeId,
        old: Option<&Item<'m>>,
        new: Option<&Item<'m>>,
    ) -> Result<()> {
        let [before, after] = [old, new].map(|item| item.map(Item::text).unwrap_or_default());
        if before == after {
            return Ok(());
        }
        text::merge_joined(self.doc, id, &before, &after, self.choices.keeps_words)?;
        match new {
            Some(new) if after.is_empty() && !new.children.is_empty() => {
                text::clear_blank(self.doc, id)
            }
            Some(new) => attributes::declare_prefix_in(self.doc, id, &after, new.node),
            None => Ok(()),
        }
    }

    /// Removes an element, and if the options say so and it `may_take_comments`, its own comments.
    fn remove(&mut self, id: NodeId, may_take_comments: bool) -> Result<()> {
        match self.inputs.options.with_comments && may_take_comments {
            true => self.doc.remove_with_comments(id),
            false => self.doc.remove(id),
        }
    }

    /// Each element and instruction of the original `source`, with the one for it in `copy`.
    fn counterparts(&self, source: NodeId, copy: NodeId) -> Result<HashMap<NodeId, NodeId>> {
        let source = element(self.original.as_ref().unwrap_or(self.doc), source)?;
        Ok(named_nodes(source).zip(named_nodes(element(self.doc, copy)?)).collect())
    }

    /// Records which node of `copy` stands for which of `source`, and returns the table's number.
    fn note_copy(&mut self, source: NodeId, copy: NodeId) -> Result<usize> {
        let table = self.counterparts(source, copy)?;
        let is_source = |id| self.inputs.held.is_some_and(|held| held.sources.all.contains(id));
        self.copied_sources.extend(table.iter().filter(|(id, _)| is_source(id)).map(|(_, id)| *id));
        self.copies.push(table);
        Ok(self.copies.len() - 1)
    }

    /// Lets the next round find the elements of `copy` by the origins of those in `source`.
    fn note_import(&mut self, source: NodeId, copy: NodeId) -> Result<()> {
        for (source, copy) in self.counterparts(source, copy)? {
            remarks::made_from(self.doc, copy, Identity::ReadFrom(source));
        }
        Ok(())
    }

    /// The refusal for the job's field with a rule that `is_wanted`, or else for its element.
    fn refusal(&self, job: &Job, is_wanted: fn(&Rule) -> bool, cause: &Error) -> Error {
        let path = match (job.new, self.inputs.held.zip(job.old)) {
            (None, Some((held, old))) => held.tree.path(old),
            (new, _) => self.inputs.new.field_path(new.unwrap_or(ROOT), |it, _| is_wanted(it), ""),
        };
        job.actual
            .last()
            .into_iter()
            .fold(because_of(&path, cause), |it, &id| placed(it, self.doc, id))
    }
}

fn mark_ancestors(tree: &Tree<'_>, id: ItemId, marks: &mut [bool]) {
    for ancestor in tree.outwards(id).skip(1) {
        if std::mem::replace(&mut marks[ancestor], true) {
            break;
        }
    }
}

/// The element, and the elements and instructions in it.
fn named_nodes(element: Node<'_>) -> impl Iterator<Item = NodeId> {
    let inside = element.descendants().filter(|node| node.name().is_some());
    std::iter::once(element).chain(inside).map(Node::id)
}
