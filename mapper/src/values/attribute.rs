//! Any attribute, and the types that an `any,attr` field can have.

use std::hash::{Hash, Hasher};

use arborxml_dom::{Name, Node, Output, Result};

use crate::read::{FromXml, ReadAttributes};
use crate::source::Source;
use crate::space;
use crate::text::NameValue;
use crate::write::{Tag, WriteAttributes};

/// An attribute with its name. A `Vec` of them in an `any,attr` field keeps all that no other
/// field took, namespaces included.
///
/// ```
/// use arborxml::{Attribute, Name};
///
/// let attribute = Attribute::new(Name::new("href").with_namespace("urn:link"), "#top");
/// assert_eq!((attribute.name().local(), attribute.value()), ("href", "#top"));
/// ```
#[derive(Clone, Debug)]
pub struct Attribute {
    name: Name,
    value: String,
    /// The prefix that the value was read with, as in `xsi:type="p:T"`, and its namespace.
    binding: Option<(String, String)>,
}

impl Attribute {
    /// An attribute with an unescaped value. The name is checked when it is written.
    pub fn new(name: Name, value: impl Into<String>) -> Self {
        Self { name, value: value.into(), binding: None }
    }

    /// The name, with its namespace and the prefix it was written with.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The value, unescaped.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// Replaces the value.
    ///
    /// ```
    /// # use arborxml::{Attribute, Name};
    /// let mut attribute = Attribute::new(Name::new("k"), "old");
    /// attribute.set_value("new");
    /// assert_eq!(attribute.value(), "new");
    /// ```
    pub fn set_value(&mut self, value: impl Into<String>) {
        self.value = value.into();
    }

    fn of(node: Node<'_>) -> Self {
        let value = node.text();
        let binding = prefix_of(&value).and_then(|prefix| {
            Some((prefix.to_owned(), node.lookup_namespace(prefix)?.to_owned()))
        });
        Self { binding, ..Self::new(Name::from_key(node), value) }
    }

    fn write(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        if tag.has_attribute((&self.name).into()) {
            return Ok(());
        }
        if let Some((prefix, uri)) = &self.binding
            && prefix_of(&self.value) == Some(prefix)
        {
            out.declare(prefix, uri)?;
        }
        out.attribute(&self.name, &self.value)
    }
}

/// The prefix of a value that has the form of a prefixed name.
fn prefix_of(value: &str) -> Option<&str> {
    let name = space::trim(value);
    name.split_once(':')
        .filter(|_| arborxml_dom::__private::is_qname(name))
        .map(|(prefix, _)| prefix)
}

impl PartialEq for Attribute {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.value == other.value
    }
}

impl Eq for Attribute {}

impl Hash for Attribute {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, &self.value).hash(state);
    }
}

/// Reads an attribute that a query selected.
impl FromXml<'_> for Attribute {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        Ok(Self::of(node))
    }
}

impl ReadAttributes<'_> for Vec<Attribute> {
    fn merge_attributes(&mut self, source: Source<'_, '_>) -> Result<()> {
        *self = source.nodes().map(Attribute::of).collect();
        Ok(())
    }
}

impl ReadAttributes<'_> for Option<Attribute> {
    fn merge_attributes(&mut self, source: Source<'_, '_>) -> Result<()> {
        *self = source.pick().map(Attribute::of);
        Ok(())
    }
}

impl WriteAttributes for Vec<Attribute> {
    fn write_attributes(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        self.iter().try_for_each(|attribute| attribute.write(out, tag))
    }
}

impl WriteAttributes for Option<Attribute> {
    fn write_attributes(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        self.iter().try_for_each(|attribute| attribute.write(out, tag))
    }
}
