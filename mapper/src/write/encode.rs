//! Adapters that give a field with `list` or a codec the traits that its place needs.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::Deref;
use std::slice;

use arborxml_dom::__private::quoted;
use arborxml_dom::{Error, ErrorKind, Output, Result};

use super::{Tag, ToXml};
use crate::space;
use crate::text::{List, Prefixed, TextBuffer, ToText};

/// Writes `value` as the text of one element, named `type_name` if the tag has no name.
#[inline]
pub fn write_text_element<T: ToText + ?Sized>(
    value: &T,
    out: &mut Output,
    tag: &Tag<'_>,
    type_name: &'static str,
) -> Result<()> {
    if let Some(prefixed) = value.prefixed() {
        return prefixed.write_element(out, tag, type_name);
    }
    match value.to_text_in(&mut TextBuffer::default())? {
        Some(text) => write_leaf(&text, out, tag, type_name),
        None => Ok(()),
    }
}

/// The text of `value` for an attribute of the element that `out` has just opened.
#[inline]
pub(crate) fn attribute_text<'a, T: ToText>(
    value: &'a T,
    out: &mut Output,
    buffer: &'a mut TextBuffer,
) -> Result<Option<Cow<'a, str>>> {
    match value.prefixed() {
        Some(prefixed) => Ok(Some(prefixed.text(out)?.into())),
        None => value.to_text_in(buffer),
    }
}

fn write_leaf(text: &str, out: &mut Output, tag: &Tag<'_>, type_name: &str) -> Result<()> {
    match tag.name() {
        Some(name) if !tag.has_attributes() && !tag.as_cdata => out.text_element(name, text),
        _ => {
            tag.start(out, type_name)?;
            if tag.as_cdata { out.cdata(text) } else { out.text(text) }?;
            out.end()
        }
    }
}

/// A `list` field, with the function that writes each word and the one that finds names in it.
#[derive(Debug)]
pub struct Words<'v, L: List>(
    pub &'v L,
    pub fn(&L::Item) -> Result<String>,
    pub fn(&L) -> Option<Prefixed<'_>>,
);

/// The word for an item that has [`ToText`].
pub fn word<T: ToText>(item: &T) -> Result<String> {
    Ok(item.to_text()?.unwrap_or_default().into_owned())
}

/// The items of a list, if they are qualified names.
pub fn names_in<L: List<Item: ToText>>(list: &L) -> Option<Prefixed<'_>> {
    let mut names = Vec::new();
    for item in list.items()? {
        let Prefixed::Names(own) = item.prefixed()? else { return None };
        names.extend(own);
    }
    (!names.is_empty()).then_some(Prefixed::Names(names))
}

impl<L: List> ToText for Words<'_, L> {
    fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
        let Some(items) = self.0.items() else { return Ok(None) };
        let mut joined = String::new();
        for item in items {
            let word = self.1(item)?;
            if space::words(&word).next() != Some(&word) {
                let word = quoted(&word);
                let message = format!("the list item {word} is empty or holds white space");
                return Err(Error::new(ErrorKind::Output, message));
            }
            if !joined.is_empty() {
                joined.push(' ');
            }
            joined.push_str(&word);
        }
        Ok(Some(joined.into()))
    }

    fn is_empty_text(&self) -> bool {
        self.0.items().is_none_or(|items| items.is_empty() && !L::IS_OPTIONAL)
    }

    fn prefixed(&self) -> Option<Prefixed<'_>> {
        self.2(self.0)
    }
}

impl<L: List> ToXml for Words<'_, L> {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        write_text_element(self, out, tag, "list")
    }

    fn is_empty_xml(&self) -> bool {
        self.is_empty_text()
    }

    fn is_absent_xml(&self) -> bool {
        self.0.items().is_none()
    }
}

