//! An element that may be nil and still have attributes.

use arborxml_dom::{Node, Output, Result};

use crate::read::{FromXml, from_one_node};
use crate::schema::XSI;
use crate::source::{Source, is_nil};
use crate::values::Attribute;
use crate::write::{Tag, ToXml, WriteAttributes, end_as_nil};

/// A value, or an element that says `xsi:nil="true"`.
///
/// Unlike an `Option` with the flag `nillable`, it keeps the other attributes of a nil element.
///
/// ```
/// use arborxml::xsd::Nillable;
///
/// let text = r#"<depth xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true" why="ice"/>"#;
/// let Nillable::<f64>::Nil(attributes) = arborxml::from_str(text)? else { panic!() };
/// assert_eq!(attributes[0].value(), "ice");
/// assert_eq!(arborxml::from_str::<Nillable<f64>>("<depth>2.5</depth>")?.value(), Some(&2.5));
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Nillable<T> {
    /// The element is nil, and has these attributes beside `xsi:nil`.
    Nil(Vec<Attribute>),
    /// The element is not nil.
    Value(T),
}

impl<T> Nillable<T> {
    /// The value, unless the element is nil.
    pub fn value(&self) -> Option<&T> {
        match self {
            Self::Nil(_) => None,
            Self::Value(value) => Some(value),
        }
    }
}

impl<T> Default for Nillable<T> {
    fn default() -> Self {
        Self::Nil(Vec::new())
    }
}

impl<T> From<T> for Nillable<T> {
    fn from(value: T) -> Self {
        Self::Value(value)
    }
}

impl<'d, T: FromXml<'d>> FromXml<'d> for Nillable<T> {
    fn from_xml(node: Node<'d>) -> Result<Self> {
        from_one_node(node)
    }

    fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        // To an optional source, a nil element is an absent one.
        let Some(element) = source.required().pick().filter(|&node| is_nil(node)) else {
            return Ok(T::from_source(source)?.map(Self::Value));
        };
        let is_other =
            |node: &Node<'_>| node.local_name() != "nil" || node.namespace() != Some(XSI);
        let others = element.attributes().filter(is_other).map(Attribute::from_xml);
        Ok(Some(Self::Nil(others.collect::<Result<_>>()?)))
    }
}

impl<T: ToXml> ToXml for Nillable<T> {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        match self {
            Self::Value(value) => value.to_xml(out, tag),
            Self::Nil(attributes) => {
                tag.start(out, "value")?;
                attributes.write_attributes(out, tag)?;
                end_as_nil(out)
            }
        }
    }
}
