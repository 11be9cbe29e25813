//! From a `Serialize` type to an [`Output`].

mod compound;
mod markup;
mod text;

use std::fmt;

use arborxml_dom::{Error, ErrorKind, Output, Result};
use serde::Serialize;

use self::markup::{Name, Target};
use crate::write::Tag;

/// What a field that is `None` becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nones {
    /// An empty element or attribute, as in quick-xml.
    Empty,
    LeftOut,
}

struct Context<'o> {
    out: &'o mut Output,
    nones: Nones,
    /// Room for the text of one attribute at a time.
    scratch: String,
}

/// Writes `value` under the tag's name, or else under that of its type or variant. One that has
/// neither is called `fallback`.
pub(super) fn write<T: Serialize + ?Sized>(
    value: &T,
    out: &mut Output,
    tag: &Tag<'_>,
    nones: Nones,
    fallback: Option<&'static str>,
) -> Result<()> {
    let target = match tag.name() {
        Some(_) => Target::Field(Name::Tag(tag, "")),
        None => Target::Root { tag, fallback },
    };
    let mut context = Context { out, nones, scratch: String::new() };
    context.write(value, target).map(drop).map_err(|refusal| refusal.0)
}

/// The text of a value, as in an attribute.
pub(super) fn to_text<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    let mut text = String::new();
    text::append(&mut text, value).map_err(|refusal| refusal.0)?;
    Ok(text)
}

type Outcome<T> = std::result::Result<T, Refusal>;

/// The error that serde passes around while writing.
#[derive(Debug)]
struct Refusal(Error);

impl Refusal {
    #[cold]
    fn new(message: impl Into<String>, hint: &str) -> Self {
        Self(Error::new(ErrorKind::Output, message).with_hint(hint))
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Refusal {}

impl serde::ser::Error for Refusal {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(Error::new(ErrorKind::Output, message.to_string()))
    }
}

/// The methods of a `Serializer` for values that have [`crate::text::ToText`].
macro_rules! scalars {
    () => {
        $crate::serde::ser::scalars! {
            serialize_bool bool, serialize_char char, serialize_f32 f32, serialize_f64 f64,
            serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64,
            serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64,
            serialize_i128 i128, serialize_u128 u128, serialize_bytes &[u8]
        }
    };
    ($($method:ident $type:ty),+) => {$(
        #[inline]
        fn $method(self, value: $type) -> Outcome<Self::Ok> {
            let mut buffer = $crate::text::TextBuffer::default();
            let text = $crate::text::ToText::to_text_in(&value, &mut buffer)?;
            self.serialize_str(&text.unwrap_or_default())
        }
    )+};
}

use scalars;
