//! The tree of distinct paths in some XML, and what was seen at each.

mod columns;
mod lookup;
mod tables;
mod values;

use arborxml_dom::__private::{NodeInternals, NodeKey};
use arborxml_dom::Node;
use foldhash::HashMap;

pub(super) use columns::{NAME_COLUMN, PRESENT, PathColumn};
use lookup::KnownKeys;
pub(super) use lookup::Lookup;
pub(super) use tables::KEY_COLUMNS;
pub(super) use values::Values;

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// An index into [`Outline::paths`]. A parent's is always lower than its children's.
pub(super) type PathId = usize;

/// The path of the node that was given: a document, or a record whatever its name.
pub(super) const TOP: PathId = 0;

/// An index into [`Outline::names`].
type Symbol = u32;

/// What holds for at least one element at a path.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Facts {
    pub repeats: bool,
    /// It occurs inside itself, in an outline that folds.
    pub nests: bool,
    pub has_attributes: bool,
    pub has_children: bool,
    pub has_text: bool,
}

impl Facts {
    pub fn include(&mut self, other: Facts) {
        self.repeats |= other.repeats;
        self.nests |= other.nests;
        self.has_attributes |= other.has_attributes;
        self.has_children |= other.has_children;
        self.has_text |= other.has_text;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Element,
    Attribute,
}

impl Step {
    /// What stands before the name in a path.
    pub fn marker(self) -> &'static str {
        if self == Self::Attribute { "@" } else { "" }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Path {
    pub parent: PathId,
    pub step: Step,
    pub facts: Facts,
    pub values: Values,
    /// How many elements have this path.
    pub count: u64,
    /// How many elements hold at least one node with this path.
    pub holders: u64,
    /// The names that a layout gives in place of the usual ones.
    pub table_name: Option<Box<str>>,
    pub column_name: Option<Box<str>>,
    name: Symbol,
    /// The visit number of the parent last seen holding this path: seeing it again is a repeat.
    last_holder: u64,
}

/// The paths that occur in a set of documents or records, and which of them repeat or nest.
///
/// Filling one is the first pass of a conversion whose results must all have one shape, or one
/// set of columns. Its size depends on the number of distinct paths, not on the amount of XML.
///
/// ```
/// use arborxml::{Reader, convert::Outline};
///
/// let mut outline = Outline::new();
/// let mut reader = Reader::new("<t><r><a>1</a></r><r><b>2</b></r></t>".as_bytes());
/// for record in reader.records("t>r")? {
///     outline.learn(record?.root_element());
/// }
/// assert!(!outline.is_empty());
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Outline {
    pub(super) paths: Vec<Path>,
    /// Whether the records have more than one name among them.
    pub(super) tops_differ: bool,
    /// Whether an element inside another of its name gets that one's path.
    pub(super) folds: bool,
    index: HashMap<(u32, Symbol, Step), u32>,
    /// Names as written, since that is what keys and columns show.
    names: Vec<Box<str>>,
    symbols: HashMap<Box<str>, Symbol>,
    keys: KnownKeys,
    visits: u64,
    /// The stack of a walk, which is kept so that a record costs no allocation.
    unvisited: Vec<(NodeKey, PathId)>,
}

impl Default for Outline {
    fn default() -> Self {
        Self::new()
    }
}

impl Outline {
    /// An outline that has seen nothing.
    pub fn new() -> Self {
        Self {
            paths: Vec::new(),
            tops_differ: false,
            folds: false,
            index: HashMap::default(),
            names: Vec::new(),
            symbols: HashMap::default(),
            keys: KnownKeys::default(),
            visits: 0,
            unvisited: Vec::new(),
        }
    }

    /// Whether nothing has been learned yet.
    pub fn is_empty(&self) -> bool {
        self.paths.is_empty()
    }

    /// Adds what is in a document (give its [`root`](arborxml_dom::Document::root)) or a record (give
    /// its element). Convert the same kind of node afterwards.
    pub fn learn(&mut self, node: Node<'_>) {
        let path = self.enter_top(node.qualified_name());
        self.walk(node, path, true);
    }

    /// An outline whose [`TOP`] is a document, or stands above records of any names.
    pub(super) fn with_nameless_top(folds: bool) -> Self {
        let mut outline = Self { folds, ..Self::new() };
        outline.enter_top("");
        outline
    }

    /// Adds a record or a root element under the nameless top.
    pub(super) fn learn_below_top(&mut self, element: Node<'_>) {
        self.prepare(element);
        let path = self.enter(TOP, element, Step::Element);
        self.paths[TOP].facts.has_children = true;
        self.walk(element, path, true);
    }

