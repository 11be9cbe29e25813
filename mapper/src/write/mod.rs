//! Writing values to an [`Output`].

pub(crate) mod containers;
mod defaults;
pub(crate) mod encode;
pub(crate) mod enums;
pub(crate) mod fields;
pub(crate) mod ignorable;
pub(crate) mod notes;
pub(crate) mod parallel;
mod prefixed;
pub(crate) mod styled;
mod tag;

use arborxml_dom::{Output, Result};
pub use tag::Tag;
pub(crate) use tag::end_as_nil;

use crate::schema::Naming;

/// A type that can be written as XML.
///
/// Usually derived. By hand, write any number of elements, text or tokens to `out`, or let
/// another value do it with [`Tag::write`].
///
/// ```
/// use arborxml::{Output, Result, Tag, ToXml};
///
/// struct Point(i32, i32);
///
/// impl ToXml for Point {
///     fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
///         tag.start(out, "point")?;
///         out.attribute("x", &self.0.to_string())?;
///         Tag::new("y").write(out, &self.1)?;
///         out.end()
///     }
/// }
///
/// assert_eq!(arborxml::to_string(&Point(1, 2))?, r#"<point x="1"><y>2</y></point>"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as an XML element",
    note = "derive `ToXml` for it, or name a codec: `#[xml(with = arborxml::display)]`"
)]
pub trait ToXml {
    /// Writes the value. `tag` is the start tag that its holder proposes.
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()>;

    /// Whether `omitempty` leaves this value out.
    fn is_empty_xml(&self) -> bool {
        false
    }

    /// The element names that the type brings along.
    #[doc(hidden)]
    fn write_naming() -> Naming
    where
        Self: Sized,
    {
        Naming::default()
    }

    /// Whether this is a `None`, for which no parents are opened.
    #[doc(hidden)]
    fn is_absent_xml(&self) -> bool {
        false
    }

    /// The value, if `is_byte`.
    #[doc(hidden)]
    fn as_byte(&self) -> Option<u8> {
        None
    }

    /// Overridden by `u8`, because a list of bytes is one text.
    #[doc(hidden)]
    fn is_byte() -> bool
    where
        Self: Sized,
    {
        false
    }
}

/// A type that an `any,attr` field is written from.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold the attributes of an `any,attr` field",
    note = "use `Vec<arborxml::Attribute>`, `Option<arborxml::Attribute>` or a map"
)]
pub trait WriteAttributes {
    /// Writes those that `tag` does not have already.
    fn write_attributes(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()>;

    /// The value of `mc:Ignorable`, if this type holds it but cannot declare its prefixes.
    fn ignorable(&self, _out: &Output) -> Result<Option<String>> {
        Ok(None)
    }
}
