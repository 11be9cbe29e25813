//! The tree of distinct paths in some XML, and what was seen at each.

use arborxml_dom::__private::{DocumentInternals, NodeInternals};
use arborxml_dom::Node;
use foldhash::HashMap;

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
    pub has_attributes: bool,
    pub has_children: bool,
    pub has_text: bool,
}

impl Facts {
    pub fn include(&mut self, other: Facts) {
        self.repeats |= other.repeats;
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

#[derive(Clone, Debug)]
pub(super) struct Path {
    pub parent: PathId,
    pub step: Step,
    pub facts: Facts,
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
    index: HashMap<(u32, Symbol, Step), u32>,
    /// Names as written, since that is what keys and columns show.
    names: Vec<Box<str>>,
    symbols: HashMap<Box<str>, Symbol>,
    /// The current document's name keys as symbols, which saves hashing a name for each element.
    known_keys: Vec<Option<Symbol>>,
    known_keys_serial: Option<u64>,
    visits: u64,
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
            index: HashMap::default(),
            names: Vec::new(),
            symbols: HashMap::default(),
            known_keys: Vec::new(),
            known_keys_serial: None,
            visits: 0,
        }
    }

    /// Whether nothing has been learned yet.
    pub fn is_empty(&self) -> bool {
        self.paths.is_empty()
    }

    /// Adds what is in a document (give its [`root`](crate::Document::root)) or a record (give
    /// its element). Convert the same kind of node afterwards.
    pub fn learn(&mut self, node: Node<'_>) {
        self.walk(node, |outline, element, path| {
            for attribute in element.attributes() {
                outline.enter(path, attribute, Step::Attribute);
            }
            let facts = &mut outline.paths[path].facts;
            facts.has_text = facts.has_text || element.has_own_text();
        });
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
        self.tops_differ |= other.tops_differ;
        let mut ours = Vec::with_capacity(other.paths.len());
        for (id, path) in other.paths.iter().enumerate() {
            let our = if id == TOP {
                self.enter_top(other.name(TOP))
            } else {
                let name = self.intern(other.name(id));
                self.enter_symbol(ours[path.parent], name, path.step)
            };
            self.paths[our].facts.include(path.facts);
            ours.push(our);
        }
    }

    /// Learns how elements nest and repeat, and lets `visit` learn more from each.
    pub(super) fn walk<'d>(
        &mut self,
        top: Node<'d>,
        mut visit: impl FnMut(&mut Self, Node<'d>, PathId),
    ) {
        let serial = Some(top.document().names_serial());
        if self.known_keys_serial != serial {
            self.known_keys_serial = serial;
            self.known_keys.clear();
        }
        self.known_keys.resize(top.document().name_count() as usize, None);

        let mut open = Vec::new();
        let mut next = Some((top, self.enter_top(top.qualified_name())));
        loop {
            if let Some((element, path)) = next.take() {
                let facts = &mut self.paths[path].facts;
                facts.has_attributes = facts.has_attributes
                    || element.attributes().next().is_some()
                    || element.namespace_declarations().next().is_some();
                visit(self, element, path);
                if element.has_child_elements() {
                    self.paths[path].facts.has_children = true;
                    self.visits += 1;
                    open.push((element.child_elements(), path, self.visits, None));
                }
            }
            let Some((children, parent, holder, previous)) = open.last_mut() else { return };
            let Some(child) = children.next() else {
                open.pop();
                continue;
            };
            let id = match *previous {
                Some((name, id)) if name == child.name_key() => id,
                _ => self.enter(*parent, child, Step::Element),
            };
            *previous = Some((child.name_key(), id));
            let path = &mut self.paths[id];
            path.facts.repeats |= path.last_holder == *holder;
            path.last_holder = *holder;
            next = Some((child, id));
        }
    }

    /// The last step's name, as written. For [`TOP`], that of the first node learned.
    pub(super) fn name(&self, path: PathId) -> &str {
        &self.names[self.paths[path].name as usize]
    }

    pub(super) fn find(&self, parent: PathId, name: &str, step: Step) -> Option<PathId> {
        let key = (parent as u32, *self.symbols.get(name)?, step);
        self.index.get(&key).map(|&path| path as PathId)
    }

    /// Finds or adds the path of a node in the document that was walked last.
    #[inline]
    pub(super) fn enter(&mut self, parent: PathId, node: Node<'_>, step: Step) -> PathId {
        let key = node.name_key() as usize;
        let name = self.known_keys[key].unwrap_or_else(|| {
            let name = self.intern(node.qualified_name());
            self.known_keys[key] = Some(name);
            name
        });
        self.enter_symbol(parent, name, step)
    }

    fn enter_top(&mut self, name: &str) -> PathId {
        if self.is_empty() {
            let name = self.intern(name);
            self.push(TOP, name, Step::Element);
        }
        self.tops_differ |= name != self.name(TOP);
        TOP
    }

    #[inline]
    fn enter_symbol(&mut self, parent: PathId, name: Symbol, step: Step) -> PathId {
        let key = (parent as u32, name, step);
        if let Some(&path) = self.index.get(&key) {
            return path as PathId;
        }
        let path = self.push(parent, name, step);
        self.index.insert(key, u32::try_from(path).expect("fewer than 2^32 distinct paths"));
        path
    }

    fn push(&mut self, parent: PathId, name: Symbol, step: Step) -> PathId {
        self.paths.push(Path { parent, step, facts: Facts::default(), name, last_holder: 0 });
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