/// The `to_text` of a `with` module, or the `to_xml` of an `element_with` module.
#[derive(Debug)]
pub enum Encoder<Item: ?Sized> {
    Text(fn(&Item) -> Result<String>),
    Element(fn(&Item, &mut Output, &Tag<'_>) -> Result<()>),
}

/// The values in a field that has a codec.
#[derive(Debug)]
pub struct Encoded<'v, T, Item: ?Sized> {
    /// `None` for a field that is `None`.
    values: Option<&'v [T]>,
    /// `None` for a value that is nil.
    view: fn(&T) -> Option<&Item>,
    encoder: Encoder<Item>,
    is_empty: bool,
}

impl<T, Item: ?Sized> ToXml for Encoded<'_, T, Item> {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        self.values.unwrap_or_default().iter().map(self.view).try_for_each(|item| {
            match (item, &self.encoder) {
                (None, _) => tag.write_nil(out),
                (Some(item), Encoder::Text(to_text)) => {
                    write_leaf(&to_text(item)?, out, tag, "value")
                }
                (Some(item), Encoder::Element(to_xml)) => to_xml(item, out, tag),
            }
        })
    }

    fn is_empty_xml(&self) -> bool {
        self.is_empty
    }

    fn is_absent_xml(&self) -> bool {
        self.values.is_none()
    }
}

impl<T, Item: ?Sized> ToText for Encoded<'_, T, Item> {
    fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
        match (self.values.unwrap_or_default(), &self.encoder) {
            ([], _) => Ok(None),
            ([value], Encoder::Text(to_text)) => {
                Ok((self.view)(value).map(to_text).transpose()?.map(Cow::Owned))
            }
            _ => Err(Error::new(ErrorKind::Output, "cannot write several values as one text")
                .with_hint("add `list` to the field")),
        }
    }

    fn is_empty_text(&self) -> bool {
        self.is_empty
    }
}

/// Fits a codec for `Item` to a field, which may be an `Option` or a `Vec` of it, or of a type
/// that dereferences to it. It works like [`Fit`](crate::read::decode::Fit).
#[derive(Debug)]
pub struct Unpack<'v, Field, Item: ?Sized>(&'v Field, PhantomData<Item>);

impl<'v, Field, Item: ?Sized> Unpack<'v, Field, Item> {
    pub fn new(field: &'v Field, _encoder: &Encoder<Item>) -> Self {
        Self(field, PhantomData)
    }
}

/// See [`Unpack`].
pub trait FitEncoder<'v> {
    type Value;
    type Item: ?Sized;

    /// `is_zero` says whether the field's type takes its value for empty.
    fn encoded(
        &self,
        encoder: Encoder<Self::Item>,
        is_zero: bool,
    ) -> Encoded<'v, Self::Value, Self::Item>;
}

macro_rules! unpack {
    ([$($bounds:tt)*] $probe:ty, $value:ty, $item:ty, $view:expr, |$field:ident| $values:expr, $is_empty:expr) => {
        impl<'v, T $($bounds)*> FitEncoder<'v> for $probe {
            type Value = $value;
            type Item = $item;

            fn encoded(&self, encoder: Encoder<$item>, is_zero: bool) -> Encoded<'v, $value, $item> {
                let $field = self.0;
                Encoded { values: $values, view: $view, encoder, is_empty: is_zero || $is_empty }
            }
        }
    };
    (same $probe:ty, $($rest:tt)*) => {
        unpack!([] $probe, T, T, |value| Some(value), $($rest)*);
    };
    (nillable $probe:ty, $($rest:tt)*) => {
        unpack!([] $probe, Option<T>, T, Option::as_ref, $($rest)*);
    };
    (deref $probe:ty, $($rest:tt)*) => {
        unpack!([: Deref<Target = I>, I: ?Sized] $probe, T, I, |value| Some(T::deref(value)), $($rest)*);
    };
}

unpack!(nillable &&&&&&&&Unpack<'v, Option<Option<T>>, T>, |field| field.as_ref().map(slice::from_ref), field.is_none());
unpack!(nillable &&&&&&&Unpack<'v, Vec<Option<T>>, T>, |field| Some(field), field.is_empty());
unpack!(same &&&&&&Unpack<'v, Option<Vec<T>>, T>, |field| field.as_deref(), field.is_none());
unpack!(same &&&&&Unpack<'v, Vec<T>, T>, |field| Some(field), field.is_empty());
unpack!(same &&&&Unpack<'v, Option<T>, T>, |field| field.as_ref().map(slice::from_ref), field.is_none());
unpack!(same &&&Unpack<'v, T, T>, |field| Some(slice::from_ref(field)), false);
unpack!(deref &&Unpack<'v, Vec<T>, I>, |field| Some(field), field.is_empty());
unpack!(deref &Unpack<'v, Option<T>, I>, |field| field.as_ref().map(slice::from_ref), field.is_none());
unpack!(deref Unpack<'v, T, I>, |field| Some(slice::from_ref(field)), false);
