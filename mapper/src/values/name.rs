//! A name as an element.

use arborxml_dom::{Name, Node, Output, Result};

use crate::read::FromXml;
use crate::text::NameValue;
use crate::write::{Tag, ToXml};

/// Records the name of an element and nothing else.
impl FromXml<'_> for Name {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        Ok(Self::from_key(node))
    }
}

/// Writes an empty element of this name.
impl ToXml for Name {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        out.start(tag.choose_name(None, self.as_name()).unwrap_or(self.into()))?;
        tag.write_attributes(out)?;
        out.end()
    }

    fn is_empty_xml(&self) -> bool {
        self.local().is_empty()
    }
}