    #[inline(always)]
    fn learn_values(&mut self, element: Node<'_>, id: PathId, has_children: bool) {
        let mut is_nil = false;
        for attribute in element.attributes() {
            let id = self.enter(id, attribute, Step::Attribute);
            let path = &mut self.paths[id];
            path.holders += 1;
            if !path.values.is_settled() {
                path.values.observe(&attribute.text());
            }
            is_nil |= says_nil(attribute);
        }
        let path = &mut self.paths[id];
        if path.values.is_settled() && path.facts.has_text {
            return;
        }
        if !has_children {
            let text = element.text();
            if !(is_nil && is_blank(&text)) {
                path.values.observe(&text);
            }
            path.facts.has_text |= !is_blank(&text);
        } else if element.has_own_text() {
            path.values.include(Values::STRINGS);
            path.facts.has_text = true;
        }
    }

    /// Adds what another outline has learned, as when files are read on several threads.
    ///
    /// ```
    /// # use arborxml::{Document, convert::*};
    /// let (mut all, mut one) = (Outline::new(), Outline::new());
    /// one.learn(Document::parse("<r><i/><i/></r>")?.root());
    /// all.merge(&one);
    /// assert!(!all.is_empty());
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn merge(&mut self, other: &Outline) {
        self.absorb(other);
    }

    /// Merges, and returns for each path of `other` what it is here.
    pub(super) fn absorb(&mut self, other: &Outline) -> Vec<PathId> {
        self.tops_differ |= other.tops_differ;
        self.absorb_from(other, |id| id == TOP)
    }

    /// An outline whose top stands for all the elements under this one's, and for each path here
    /// what it is there.
    pub(super) fn of_records(&self) -> (Self, Vec<PathId>) {
        let mut records = Self::new();
        let paths = records.absorb_from(self, |id| id != TOP && self.paths[id].parent == TOP);
        (records, paths)
    }

    fn absorb_from(&mut self, other: &Outline, is_top: impl Fn(PathId) -> bool) -> Vec<PathId> {
        let mut ours = Vec::with_capacity(other.paths.len());
        for (id, theirs) in other.paths.iter().enumerate() {
            let our = if is_top(id) {
                self.enter_top(other.name(id))
            } else if id == TOP {
                ours.push(TOP);
                continue;
            } else {
                self.enter_name(ours[theirs.parent], other.name(id), theirs.step)
            };
            let path = &mut self.paths[our];
            path.facts.include(theirs.facts);
            path.values.include(theirs.values);
            path.count += theirs.count;
            path.holders += theirs.holders;
            path.table_name = path.table_name.take().or_else(|| theirs.table_name.clone());
            path.column_name = path.column_name.take().or_else(|| theirs.column_name.clone());
            ours.push(our);
        }
        ours
    }

    /// To be called before [`Outline::enter`] is given the nodes of another document.
    pub(super) fn prepare(&mut self, node: Node<'_>) {
        self.keys.prepare(node);
    }

    /// Learns how elements nest and repeat from `top` down, which has the path `start`, and if it
    /// `learns_values` also their attributes and text.
    pub(super) fn walk(&mut self, top: Node<'_>, start: PathId, learns_values: bool) {
        self.prepare(top);
        let mut unvisited = std::mem::take(&mut self.unvisited);
        let mut next = self.meet(top, start, learns_values).then_some((top, start));
        // All children of an element come before any grandchild, because a folded path may be
        // both, and remembers only its last holder.
        while let Some((holder, parent)) = next {
            self.visits += 1;
            let first = unvisited.len();
            for child in holder.child_elements() {
                let id = self.enter(parent, child, Step::Element);
                let path = &mut self.paths[id];
                let is_repeat = path.last_holder == self.visits;
                path.facts.repeats |= is_repeat;
                path.holders += u64::from(!is_repeat);
                path.last_holder = self.visits;
                if self.meet(child, id, learns_values) {
                    unvisited.push((child.key(), id));
                }
            }
            unvisited[first..].reverse();
            next = unvisited.pop().map(|(key, id)| (key.node(top.document()), id));
        }
        self.unvisited = unvisited;
    }

    /// Counts an element, and tells whether it has child elements.
    #[inline(always)]
    fn meet(&mut self, element: Node<'_>, id: PathId, learns_values: bool) -> bool {
        let has_children = element.has_child_elements();
        let path = &mut self.paths[id];
        path.count += 1;
        path.facts.has_children |= has_children;
        path.facts.has_attributes |= element.has_attributes_or_declarations();
        if learns_values {
            self.learn_values(element, id, has_children);
        }
        has_children
    }

