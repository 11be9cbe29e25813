//! How an `Element` holds its subtree.
//!
//! Even an empty document takes over a kilobyte for its tables, and an `any` field may hold
//! millions of tiny elements that are only ever written back. So a small subtree is kept as text,
//! and gets a lasting tree only when somebody borrows a node of it.

use std::sync::OnceLock;

use arborxml_dom::{Document, NameRef, Node, Result};

use crate::marshal::parse_generated;

/// Longer markup keeps its tree: the tables are then the smaller part of it, and parsing it again
/// would be the larger part of writing it.
const LONGEST_PACKED: usize = 256;

#[derive(Clone)]
pub(super) struct Subtree {
    /// The root's qualified name, its namespace and then the markup; empty if it was never packed.
    packed: Box<str>,
    name_end: u16,
    namespace_end: u16,
    /// Once this is set it is what counts, since it may be edited.
    document: OnceLock<Box<Document>>,
}

impl Subtree {
    /// Keeps `markup` if it is short, and else the `document` that it was parsed into.
    pub fn parsed(markup: &str, document: Document) -> Self {
        // Entities could make a large tree of little markup.
        if markup.len() > LONGEST_PACKED || document.doctype().is_some() {
            return Self::from(document);
        }
        let root = document.root_element();
        let (name, namespace) = (root.qualified_name(), root.namespace().unwrap_or(""));
        // Both are spelled in the markup, so they are no longer than it.
        Self {
            packed: [name, namespace, markup].concat().into(),
            name_end: name.len() as u16,
            namespace_end: (name.len() + namespace.len()) as u16,
            document: OnceLock::new(),
        }
    }

    /// A copy of `element` that stands alone.
    pub fn copy_of(element: Node<'_>) -> Result<Self> {
        let markup = element.to_xml();
        if markup.len() > LONGEST_PACKED {
            return parse_generated(markup).map(Self::from);
        }
        Ok(Self::parsed(&markup, parse_generated(markup.clone())?))
    }

    pub fn name(&self) -> NameRef<'_> {
        if let Some(document) = self.document.get() {
            return document.root_element().name().unwrap_or(NameRef::new(""));
        }
        let (name, namespace) =
            self.packed[..self.namespace_end.into()].split_at(self.name_end.into());
        NameRef::from(name).with_namespace(namespace)
    }

    /// The text of a packed `<name>text</name>` that has nothing to unescape. That is the
    /// commonest small element, and needs no tree at all.
    pub fn plain_text(&self) -> Option<&str> {
        let name = &self.packed[..self.name_end.into()];
        let markup = self.existing().is_none().then(|| self.markup())?;
        let content = markup.strip_prefix('<')?.strip_prefix(name)?.strip_prefix('>')?;
        let text = content.strip_suffix('>')?.strip_suffix(name)?.strip_suffix("</")?;
        (!text.contains(['<', '&', '\r'])).then_some(text)
    }

    fn markup(&self) -> &str {
        &self.packed[self.namespace_end.into()..]
    }

    /// The tree, if there is a lasting one.
    pub fn existing(&self) -> Option<&Document> {
        self.document.get().map(Box::as_ref)
    }

    /// The tree, which from now on lasts.
    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| Box::new(self.unpack()))
    }

    pub fn document_mut(&mut self) -> &mut Document {
        self.document();
        self.document.get_mut().expect("it was just set")
    }

    pub fn into_document(mut self) -> Document {
        self.document.take().map_or_else(|| self.unpack(), |document| *document)
    }

    /// Lends the root element to `visit`, without making a tree last.
    pub fn with_root<T>(&self, visit: impl FnOnce(Node<'_>) -> T) -> T {
        match self.existing() {
            Some(document) => visit(document.root_element()),
            None => visit(self.unpack().root_element()),
        }
    }

    fn unpack(&self) -> Document {
        let markup = self.markup().to_owned();
        parse_generated(markup).expect("the same markup was parsed before it was packed")
    }
}

impl From<Document> for Subtree {
    fn from(document: Document) -> Self {
        let document = Box::new(document).into();
        Self { packed: Box::default(), name_end: 0, namespace_end: 0, document }
    }
}
