//! Rust declarations as data, and how they are named and printed. Both generators end here.

pub(crate) mod boxing;
mod docs;
pub(crate) mod identifiers;
mod options;
mod print;

pub(crate) use docs::{code_span, markdown};
pub(crate) use options::Temporal;
pub use options::{CodeOptions, Dates, Decimals};
pub(crate) use print::{LongLines, needs, other_crates, print};

/// One declared type. Others refer to it by its index.
#[derive(Default)]
pub(crate) struct Item {
    pub name: String,
    /// The module inside the printed one, or the empty string.
    pub module: String,
    /// Paragraphs of Markdown.
    pub docs: Vec<String>,
    /// What stands in `#[xml(..)]`.
    pub rules: Vec<String>,
    /// The prefixes that the members' names use, and their namespaces.
    pub prefixes: Vec<(String, String)>,
    pub kind: Kind,
    /// Whether a program may well use only the types that this one leads to.
    pub may_be_unused: bool,
    /// Fields or variants. A list or an alias has one, without a name.
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Struct,
    Enum,
    /// A newtype of words separated by white space.
    List,
    Alias,
}

/// A field or a variant.
#[derive(Default)]
pub(crate) struct Member {
    pub name: String,
    pub docs: Vec<String>,
    pub rules: Vec<String>,
    /// `None` for a unit variant.
    pub value: Option<Type>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// A type from elsewhere, by its path.
    Path(&'static str),
    Item(usize),
    /// A generic type such as `Option`, and its argument.
    Generic(&'static str, Box<Type>),
}

impl Member {
    pub fn new(name: String, rules: impl IntoIterator<Item = String>, value: Type) -> Self {
        Self { name, docs: Vec::new(), rules: rules.into_iter().collect(), value: Some(value) }
    }
}

impl Type {
    pub fn inside(self, generic: &'static str) -> Self {
        Self::Generic(generic, Box::new(self))
    }

    /// This type and its arguments, outermost first.
    fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |outer| match outer {
            Self::Generic(_, inner) => Some(inner),
            _ => None,
        })
    }
}

/// A Rust string literal.
pub(crate) fn literal(text: &str) -> String {
    format!("{text:?}")
}
