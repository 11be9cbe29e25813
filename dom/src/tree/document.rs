//! The document: its tables, and the way in to its nodes.

use std::fmt;
use std::sync::Arc;

use foldhash::HashMap;
use indextree::Arena;

use super::births::Lineage;
use super::locate::Lookups;
use super::{DOCUMENT, Index, Item, Node, NodeId, Patch, Remark};
use crate::base::chars::is_blank;
use crate::base::name::declaration_name;
use crate::base::options::LARGEST_TEXT;
use crate::base::{
    ErrorKind, NameId, NameRef, Names, ParseOptions, Position, Span, Warning, fresh_serial,
};
use crate::syntax::dtd::Dtd;
use crate::syntax::scan::{Entities, Fault, Scan};
use crate::syntax::{Attribute, Doctype, Spelling};
use crate::tree::Journal;

/// An XML document that can be queried, edited and written back with every untouched byte intact.
///
/// It owns its source, so it is `Send + Sync + 'static`. A clone shares the ids of the nodes that
/// exist so far. The id of a node that is added to one copy means nothing to the other.
///
/// ```
/// # use arborxml_dom::Document;
/// let mut doc = Document::parse("<c  k='1'>\n\t<v>1</v>\n</c>")?;
/// let v = doc.root_element().child("v").unwrap().id();
/// doc.set_text(v, "2")?;
/// assert_eq!(doc.to_string(), "<c  k='1'>\n\t<v>2</v>\n</c>");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone)]
pub struct Document {
    /// The decoded input. It never changes.
    pub(crate) source: String,
    /// Markup from edits and entities. It only grows.
    pub(crate) store: String,
    /// The offset of the store's first byte: the length of the source.
    pub(crate) store_start: u32,
    pub(crate) arena: Arena<Item>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) names: Names,
    pub(crate) patches: HashMap<Index, Patch>,
    pub(crate) root_element: Index,
    pub(crate) dtd: Option<Arc<Dtd>>,
    pub(crate) options: ParseOptions,
    pub(crate) spelling: Spelling,
    pub(crate) warnings: Vec<Warning>,
    /// Where the source begins in the input.
    pub(crate) origin: Position,
    /// If the source was put together from parts of a stream: the one part that `origin` is about.
    pub(crate) original: Option<Span>,
    /// Cut out of a stream, so its source may rely on what stood around it.
    pub(crate) is_record: bool,
    pub(crate) has_carriage_return: bool,
    /// Slots and offsets are both in document order, as they are until nodes are added or moved.
    pub(crate) in_source_order: bool,
    pub(super) lookups: Lookups,
    /// Shared by its clones.
    pub(crate) serial: u64,
    pub(super) lineage: Lineage,
    /// Present during an edit of several steps.
    pub(crate) journal: Option<Box<Journal>>,
    /// Few documents have any.
    pub(super) remarks: Option<Box<HashMap<NodeId, Remark>>>,
}

impl Document {
    /// A document node and nothing else, for a source of `length` bytes that is set later.
    pub(crate) fn blank(length: usize, arena: Arena<Item>, options: &ParseOptions) -> Self {
        let whole = Span::new(0..length);
        let mut doc = Self {
            source: String::new(),
            store: String::new(),
            store_start: whole.end,
            arena,
            attributes: Vec::new(),
            names: Names::default(),
            patches: HashMap::default(),
            root_element: DOCUMENT,
            dtd: None,
            options: options.clone(),
            spelling: Spelling::default(),
            warnings: Vec::new(),
            origin: Position::START,
            original: None,
            is_record: false,
            has_carriage_return: false,
            in_source_order: true,
            lookups: Lookups::default(),
            serial: fresh_serial(),
            lineage: Lineage::default(),
            journal: None,
            remarks: None,
        };
        doc.arena.new_node(Item::document(whole));
        doc
    }

    /// The document node, which holds the root element and the comments around it.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        self.node(DOCUMENT)
    }

    /// The outermost element.
    #[inline]
    pub fn root_element(&self) -> Node<'_> {
        self.node(self.root_element)
    }

    /// What was forgiven or left unread while parsing: each message once, and at most 100, besides
    /// the one about an input that is cut off.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The DOCTYPE, if there is one.
    pub fn doctype(&self) -> Option<&Doctype> {
        self.dtd.as_deref().filter(|dtd| dtd.is_written())
    }

    /// Whether any edit has changed something, even if a later one changed it back.
    pub fn is_modified(&self) -> bool {
        self.item(DOCUMENT).has(Item::DIRTY)
    }

    /// One more than the largest [`Node::name_key`].
    #[inline]
    pub(crate) fn name_count(&self) -> u32 {
        self.names.len() as u32
    }

    #[inline]
    pub(crate) fn name_at(&self, key: u32) -> NameRef<'_> {
        self.names.name(NameId(key))
    }

    /// With a [`Node::name_key`], this number means one name for as long as the process lives.
    #[inline]
    pub(crate) fn names_serial(&self) -> u64 {
        self.names.serial
    }

    #[inline]
    pub(crate) fn entities(&self) -> Entities<'_> {
        Entities { dtd: self.dtd.as_deref(), options: &self.options }
    }

    /// Every declaration of a prefix, from the outside in and in document order.
    pub(crate) fn declared_prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        let holders = std::iter::once(self.root()).chain(self.root().descendant_elements());
        holders.flat_map(Node::own_bindings).filter(|binding| !binding.0.is_empty())
    }

    /// Whether anything but white space stands between the document node's children.
    pub(crate) fn has_outer_text(&self) -> bool {
        !self.gaps(DOCUMENT).all(|gap| is_blank(self.gap_source(gap)))
    }

    /// Records the bindings around the root, as declarations on the document node.
    pub(crate) fn inherit(&mut self, outer: &[(&str, &str)]) -> Scan<()> {
        let first = self.attributes.len();
        for (prefix, uri) in outer {
            let (name, value) =
                (self.names.unresolved(&declaration_name(prefix)), self.add_to_store(uri)?);
            self.attributes.push(Attribute { name, value, flags: Attribute::DECLARATION });
        }
        self.item_mut(DOCUMENT).attributes = Span::new(first..self.attributes.len());
        Ok(())
    }

    pub(crate) fn add_to_store(&mut self, text: &str) -> Scan<Span> {
        let start = self.store_start as usize + self.store.len();
        if start as u64 + text.len() as u64 > LARGEST_TEXT {
            let message = "with its edits and entities the document passes the tree limit of 4 GiB";
            return Err(Fault::new(ErrorKind::Limit, 0, message));
        }
        self.store += text;
        Ok(Span::new(start..start + text.len()))
    }

    /// To be called when nodes are added, removed or moved.
    pub(crate) fn structure_changed(&mut self) {
        self.in_source_order = false;
        self.lookups.ranks.take();
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.to_string()).finish()
    }
}
