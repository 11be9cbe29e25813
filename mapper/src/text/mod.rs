//! Values that are plain text: attributes, character data and the content of leaf elements.

mod buffer;
mod list;
mod name;
mod prefixed;
mod scalars;

use std::borrow::Cow;

use arborxml_dom::{Node, Result};
pub use buffer::TextBuffer;
pub use list::List;
pub use name::NameValue;
pub use prefixed::{Binding, Prefixed};

use crate::source::Source;
use crate::space::is_blank;

/// A type that can be read from an attribute's value or an element's text.
///
/// To use the type for child elements too, add `#[derive(FromXml)]` and `#[xml(chardata)]`.
///
/// ```
/// use std::borrow::Cow;
/// use arborxml::{Error, FromText, Result};
///
/// struct Percent(u8);
///
/// impl FromText<'_> for Percent {
///     fn from_text(text: Cow<'_, str>) -> Result<Self> {
///         text.trim_end_matches('%').parse().map(Percent).map_err(Error::custom)
///     }
/// }
///
/// assert_eq!(Percent::from_text("40%".into())?.0, 40);
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from text",
    note = "implement `FromText` for it, name a codec (`with = arborxml::display`), or add `list`"
)]
pub trait FromText<'d>: Sized {
    /// Reads a value. An error need only give the cause: the text, type and place are added.
    fn from_text(text: Cow<'d, str>) -> Result<Self>;

    /// Reads one word of a list in `node`, whose namespaces a qualified name needs.
    #[doc(hidden)]
    #[inline]
    fn from_text_at(text: Cow<'d, str>, _node: Node<'d>) -> Result<Self> {
        Self::from_text(text)
    }

    /// Reads from what a field matched; `None` if that holds no value.
    #[doc(hidden)]
    #[inline]
    fn from_text_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        source.parse(Self::from_text)
    }
}

/// A type that can be written as an attribute's value or an element's text.
///
/// To use the type for child elements too, add `#[derive(ToXml)]` and `#[xml(chardata)]`.
///
/// ```
/// use std::borrow::Cow;
/// use arborxml::{Result, ToText};
///
/// struct Checked(bool);
///
/// impl ToText for Checked {
///     fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
///         Ok(self.0.then_some("checked".into()))
///     }
/// }
///
/// assert_eq!(Checked(false).to_text()?, None);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as text",
    note = "implement `ToText` for it, name a codec (`with = arborxml::display`), or add `list`"
)]
pub trait ToText {
    /// The text, unescaped. `None` leaves the attribute or element out.
    fn to_text(&self) -> Result<Option<Cow<'_, str>>>;

    /// Whether `omitempty` leaves this value out.
    fn is_empty_text(&self) -> bool {
        false
    }

    /// Like `to_text`, with room for a number so that it needs no allocation.
    #[doc(hidden)]
    #[inline]
    fn to_text_in<'a>(&'a self, _buffer: &'a mut TextBuffer) -> Result<Option<Cow<'a, str>>> {
        self.to_text()
    }

    /// What is written in place of the text, if that names prefixes.
    #[doc(hidden)]
    #[inline]
    fn prefixed(&self) -> Option<Prefixed<'_>> {
        None
    }
}

impl<'d, T: FromText<'d>> FromText<'d> for Option<T> {
    fn from_text(text: Cow<'d, str>) -> Result<Self> {
        if is_blank(&text) { Ok(T::from_text(text).ok()) } else { T::from_text(text).map(Some) }
    }

    #[inline]
    fn from_text_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        if source.is_absent() {
            Ok(Some(None))
        } else {
            T::from_text_source(source.optional()).map(Some)
        }
    }
}

impl<T: ToText> ToText for Option<T> {
    fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
        self.as_ref().map_or(Ok(None), T::to_text)
    }

    fn is_empty_text(&self) -> bool {
        self.is_none()
    }

    #[inline]
    fn to_text_in<'a>(&'a self, buffer: &'a mut TextBuffer) -> Result<Option<Cow<'a, str>>> {
        self.as_ref().map_or(Ok(None), |value| value.to_text_in(buffer))
    }

    #[inline]
    fn prefixed(&self) -> Option<Prefixed<'_>> {
        self.as_ref()?.prefixed()
    }
}

macro_rules! pointer {
    ($($pointer:ty),*) => {$(
        impl<T: ToText + ?Sized> ToText for $pointer {
            fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
                T::to_text(self)
            }

            fn is_empty_text(&self) -> bool {
                T::is_empty_text(self)
            }

            #[inline]
            fn to_text_in<'a>(&'a self, buffer: &'a mut TextBuffer) -> Result<Option<Cow<'a, str>>> {
                T::to_text_in(self, buffer)
            }

            #[inline]
            fn prefixed(&self) -> Option<Prefixed<'_>> {
                T::prefixed(self)
            }
        }
    )*};
}

pointer!(&T, Box<T>, std::rc::Rc<T>, std::sync::Arc<T>);

impl<'d, T: FromText<'d>> FromText<'d> for Box<T> {
    fn from_text(text: Cow<'d, str>) -> Result<Self> {
        T::from_text(text).map(Box::new)
    }

    fn from_text_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        Ok(T::from_text_source(source)?.map(Box::new))
    }
}
