//! An element's attributes and children under the keys that serde knows them by.

use std::borrow::Cow;
use std::iter::{once, successors};
use std::ops::Range;

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Node, NodeKind};
use foldhash::HashMap;

use crate::serde::{TEXT, VALUE};
use crate::source::is_nil;
use crate::space::is_blank;

/// After this many searches for the rest of a list, sorting all entries once is cheaper.
const MOST_SEARCHES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Entry<'d> {
    /// A name, [`TEXT`] or [`VALUE`]. That of an attribute has its `@` only if it is a field's.
    pub key: &'d str,
    pub node: Node<'d>,
}

impl<'d> Entry<'d> {
    /// The key of an attribute or a namespace declaration, with its `@`.
    pub fn attribute_key(self) -> Cow<'d, str> {
        match (self.node.kind(), self.key) {
            (_, key) if key.starts_with('@') => key.into(),
            (NodeKind::Namespace, "") => "@xmlns".into(),
            (NodeKind::Namespace, prefix) => format!("@xmlns:{prefix}").into(),
            (_, name) => format!("@{name}").into(),
        }
    }
}

/// The entries of one element, attributes first. They are taken in order.
#[derive(Default)]
pub(super) struct Queue<'d> {
    entries: Vec<Entry<'d>>,
    attribute_count: usize,
    pub taken: usize,
    /// Whether the element has `xsi:nil`, which makes its optional children absent.
    pub is_nil: bool,
    /// The entries of the last list.
    gathered: Range<usize>,
    searches: usize,
    is_sorted: bool,
}

/// The name with its prefix if the type spells it so, and else without.
#[inline]
pub(super) fn known_name<'d>(element: Node<'d>, names: &[&str]) -> &'d str {
    let is_spelled = element.prefix().is_some() && names.contains(&element.qualified_name());
    if is_spelled { element.qualified_name() } else { element.local_name() }
}

