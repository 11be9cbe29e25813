//! A *draft*: an arena tree of new content, which has no text yet.
//!
//! A [`Document`](super::Document) is offsets into its source, so it cannot exist before its text.
//! A draft holds the values themselves, and the renderer makes text of it.
//!
//! One arena for a large value would spend most of its time on fresh memory pages. So a draft
//! holds a few hundred nodes, and is then rendered, cleared and used again. It is a forest whose
//! last elements may be unfinished, and in which an `End` finishes an element of an earlier draft.

mod names;
mod spare;

use std::ops::Range;

use indextree::{Arena, NodeId};

pub(crate) use self::names::DraftNames;
pub(crate) use self::spare::ReusedDraft;
use crate::base::{NameId, Span};

/// About how many bytes of markup a node adds to its text.
const MARKUP_PER_NODE: usize = 24;

pub(crate) struct Draft {
    arena: Arena<DraftNode>,
    /// Holds the forest, and is not rendered.
    top: NodeId,
    /// The innermost open element that started in this draft, or else `top`.
    current: NodeId,
    pub attributes: Vec<DraftAttribute>,
    /// All values end to end, unescaped.
    values: String,
    pub names: DraftNames,
    /// How many elements of earlier drafts are open where this one starts.
    pub start_depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DraftKind {
    /// Its value is its text, if that is all that it holds. Other text is a child.
    Element,
    End,
    Text,
    Cdata,
    Comment,
    Instruction,
    /// Content that a user spelled, and that has been checked.
    Markup,
    /// The declaration, the DOCTYPE or white space around the root, as it is to be written.
    Prolog,
}

/// Where a tag stands when output is indented.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Line {
    Same,
    /// At the start of a line that has begun already.
    Current,
    Next,
}

/// How an element ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closing {
    EndTag,
    EndTagOnNextLine,
    /// `<a/>`.
    EmptyTag,
    InLaterDraft,
}

pub(crate) struct DraftNode {
    pub kind: DraftKind,
    pub line: Line,
    pub closing: Closing,
    pub name: NameId,
    pub attributes: Span,
    pub value: Range<usize>,
    pub needs_escaping: bool,
    /// Text has turned up in it, so the lines of all nodes inside are void.
    pub is_inline: bool,
}

pub(crate) struct DraftAttribute {
    pub name: NameId,
    pub value: Range<usize>,
    pub needs_escaping: bool,
}

impl DraftNode {
    #[inline]
    pub fn new(kind: DraftKind, line: Line) -> Self {
        Self {
            kind,
            line,
            closing: Closing::EndTag,
            name: NameId::default(),
            attributes: Span::default(),
            value: 0..0,
            needs_escaping: false,
            is_inline: false,
        }
    }
}

impl Draft {
    fn with_room(nodes: usize, names: DraftNames) -> Self {
        let mut arena = Arena::with_capacity(nodes);
        let top = arena.new_node(DraftNode::new(DraftKind::Element, Line::Same));
        let values = String::with_capacity(nodes * MARKUP_PER_NODE);
        Self { arena, top, current: top, attributes: Vec::new(), values, names, start_depth: 0 }
    }

    /// An empty draft with the same names, and as much room as this one has used.
    pub fn successor(&self) -> Self {
        Self::with_room(self.arena.len(), self.names.clone())
    }

    /// Empties the draft. Its names stay.
    pub fn clear(&mut self, start_depth: usize) {
        self.arena.clear();
        self.top = self.arena.new_node(DraftNode::new(DraftKind::Element, Line::Same));
        self.current = self.top;
        self.attributes.clear();
        self.values.clear();
        self.start_depth = start_depth;
    }

    pub fn is_empty(&self) -> bool {
        self.first().is_none()
    }

    pub fn node_count(&self) -> usize {
        self.arena.len()
    }

    /// About how many bytes its text will have.
    #[inline]
    pub fn size(&self) -> usize {
        (self.arena.len() + self.attributes.len()) * MARKUP_PER_NODE + self.values.len()
    }

    #[inline]
    pub fn store(&mut self, value: &str) -> Range<usize> {
        let start = self.values.len();
        self.values += value;
        start..self.values.len()
    }

    #[inline]
    pub fn value(&self, range: &Range<usize>) -> &str {
        &self.values[range.clone()]
    }

    /// Adds a node that gets no children.
    #[inline]
    pub fn append(&mut self, node: DraftNode) {
        self.current.append_value(node, &mut self.arena);
    }

    /// Adds an element, which takes the nodes that follow until it is closed.
    #[inline]
    pub fn open(&mut self, element: DraftNode) {
        self.current = self.current.append_value(element, &mut self.arena);
    }

    /// The innermost open element, unless it started in an earlier draft.
    #[inline]
    pub fn open_element(&mut self) -> Option<&mut DraftNode> {
        (self.current != self.top).then(|| self.arena[self.current].get_mut())
    }

    /// Closes the innermost open element, whose name is `name`.
    #[inline]
    pub fn close(&mut self, name: NameId, closing: Closing) {
        let slot = &mut self.arena[self.current];
        match slot.parent() {
            Some(parent) => {
                slot.get_mut().closing = closing;
                self.current = parent;
            }
            None => self.append(DraftNode {
                name,
                closing,
                ..DraftNode::new(DraftKind::End, Line::Same)
            }),
        }
    }

    /// Leaves the open elements to a later draft. This one can then be rendered.
    pub fn seal(&mut self) {
        while self.current != self.top {
            self.close(NameId::default(), Closing::InLaterDraft);
        }
    }

    /// The first tree of the forest.
    #[inline]
    pub fn first(&self) -> Option<NodeId> {
        self.arena[self.top].first_child()
    }

    /// A node with its links.
    #[inline]
    pub fn slot(&self, id: NodeId) -> &indextree::Node<DraftNode> {
        &self.arena[id]
    }

    /// The element around a node, if it is in this draft.
    #[inline]
    pub fn parent_of(&self, slot: &indextree::Node<DraftNode>) -> Option<NodeId> {
        slot.parent().filter(|&parent| parent != self.top)
    }
}
