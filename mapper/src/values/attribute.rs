//! Any attribute, and the types that an `any,attr` field can have.

use std::hash::{Hash, Hasher};

use arborxml_dom::__private::{OutputInternals, is_ncname, listed_prefixes, possible_prefixes};
use arborxml_dom::{Name, Node, Output, Result};

use crate::read::{FromXml, ReadAttributes};
use crate::schema::XSI;
use crate::source::Source;
use crate::space::trim;
use crate::text::{Binding, NameValue};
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
    /// The prefixes that the value names, as in `xsi:type="p:T"` or `mc:Ignorable="p q"`.
    bindings: Vec<Binding>,
}

impl Attribute {
    /// An attribute with an unescaped value. The name is checked when it is written.
    pub fn new(name: Name, value: impl Into<String>) -> Self {
        Self { name, value: value.into(), bindings: Vec::new() }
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
        let (name, value) = (Name::from_key(node), node.text());
        let default = unprefixed_type(&name, &value).map(|_| "");
        let bindings = Binding::all_at(node, prefixes_in(node.local_name(), &value).chain(default));
        Self { bindings, ..Self::new(name, value) }
    }

    fn write(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        if tag.has_attribute((&self.name).into()) {
            return Ok(());
        }
        if let Some(local) = unprefixed_type(&self.name, &self.value)
            && let Some(default) = self.bindings.first().filter(|bound| bound.prefix.is_empty())
            && !default.uri.is_empty()
            && out.bound_namespace("") != Some(&default.uri)
        {
            // To declare the default anew would change the names of elements.
            let prefix = out.prefix_for(&default.uri, "ns")?;
            return out.attribute(&self.name, &format!("{prefix}:{local}"));
        }
        // The value may have changed since it was read. The bindings are in order.
        let prefixes = prefixes_in(self.name.local(), &self.value);
        for prefix in prefixes.take_while(|_| !self.bindings.is_empty()) {
            if let Ok(found) = self.bindings.binary_search_by_key(&prefix, |bound| &bound.prefix) {
                out.declare(prefix, &self.bindings[found].uri)?;
            }
        }
        out.attribute(&self.name, &self.value)
    }
}

/// The name in an `xsi:type` that has no prefix, and so is in the default namespace.
fn unprefixed_type<'v>(name: &Name, value: &'v str) -> Option<&'v str> {
    let is_type = name.local() == "type" && name.namespace() == Some(XSI);
    is_type.then(|| trim(value)).filter(|value| is_ncname(value))
}

/// Everything in an attribute's value that may be a prefix.
fn prefixes_in<'a>(name: &str, value: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
    possible_prefixes(value).chain(listed_prefixes(name, value))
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
