//! The serializer: a value as elements and text.
//!
//! Attributes must be written first, but a struct may list them anywhere, and serde lends each
//! field only for one call. So a struct or map is serialized twice: once for its start tag, and
//! once for its content. Neither pass looks into the fields of the other.

use arborxml_dom::{Output, Result};
use serde::Serialize;
use serde::ser::Serializer;

use super::compound::{Fields, List};
use super::{Context, Nones, Outcome, Refusal, scalars};
use crate::serde::TEXT;
use crate::stack::StackGuard;
use crate::write::Tag;

#[derive(Clone, Copy)]
pub(super) enum Name<'a> {
    Plain(&'a str),
    /// The caller's tag, and the name to use if it has none.
    Tag(&'a Tag<'a>, &'a str),
}

impl Name<'_> {
    #[inline]
    pub fn start(self, out: &mut Output) -> Result<()> {
        match self {
            Self::Plain(name) => out.start(name),
            Self::Tag(tag, fallback) => tag.start(out, fallback),
        }
    }

    #[inline]
    pub fn write_leaf(self, out: &mut Output, text: &str) -> Outcome<Written> {
        match self {
            Self::Plain(name) => out.text_element(name, text)?,
            Self::Tag(..) => {
                self.start(out)?;
                out.text(text)?;
                out.end()?;
            }
        }
        Ok(Written::Elements)
    }
}

