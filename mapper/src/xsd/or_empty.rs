//! The value of an element that its schema gives a default.

use std::borrow::Cow;

use arborxml_dom::Result;

use crate::source::Source;
use crate::space::is_blank;
use crate::text::{FromText, Prefixed, ToText};
use crate::values::text_type::element_of_text;

/// Text of type `T`, or none at all.
///
/// An element that is declared with a `default` or a `fixed` value may be empty whatever its type,
/// and then means that value. This keeps it empty, where an `Option` would drop it.
///
/// ```
/// use arborxml::xsd::OrEmpty;
///
/// let retries: OrEmpty<u32> = arborxml::from_str("<retries/>")?;
/// assert_eq!(retries, OrEmpty::Empty);
/// assert_eq!(retries.value().copied().unwrap_or(3), 3);
/// assert_eq!(arborxml::from_str::<OrEmpty<u32>>("<retries>5</retries>")?, 5.into());
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum OrEmpty<T> {
    /// There is no text, or only white space.
    #[default]
    Empty,
    /// The text's value.
    Value(T),
}

impl<T> OrEmpty<T> {
    /// The value, unless the element is empty.
    pub fn value(&self) -> Option<&T> {
        match self {
            Self::Empty => None,
            Self::Value(value) => Some(value),
        }
    }
}

impl<T> From<T> for OrEmpty<T> {
    fn from(value: T) -> Self {
        Self::Value(value)
    }
}

impl<'d, T: FromText<'d>> FromText<'d> for OrEmpty<T> {
    fn from_text(text: Cow<'d, str>) -> Result<Self> {
        if is_blank(&text) { Ok(Self::Empty) } else { T::from_text(text).map(Self::Value) }
    }

    fn from_text_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        if source.pick().is_some_and(|node| is_blank(&source.text_of(node))) {
            return source.parse(Self::from_text);
        }
        Ok(T::from_text_source(source)?.map(Self::Value))
    }
}

impl<T: ToText> ToText for OrEmpty<T> {
    fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
        self.value().map_or(Ok(Some("".into())), T::to_text)
    }

    fn is_empty_text(&self) -> bool {
        self.value().is_none()
    }

    fn prefixed(&self) -> Option<Prefixed<'_>> {
        self.value()?.prefixed()
    }
}

element_of_text!("value", OrEmpty<T>, T);
