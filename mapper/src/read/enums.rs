//! Chooses the variant of a derived enum.
//!
//! Each function calls `read` with the variant's index and the source of its content.

use arborxml_dom::__private::{DocumentInternals, NodeInternals};
use arborxml_dom::{Error, Node, Result};

use super::slots::unknown;
use crate::schema::plan::TOP;
use crate::schema::{Denial, Label, Rule, Schema, Variants, XSI};
use crate::source::{Source, unreadable};
use crate::space;
use crate::text::FromText;

/// Chooses by the element's name.
pub fn read_choice<'d, T>(
    source: Source<'_, 'd>,
    schema: &'static Schema,
    read: impl FnOnce(usize, Source<'_, 'd>) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let Some(mut node) = source.named_node::<T>(&schema.name, schema.ignore_case)? else {
        return Ok(None);
    };
    if source.reading.is_whole || schema.name.is_some() {
        node = only_child(node, schema)?;
    }
    let variant = variant_named(node, schema)?;
    let keys = [node.key()];
    match schema.fields[variant].rule {
        Rule::Element { .. } => read(variant, source.inner(&keys).whole()),
        // Comments split a text into several nodes. The first stands for them all.
        Rule::Text { .. } if node.is_text() && !source.reading.first_wins => {
            if source.reading.is_open && texts_from(node, Node::previous_sibling).nth(1).is_some() {
                return Ok(None);
            }
            let texts = || texts_from(node, Node::next_sibling);
            let joined: Option<String> = texts().nth(1).map(|_| texts().map(Node::text).collect());
            read(variant, source.inner(&keys).with_text(joined.as_deref()))
        }
        _ => read(variant, source.inner(&keys)),
    }
}

/// The text nodes from `first` up to the next element in the direction of `step`.
fn texts_from<'d>(
    first: Node<'d>,
    step: fn(Node<'d>) -> Option<Node<'d>>,
) -> impl Iterator<Item = Node<'d>> {
    let siblings = std::iter::successors(Some(first), move |&node| step(node));
    siblings.take_while(|node| !node.is_element()).filter(|node| node.is_text())
}

fn variant_named(node: Node<'_>, schema: &'static Schema) -> Result<usize> {
    let plan = schema.plan()?;
    let table = &plan.levels[TOP].elements;
    let variant = match node.is_element() {
        true => table.slot_for(node, node.document().names_serial()),
        false => plan.text_field,
    };
    variant.ok_or_else(|| unknown(plan, table, node))
}

/// The one child element of a wrapper, or else its text.
fn only_child<'d>(wrapper: Node<'d>, schema: &Schema) -> Result<Node<'d>> {
    let mut children = wrapper.child_elements();
    let first = children.next().or_else(|| wrapper.children().find(|child| child.is_text()));
    match (first, children.next()) {
        (Some(child), None) => Ok(child),
        (_, second) => {
            let (name, wanted) = (wrapper.qualified_name(), schema.type_name);
            let message = format!("<{name}> must hold exactly one element for `{wanted}`");
            Err(Error::custom(message).at(second.unwrap_or(wrapper)))
        }
    }
}

/// Chooses by the attribute `selector`, or failing that by `xsi:type`.
pub fn read_tagged<'d, T>(
    source: Source<'_, 'd>,
    variants: &Variants,
    selector: &Label,
    read: impl FnOnce(usize, Source<'_, 'd>) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let Some(element) = source.named_node::<T>(&variants.name, variants.ignore_case)? else {
        return Ok(None);
    };
    let (variant, attribute) = variant_tagged(element, variants, selector)?;
    let (keys, attribute) = ([element.key()], attribute.map(|attribute| attribute.key()));
    let mut content = source.inner(&keys).whole();
    // The catch-all keeps the attribute, since nothing else records its value.
    content.selector = attribute.as_ref().filter(|_| Some(variant) != variants.catch_all);
    if content.selector.is_none() {
        content.reading.denial = Denial::Nothing;
    }
    read(variant, content)
}

