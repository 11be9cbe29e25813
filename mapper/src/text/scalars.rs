//! Strings, bytes, numbers and booleans as text.

use std::borrow::Cow;
use std::num::ParseIntError;
use std::rc::Rc;
use std::sync::Arc;

use arborxml_dom::{Error, ErrorKind, Result};

use super::{FromText, TextBuffer, ToText};
use crate::source::Source;
use crate::space::trim;

macro_rules! owned_string {
    ($($type:ty),*) => {$(
        impl FromText<'_> for $type {
            #[inline]
            fn from_text(text: Cow<'_, str>) -> Result<Self> {
                Ok(text.into())
            }
        }
    )*};
}

impl FromText<'_> for String {
    #[inline]
    fn from_text(text: Cow<'_, str>) -> Result<Self> {
        // `into` would be a call that takes the text through memory.
        Ok(text.into_owned())
    }
}

owned_string!(Box<str>, Rc<str>, Arc<str>);

impl<'d: 'a, 'a> FromText<'d> for Cow<'a, str> {
    fn from_text(text: Cow<'d, str>) -> Result<Self> {
        Ok(text)
    }
}

impl<'d: 'a, 'a> FromText<'d> for &'a str {
    fn from_text(text: Cow<'d, str>) -> Result<Self> {
        match text {
            Cow::Borrowed(text) => Ok(text),
            Cow::Owned(text) if text.is_empty() => Ok(""),
            Cow::Owned(_) => Err(Error::custom("it does not stand in the document like this")
                .with_hint("use `Cow<str>` or `String` for text that may need unescaping")),
        }
    }

    fn from_text_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        // Any text is a string, so one that cannot be borrowed must not count as absent.
        match source.parse(Ok)? {
            Some(_) => source.required().parse(Self::from_text),
            None => Ok(None),
        }
    }
}

macro_rules! written_string {
    ($($type:ty),*) => {$(
        impl ToText for $type {
            #[inline]
            fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
                Ok(Some(Cow::Borrowed(self)))
            }

            #[inline]
            fn is_empty_text(&self) -> bool {
                self.is_empty()
            }
        }
    )*};
}

written_string!(str, String, Cow<'_, str>);

impl FromText<'_> for Vec<u8> {
    fn from_text(text: Cow<'_, str>) -> Result<Self> {
        Ok(text.into_owned().into_bytes())
    }

    fn from_text_source(source: Source<'_, '_>) -> Result<Option<Self>> {
        // Taking the last would silently misread what was meant as a list of numbers.
        if let Some(second) = source.nodes().nth(1) {
            return Err(Error::custom(
                "a list of `u8` is the bytes of one text, but here is a second",
            )
            .with_hint("for a list of numbers use a wider type, such as `Vec<u16>`")
            .at(second));
        }
        Ok(source.parse(Self::from_text)?.or_else(|| source.is_absent().then(Vec::new)))
    }
}

macro_rules! written_bytes {
    ($($type:ty),*) => {$(
        impl ToText for $type {
            fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
                bytes_as_text(self).map(|text| Some(text.into()))
            }

            fn is_empty_text(&self) -> bool {
                self.is_empty()
            }
        }
    )*};
}

written_bytes!([u8], Vec<u8>);

#[inline]
pub(crate) fn bytes_as_text(bytes: &[u8]) -> Result<&str> {
    std::str::from_utf8(bytes).map_err(|error| {
        Error::new(ErrorKind::Output, format!("cannot write bytes as text: {error}"))
            .with_hint("encode binary data through a `with` codec")
    })
}

/// Implements the text traits from a parser of trimmed text and a formatter.
macro_rules! scalar {
    ($type:ty, $parse:expr, $format:expr, $is_zero:expr) => {
        impl FromText<'_> for $type {
            #[inline]
            fn from_text(text: Cow<'_, str>) -> Result<Self> {
                let parse: fn(&str) -> Result<Self> = $parse;
                parse(&text)
            }
        }

        impl ToText for $type {
            fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
                let mut buffer = TextBuffer::default();
                Ok(self.to_text_in(&mut buffer)?.map(|text| text.into_owned().into()))
            }

            #[inline]
            fn is_empty_text(&self) -> bool {
                let is_zero: fn(Self) -> bool = $is_zero;
                is_zero(*self)
            }

            #[inline]
            fn to_text_in<'a>(
                &'a self,
                buffer: &'a mut TextBuffer,
            ) -> Result<Option<Cow<'a, str>>> {
                let format: fn(Self, &mut TextBuffer) -> Result<&str> = $format;
                Ok(Some(format(*self, buffer)?.into()))
            }
        }
    };
}

/// XML Schema lets even an unsigned zero have a minus sign, which Rust refuses with `error`.
#[cold]
fn negative_zero(text: &str, error: ParseIntError) -> Result<()> {
    match trim(text).parse::<i8>() {
        Ok(0) => Ok(()),
        _ => Err(Error::custom(error)),
    }
}

macro_rules! integer {
    ($($type:ty),*) => {$(
        scalar!(
            $type,
            |text| trim(text).parse().or_else(|error| negative_zero(text, error).map(|()| 0)),
            |number, buffer| Ok(buffer.digits.format(number)),
            |number| number == 0
        );
    )*};
}

integer!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! float {
    ($($type:ty => $format:ident),*) => {$(
        scalar!(
            $type,
            |text| match trim(text).parse::<$type>().map_err(Error::custom)? {
                // Rust rounds a number that is too large to infinity.
                number if number.is_infinite() && text.contains(|c: char| c.is_ascii_digit()) => {
                    Err(Error::custom("number too large to fit in target type"))
                }
                number => Ok(number),
            },
            // The spellings of XML Schema, and an exponent only where digits would run long.
            |number, buffer| match number.abs() {
                <$type>::INFINITY => Ok(if number > 0.0 { "INF" } else { "-INF" }),
                0.0 | 1e-7..1e21 => buffer.$format(number),
                _ => buffer.format(format_args!("{number:e}")),
            },
            |number| number == 0.0
        );
    )*};
}

float!(f32 => format_f32, f64 => format_f64);

scalar!(
    bool,
    |text| match trim(text) {
        "true" | "1" | "True" | "TRUE" | "t" | "T" => Ok(true),
        "false" | "0" | "False" | "FALSE" | "f" | "F" => Ok(false),
        _ => Err(Error::custom("expected true, false, 1 or 0")),
    },
    |flag, _| Ok(if flag { "true" } else { "false" }),
    |flag| !flag
);

scalar!(
    char,
    |text| text.parse().or_else(|_| trim(text).parse()).map_err(Error::custom),
    |character, buffer| Ok(character.encode_utf8(&mut buffer.bytes)),
    |character| character == '\0'
);
