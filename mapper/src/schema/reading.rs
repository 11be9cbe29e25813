//! How the nodes that a field matched are to be read.

/// How the nodes of a source are read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reading {
    pub part: Part,
    pub trim: bool,
    /// Nil, and blank text that the type refuses, count as absent.
    pub is_optional: bool,
    /// The nodes are those of an `any` field: a map's entries, or the names of unit variants.
    pub is_open: bool,
    /// The node's name belongs to a variant, a newtype or a map's key, and is not checked again.
    pub is_renamed: bool,
    /// The node is a variant's or a newtype's: a list or a choice of elements stands inside it.
    pub is_whole: bool,
    /// The node is one item of a list, so another list stands inside it.
    pub is_item: bool,
    /// A single value is read from the first node, as in XPath, and not from the last.
    pub first_wins: bool,
    /// Under `inherit_ns`: a struct's plain names are in the namespace of its element.
    pub inherits: bool,
    pub denial: Denial,
}

/// What `deny_unknown` refuses in an element of which only the text is read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Denial {
    #[default]
    Nothing,
    /// Other fields take its attributes.
    Children,
    ChildrenAndAttributes,
}

/// The part of a node that holds the value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Part {
    #[default]
    Nodes,
    Name,
    Text,
    Comments,
    InnerXml,
}