fn variant_tagged<'d>(
    element: Node<'d>,
    variants: &Variants,
    selector: &Label,
) -> Result<(usize, Option<Node<'d>>)> {
    let is_xsi_type =
        |node: &Node<'_>| node.namespace() == Some(XSI) && node.local_name() == "type";
    let named = element.attributes().filter(|&node| selector.matches(node, variants.ignore_case));
    let attribute = named
        .min_by_key(|node| node.namespace().is_some())
        .or_else(|| element.attributes().find(is_xsi_type));
    let Some(attribute) = attribute else {
        return variants.catch_all.map(|variant| (variant, None)).ok_or_else(|| {
            let (name, wanted) = (selector.describe("`", "`"), variants.type_name);
            let message =
                format!("missing attribute {name}, which chooses the variant of `{wanted}`");
            Error::custom(message).at(element)
        });
    };
    let value = attribute.text();
    let variant = if is_xsi_type(&attribute) {
        variants.find_type(space::trim(&value), element)
    } else {
        variants.find(&value)
    };
    match variant.or(variants.catch_all) {
        Some(variant) => Ok((variant, Some(attribute))),
        None => {
            let cause = variants.expected();
            Err(unreadable(&value, variants.type_name.to_owned(), &cause).at(attribute))
        }
    }
}

/// Chooses by the element's text or, in an `any` field, by its name.
pub fn read_text_enum<'d, T: FromText<'d>>(
    source: Source<'_, 'd>,
    variants: &Variants,
) -> Result<Option<T>> {
    if let Some(name) = &variants.name {
        return T::from_text_source(source.named(name, variants.ignore_case)?);
    }
    match source.pick() {
        Some(element) if source.reading.is_open && element.is_element() => {
            let name = element.local_name();
            T::from_text(name.into()).map(Some).map_err(|cause| {
                unreadable(name, variants.type_name.to_owned(), &cause).at(element)
            })
        }
        _ => T::from_text_source(source),
    }
}

impl Variants {
    /// The variant that `text` spells, or the index after the last.
    pub fn choose(&self, text: &str) -> usize {
        self.find(text).or(self.catch_all).unwrap_or(self.labels.len())
    }

    fn find(&self, text: &str) -> Option<usize> {
        let trimmed = space::trim(text);
        self.position(|label| label.name == text)
            .or_else(|| self.position(|label| label.name == trimmed))
            .or_else(|| self.position(|label| label.matches_text(trimmed, self.ignore_case)))
            .or_else(|| self.find_by_words(text))
    }

    /// In an `xs:token`, any white space stands for one space. A catch-all keeps such a text as it is.
    fn find_by_words(&self, text: &str) -> Option<usize> {
        if self.catch_all.is_some() {
            return None;
        }
        self.position(|label| label.name.split(' ').eq(text.split_ascii_whitespace()))
    }

    /// The variant for a qualified name, whose prefix is resolved at `element`.
    fn find_type(&self, name: &str, element: Node<'_>) -> Option<usize> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let namespace = element.lookup_namespace(prefix).unwrap_or("");
        let is_named = |label: &Label| label.matches_text(local, self.ignore_case);
        self.position(|label| label.namespace == Some(namespace) && is_named(label)).or_else(|| {
            self.position(|label| {
                label.namespace.is_none() && (is_named(label) || label.name == name)
            })
        })
    }

    fn position(&self, is_wanted: impl Fn(&Label) -> bool) -> Option<usize> {
        (0..self.labels.len())
            .find(|&index| Some(index) != self.catch_all && is_wanted(&self.labels[index]))
    }

    /// The cause of the error for a value that is no variant's.
    #[cold]
    pub fn expected(&self) -> Error {
        let names: Vec<_> = self.labels.iter().map(|label| label.describe("`", "`")).collect();
        Error::custom(format!("expected one of {}", names.join(", ")))
    }
}
