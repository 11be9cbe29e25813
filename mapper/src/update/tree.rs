//! A marshalled value as a table of *items*, its elements and instructions, ready to be compared.

use std::hash::{BuildHasher, Hash, Hasher};
use std::iter::successors;
use std::ops::Range;

use arborxml_dom::__private::Identity;
use arborxml_dom::{Error, ErrorKind, NameRef, Node};
use foldhash::HashMap;

use super::marshalled::Marshalled;
use crate::schema::Rule;
use crate::schema::plan::{PlannedField, TOP};
use crate::write::notes::Note;

/// An item's place in its tree. A parent comes before its children.
pub(super) type ItemId = usize;
pub(super) const ROOT: ItemId = 0;

/// Content is compared by hash, so the trees of one update share a randomly seeded hasher.
pub(super) type Digests = foldhash::quality::RandomState;
pub(super) type Digest = u64;

/// What makes two children namesakes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ItemName<'m> {
    pub name: NameRef<'m>,
    pub is_element: bool,
}

/// What the siblings of one list have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ListName<'m> {
    /// The items of an enum or of `any` have several names.
    Field(&'static str),
    Namesakes(ItemName<'m>),
}

pub(super) struct Item<'m> {
    pub name: ItemName<'m>,
    pub node: Node<'m>,
    /// A parent that paths open several times is one item.
    reopened: Vec<Node<'m>>,
    pub note: &'m Note,
    /// The element's number, by which the notes refer to it.
    pub number: usize,
    /// The field of a derived struct that wrote it.
    pub field: Option<&'static PlannedField>,
    pub parent: Option<ItemId>,
    pub children: Range<ItemId>,
    pub depth: usize,
    /// Equal for items with the same name and content.
    pub content: Digest,
    /// It is known to be an item of a list or a set, rather than the one value of a field.
    pub is_listed: bool,
    /// It, or an item inside it, has an origin or a key.
    pub holds_identity: bool,
}

pub(super) struct Tree<'m> {
    pub items: Vec<Item<'m>>,
    pub digests: Digests,
    type_name: &'m str,
}

pub(super) fn name_of(node: Node<'_>) -> Option<ItemName<'_>> {
    Some(ItemName { name: node.name()?, is_element: node.is_element() })
}

impl<'m> Item<'m> {
    pub fn nodes(&self) -> impl Iterator<Item = Node<'m>> + Clone {
        std::iter::once(self.node).chain(self.reopened.iter().copied())
    }

    pub fn attributes(&self) -> impl Iterator<Item = Node<'m>> {
        self.nodes().flat_map(Node::attributes)
    }

    pub fn child_nodes(&self) -> impl Iterator<Item = Node<'m>> {
        self.nodes().flat_map(Node::children)
    }

    pub fn text(&self) -> String {
        self.nodes().map(Node::own_text).collect()
    }

    pub fn has_text(&self) -> bool {
        self.child_nodes().any(Node::is_text)
    }

    pub fn comments(&self) -> String {
        self.child_nodes().filter(|child| child.is_comment()).map(Node::text).collect()
    }

    pub fn has_comments(&self) -> bool {
        self.child_nodes().any(Node::is_comment)
    }

    pub fn inner_xml(&self) -> &'m str {
        self.note.inner_xml.as_ref().map_or("", |inner| &inner.markup)
    }

    /// Whether only a path such as `a>b` opened it.
    pub fn is_path_parent(&self) -> bool {
        self.note.level.is_some_and(|(_, level)| level != TOP)
    }

    pub fn origin(&self) -> Option<Identity> {
        self.note.origin
    }

    /// The values of the `key` fields, unless all are `None`.
    pub fn key(&self) -> Option<&'m [Option<String>]> {
        self.note.key.iter().any(Option::is_some).then_some(&self.note.key)
    }

    pub fn has_identity(&self) -> bool {
        self.origin().is_some() || self.key().is_some()
    }

    /// The derived struct or enum that wrote it.
    pub fn type_name(&self) -> Option<&'static str> {
        let (plan, _) = self.note.level.filter(|_| !self.is_path_parent())?;
        plan.schema.type_name.split("::").next()
    }

    pub fn list(&self) -> ListName<'m> {
        match self.field {
            Some(planned) if self.note.item_depth.is_some() && !self.note.is_map_entry => {
                ListName::Field(planned.field.ident)
            }
            _ => ListName::Namesakes(self.name),
        }
    }

    /// The fields that are written in this element, if a derived struct wrote it.
    pub fn planned_fields(&self) -> impl Iterator<Item = &'static PlannedField> {
        let levels = self.note.level.into_iter();
        levels.flat_map(|(plan, level)| plan.fields.iter().filter(move |it| it.level == level))
    }
}

impl<'m> Tree<'m> {
    pub fn new(value: &'m Marshalled, digests: &Digests) -> Self {
        let elements = value.doc.root().descendant_elements();
        let numbers = elements.zip(0..).collect();
        let mut builder = Builder { notes: &value.notes, numbers, items: Vec::new() };
        builder.items.extend(builder.item(value.element(), None));
        let mut next = ROOT;
        while next < builder.items.len() {
            builder.add_children(next);
            next += 1;
        }
        let mut tree =
            Self { items: builder.items, digests: digests.clone(), type_name: &value.type_name };
        for id in (0..tree.items.len()).rev() {
            tree.sum_up(id);
        }
        tree
    }

    pub fn digest(&self, value: impl Hash) -> Digest {
        self.digests.hash_one(value)
    }

