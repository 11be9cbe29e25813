//! A value as plain text: an attribute, a `$text` field, the key of a map or a word of a list.

use arborxml_dom::__private::quoted;
use serde::Serialize;
use serde::ser::{Impossible, SerializeSeq, SerializeTuple, SerializeTupleStruct, Serializer};

use super::{Outcome, Refusal, scalars};
use crate::serde::TEXT;
use crate::space::words;
use crate::stack::StackGuard;

/// Returns whether there was a value, and not `None`.
#[inline]
pub(super) fn append<T: Serialize + ?Sized>(text: &mut String, value: &T) -> Outcome<bool> {
    value.serialize(Text { text, is_word: false })
}

/// Appends one item of a list. It is an error if it would not read back as one.
pub(super) fn append_word<T: Serialize + ?Sized>(text: &mut String, value: &T) -> Outcome<()> {
    if !text.is_empty() {
        text.push(' ');
    }
    let start = text.len();
    value.serialize(Text { text, is_word: true })?;
    let word = &text[start..];
    if words(word).next() == Some(word) {
        return Ok(());
    }
    let message = format!("the list item {} is empty or holds white space", quoted(word));
    Err(Refusal::new(message, "give each item an element of its own"))
}

/// Whether a value is a string, a number or the like.
pub(super) fn is_scalar<T: Serialize + ?Sized>(value: &T) -> bool {
    value.serialize(Text { text: &mut String::new(), is_word: true }).is_ok()
}

struct Text<'a> {
    text: &'a mut String,
    is_word: bool,
}

fn not_text<T>(what: &str) -> Outcome<T> {
    let hint = "an attribute or `$text` holds a string, a number, a unit variant or a list of them";
    Err(Refusal::new(format!("cannot write {what} as text"), hint))
}

impl Serializer for Text<'_> {
    type Ok = bool;
    type Error = Refusal;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Impossible<bool, Refusal>;
    type SerializeMap = Impossible<bool, Refusal>;
    type SerializeStruct = Impossible<bool, Refusal>;
    type SerializeStructVariant = Impossible<bool, Refusal>;

    scalars!();

    #[inline]
    fn serialize_str(self, text: &str) -> Outcome<bool> {
        *self.text += text;
        Ok(true)
    }

    fn serialize_none(self) -> Outcome<bool> {
        Ok(false)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome<bool> {
        let _guard = StackGuard::enter()?;
        value.serialize(self)
    }

    fn serialize_unit(self) -> Outcome<bool> {
        Ok(true)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome<bool> {
        Ok(true)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &'static str) -> Outcome<bool> {
        self.serialize_str(if variant == TEXT { "" } else { variant })
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Outcome<bool> {
        self.serialize_some(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: &T,
    ) -> Outcome<bool> {
        not_text(&format!("`{name}::{variant}`"))
    }

    fn serialize_seq(self, _: Option<usize>) -> Outcome<Self> {
        if self.is_word { not_text("a list inside a list") } else { Ok(self) }
    }

    fn serialize_tuple(self, _: usize) -> Outcome<Self> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Outcome<Self> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Self::SerializeTupleVariant> {
        not_text(&format!("`{name}::{variant}`"))
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Self::SerializeMap> {
        not_text("a map")
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Outcome<Self::SerializeStruct> {
        not_text(&format!("`{name}`"))
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Self::SerializeStructVariant> {
        not_text(&format!("`{name}::{variant}`"))
    }
}

macro_rules! list {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Text<'_> {
            type Ok = bool;
            type Error = Refusal;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
                append_word(self.text, value)
            }

            fn end(self) -> Outcome<bool> {
                Ok(true)
            }
        }
    )*};
}

list!(SerializeSeq serialize_element, SerializeTuple serialize_element, SerializeTupleStruct serialize_field);
