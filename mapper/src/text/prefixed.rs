//! Text that names namespace prefixes, and so means something only where those are declared.

use std::collections::BTreeSet;

use arborxml_dom::{Name, Node};

/// A value that cannot be written until its element is open.
#[derive(Debug)]
pub enum Prefixed<'a> {
    /// Qualified names, with spaces between them.
    Names(Vec<&'a Name>),
    /// Markup, and what its prefixes meant where it was read.
    Markup(&'a str, &'a [Binding]),
}

/// A prefix and its namespace. An empty prefix is the default, and an empty URI no namespace.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binding {
    pub(crate) prefix: String,
    pub(crate) uri: String,
}

impl Binding {
    /// Those of `candidates` that are bound at `node`, each once and in alphabetical order.
    pub(crate) fn all_at<'t>(
        node: Node<'_>,
        candidates: impl Iterator<Item = &'t str>,
    ) -> Vec<Self> {
        let bound = |prefix: &str| {
            Some(Self { uri: node.lookup_namespace(prefix)?.into(), prefix: prefix.into() })
        };
        BTreeSet::from_iter(candidates).into_iter().filter_map(bound).collect()
    }
}
