//! The items of a list taken apart into the values of their fields.

use foldhash::HashMap;

use super::lists::List;
use crate::update::tree::{Digest, ItemId, ListName, Tree};

/// How deep inside an item single values count as its own. It keeps the time linear.
const DEEPEST: usize = 3;

/// The value of one field of an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Part {
    pub field: Digest,
    pub value: Digest,
}

/// How much a field's name sounds like that of a key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sound {
    Other,
    Name,
    Id,
}

pub(super) struct Field {
    /// Fields are numbered as they are met.
    pub number: usize,
    pub sound: Sound,
    /// All its values are numbers or truth values, which are often equal by chance.
    pub is_numeric: bool,
}

/// The items on one side that have a part.
#[derive(Clone, Copy, Default)]
pub(super) struct Holders {
    pub count: usize,
    /// The last one's place in the list.
    pub place: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Sharing {
    pub old: Holders,
    pub new: Holders,
}

impl Sharing {
    /// Whether exactly one old and one new item have the part.
    pub fn is_unique(self) -> bool {
        self.old.count == 1 && self.new.count == 1
    }
}

pub(super) struct Parts {
    /// By place in the list. Each item's are sorted.
    pub old: Vec<Vec<Part>>,
    pub new: Vec<Vec<Part>>,
    pub fields: HashMap<Digest, Field>,
    pub sharing: HashMap<Part, Sharing>,
}

impl Parts {
    pub fn new(old: &Tree<'_>, new: &Tree<'_>, list: &List) -> Self {
        let mut fields = HashMap::default();
        let old = Vec::from_iter(list.old.iter().map(|&id| take_apart(old, id, &mut fields)));
        let new = Vec::from_iter(list.new.iter().map(|&id| take_apart(new, id, &mut fields)));
        let mut sharing: HashMap<Part, Sharing> = HashMap::default();
        let with = |holders: Holders, place| Holders { count: holders.count + 1, place };
        for (place, parts) in old.iter().enumerate() {
            for &part in parts {
                let entry = sharing.entry(part).or_default();
                entry.old = with(entry.old, place);
            }
        }
        for (place, parts) in new.iter().enumerate() {
            for &part in parts {
                let entry = sharing.entry(part).or_default();
                entry.new = with(entry.new, place);
            }
        }
        Self { old, new, fields, sharing }
    }

    /// What the old item at `from` and the new one at `to` have in common.
    pub fn shared(&self, from: usize, to: usize) -> impl Iterator<Item = Part> {
        let (mut fewer, mut more) = (&self.old[from], &self.new[to]);
        if fewer.len() > more.len() {
            std::mem::swap(&mut fewer, &mut more);
        }
        fewer.iter().copied().filter(|part| more.binary_search(part).is_ok())
    }

    /// How many of the shared parts no other item has.
    pub fn unique_count(&self, from: usize, to: usize) -> usize {
        self.shared(from, to).filter(|part| self.sharing[part].is_unique()).count()
    }
}

fn take_apart(tree: &Tree<'_>, id: ItemId, fields: &mut HashMap<Digest, Field>) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut add = |field: Digest, name: &str, value: Digest, text: &str| {
        let number = fields.len();
        let new_field = || Field { number, sound: sound_of(name), is_numeric: true };
        let known = fields.entry(field).or_insert_with(new_field);
        known.is_numeric = known.is_numeric && is_numeric(text);
        parts.push(Part { field, value });
    };
    let mut pending = std::collections::VecDeque::from([(id, 0)]);
    while let Some((inner, path)) = pending.pop_front() {
        let item = &tree[inner];
        let depth = item.depth - tree[id].depth;
        // The `id` of something inside the item is not the item's.
        let is_own = depth == 0 || item.is_path_parent();
        let own = |name| if is_own { name } else { "" };
        for attribute in item.attributes() {
            let (field, text) = (tree.digest((path, attribute.name())), attribute.text());
            add(field, own(attribute.local_name()), tree.digest(&text), &text);
        }
        let text = item.text();
        if !text.trim_ascii().is_empty() {
            add(path, "", tree.digest(&text), &text);
        }
        let mut lists: Vec<(ListName<'_>, Digest)> = Vec::new();
        for child_id in item.children.clone() {
            let child = &tree[child_id];
            let field = tree.digest((path, child.list()));
            let is_leaf = child.children.is_empty() && child.attributes().next().is_none();
            match lists.last_mut() {
                Some((name, sum)) if *name == child.list() => {
                    *sum = tree.digest((*sum, child.content));
                }
                _ if child.is_listed => lists.push((child.list(), child.content)),
                _ if is_leaf => {
                    add(field, own(child.node.local_name()), child.content, &child.node.own_text());
                }
                _ if depth < DEEPEST => pending.push_back((child_id, field)),
                _ => add(field, "", child.content, ""),
            }
        }
        lists.into_iter().for_each(|(name, sum)| add(tree.digest((path, name)), "", sum, ""));
    }
    parts.sort_unstable();
    parts.dedup();
    parts
}

fn is_numeric(text: &str) -> bool {
    matches!(text, "true" | "false") || text.parse::<f64>().is_ok()
}

fn sound_of(name: &str) -> Sound {
    match &*name.to_lowercase() {
        "id" | "key" | "guid" | "uuid" => Sound::Id,
        "name" => Sound::Name,
        _ => Sound::Other,
    }
}
