//! The deserializer: one node, or one word of its text, as whatever a type asks for.

use std::borrow::Cow;

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Error, ErrorKind, Node};
use serde::de::{Deserializer, Visitor};

use super::Context;
use super::failure::{Failure, Outcome};
use super::hints::Route;
use super::queue::{Queue, significant_text, text_run};
use crate::source::{is_nil, unreadable};
use crate::space::is_blank;
use crate::stack::StackGuard;
use crate::text::FromText;

/// Where a value stands, which decides how enums and lists are spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Root,
    /// In a `$value` field.
    Content,
    /// Under the name of a field.
    Field,
    /// In a `$text` field.
    Text,
    /// Under a name that may be a list's or a variant's.
    Item,
    /// What a variant holds.
    Payload,
    /// The key of a map.
    Key,
}

pub(super) struct Value<'a, 'de, 'd> {
    pub context: &'a Context<'a, 'de, 'd>,
    /// The entries of the parent, of which this is the last one taken.
    pub queue: &'a mut Queue<'d>,
    pub node: Node<'d>,
    /// Stands in for the node's text.
    pub word: Option<&'a Cow<'d, str>>,
    pub role: Role,
    /// A list takes all entries with this one's key. Otherwise it takes the words of the text.
    pub may_repeat: bool,
    pub route: Route,
}

impl<'de, 'd> Value<'_, 'de, 'd> {
    #[inline]
    pub fn reborrow(&mut self) -> Value<'_, 'de, 'd> {
        Value { queue: self.queue, ..*self }
    }

    #[inline]
    pub fn element(&self) -> Option<Node<'d>> {
        Some(self.node).filter(|node| self.word.is_none() && node.is_element())
    }

    /// `None` for an element with child elements.
    #[inline]
    pub fn leaf_text(&self) -> Option<Cow<'d, str>> {
        match self.word {
            Some(word) => Some(word.clone()),
            None if self.role == Role::Text => self.node.parent().map(significant_text),
            None if self.node.is_text() => Some(text_run(self.node)),
            None if self.node.has_child_elements() => None,
            None => Some(self.node.text()),
        }
    }

    #[inline]
    pub fn text(&self) -> Outcome<Cow<'d, str>> {
        self.leaf_text().ok_or_else(|| self.not_a_leaf())
    }

    #[cold]
    fn not_a_leaf(&self) -> Failure {
        let error = Error::custom("expected only text, but found an element")
            .with_hint("read it with a struct that has a `$text` or `$value` field");
        Failure::from(error).at(self.node.child_elements().next().unwrap_or(self.node))
    }

    #[inline]
    pub fn visit_text<V: Visitor<'de>>(&self, text: Cow<'d, str>, visitor: V) -> Outcome<V::Value> {
        match text {
            Cow::Owned(text) => visitor.visit_string(text),
            Cow::Borrowed(text) => match (self.context.lend)(text) {
                Some(lent) => visitor.visit_borrowed_str(lent),
                None => visitor.visit_str(text),
            },
        }
    }

    #[inline]
    fn parse<T: FromText<'d>>(&self, type_name: &str) -> Outcome<T> {
        T::from_text(self.text()?).map_err(|cause| {
            unreadable(&self.leaf_text().unwrap_or_default(), type_name.into(), &cause).into()
        })
    }

    pub fn is_nil(&self) -> bool {
        self.element().is_some_and(|node| self.queue.is_nil || is_nil(node))
    }

    fn is_empty(&self) -> bool {
        self.word.is_none()
            && self.node.attributes().next().is_none()
            && self.leaf_text().is_some_and(|text| is_blank(&text))
    }
}

macro_rules! parsed {
    ($($deserialize:ident $visit:ident $type:ty,)*) => {$(
        #[inline]
        fn $deserialize<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
            visitor.$visit(self.parse::<$type>(stringify!($type))?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Value<'_, 'de, '_> {
    type Error = Failure;

    parsed! {
        deserialize_bool visit_bool bool,
        deserialize_char visit_char char,
        deserialize_f32 visit_f32 f32,
        deserialize_f64 visit_f64 f64,
        deserialize_i8 visit_i8 i8,
        deserialize_i16 visit_i16 i16,
        deserialize_i32 visit_i32 i32,
        deserialize_i64 visit_i64 i64,
        deserialize_i128 visit_i128 i128,
        deserialize_u8 visit_u8 u8,
        deserialize_u16 visit_u16 u16,
        deserialize_u32 visit_u32 u32,
        deserialize_u64 visit_u64 u64,
        deserialize_u128 visit_u128 u128,
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self.role {
            Role::Key => self.deserialize_str(visitor),
            _ => self.show(visitor),
        }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.visit_text(self.text()?, visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_string(self.text()?.into_owned())
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_byte_buf(self.text()?.into_owned().into_bytes())
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        if self.is_nil() {
            return visitor.visit_none();
        } else if !self.is_empty() {
            return visitor.visit_some(self);
        } else if self.context.hints.borrow().absent.contains(&self.node) {
            return visitor.visit_none();
        }
        // Only the type inside knows whether it can be empty, and the visitor is spent by asking.
        let node = self.node;
        visitor.visit_some(self).map_err(|mut failure| {
            let details = failure.details();
            details.empty_option = (details.error.kind() != ErrorKind::Limit).then(|| node.key());
            failure
        })
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        visitor: V,
    ) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        visitor: V,
    ) -> Outcome<V::Value> {
        let _guard = StackGuard::enter()?;
        // At the root, the element may be named after the newtype.
        let role = if self.role == Role::Root { Role::Item } else { self.role };
        visitor.visit_newtype_struct(Value { role, ..self })
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.visit_list(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _length: usize, visitor: V) -> Outcome<V::Value> {
        self.visit_list(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        _length: usize,
        visitor: V,
    ) -> Outcome<V::Value> {
        self.visit_list(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        self.visit_entries(None, visitor)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        self.visit_entries(Some(fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        self.visit_variant(variants, visitor)
    }
}
