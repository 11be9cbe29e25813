//! Reading values from the tree.

pub(crate) mod containers;
pub(crate) mod decode;
pub(crate) mod enums;
pub(crate) mod fields;
mod lookup;
mod parallel;
pub(crate) mod query;
mod slots;
pub(crate) mod unborrowed;

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Error, Node, Result};

use crate::schema::{Naming, short_type_name};
use crate::source::Source;

/// A type that can be read from an element.
///
/// Usually derived. `'d` is the lifetime of the document, from which a value may borrow.
///
/// By hand, read the node and pass its parts to [`from_node`](crate::from_node), which also
/// guards against deep recursion. An error without a place gets the element's.
///
/// ```
/// use arborxml::{Error, FromXml, Node, Result};
///
/// struct Seconds(u64);
///
/// impl FromXml<'_> for Seconds {
///     fn from_xml(node: Node<'_>) -> Result<Self> {
///         let count: u32 = arborxml::from_node(node)?;
///         match node.attribute("unit").as_deref() {
///             Some("s") | None => Ok(Seconds(count.into())),
///             Some("min") => Ok(Seconds(u64::from(count) * 60)),
///             Some(unit) => Err(Error::custom(format!("unknown unit {unit}"))),
///         }
///     }
/// }
///
/// assert_eq!(arborxml::from_str::<Seconds>(r#"<wait unit="min">2</wait>"#)?.0, 120);
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from an XML element",
    note = "derive `FromXml` for it, or name a codec: `#[xml(with = arborxml::display)]`"
)]
pub trait FromXml<'d>: Sized {
    /// Reads a value from `node`: an element, or any node that a query selected.
    fn from_xml(node: Node<'d>) -> Result<Self>;

    /// The element names that the type brings along.
    #[doc(hidden)]
    fn read_naming() -> Naming {
        Naming::default()
    }

    /// Reads from everything that a field matched; `None` if that holds no value.
    #[doc(hidden)]
    fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        match source.node::<Self>()? {
            Some(node) => Self::from_xml(node).map(Some).map_err(|error| error.at(node)),
            None => Ok(None),
        }
    }

    /// Reads over an existing value. `source` is never absent.
    #[doc(hidden)]
    fn merge_source(&mut self, source: Source<'_, 'd>) -> Result<()> {
        if let Some(value) = Self::from_source(source)? {
            *self = value;
        }
        Ok(())
    }

    /// Reads a list. Overridden by `u8`, because a list of bytes is one text.
    #[doc(hidden)]
    fn list_from_source(
        source: Source<'_, 'd>,
        read_each: impl FnOnce(Source<'_, 'd>) -> Result<Vec<Self>>,
    ) -> Result<Option<Vec<Self>>> {
        containers::read_items(source, read_each)
    }
}

/// A [`FromXml`] type that borrows nothing, and so can outlive its document.
///
/// ```
/// fn load<T: arborxml::FromXmlOwned>(text: &str) -> T {
///     arborxml::from_str(text).expect("valid settings")
/// }
/// assert_eq!(load::<u8>("<n>1</n>"), 1);
/// ```
pub trait FromXmlOwned: for<'d> FromXml<'d> {}

impl<T: for<'d> FromXml<'d>> FromXmlOwned for T {}

/// Implements [`FromXml::from_xml`] for a type that overrides `from_source`.
pub fn from_one_node<'d, T: FromXml<'d>>(node: Node<'d>) -> Result<T> {
    T::from_source(Source::new(node.document(), &[node.key()]))?
        .ok_or_else(|| Error::custom(format!("no {} here", short_type_name::<T>())).at(node))
}

/// A type that an `any,attr` field is read into.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold the attributes of an `any,attr` field",
    note = "use `Vec<arborxml::Attribute>`, `Option<arborxml::Attribute>` or a map"
)]
pub trait ReadAttributes<'d>: Default {
    fn merge_attributes(&mut self, source: Source<'_, 'd>) -> Result<()>;
}
