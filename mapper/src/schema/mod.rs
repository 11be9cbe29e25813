//! What a derive knows about a type, as constants, and the plan that is made of it on first use.

mod cache;
mod claims;
mod grouping;
mod label;
pub(crate) mod plan;
mod queries;
mod reading;

pub(crate) use grouping::rounds_for;
pub use label::Label;
pub(crate) use label::XSI;
pub use queries::{ListQueries, Queries};
pub(crate) use reading::{Denial, Part, Reading};

/// The fields of a struct, or the variants of an enum that is chosen by element name.
#[derive(Debug)]
pub struct Schema {
    pub type_name: &'static str,
    /// The name in the type's tag.
    pub name: Option<Label>,
    /// The element's name if nothing else gives one.
    pub fallback: Label,
    /// A label that has the namespace and prefix of the child elements, if the type gives one.
    pub scope: Option<Label>,
    pub fields: &'static [Field],
    pub deny_unknown: bool,
    pub ignore_case: bool,
}

/// One mapped field or variant.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub ident: &'static str,
    pub rule: Rule,
    pub trim: bool,
    pub omit_empty: bool,
}

/// Where a field's value stands in the element.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    Element {
        parents: &'static [Label],
        name: Label,
        /// Whether `name` was spelled out rather than taken from the field's name.
        is_explicit: bool,
        /// A function, so that the constants of a recursive type do not refer to themselves.
        naming: fn() -> Naming,
    },
    AnyElement {
        parents: &'static [Label],
        name: Label,
        /// Whether it also takes the children that come out of their fields' turn.
        is_rest: bool,
    },
    Attribute {
        parents: &'static [Label],
        name: Label,
    },
    AnyAttribute,
    Mixed {
        name: Label,
    },
    Text {
        as_cdata: bool,
    },
    InnerXml,
    Comment,
    Name,
    Order,
    Query(&'static str),
    Flatten(&'static Schema),
}

/// The element names that a type brings along.
#[derive(Clone, Copy, Debug, Default)]
pub struct Naming {
    /// The name in the type's tag.
    pub fixed: Option<Label>,
    /// The variants, if the type is an enum chosen by element name.
    pub choice: Option<&'static Schema>,
    /// Whether the names are those of a collection's items.
    pub is_list: bool,
    pub queries: Option<ListQueries>,
}

impl Naming {
    /// The naming of a list of these. A list inside it has an element of its own.
    pub(crate) fn of_list(self) -> Self {
        Self { is_list: true, ..if self.is_list { self.nameless() } else { self } }
    }

    /// The naming of a type that holds these, and has no use for their names.
    pub(crate) fn nameless(self) -> Self {
        Self { queries: self.queries, ..Self::default() }
    }

    /// The naming of a variant's content. A list or another choice goes inside the variant's
    /// element and so does not name it.
    pub fn of_variant(self) -> Self {
        Self { fixed: self.fixed.filter(|_| !self.is_list), ..Self::default() }
    }
}

/// The variants of an enum that is chosen by text or by an attribute.
#[derive(Debug)]
pub struct Variants {
    pub type_name: &'static str,
    /// The name in the type's tag.
    pub name: Option<Label>,
    /// The element's name if nothing else gives one.
    pub fallback: Label,
    pub labels: &'static [Label],
    /// The variant that takes every other value.
    pub catch_all: Option<usize>,
    pub ignore_case: bool,
}

impl Field {
    /// The field as if it were declared in a type with `scope`. Like a plan, it is never freed.
    fn within(&self, scope: &Label) -> &'static Self {
        let mut field = *self;
        match &mut field.rule {
            Rule::Element { parents, name, .. } | Rule::AnyElement { parents, name, .. } => {
                (*parents, *name) = (steps_within(parents, scope), name.within(scope));
            }
            Rule::Attribute { parents, .. } => *parents = steps_within(parents, scope),
            Rule::Mixed { name } => *name = name.within(scope),
            _ => {}
        }
        Box::leak(Box::new(field))
    }
}

fn steps_within(steps: &[Label], scope: &Label) -> &'static [Label] {
    Vec::from_iter(steps.iter().map(|step| step.within(scope))).leak()
}

impl Schema {
    /// The number of fields, with flattened structs expanded.
    pub(crate) fn field_count(&self) -> usize {
        let count = |field: &Field| match field.rule {
            Rule::Flatten(inner) => inner.field_count(),
            _ => 1,
        };
        self.fields.iter().map(count).sum()
    }
}

/// The name of `T` without module paths, for messages.
pub(crate) fn short_type_name<T: ?Sized>() -> String {
    without_modules(std::any::type_name::<T>())
}

/// Apart from its caller, so that it is compiled once and not for every type.
fn without_modules(type_name: &str) -> String {
    let pieces = type_name.split_inclusive(|character: char| {
        !character.is_alphanumeric() && !"_:".contains(character)
    });
    pieces.filter_map(|piece| piece.rsplit("::").next()).collect()
}