    /// The last step's name, as written. For [`TOP`], that of the first node learned.
    pub(super) fn name(&self, path: PathId) -> &str {
        &self.names[self.paths[path].name as usize]
    }

    pub(super) fn find(&self, parent: PathId, name: &str, step: Step) -> Option<PathId> {
        let key = (parent as u32, *self.symbols.get(name)?, step);
        self.index.get(&key).map(|&path| path as PathId)
    }

    /// Finds or adds the path of a node in the document that was prepared for.
    #[inline(always)]
    pub(super) fn enter(&mut self, parent: PathId, node: Node<'_>, step: Step) -> PathId {
        self.keys.recall(parent, node, step).unwrap_or_else(|| self.enter_anew(parent, node, step))
    }

    #[inline(never)]
    fn enter_anew(&mut self, parent: PathId, node: Node<'_>, step: Step) -> PathId {
        let name = match *self.keys.symbol(node) {
            Some(known) => known,
            None => {
                let name = self.intern(node.qualified_name());
                *self.keys.symbol(node).insert(name)
            }
        };
        let path = self.enter_symbol(parent, name, step);
        self.keys.remember(parent, node, step, path);
        path
    }

    pub(super) fn enter_name(&mut self, parent: PathId, name: &str, step: Step) -> PathId {
        let name = self.intern(name);
        self.enter_symbol(parent, name, step)
    }

    pub(super) fn enter_top(&mut self, name: &str) -> PathId {
        if self.is_empty() {
            let name = self.intern(name);
            self.push(TOP, name, Step::Element);
        }
        self.tops_differ |= name != self.name(TOP);
        TOP
    }

    #[inline]
    fn enter_symbol(&mut self, parent: PathId, name: Symbol, step: Step) -> PathId {
        match self.index.get(&(parent as u32, name, step)) {
            Some(&path) => path as PathId,
            None => self.add(parent, name, step),
        }
    }

    #[cold]
    fn add(&mut self, parent: PathId, name: Symbol, step: Step) -> PathId {
        let path = match self.namesake(parent, name, step) {
            Some(outer) => {
                self.paths[outer].facts.nests = true;
                outer
            }
            None => self.push(parent, name, step),
        };
        let number = u32::try_from(path).expect("fewer than 2^32 distinct paths");
        self.index.insert((parent as u32, name, step), number);
        path
    }

    /// The path at or above `parent` that an element of this name folds into.
    fn namesake(&self, parent: PathId, name: Symbol, step: Step) -> Option<PathId> {
        let mut outwards =
            self.outwards(parent).take_while(|_| self.folds && step == Step::Element);
        outwards.find(|&id| self.paths[id].name == name)
    }

    /// A path and those above it, without [`TOP`].
    pub(super) fn outwards(&self, path: PathId) -> impl Iterator<Item = PathId> {
        std::iter::successors(Some(path), |&id| Some(self.paths[id].parent))
            .take_while(|&id| id != TOP)
    }

    /// Such as `person/address/@type`.
    pub(super) fn path_text(&self, path: PathId) -> String {
        let step = |id: PathId| format!("{}{}", self.paths[id].step.marker(), self.name(id));
        let mut steps: Vec<_> = self.outwards(path).map(step).collect();
        steps.reverse();
        steps.join("/")
    }

    fn push(&mut self, parent: PathId, name: Symbol, step: Step) -> PathId {
        self.paths.push(Path {
            parent,
            step,
            facts: Facts::default(),
            values: Values::default(),
            count: 0,
            holders: 0,
            table_name: None,
            column_name: None,
            name,
            last_holder: 0,
        });
        self.paths.len() - 1
    }

    fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.symbols.get(name) {
            return symbol;
        }
        // Every name belongs to a path, and the number of paths is checked.
        let symbol = self.names.len() as Symbol;
        self.names.push(name.into());
        self.symbols.insert(name.into(), symbol);
        symbol
    }
}

/// Whether this is `xsi:nil="true"`, which says that its element has no value.
#[inline(always)]
pub(super) fn says_nil(attribute: Node<'_>) -> bool {
    attribute.namespace() == Some(XSI)
        && attribute.local_name() == "nil"
        && matches!(attribute.text().trim(), "true" | "1")
}

#[inline]
pub(super) fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))
}
