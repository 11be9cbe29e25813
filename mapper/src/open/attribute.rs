//! Any attribute, and the types that an `any,attr` field can have.

use arborxml_dom::{Name, NameRef, Node, Result};

use super::NameValue;
use crate::read::FromXml;
use crate::read::source::Source;

/// An attribute with its name. A `Vec` of them in an `any,attr` field keeps all that no other
/// field took, namespaces included.
///
/// ```
/// use arborxml::{Attribute, Name};
///
/// let attribute = Attribute::new(Name::new("href").with_namespace("urn:link"), "#top");
/// assert_eq!((attribute.name().local(), attribute.value()), ("href", "#top"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Attribute {
    name: Name,
    value: String,
}

impl Attribute {
    /// An attribute with an unescaped value. The name is checked when it is written.
    pub fn new(name: Name, value: impl Into<String>) -> Self {
        Self { name, value: value.into() }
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
    pub fn set_value(&mut self, value: impl Into<String>) {
        self.value = value.into();
    }

    fn of(node: Node<'_>) -> Self {
        Self::new(Name::from_key(node), node.text())
    }
}

/// Reads an attribute that a query selected.
impl FromXml<'_> for Attribute {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        Ok(Self::of(node))
    }
}

/// A type that an `any,attr` field is read into.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold the attributes of an `any,attr` field",
    note = "use `Vec<arborxml::Attribute>`, `Option<arborxml::Attribute>` or a map"
)]
pub trait ReadAttributes<'d>: Default {
    fn merge_attributes(&mut self, source: Source<'_, 'd>) -> Result<()>;
}

/// A type that an `any,attr` field is written from.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold the attributes of an `any,attr` field",
    note = "use `Vec<arborxml::Attribute>`, `Option<arborxml::Attribute>` or a map"
)]
pub trait WriteAttributes {
    fn each_attribute(&self, write: &mut dyn FnMut(NameRef<'_>, &str) -> Result<()>) -> Result<()>;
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

macro_rules! written_in_order {
    ($($type:ty),*) => {$(
        impl WriteAttributes for $type {
            fn each_attribute(
                &self,
                write: &mut dyn FnMut(NameRef<'_>, &str) -> Result<()>,
            ) -> Result<()> {
                self.iter().try_for_each(|item| write((&item.name).into(), &item.value))
            }
        }
    )*};
}

written_in_order!(Vec<Attribute>, Option<Attribute>);