/// Where a value stands, which decides its element's name and how a list is spelled.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    /// Named by its type or variant.
    Root { tag: &'a Tag<'a>, fallback: Option<&'static str> },
    /// In a `$value` field: named by its type or variant, or else text.
    Content,
    /// An item of a list in a `$value` field.
    ContentItem,
    /// A list repeats the element.
    Field(Name<'a>),
    /// Exactly one element, so a list is its words.
    Item(Name<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    Nothing,
    Text,
    Elements,
    /// One pass over a struct or map, which has so many fields that are no attributes.
    Pass {
        content_fields: usize,
        open_elements: usize,
    },
}

impl Context<'_> {
    #[inline]
    pub(super) fn write<T: Serialize + ?Sized>(
        &mut self,
        value: &T,
        target: Target<'_>,
    ) -> Outcome<Written> {
        let _guard = StackGuard::enter()?;
        let first = value.serialize(Markup { context: self, target, is_second_pass: false })?;
        let Written::Pass { content_fields, open_elements } = first else { return Ok(first) };
        if content_fields > 0
            && value.serialize(Markup { context: self, target, is_second_pass: true })? != first
        {
            let message = "a struct or map gave other fields when it was serialized again";
            return Err(Refusal::new(message, "collect its entries before writing it"));
        }
        (0..open_elements).try_for_each(|_| self.out.end())?;
        Ok(Written::Elements)
    }
}

struct Markup<'a, 'o> {
    context: &'a mut Context<'o>,
    target: Target<'a>,
    is_second_pass: bool,
}

fn nameless<T>(what: &str) -> Outcome<T> {
    let hint = "put it in a struct's field, or use `to_string_with_root`";
    Err(Refusal::new(format!("{what} has no name for its element"), hint))
}

impl<'a, 'o> Markup<'a, 'o> {
    /// The name from the value's place, or else its `own`.
    #[inline]
    fn name(&self, own: Option<&'a str>) -> Option<Name<'a>> {
        match self.target {
            Target::Field(name) | Target::Item(name) => Some(name),
            Target::Root { tag, fallback } => Some(Name::Tag(tag, own.or(fallback)?)),
            Target::Content | Target::ContentItem => own.map(Name::Plain),
        }
    }

    fn is_content(&self) -> bool {
        matches!(self.target, Target::Content | Target::ContentItem)
    }

    /// A variant's element, and the field's element around it if there is one.
    fn variant_names(&self, variant: &'static str) -> Outcome<(Option<Name<'a>>, Name<'a>)> {
        match self.target {
            _ if variant == TEXT => Err(Refusal::new(
                "a `$text` variant with data can only be text in a `$value` field",
                "rename the field to `$value`, and let the variant hold text",
            )),
            Target::Field(outer) | Target::Item(outer) => Ok((Some(outer), Name::Plain(variant))),
            Target::Root { tag, .. } => Ok((None, Name::Tag(tag, variant))),
            Target::Content | Target::ContentItem => Ok((None, Name::Plain(variant))),
        }
    }

    #[inline]
    fn fields(self, outer: Option<Name<'a>>, name: Name<'a>) -> Outcome<Fields<'a, 'o>> {
        if !self.is_second_pass {
            outer.map_or(Ok(()), |outer| outer.start(self.context.out))?;
            name.start(self.context.out)?;
        }
        Ok(Fields::new(self.context, self.is_second_pass, 1 + usize::from(outer.is_some())))
    }

    #[inline]
    fn list(self, own_name: Option<&'static str>) -> Outcome<List<'a, 'o>> {
        Ok(match (self.target, self.name(own_name)) {
            (Target::Content | Target::ContentItem, _) => {
                List::of(self.context, Target::ContentItem)
            }
            (Target::Item(name), _) => List::of_words(self.context, Some(name)),
            (_, Some(name)) => List::of(self.context, Target::Item(name)),
            (_, None) => return nameless("a list"),
        })
    }
}

impl<'a, 'o> Serializer for Markup<'a, 'o> {
    type Ok = Written;
    type Error = Refusal;
    type SerializeSeq = List<'a, 'o>;
    type SerializeTuple = List<'a, 'o>;
    type SerializeTupleStruct = List<'a, 'o>;
    type SerializeTupleVariant = List<'a, 'o>;
    type SerializeMap = Fields<'a, 'o>;
    type SerializeStruct = Fields<'a, 'o>;
    type SerializeStructVariant = Fields<'a, 'o>;

    scalars!();

    #[inline]
    fn serialize_str(self, text: &str) -> Outcome<Written> {
        match self.name(None) {
            Some(name) => name.write_leaf(self.context.out, text),
            None if !self.is_content() => nameless("a string, number or unit"),
            None if text.is_empty() => Ok(Written::Nothing),
            None => Ok(self.context.out.text(text).map(|()| Written::Text)?),
        }
    }

    fn serialize_none(self) -> Outcome<Written> {
        match self.target {
            Target::Field(_) if self.context.nones == Nones::LeftOut => Ok(Written::Nothing),
            Target::Root { fallback: None, .. } => Ok(Written::Nothing),
            _ => self.serialize_unit(),
        }
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome<Written> {
        self.context.write(value, self.target)
    }

    fn serialize_unit(self) -> Outcome<Written> {
        self.serialize_str("")
    }

    fn serialize_unit_struct(self, name: &'static str) -> Outcome<Written> {
        self.serialize_newtype_struct(name, &())
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &'static str) -> Outcome<Written> {
        match self.target {
            _ if variant == TEXT => self.serialize_unit(),
            Target::Field(_) | Target::Item(_) => self.serialize_str(variant),
            _ => self.variant_names(variant)?.1.write_leaf(self.context.out, ""),
        }
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Outcome<Written> {
        match self.target {
            Target::Root { tag, .. } => {
                self.context.write(value, Target::Field(Name::Tag(tag, name)))
            }
            target => self.context.write(value, target),
        }
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome<Written> {
        if variant == TEXT && self.is_content() {
            return self.context.write_text(value);
        }
        let (outer, name) = self.variant_names(variant)?;
        outer.map_or(Ok(()), |outer| outer.start(self.context.out))?;
        let is_item = matches!(self.target, Target::ContentItem);
        let written = self
            .context
            .write(value, if is_item { Target::Item(name) } else { Target::Field(name) })?;
        if written == Written::Nothing {
            name.write_leaf(self.context.out, "")?;
        }
        outer.map_or(Ok(()), |_| self.context.out.end())?;
        Ok(Written::Elements)
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Outcome<List<'a, 'o>> {
        self.list(None)
    }

    fn serialize_tuple(self, _: usize) -> Outcome<List<'a, 'o>> {
        self.list(None)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Outcome<List<'a, 'o>> {
        self.list(Some(name))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<List<'a, 'o>> {
        if variant == TEXT && self.is_content() {
            return Ok(List::of_words(self.context, None));
        }
        let (outer, name) = self.variant_names(variant)?;
        List::of(self.context, Target::Item(name)).inside(outer)
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Fields<'a, 'o>> {
        match self.name(None) {
            Some(name) => self.fields(None, name),
            None => nameless("a map, or a struct with `flatten`,"),
        }
    }

    #[inline]
    fn serialize_struct(self, own: &'static str, _: usize) -> Outcome<Fields<'a, 'o>> {
        let name = self.name(Some(own)).unwrap_or(Name::Plain(own));
        self.fields(None, name)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Outcome<Fields<'a, 'o>> {
        let (outer, name) = self.variant_names(variant)?;
        self.fields(outer, name)
    }
}
