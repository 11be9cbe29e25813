//! Writes the variant of a derived enum, and newtypes.

use std::borrow::Cow;

use arborxml_dom::{Error, ErrorKind, Output, Result};

use super::Tag;
use super::encode::write_text_element;
use crate::schema::{Label, Rule, Schema, Variants};
use crate::text::ToText;

/// Writes a variant's content under the tag it is given.
type WriteContent<'a> = &'a dyn Fn(&mut Output, &Tag<'_>) -> Result<()>;

/// An enum, by what tells its variants apart.
#[derive(Debug)]
pub enum Selected<'a> {
    ByName(&'static Schema),
    ByAttribute(&'a Variants, &'a Label),
}

impl Selected<'_> {
    /// Works out the tag of the variant at `index` and calls `write` with it.
    pub fn write(
        &self,
        out: &mut Output,
        tag: &Tag<'_>,
        index: usize,
        write: WriteContent<'_>,
    ) -> Result<()> {
        match *self {
            Self::ByName(schema) => write_choice(out, tag, schema, index, write),
            Self::ByAttribute(variants, selector) => {
                write_tagged(out, tag, variants, selector, index, write)
            }
        }
    }
}

/// The error for writing a variant that is marked `skip`.
pub fn skipped_variant(title: &str) -> Error {
    Error::new(ErrorKind::Output, format!("`{title}` is marked `skip` and cannot be written"))
}

fn write_choice(
    out: &mut Output,
    tag: &Tag<'_>,
    schema: &'static Schema,
    variant: usize,
    write: WriteContent<'_>,
) -> Result<()> {
    let planned = &schema.plan()?.fields[variant];
    let has_wrapper = tag.is_whole || schema.name.is_some();
    let wrapper = has_wrapper.then(|| tag.settled(schema.name, schema.fallback));
    if let Some(wrapper) = &wrapper {
        wrapper.start(out, schema.type_name)?;
    }
    // The variant's name is all that records the choice, so no holder may replace it.
    let child = wrapper.as_ref().map(|wrapper| wrapper.for_child("item"));
    let inner = child.as_ref().unwrap_or(tag);
    let inner = match (&planned.field.rule, planned.name.map(|name| inner.qualify(name))) {
        (Rule::Element { is_explicit: true, .. }, Some(name)) => {
            inner.clone().with_name(name).whole()
        }
        (Rule::Element { .. }, Some(name)) => inner.suggesting(name).whole(),
        (_, Some(name)) => inner.suggesting(name),
        (_, None) => Tag::default(),
    };
    write(out, &inner)?;
    if has_wrapper { out.end() } else { Ok(()) }
}

/// Writes the `chardata` variant of a choice.
pub fn write_text_variant<T: ToText>(value: &T, out: &mut Output, as_cdata: bool) -> Result<()> {
    match value.to_text()? {
        Some(text) if as_cdata => out.cdata(&text),
        Some(text) => out.text(&text),
        None => Ok(()),
    }
}

fn write_tagged(
    out: &mut Output,
    tag: &Tag<'_>,
    variants: &Variants,
    selector: &Label,
    variant: usize,
    write: WriteContent<'_>,
) -> Result<()> {
    if Some(variant) == variants.catch_all {
        let name = tag.choose_name(variants.name, None);
        return write(out, &tag.suggesting(name.unwrap_or(variants.fallback.to_name())).whole());
    }
    let tag = tag.settled(variants.name, variants.fallback);
    write(out, &tag.with_selector(selector, &variants.labels[variant]))
}

/// Writes an enum of unit variants as text or, in an `any` field, as an element's name.
pub fn write_text_enum<T: ToText>(
    value: &T,
    out: &mut Output,
    tag: &Tag<'_>,
    variants: &Variants,
) -> Result<()> {
    if variants.name.is_some() {
        let tag = tag.settled(variants.name, variants.fallback);
        write_text_element(value, out, &tag, variants.type_name)
    } else if tag.is_open {
        value.to_text()?.map_or(Ok(()), |name| out.text_element(&*name, ""))
    } else {
        write_text_element(value, out, tag, variants.type_name)
    }
}

/// The tag for a type with `inherit_ns`.
pub fn inheriting<'a>(tag: &Tag<'a>) -> Tag<'a> {
    tag.clone().inheriting(true)
}

/// The tag for what a newtype wraps.
pub fn newtype_tag<'t, 'a>(
    tag: &'t Tag<'a>,
    name: Option<Label>,
    fallback: Label,
) -> Cow<'t, Tag<'a>> {
    match (name, tag.name()) {
        (Some(_), _) => Cow::Owned(tag.settled(name, fallback)),
        (None, Some(_)) => Cow::Borrowed(tag),
        (None, None) => Cow::Owned(tag.suggesting(fallback.to_name())),
    }
}
