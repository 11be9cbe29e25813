//! A name as a tag spells it, and how it matches the names of a document.

use std::fmt;

use arborxml_dom::{Error, NameRef, Node, Result};

/// The namespace of `xsi:nil` and `xsi:type`.
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// A name in a tag.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    /// The local name, or `prefix:local` for a name that is matched and written as it stands.
    pub name: &'static str,
    /// `None` matches any namespace; the empty string stands for no namespace.
    pub namespace: Option<&'static str>,
    /// The prefix preferred on output.
    pub prefix: Option<&'static str>,
}

impl Label {
    /// Whether the label says nothing about the namespace.
    pub(crate) fn is_plain(&self) -> bool {
        self.namespace.is_none() && !self.name.contains(':')
    }

    /// A type's name, in the namespace of the field that holds it unless it has its own.
    pub(crate) fn within(self, holder: &Self) -> Self {
        if self.is_plain() { Self { name: self.name, ..*holder } } else { self }
    }

    /// Whether two labels ask for the same nodes.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.name == other.name && self.namespace == other.namespace
    }

    pub(crate) fn matches(&self, node: Node<'_>, ignore_case: bool) -> bool {
        let is_named = |name| same_name(self.name, name, ignore_case);
        match self.namespace {
            Some(uri) => is_named(node.local_name()) && node.namespace().unwrap_or("") == uri,
            None => is_named(node.local_name()) || is_named(node.qualified_name()),
        }
    }

    /// Refuses an element that does not have this name.
    #[inline]
    pub(crate) fn check(&self, node: Node<'_>, ignore_case: bool) -> Result<()> {
        if self.matches(node, ignore_case) { Ok(()) } else { Err(self.mismatch(node)) }
    }

    #[cold]
    fn mismatch(&self, node: Node<'_>) -> Error {
        let wanted = self.describe("<", ">");
        let found = node.qualified_name();
        let message = match (self.namespace, node.namespace()) {
            _ if !node.is_element() => format!("expected the element {wanted}"),
            (None, _) => format!("expected {wanted}, found <{found}>"),
            (_, None) => format!("expected {wanted}, found <{found}> in no namespace"),
            (_, Some(uri)) => format!("expected {wanted}, found <{found}> in namespace {uri}"),
        };
        Error::custom(message).at(node)
    }

    /// The name between two marks, followed by its namespace.
    pub(crate) fn describe(&self, open: impl fmt::Display, close: &str) -> String {
        let name = self.name;
        match self.namespace {
            None => format!("{open}{name}{close}"),
            Some("") => format!("{open}{name}{close} in no namespace"),
            Some(uri) => format!("{open}{name}{close} in namespace {uri}"),
        }
    }

    #[inline]
    pub(crate) fn to_name(self) -> NameRef<'static> {
        match (self.namespace, self.prefix) {
            (None, _) => self.name.into(),
            (Some(""), _) => NameRef::new(self.name),
            (Some(uri), None) => NameRef::new(self.name).with_namespace(uri),
            (Some(uri), Some(prefix)) => {
                NameRef::new(self.name).with_namespace(uri).with_prefix(prefix)
            }
        }
    }

    /// Like [`Self::matches`], for a name or value that is not a node's.
    pub(crate) fn matches_text(&self, text: &str, ignore_case: bool) -> bool {
        same_name(self.name, text, ignore_case)
    }
}

#[inline]
fn same_name(left: &str, right: &str, ignore_case: bool) -> bool {
    fn folded(text: &str) -> impl Iterator<Item = char> {
        text.chars().flat_map(char::to_lowercase)
    }
    left == right || (ignore_case && folded(left).eq(folded(right)))
}
