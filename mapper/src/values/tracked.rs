//! An origin for the types that cannot have a field for one.

use std::fmt;
use std::ops::{Deref, DerefMut};

use arborxml_dom::__private::OutputInternals;
use arborxml_dom::{Node, Output, Result};

use crate::origin::Origin;
use crate::read::{FromXml, from_one_node};
use crate::schema::Naming;
use crate::source::Source;
use crate::write::{Tag, ToXml, notes};

/// A value with the [`Origin`] of its element, for lists of strings, numbers, enums and other
/// crates' types. It is read, written, compared and printed as the value alone.
///
/// Change the value through `*`. Assigning a new `Tracked` makes a new item.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use arborxml::{Document, FromXml, ToXml, Tracked};
///
/// #[derive(FromXml, ToXml)]
/// struct Hosts {
///     host: Vec<Tracked<String>>,
/// }
///
/// let mut doc = Document::parse("<c><host tls='1'>a</host><host>b</host></c>")?;
/// let mut hosts: Hosts = arborxml::from_node(doc.root_element())?;
/// *hosts.host[0] = "z".into();
/// hosts.host.sort();
/// let id = doc.root_element().id();
/// arborxml::update(&mut doc, id, &hosts)?;
/// assert_eq!(doc.to_string(), "<c><host>b</host><host tls='1'>z</host></c>");
/// # }
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tracked<T> {
    value: T,
    origin: Origin,
}

impl<T> Tracked<T> {
    /// A new item.
    ///
    /// ```
    /// assert_eq!(*arborxml::Tracked::new(7), 7);
    /// ```
    pub fn new(value: T) -> Self {
        Self { value, origin: Origin::default() }
    }

    /// The value, without its origin.
    ///
    /// ```
    /// assert_eq!(arborxml::Tracked::new(7).into_inner(), 7);
    /// ```
    pub fn into_inner(self) -> T {
        self.value
    }

    /// Where the value was read from.
    ///
    /// ```
    /// let doc = arborxml::Document::parse("<n>7</n>")?;
    /// let number: arborxml::Tracked<u8> = arborxml::from_node(doc.root_element())?;
    /// assert_eq!(number.origin().element(), Some(doc.root_element().id()));
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn origin(&self) -> &Origin {
        &self.origin
    }
}

impl<T> From<T> for Tracked<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> Deref for Tracked<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Tracked<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T: fmt::Debug> fmt::Debug for Tracked<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(formatter)
    }
}

impl<T: fmt::Display> fmt::Display for Tracked<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(formatter)
    }
}

fn origin_of(source: Source<'_, '_>) -> Origin {
    source.pick().filter(|node| node.is_element()).map_or_else(Origin::default, Origin::of)
}

impl<'d, T: FromXml<'d>> FromXml<'d> for Tracked<T> {
    fn from_xml(node: Node<'d>) -> Result<Self> {
        from_one_node(node)
    }

    fn read_naming() -> Naming {
        T::read_naming()
    }

    fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        Ok(T::from_source(source)?.map(|value| Self { value, origin: origin_of(source) }))
    }

    fn merge_source(&mut self, source: Source<'_, 'd>) -> Result<()> {
        self.origin = origin_of(source);
        self.value.merge_source(source)
    }
}

impl<T: ToXml> ToXml for Tracked<T> {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        let first = out.next_element_number();
        match self.value.is_absent_xml() {
            true if tag.is_item || tag.is_whole => tag.write_nil(out)?,
            _ => self.value.to_xml(out, tag)?,
        }
        notes::tracked(out, first, &self.origin);
        Ok(())
    }

    fn is_empty_xml(&self) -> bool {
        self.value.is_empty_xml()
    }

    fn write_naming() -> Naming {
        T::write_naming()
    }
}