    /// Fills in what depends on the item's children, which have been summed up.
    fn sum_up(&mut self, id: ItemId) {
        let item = &self[id];
        let mut hasher = self.digests.build_hasher();
        // A sum, because the order of attributes means nothing.
        let attributes = item.attributes().map(|it| self.digest((it.name(), it.text())));
        (item.name, attributes.fold(0, Digest::wrapping_add), item.inner_xml()).hash(&mut hasher);
        item.note.names.hash(&mut hasher);
        if !item.name.is_element {
            item.node.text().hash(&mut hasher);
        }
        for child in item.child_nodes() {
            let text = child.name().is_none().then(|| child.text());
            (child.kind(), text).hash(&mut hasher);
        }
        let children = &self.items[item.children.clone()];
        children.iter().for_each(|child| child.content.hash(&mut hasher));
        let holds_identity = item.has_identity() || children.iter().any(|it| it.holds_identity);
        self.items[id].content = hasher.finish();
        self.items[id].holds_identity = holds_identity;
    }

    /// The item and those around it, from the inside out.
    pub fn outwards(&self, id: ItemId) -> impl Iterator<Item = ItemId> {
        successors(Some(id), |&id| self[id].parent)
    }

    /// The way to the item through the value's fields, such as `Config.servers[1].port`.
    /// Where a type is written by hand, element names stand for its fields.
    pub fn path(&self, id: ItemId) -> String {
        let mut path = self.type_name.to_owned();
        for step in Vec::from_iter(self.outwards(id)).into_iter().rev() {
            let item = &self[step];
            let Some(parent) = item.parent.filter(|_| step == id || !item.is_path_parent()) else {
                continue;
            };
            let local = item.name.name.local();
            path.extend([".", item.field.map_or(local, |planned| planned.field.ident)]);
            if item.note.is_map_entry && item.field.is_some() {
                path.extend([".", local]);
            }
            if item.is_listed {
                let earlier = self[parent].children.start..step;
                let index = earlier.filter(|&other| self[other].list() == item.list()).count();
                path += &format!("[{index}]");
            }
        }
        path
    }

    /// The path of the list that the item is in.
    pub fn list_path(&self, id: ItemId) -> String {
        let mut path = self.path(id);
        if self[id].is_listed {
            path.truncate(path.rfind('[').unwrap_or(path.len()));
        }
        path
    }

    /// The path of the item's field with a rule that `is_wanted`, or else ending in `fallback`.
    pub fn field_path(
        &self,
        id: ItemId,
        is_wanted: impl Fn(&Rule, Option<NameRef<'_>>) -> bool,
        fallback: &str,
    ) -> String {
        let mut fields = self[id].planned_fields();
        let field = fields.find(|planned| is_wanted(&planned.field.rule, planned.written_name));
        let owner = self.outwards(id).find(|&id| !self[id].is_path_parent()).unwrap_or(ROOT);
        match field {
            Some(planned) => format!("{}.{}", self.path(owner), planned.field.ident),
            None => self.path(id) + fallback,
        }
    }
}

/// The refusal to update the field at `path`.
pub(super) fn refusal(path: &str, cause: &str) -> Error {
    Error::new(ErrorKind::Edit, format!("cannot update `{path}`: {cause}"))
}

impl<'m> std::ops::Index<ItemId> for Tree<'m> {
    type Output = Item<'m>;

    fn index(&self, id: ItemId) -> &Item<'m> {
        &self.items[id]
    }
}

struct Builder<'m> {
    notes: &'m [Note],
    numbers: HashMap<Node<'m>, usize>,
    items: Vec<Item<'m>>,
}

impl<'m> Builder<'m> {
    fn item(&self, node: Node<'m>, parent: Option<ItemId>) -> Option<Item<'m>> {
        static BLANK: Note = Note::BLANK;
        let name = name_of(node)?;
        let number = self.numbers.get(&node).copied().unwrap_or(usize::MAX);
        Some(Item {
            name,
            node,
            reopened: Vec::new(),
            note: self.notes.get(number).unwrap_or(&BLANK),
            number,
            field: None,
            parent,
            children: 0..0,
            depth: parent.map_or(0, |parent| self.items[parent].depth + 1),
            content: 0,
            is_listed: false,
            holds_identity: false,
        })
    }

    fn add_children(&mut self, parent: ItemId) {
        let first = self.items.len();
        let nodes = self.items[parent].child_nodes().filter(|node| node.name().is_some());
        let mut path_parents: HashMap<ItemName<'m>, ItemId> = HashMap::default();
        let mut span = None;
        for node in Vec::from_iter(nodes) {
            let Some(mut item) = self.item(node, Some(parent)) else { continue };
            span = item.note.starts_field.or(span);
            item.field = span.filter(|span| item.number < span.end).map(|span| span.field);
            if item.is_path_parent() {
                let earlier = *path_parents.entry(item.name).or_insert(self.items.len());
                if let Some(earlier) = self.items.get_mut(earlier) {
                    earlier.reopened.push(node);
                    continue;
                }
            }
            self.items.push(item);
        }
        self.items[parent].children = first..self.items.len();
        mark_lists(&mut self.items[first..]);
    }
}

/// Where the notes are silent, a name that repeats shows a list.
fn mark_lists(siblings: &mut [Item<'_>]) {
    let mut counts: HashMap<ItemName<'_>, usize> = HashMap::default();
    let has_several = siblings.len() > 1;
    for item in siblings.iter_mut() {
        let note = item.note;
        item.is_listed = note.is_set_member || (note.item_depth.is_some() && !note.is_map_entry);
        if !item.is_listed && has_several {
            *counts.entry(item.name).or_default() += 1;
        }
    }
    for item in siblings {
        item.is_listed |= counts.get(&item.name).is_some_and(|&count| count > 1);
    }
}