/// Where names differ only in their prefix, a map would keep one value. So the name without a
/// prefix keeps the key, or else the first, and the others get their prefix.
fn tell_apart(entries: &mut [Entry<'_>]) {
    let has_prefix = |entry: &Entry<'_>| entry.node.prefix().is_some();
    if !entries.iter().any(has_prefix) {
        return;
    }
    let is_named = |entry: &Entry<'_>| entry.node.kind() != NodeKind::Namespace;
    let plain = entries.iter().filter(|entry| is_named(entry) && !has_prefix(entry));
    let mut holders: HashMap<_, _> = plain.map(|entry| (entry.key, entry.key)).collect();
    for entry in entries.iter_mut().filter(|entry| is_named(entry) && has_prefix(entry)) {
        let name = entry.node.qualified_name();
        if *holders.entry(entry.key).or_insert(name) != name {
            entry.key = name;
        }
    }
}

/// White space alone is layout, unless its element says otherwise.
fn preserves_space(element: Node<'_>) -> bool {
    element.attribute("xml:space").is_some_and(|space| space == "preserve")
}

impl<'d> Queue<'d> {
    /// `fields` are those of a struct. A map has none, and takes everything.
    pub fn of(element: Node<'d>, fields: Option<&'static [&'static str]>) -> Self {
        let mut queue = Self { entries: Vec::with_capacity(8), ..Self::default() };
        queue.add_attributes(element, fields);
        queue.attribute_count = queue.entries.len();
        queue.is_nil =
            queue.entries.iter().any(|entry| entry.key.ends_with("nil")) && is_nil(element);
        queue.add_children(element, fields.unwrap_or_default());
        queue
    }

    fn add_attributes(&mut self, element: Node<'d>, fields: Option<&'static [&'static str]>) {
        let names = fields.unwrap_or_default();
        for node in element.namespace_declarations() {
            let entry = Entry { key: node.qualified_name(), node };
            // A declaration is no data, so `deny_unknown_fields` is not to see it.
            if fields.is_none() || names.contains(&&*entry.attribute_key()) {
                self.entries.push(entry);
            }
        }
        let field = |name| names.iter().copied().find(|key| key.strip_prefix('@') == Some(name));
        for node in element.attributes() {
            let key = field(node.qualified_name()).unwrap_or_else(|| match node.prefix() {
                Some("xml") => node.qualified_name(),
                _ => node.local_name(),
            });
            self.entries.push(Entry { key, node });
        }
    }

    fn add_children(&mut self, element: Node<'d>, fields: &[&str]) {
        let has_value = fields.contains(&VALUE);
        let has_text = fields.contains(&TEXT);
        let entry = |node: Node<'d>| match known_name(node, fields) {
            name if has_value && !fields.contains(&name) => Entry { key: VALUE, node },
            name => Entry { key: name, node },
        };
        let keeps_space = (has_value || has_text) && preserves_space(element);
        if !keeps_space && !element.has_own_text() {
            element.child_elements().for_each(|node| self.entries.push(entry(node)));
            return;
        }
        let is_significant =
            |node: Node<'_>| node.is_text() && (keeps_space || !is_blank(&node.text()));
        let mut is_text_listed = false;
        for node in element.children() {
            if node.is_element() {
                self.entries.push(entry(node));
            } else if has_value && !has_text {
                // Comments part the text of one item, which the first part stands for.
                let follows_text = self.entries.last().is_some_and(|last| last.node.is_text());
                if !follows_text && is_significant(node) {
                    self.entries.push(Entry { key: VALUE, node });
                }
            } else if !is_text_listed && is_significant(node) {
                is_text_listed = true;
                self.entries.push(Entry { key: TEXT, node });
            }
        }
    }

    /// Gives the nodes that `is_known` with their prefix that name as their key.
    pub fn keep_prefixes(&mut self, is_known: impl Fn(Node<'d>) -> bool) {
        for entry in self.entries.iter_mut().filter(|entry| is_known(entry.node)) {
            entry.key = entry.node.qualified_name();
        }
    }

    pub fn tell_attributes_apart(&mut self) {
        tell_apart(&mut self.entries[..self.attribute_count]);
    }

    pub fn tell_children_apart(&mut self) {
        tell_apart(&mut self.entries[self.attribute_count..]);
    }

    #[inline]
    pub fn take(&mut self) -> Option<Entry<'d>> {
        let entry = *self.entries.get(self.taken)?;
        self.taken += 1;
        if let Some([ahead, next]) = self.entries.get(self.taken + 1..self.taken + 3)
            && self.entries.len() > 64
        {
            ahead.node.key().prefetch_until(next.node.key(), entry.node.document());
        }
        Some(entry)
    }

    /// Whether the last entry taken is an attribute or a namespace declaration.
    #[inline]
    pub fn is_in_attributes(&self) -> bool {
        self.taken <= self.attribute_count
    }

    pub fn rest(&self) -> &[Entry<'d>] {
        &self.entries[self.taken..]
    }

    pub fn taken_since(&self, taken: usize) -> impl Iterator<Item = Node<'d>> {
        self.entries[taken..self.taken].iter().map(|entry| entry.node)
    }

    /// Makes all entries with the key of the last one taken come next, and counts them.
    pub fn gather(&mut self) -> usize {
        let Some(last) = self.taken.checked_sub(1) else { return 0 };
        if !self.gathered.contains(&last) {
            self.gathered = last..last + self.gather_from(last);
        }
        self.gathered.end - self.taken
    }

    fn gather_from(&mut self, first: usize) -> usize {
        let entries = &mut self.entries[first..];
        let key = entries[0].key;
        let run = |entries: &[Entry<'_>]| entries.iter().take_while(|next| next.key == key).count();
        let length = run(entries);
        self.searches += 1;
        let is_whole = || entries[length..].iter().all(|later| later.key != key);
        if self.is_sorted || (self.searches <= MOST_SEARCHES && is_whole()) {
            return length;
        }
        let mut ranks = HashMap::default();
        for entry in &*entries {
            let rank = ranks.len();
            ranks.entry(entry.key).or_insert(rank);
        }
        entries.sort_by_cached_key(|entry| ranks[entry.key]);
        self.is_sorted = true;
        run(entries)
    }
}

/// The text around a text node from one element to the next, which comments may have parted.
pub(super) fn text_run(member: Node<'_>) -> Cow<'_, str> {
    let earlier = successors(Some(member), |node| node.previous_sibling());
    let first = earlier.take_while(|node| !node.is_element()).last();
    let run = successors(first, |node| node.next_sibling()).take_while(|node| !node.is_element());
    run.filter(|node| node.is_text()).fold(Cow::Borrowed(""), |text, node| text + node.text())
}

/// An element's own text, without the runs that are layout.
pub(super) fn significant_text(element: Node<'_>) -> Cow<'_, str> {
    if !element.has_child_elements() || preserves_space(element) {
        return element.own_text();
    }
    let run_starts = element.child_elements().map(Node::next_sibling);
    let run_starts = once(element.first_child()).chain(run_starts).flatten();
    let runs = run_starts.filter(|node| !node.is_element()).map(text_run);
    runs.filter(|run| !is_blank(run)).fold(Cow::Borrowed(""), |text, run| text + run)
}
