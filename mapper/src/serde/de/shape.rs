//! What a node can be shown as to a type that does not say what it wants, and how such a type
//! complains afterwards.

use std::borrow::Cow;
use std::cell::RefCell;

use serde::de::Unexpected;

use crate::space::{is_blank, trim};
use crate::text::FromText;

/// More than this come from a long list of untagged enums, and repeat themselves.
const MOST_COMPLAINTS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Text,
    Integer,
    F32,
    F64,
    Bool,
    Unit,
    List,
    Map,
}

/// Text read as a [`Shape`] other than text.
pub(super) enum Scalar {
    Unsigned(u64),
    Signed(i64),
    F32(f32),
    F64(f64),
    Bool(bool),
    Unit,
}

impl Shape {
    /// From what serde's own and derived visitors say that they expect. Others, such as those of
    /// dates, nearly always want text.
    fn expected_as(expected: &str) -> Self {
        let starts = |openings: &[&str]| openings.iter().any(|start| expected.starts_with(start));
        match expected.trim_start_matches("a nonzero ") {
            "u8" | "u16" | "u32" | "u64" | "usize" => Self::Integer,
            "i8" | "i16" | "i32" | "i64" | "isize" => Self::Integer,
            "f32" => Self::F32,
            "f64" => Self::F64,
            "a boolean" => Self::Bool,
            _ if starts(&["unit"]) => Self::Unit,
            _ if starts(&["a sequence", "a tuple", "tuple ", "an array"]) => Self::List,
            _ if starts(&["a map", "struct ", "internally tagged", "adjacently"]) => Self::Map,
            _ => Self::Text,
        }
    }

    /// Blank text is a unit, which an `Option` takes for `None`.
    pub fn scalar(self, text: &str) -> Option<Scalar> {
        match self {
            Self::Text | Self::List | Self::Map => None,
            _ if is_blank(text) => Some(Scalar::Unit),
            Self::Integer => {
                parse(text).map(Scalar::Unsigned).or_else(|| parse(text).map(Scalar::Signed))
            }
            // A float takes an integer as well, and an integer's variant must not miss it.
            Self::F32 | Self::F64 if is_plain_integer(text) => Self::Integer.scalar(text),
            // An `f64` would take an `f32` without complaint, so all digits are given if they can be.
            Self::F32 if survives_narrowing(text) => Self::F64.scalar(text),
            Self::F32 => parse(text).map(Scalar::F32),
            Self::F64 => parse(text).map(Scalar::F64),
            Self::Bool => parse(text).map(Scalar::Bool),
            Self::Unit => None,
        }
    }

    /// Whether a type that wants another shape would either complain or lose nothing. Blank and
    /// padded numbers are common, so they are only doubted where the type `may_vary`.
    pub fn is_safe_guess(self, text: Option<&str>, may_vary: bool) -> bool {
        match (self, text) {
            (Self::Text | Self::List | Self::Map, _) | (_, None) => true,
            // An `Option<String>` would be `None`.
            (_, Some(text)) if is_blank(text) => !may_vary,
            (Self::Integer, Some(text)) => !may_vary || is_plain_integer(text),
            (Self::F32 | Self::F64, Some(text)) => survives_narrowing(text),
            (Self::Bool | Self::Unit, _) => true,
        }
    }

    /// Whether a node can be shown so. It has no `text` if it has child elements.
    pub fn fits(self, text: Option<&str>) -> bool {
        match self {
            Self::List | Self::Map => true,
            Self::Text => text.is_some(),
            _ => text.is_some_and(|text| self.scalar(text).is_some()),
        }
    }
}

fn parse<'t, T: FromText<'t>>(text: &'t str) -> Option<T> {
    T::from_text(Cow::Borrowed(text)).ok()
}

/// It fits 64 bits, and has no `+` or leading zero that the number would lose.
fn is_plain_integer(text: &str) -> bool {
    let text = trim(text);
    let is_padded = text != "0" && text.trim_start_matches('-').starts_with(['0', '+']);
    !is_padded && (text.parse::<u64>().is_ok() || text.parse::<i64>().is_ok())
}

/// Whether the text gives the same `f32` by way of an `f64`.
fn survives_narrowing(text: &str) -> bool {
    let both = parse::<f64>(text).zip(parse::<f32>(text));
    both.is_some_and(|(wide, narrow)| wide as f32 == narrow || wide.is_nan())
}

impl Scalar {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Unsigned(_) | Self::Signed(_) => Shape::Integer,
            // serde reports both as one kind.
            Self::F32(_) | Self::F64(_) => Shape::F64,
            Self::Bool(_) => Shape::Bool,
            Self::Unit => Shape::Unit,
        }
    }
}

/// What a type was given and did not want.
#[derive(Debug, PartialEq)]
pub(super) enum Found {
    Text(String),
    Other(Shape),
    /// A character that stood in for a node.
    Marker(char),
}

#[derive(Debug)]
pub(super) struct Complaint {
    pub found: Found,
    pub wanted: Shape,
}

thread_local! {
    /// serde makes errors without a deserializer at hand, and an untagged enum drops them.
    static COMPLAINTS: RefCell<Vec<Complaint>> = const { RefCell::new(Vec::new()) };
}

impl Complaint {
    /// Returns whether it is about something that a node is ever shown as.
    pub fn record(found: Unexpected<'_>, expected: &str) -> bool {
        let found = match found {
            Unexpected::Str(text) => Found::Text(text.into()),
            Unexpected::Char(marker) => Found::Marker(marker),
            Unexpected::Unsigned(_) | Unexpected::Signed(_) => Found::Other(Shape::Integer),
            Unexpected::Float(_) => Found::Other(Shape::F64),
            Unexpected::Bool(_) => Found::Other(Shape::Bool),
            Unexpected::Unit => Found::Other(Shape::Unit),
            Unexpected::Seq => Found::Other(Shape::List),
            Unexpected::Map => Found::Other(Shape::Map),
            _ => return false,
        };
        COMPLAINTS.with_borrow_mut(|complaints| {
            complaints.truncate(MOST_COMPLAINTS - 1);
            complaints.push(Self { found, wanted: Shape::expected_as(expected) });
        });
        true
    }

    /// Those recorded since the last call.
    pub fn take_all() -> Vec<Self> {
        COMPLAINTS.take()
    }
}
